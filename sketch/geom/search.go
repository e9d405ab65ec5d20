package geom

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// sampled gives any other curve the methods of [Smooth].
type sampled struct{ Curve }

func smooth(c Curve) Smooth {
	if s, ok := c.(Smooth); ok {
		return s
	}
	return sampled{c}
}

func (c sampled) Stride(float64) float64 { return 1.0 / (Samples * Samples) }

func (c sampled) Jet(t float64) Jet {
	first, second := c.Derivatives(t)
	return Jet{c.At(t), first, second}
}

func (c sampled) Pieces() []Piece {
	pieces := make([]Piece, len(c.Cubics(Slack(c.Curve))))
	for i := range pieces {
		from, to := float64(i)/float64(len(pieces)), float64(i+1)/float64(len(pieces))
		pieces[i] = Piece{from, to, c.Part(from, to).Bounds()}
	}
	return pieces
}

// MayPass reports whether the whole of a line or circle may pass through a box.
func MayPass(c Curve, box r2.Box) bool { return math.Abs(Leftward(c, box.Center())) <= Diagonal(box)/2 }

// meeting collects the points that a curve has in common with another.
type meeting struct {
	slack, grazing   float64
	touches, crosses []r2.Vec
}

// foot returns the point of the other curve that faces p, and its direction there.
type foot func(p r2.Vec) (at, heading r2.Vec)

// search finds where a curve that is no line or circle meets the whole of another, piece by piece.
func search(a, b Curve) []r2.Vec {
	curve, whole := smooth(a), b.Whole()
	pieces, box := curve.Pieces(), NoBox
	for _, p := range pieces {
		box = Union(box, p.Box)
	}
	m := meeting{slack: Coincidence * Diagonal(box), grazing: Grazing * Diagonal(box)}
	m.ends(curve, whole)
	if _, round := AsCircle(b); round || Straight(b) {
		for _, p := range pieces {
			if MayPass(b, Grown(p.Box, m.slack)) {
				m.walk(curve, p, whole, func(p r2.Vec) (r2.Vec, r2.Vec) { return whole.Nearest(p), Heading(b, p) })
			}
		}
		return m.points()
	}
	other := smooth(b)
	m.ends(other, a.Whole())
	for _, q := range other.Pieces() {
		for i := 0; i < len(pieces) && Meets(box, Grown(q.Box, m.slack)); i++ {
			if Meets(pieces[i].Box, Grown(q.Box, m.slack)) {
				m.pair(newStretch(curve, pieces[i].From, pieces[i].To), newStretch(other, q.From, q.To))
			}
		}
	}
	return m.points()
}

// stretch is a part of a piece, in a tight box.
type stretch struct {
	curve Smooth
	Piece
	flat bool // it turns by a few degrees at most, or is too short to halve
}

func newStretch(c Smooth, from, to float64) stretch {
	const detour, shortest = 1.005, 1e-7
	s := stretch{curve: c, Piece: Piece{From: from, To: to}}
	b := hermite(c, s.Piece)
	misfit := max(Distance(b.at(0.25), c.At(s.Sample(Samples/4))), Distance(b.at(0.75), c.At(s.Sample(3*Samples/4))))
	s.Box = Grown(b.Hull(), 4*misfit)
	s.flat = Distance(b[0], b[1])+Distance(b[1], b[2])+Distance(b[2], b[3])+misfit <= detour*Distance(b[0], b[3]) || to-from < shortest
	return s
}

// pair halves two stretches until both are flat, so that each point of one has a single foot on the other.
func (m *meeting) pair(a, b stretch) {
	if !Meets(a.Box, Grown(b.Box, m.slack)) {
		return
	}
	if a.flat && !b.flat || a.flat == b.flat && Diagonal(a.Box) < Diagonal(b.Box) {
		a, b = b, a
	}
	if middle := a.Sample(Samples / 2); !a.flat {
		m.pair(newStretch(a.curve, a.From, middle), b)
		m.pair(newStretch(a.curve, middle, a.To), b)
		return
	}
	// The smaller is walked, as the samples of the larger might step over it.
	m.walk(b.curve, b.Piece, a.curve.Whole(), func(p r2.Vec) (at, heading r2.Vec) {
		t, found := Zero(Approach(a.curve, p), a.inside(a.From), a.inside(a.To))
		if !found {
			if t = a.From; Distance(a.curve.At(a.To), p) < Distance(a.curve.At(a.From), p) {
				t = a.To
			}
		}
		return a.curve.At(t), HeadingAt(a.curve, a.inside(t))
	})
}

// ends adds those of a curve that reach another.
func (m *meeting) ends(c Smooth, other Curve) {
	for end := 0.0; end <= 1 && !c.Endless(); end++ {
		if Gap(other, c.At(end)) <= m.slack && !m.runsAlong(c, end, other) {
			m.touches = append(m.touches, c.At(end))
		}
	}
}

// runsAlong reports whether a curve stays on another to either side of a parameter.
func (m *meeting) runsAlong(c Smooth, t float64, other Curve) bool {
	step := min(c.Stride(t), 1.0/Samples)
	return t-step >= 0 && Gap(other, c.At(t-step)) <= m.grazing || t+step <= 1 && Gap(other, c.At(t+step)) <= m.grazing
}

// walk looks along a piece for the zeros of its distance to the left of the other curve. That distance
// is monotonic between the places where the curves are parallel, and a touch can only be at one of those.
func (m *meeting) walk(c Smooth, piece Piece, other Curve, facing foot) {
	measure := func(t float64) (side, slope, gap float64) {
		jet := c.Jet(piece.inside(t))
		at, heading := facing(jet[0])
		return r2.Cross(heading, r2.Sub(jet[0], at)), r2.Cross(heading, jet[1]), Distance(jet[0], at)
	}
	side := func(t float64) float64 { side, _, _ := measure(t); return side }
	slope := func(t float64) float64 { _, slope, _ := measure(t); return slope }
	// The side also changes, by a jump, where another part of the curve comes to face the point.
	keep := func(points *[]r2.Vec, t float64) {
		if _, _, gap := measure(t); gap <= m.grazing && !m.runsAlong(c, t, other) {
			*points = append(*points, c.At(t))
		}
	}
	if middle := piece.Sample(Samples / 2); math.Abs(side(middle)) <= m.grazing && m.runsAlong(c, middle, other) {
		return
	}
	for _, t := range [...]float64{piece.From, piece.To} {
		if math.Abs(slope(t)) <= Coincidence*r2.Norm(c.Jet(t)[1]) {
			keep(&m.touches, t)
		} else {
			keep(&m.crosses, t)
		}
	}
	stops := make([]float64, 0, 2*Samples)
	for i := range Samples + 1 {
		stops = append(stops, piece.Sample(i))
	}
	for t := range piece.Roots(slope) {
		keep(&m.touches, t)
		stops = append(stops, t)
	}
	slices.Sort(stops)
	for i, to := range stops[1:] {
		if t, found := Zero(side, stops[i], to); found {
			keep(&m.crosses, t)
		}
	}
}

// points lists each place once. A touch that overlaps by rounding also crosses, as far off as the root of that.
func (m *meeting) points() (points []r2.Vec) {
	has := func(among []r2.Vec, p r2.Vec, within float64) bool {
		return slices.ContainsFunc(among, func(q r2.Vec) bool { return Distance(p, q) <= within })
	}
	sliver := 2 * m.grazing / math.Sqrt(Grazing)
	for _, p := range m.touches {
		if !has(points, p, sliver) {
			points = append(points, p)
		}
	}
	for _, p := range m.crosses {
		if !has(m.touches, p, sliver) && !has(points, p, m.slack) {
			points = append(points, p)
		}
	}
	return points
}

// Touch returns the point that the wholes of two curves share at the least angle, and the sine of that.
func Touch(a, b Curve) (at r2.Vec, sine float64, found bool) {
	for _, p := range Intersect(a.Whole(), b.Whole()) {
		if s := math.Abs(r2.Cross(Heading(a, p), Heading(b, p))); !found || s < sine {
			at, sine, found = p, s, true
		}
	}
	return at, sine, found
}

// TangentsFrom returns the points where lines from p touch a curve.
func TangentsFrom(c Curve, p r2.Vec) (points []r2.Vec) {
	if arc, round := AsCircle(c); round {
		return arc.Tangents(p)
	}
	curve, ok := c.(Smooth)
	if !ok {
		return nil
	}
	aside := func(t float64) float64 {
		jet := curve.Jet(t)
		return r2.Cross(r2.Sub(jet[0], p), jet[1])
	}
	for _, piece := range curve.Pieces() {
		for t := range piece.Roots(aside) {
			if Distance(c.At(t), p) > Slack(c) {
				points = append(points, c.At(t))
			}
		}
	}
	return points
}
