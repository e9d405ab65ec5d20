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
	m.ends(a, whole)
	if _, round := AsCircle(b); round || Straight(b) {
		for _, p := range pieces {
			if MayPass(b, Grown(p.Box, m.slack)) {
				m.walk(curve, p, whole, func(p r2.Vec) (r2.Vec, r2.Vec) { return whole.Nearest(p), Heading(b, p) })
			}
		}
		return m.points()
	}
	m.ends(b, a)
	other := smooth(b)
	for _, q := range other.Pieces() {
		near := Grown(q.Box, m.slack)
		for i := 0; i < len(pieces) && Meets(box, near); i++ {
			switch p := pieces[i]; {
			case !Meets(p.Box, near):
			case Diagonal(p.Box) < Diagonal(q.Box): // the samples of the larger might step over the smaller
				m.walk(curve, p, whole, footOn(other, q))
			default:
				m.walk(other, q, a.Whole(), footOn(curve, p))
			}
		}
	}
	return m.points()
}

// ends adds those of a curve that only just reach another.
func (m *meeting) ends(c, other Curve) {
	for end := 0.0; end <= 1 && !c.Endless(); end++ {
		if gap := Gap(other, c.At(end)); gap > m.grazing && gap <= m.slack {
			m.crosses = append(m.crosses, c.At(end))
		}
	}
}

// footOn faces a point from one piece of a curve, or from just beyond it.
func footOn(c Smooth, piece Piece) foot {
	var places [Samples + 1]r2.Vec
	for i := range places {
		places[i] = c.At(piece.Sample(i))
	}
	return func(p r2.Vec) (at, heading r2.Vec) {
		nearest := 0
		for i, q := range places {
			if r2.Norm2(r2.Sub(q, p)) < r2.Norm2(r2.Sub(places[nearest], p)) {
				nearest = i
			}
		}
		t := piece.Sample(nearest)
		if found, ok := Zero(Approach(c, p), piece.Sample(nearest-1), piece.Sample(nearest+1)); ok {
			t = found
		}
		return c.At(t), HeadingAt(c, t)
	}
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
	var sides, slopes [Samples + 1]float64
	for i := range sides {
		sides[i], slopes[i], _ = measure(piece.Sample(i))
	}
	together := func(t float64) bool { return t >= 0 && t <= 1 && Gap(other, c.At(t)) <= m.grazing }
	// The side also changes, by a jump, where another part of the curve comes to face the point.
	keep := func(points *[]r2.Vec, t float64) {
		step := min(c.Stride(t), 1.0/Samples)
		if _, _, gap := measure(t); gap <= m.grazing && !together(t-step) && !together(t+step) {
			*points = append(*points, c.At(t))
		}
	}
	cross := func(from, to, before, after float64) {
		if before < 0 != (after < 0) {
			keep(&m.crosses, bracketed(side, from, to, before, after))
		}
	}
	for _, end := range [...]int{0, Samples} {
		if t := piece.Sample(end); math.Abs(slopes[end]) <= Coincidence*r2.Norm(c.Jet(t)[1]) {
			keep(&m.touches, t)
		} else {
			keep(&m.crosses, t)
		}
	}
	for i := range Samples {
		from, to, before := piece.Sample(i), piece.Sample(i+1), sides[i]
		if slopes[i] < 0 != (slopes[i+1] < 0) {
			parallel := bracketed(slope, from, to, slopes[i], slopes[i+1])
			keep(&m.touches, parallel)
			cross(from, parallel, before, side(parallel))
			from, before = parallel, side(parallel)
		}
		cross(from, to, before, sides[i+1])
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
		for i := range Samples {
			if t, found := Zero(aside, piece.Sample(i), piece.Sample(i+1)); found && Distance(c.At(t), p) > Slack(c) {
				points = append(points, c.At(t))
			}
		}
	}
	return points
}
