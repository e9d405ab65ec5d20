package dimension

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// shoulder is the level stroke between a leader and its text.
const shoulder = 8.0

// radial is a radius or a diameter. A spot's along is a direction from the
// frame's axis, and its away the distance outside the rim; zero is inside.
type radial struct {
	screen.Arc
	diameter bool
}

func (f radial) Anchor() (anchor, axis r2.Vec) {
	if f.Full() {
		return f.Center, r2.Vec{X: 1}
	}
	return f.Center, screen.Polar(f.From + f.Sweep/2)
}

func (f radial) Spots(to []Spot, half r2.Vec) []Spot {
	_, axis := f.Anchor()
	directions := []float64{45, 135, -45, -135, 30, 150, -30, -150, 60, 120, -60, -120, 15, 165, -15, -165, 75, 105, -75, -105}
	if !f.Full() {
		directions = []float64{0, 0.15, -0.15, 0.3, -0.3, 0.42, -0.42}
	}
	for i, direction := range directions {
		angle := direction * math.Pi / 180
		if !f.Full() {
			angle = direction * f.Sweep
		}
		cost, u := 0.6*float64(i), screen.Polar(screen.Angle(axis)+angle)
		if math.Abs(u.X*u.Y) < 0.15 { // a level or upright leader passes for geometry
			cost += 8
		}
		if f.Radius > 2*screen.Reach(half, u)+2*arrowTail {
			to = append(to, Spot{Along: angle, Cost: cost + 6})
		}
		for ring := range 7 {
			to = append(to, Spot{Along: angle, Away: 20 + rowPitch*float64(ring), Cost: cost + 7*float64(ring)})
		}
	}
	return to
}

func (f radial) Place(at Spot, half r2.Vec) r2.Vec {
	_, axis := f.Anchor()
	u := screen.Polar(screen.Angle(axis) + at.Along)
	if at.Away == 0 {
		return geom.Along(f.Center, u, max(f.Radius/2, f.Radius-screen.Reach(half, u)-2.5*arrowTail))
	}
	knee := geom.Along(f.Center, u, f.Radius+at.Away)
	return r2.Vec{X: knee.X + math.Copysign(half.X+shoulder, u.X), Y: knee.Y}
}

func (f radial) Draw(w *Linework, label r2.Box) {
	center := label.Center()
	side := math.Copysign(1, center.X-f.Center.X)
	edge := r2.Vec{X: center.X - side*(label.Max.X-center.X), Y: center.Y}
	knee := r2.Vec{X: edge.X - side*shoulder, Y: edge.Y}
	inside := geom.Distance(center, f.Center) < f.Radius
	if inside || geom.Distance(knee, f.Center) < f.Radius+display.ArrowLength || side*(knee.X-f.Center.X) < 0 {
		knee = center
	} else {
		w.Lines = append(w.Lines, geom.Join(knee, edge))
	}
	u := screen.Toward(f.Center, knee)
	back := r2.Scale(-1, u)
	tip, far := geom.Along(f.Center, u, f.Radius), geom.Along(f.Center, back, f.Radius)
	switch {
	case !f.Covers(screen.Angle(u)) && f.Covers(screen.Angle(back)): // the arc is across the centre
		w.line(geom.Join(knee, far), label)
		w.Arrows = append(w.Arrows, Arrow{far, back})
		return
	case !inside:
		w.line(geom.Join(knee, tip), label)
		w.Arrows = append(w.Arrows, Arrow{tip, back})
	case f.diameter && f.Covers(screen.Angle(back)):
		w.line(geom.Join(far, tip), label)
		w.Arrows = append(w.Arrows, Arrow{tip, u}, Arrow{far, back})
	default:
		const longest = 260 // a far centre is not worth a line across the sheet
		start := f.Center
		if f.Radius > longest || !f.Full() && geom.Distance(center, f.Center) > longest/3 {
			start = center
		}
		w.line(geom.Join(start, tip), label)
		w.Arrows = append(w.Arrows, Arrow{tip, u})
	}
	w.extendRim(f.Arc, screen.Angle(u))
}
