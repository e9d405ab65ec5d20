package scene

// The figures of dimensions that are drawn about a centre.

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// shoulder is the level stroke between a leader and its text.
const shoulder = 8.0

// radial is a radius or a diameter. A spot's along is a direction from the
// frame's axis, and its away the distance outside the rim; zero is inside.
type radial struct {
	round
	diameter bool
}

func (f radial) frame() (anchor, axis r2.Vec) {
	if f.whole() {
		return f.center, r2.Vec{X: 1}
	}
	return f.center, polar(f.from + f.sweep/2)
}

func (f radial) spots(to []spot, half r2.Vec) []spot {
	_, axis := f.frame()
	directions := []float64{45, 135, -45, -135, 30, 150, -30, -150, 60, 120, -60, -120, 15, 165, -15, -165, 75, 105, -75, -105}
	if !f.whole() {
		directions = []float64{0, 0.15, -0.15, 0.3, -0.3, 0.42, -0.42}
	}
	for i, direction := range directions {
		angle := direction * math.Pi / 180
		if !f.whole() {
			angle = direction * f.sweep
		}
		cost, u := 0.6*float64(i), polar(angleOf(axis)+angle)
		if math.Abs(u.X*u.Y) < 0.15 { // a level or upright leader passes for geometry
			cost += 8
		}
		if f.radius > 2*reach(half, u)+2*arrowTail {
			to = append(to, spot{along: angle, cost: cost + 6})
		}
		for ring := range 7 {
			to = append(to, spot{along: angle, away: 20 + rowPitch*float64(ring), cost: cost + 7*float64(ring)})
		}
	}
	return to
}

func (f radial) place(at spot, half r2.Vec) r2.Vec {
	_, axis := f.frame()
	u := polar(angleOf(axis) + at.along)
	if at.away == 0 {
		return along(f.center, u, max(f.radius/2, f.radius-reach(half, u)-2.5*arrowTail))
	}
	knee := along(f.center, u, f.radius+at.away)
	return r2.Vec{X: knee.X + math.Copysign(half.X+shoulder, u.X), Y: knee.Y}
}

func (f radial) draw(w *linework, label r2.Box) {
	center := middle(label)
	side := math.Copysign(1, center.X-f.center.X)
	edge := r2.Vec{X: center.X - side*(label.Max.X-center.X), Y: center.Y}
	knee := r2.Vec{X: edge.X - side*shoulder, Y: edge.Y}
	inside := distance(center, f.center) < f.radius
	if inside || distance(knee, f.center) < f.radius+arrowLength || side*(knee.X-f.center.X) < 0 {
		knee = center
	} else {
		w.lines = append(w.lines, stretch{knee, edge})
	}
	u := unit(r2.Sub(knee, f.center))
	back := r2.Scale(-1, u)
	tip, far := along(f.center, u, f.radius), along(f.center, back, f.radius)
	switch {
	case !f.covers(angleOf(u)) && f.covers(angleOf(back)): // the arc is across the centre
		w.line(stretch{knee, far}, label)
		w.arrows = append(w.arrows, arrow{far, back})
		return
	case !inside:
		w.line(stretch{knee, tip}, label)
		w.arrows = append(w.arrows, arrow{tip, back})
	case f.diameter && f.covers(angleOf(back)):
		w.line(stretch{far, tip}, label)
		w.arrows = append(w.arrows, arrow{tip, u}, arrow{far, back})
	default:
		const longest = 260 // a far centre is not worth a line across the sheet
		start := f.center
		if f.radius > longest {
			start = center
		}
		w.line(stretch{start, tip}, label)
		w.arrows = append(w.arrows, arrow{tip, u})
	}
	w.extendRim(f.round, angleOf(u))
}

// angular is an angle, or the length of an arc of radius rim. A spot's along is the
// label's place from -1 to 1 between the arrows, or ±2 outside them, and its away
// the radius, less the rim. An angle may be shown in the opposite sector.
type angular struct {
	vertex        r2.Vec
	from, sweep   float64
	first, second stretch
	rim           float64
}

func (f angular) frame() (anchor, axis r2.Vec) { return f.vertex, polar(f.from + f.sweep/2) }

// start is the least radius at which the lines that bound a sector are there to point at.
func (f angular) start() float64 {
	if f.rim > 0 {
		return f.rim
	}
	return max(distance(f.first.nearest(f.vertex), f.vertex), distance(f.second.nearest(f.vertex), f.vertex))
}

// missing is the cost of the sector turned by an angle, for each of its sides that is only an extension line.
func (f angular) missing(turned float64) (cost float64) {
	for i, side := range [...]stretch{f.first, f.second} {
		ray := polar(f.from + float64(i)*f.sweep + turned)
		if f.rim == 0 && max(r2.Dot(r2.Sub(side.a, f.vertex), ray), r2.Dot(r2.Sub(side.b, f.vertex), ray)) < 1 {
			cost += 60
		}
	}
	return cost
}

func (f angular) spots(to []spot, half r2.Vec) []spot {
	here, across := f.missing(0), f.missing(math.Pi)
	width := 2 * reach(half, left(polar(f.from+f.sweep/2)))
	for ring := range 9 {
		away := firstRow + rowPitch*float64(ring)
		if f.rim == 0 {
			away += 14
		}
		inside, outside := 0.0, 90.0
		if room := (f.start() + away) * min(f.sweep, 1.5); room < width+2*arrowLength+6 {
			inside, outside = 60, 45
		}
		for _, slide := range [...]spot{{cost: inside}, {along: -0.5, cost: 8 + inside}, {along: 0.5, cost: 8 + inside}, {along: 2, cost: outside}, {along: -2, cost: outside}} {
			slide.away, slide.cost = away, slide.cost+5*float64(ring)
			other := slide
			if slide.cost, other.cost = slide.cost+here, other.cost+across+1; f.rim == 0 {
				other.opposite = true
			} else {
				other.away = -away
			}
			if to = append(to, slide); f.start()+other.away > firstRow && (f.rim > 0 || f.sweep <= math.Pi) {
				to = append(to, other)
			}
		}
	}
	return to
}

func (f angular) place(at spot, half r2.Vec) r2.Vec {
	radius := max(1, f.start()+at.away)
	angle := f.from + f.sweep/2 + at.along*f.sweep/2
	if math.Abs(at.along) > 1 {
		edge := f.from + f.sweep/2 + math.Copysign(f.sweep/2, at.along)
		angle = edge + math.Copysign((arrowTail+reach(half, left(polar(edge))))/radius, at.along)
	}
	if at.opposite {
		angle += math.Pi
	}
	if at.away > 0 { // a wide label must clear the vertex
		radius += max(0, reach(half, polar(angle))-firstRow)
	}
	return along(f.vertex, polar(angle), radius)
}

func (f angular) draw(w *linework, label r2.Box) {
	center := middle(label)
	radius, heading := max(1, distance(center, f.vertex)), angleOf(r2.Sub(center, f.vertex))
	off := math.Remainder(f.from+f.sweep/2-heading, turn) // from the label to the middle of the sector
	if f.rim == 0 && f.sweep <= math.Pi && math.Abs(off) > math.Pi/2+1e-9 && !f.nearerThanOpposite(off, radius) {
		off = math.Remainder(off+math.Pi, turn)
	}
	low, high := off-f.sweep/2, off+f.sweep/2
	circle := round{center: f.vertex, radius: radius}
	w.extend(f.first, circle.at(heading+low))
	w.extend(f.second, circle.at(heading+high))

	clear := exit(r2.Sub(label.Max, center), left(polar(heading)))
	from, to, outward := arrowsBetween(low*radius, high*radius, clear)
	for _, part := range [...][2]float64{{from, -clear}, {clear, to}} {
		if part[1] > part[0] {
			w.arcs = append(w.arcs, round{f.vertex, radius, heading + part[0]/radius, min(turn, (part[1]-part[0])/radius)})
		}
	}
	for _, end := range [...][2]float64{{low, -outward}, {high, outward}} {
		tip, base := circle.at(heading+end[0]), circle.at(heading+end[0]-end[1]*min(1, arrowLength/radius))
		w.arrows = append(w.arrows, arrow{tip, unit(r2.Sub(tip, base))})
	}
}

// nearerThanOpposite says whether a label is just outside the arrows, rather than across the vertex.
func (f angular) nearerThanOpposite(off, radius float64) bool {
	return (math.Abs(off)-f.sweep/2)*radius < 3*arrowTail && math.Pi-math.Abs(off) > f.sweep/2
}

// exit is the distance from the centre of a box of that half-size to its edge, along a unit vector.
func exit(half, direction r2.Vec) float64 {
	return 1 / max(math.Abs(direction.X)/half.X, math.Abs(direction.Y)/half.Y)
}
