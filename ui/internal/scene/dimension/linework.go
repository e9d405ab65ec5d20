package dimension

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/screen"
)

// Arrow is an arrowhead: its tip and the way it points.
type Arrow struct{ Tip, Direction r2.Vec }

// Linework is the strokes of one dimension.
type Linework struct {
	Lines      []geom.Segment // dimension lines and leaders
	Arcs       []screen.Arc
	Extensions []geom.Segment
	Rims       []screen.Arc // extensions of an arc
	Arrows     []Arrow
}

// Reset empties it, and keeps its memory.
func (w *Linework) Reset() {
	*w = Linework{w.Lines[:0], w.Arcs[:0], w.Extensions[:0], w.Rims[:0], w.Arrows[:0]}
}

// line adds a dimension line, broken where the label is.
func (w *Linework) line(s geom.Segment, label r2.Box) {
	from, to, covered := s.Within(label)
	if !covered {
		w.Lines = append(w.Lines, s)
		return
	}
	for _, part := range [...]geom.Segment{geom.Join(s.A, s.At(from)), geom.Join(s.At(to), s.B)} {
		if part.Length() > 1 {
			w.Lines = append(w.Lines, part)
		}
	}
}

// extend adds an extension line from just off a feature to just past the dimension line.
func (w *Linework) extend(feature geom.Segment, to r2.Vec) {
	const gap, overshoot = 4, 4
	if from := feature.Nearest(to); geom.Distance(from, to) > gap {
		u := screen.Toward(from, to)
		w.Extensions = append(w.Extensions, geom.Join(geom.Along(from, u, gap), geom.Along(to, u, overshoot)))
	}
}

// extendRim carries an arc on to an angle, the short way, if it does not reach it.
func (w *Linework) extendRim(r screen.Arc, angle float64) {
	if r.Covers(angle) || r.Radius < 1 {
		return
	}
	overshoot := min(0.3, 4/r.Radius)
	if past, before := geom.Positive(angle-r.From-r.Sweep), geom.Positive(r.From-angle); past < before {
		w.Rims = append(w.Rims, screen.NewArc(r.Center, r.Radius, r.From+r.Sweep, past+overshoot))
	} else {
		w.Rims = append(w.Rims, screen.NewArc(r.Center, r.Radius, angle-overshoot, before+overshoot))
	}
}

// leader adds an arrow from a label to a point.
func (w *Linework) leader(label r2.Box, to r2.Vec) {
	s := geom.Join(label.Center(), to)
	w.line(s, label)
	w.Arrows = append(w.Arrows, Arrow{to, s.Direction()})
}
