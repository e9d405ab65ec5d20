package files

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	// svgRound is how nearly equal, as a share of their squares, the axes of a circle are: programs round their matrices.
	svgRound = 1e-5
	// svgClosing is the gap, in millimetres, that rounded relative steps leave between a path's end and its start.
	svgClosing = 1e-3
)

var errNegative = errors.New("it cannot be negative")

func (m *svgImport) shape(e *element, at svgPlace) {
	var subpaths []*svgSubpath
	switch kind := e.Name.Local; kind {
	case "circle", "ellipse":
		radii := m.radii(e, at)
		if kind == "circle" {
			radii.X = m.length(e, "r", at.diagonal())
			radii.Y = radii.X
		}
		if radii.X < 0 {
			m.check(e, "r", errNegative)
		}
		m.oval(at.frame.nest(affine{x: r3.Vec{X: radii.X}, y: r3.Vec{Y: radii.Y}, origin: geom.Lift(m.pair(e, "cx", "cy", at))}))
		return
	case "rect":
		subpaths = m.rectangle(e, at)
	case "line":
		subpaths = []*svgSubpath{{start: m.pair(e, "x1", "y1", at), segments: []svgSegment{{to: m.pair(e, "x2", "y2", at)}}}}
	case "path":
		var err error
		subpaths, err = parsePath(e.attr("d"))
		m.check(e, "d", err)
	default:
		s, path := svgScanner{rest: e.attr("points")}, &svgSubpath{closed: kind == "polygon"}
		for s.more() && len(path.segments) <= MaxEntities {
			path.segments = append(path.segments, svgSegment{to: s.pair()})
		}
		if m.check(e, "points", s.err); path.segments != nil {
			path.start, subpaths = path.segments[0].to, []*svgSubpath{path}
		}
	}
	before := m.draft.RefLimit()
	for _, path := range subpaths {
		m.subpath(path, at.frame)
	}
	if m.draft.RefLimit() == before {
		m.leftOut["shape of no size"]++
	}
}

// radii reads rx and ry, each of which stands in for the other.
func (m *svgImport) radii(e *element, at svgPlace) r2.Vec {
	radii := m.pair(e, "rx", "ry", at)
	if radii.X < 0 || radii.Y < 0 {
		m.check(e, "rx or ry", errNegative)
	}
	if cmp.Or(e.attr("rx"), "auto") == "auto" {
		radii.X = radii.Y
	} else if cmp.Or(e.attr("ry"), "auto") == "auto" {
		radii.Y = radii.X
	}
	return radii
}

func (m *svgImport) oval(rim affine) {
	radius := r2.Norm(geom.Flat(rim.x))
	if round, _ := keepsCircles(rim, svgRound); radius == 0 {
		m.leftOut["shape of no size"]++
	} else if round {
		m.draft.SetScalar(m.add(sketch.Circle, m.point(rim.origin), 0, 0), radius)
	} else {
		m.ellipseBetween(rim, nil)
	}
}

func (m *svgImport) rectangle(e *element, at svgPlace) []*svgSubpath {
	low, size, radii := m.pair(e, "x", "y", at), m.pair(e, "width", "height", at), m.radii(e, at)
	if size.X < 0 || size.Y < 0 {
		m.check(e, "width or height", errNegative)
	}
	if size.X <= 0 || size.Y <= 0 {
		return nil
	} else if radii = (r2.Vec{X: min(radii.X, size.X/2), Y: min(radii.Y, size.Y/2)}); radii.X*radii.Y == 0 {
		radii = r2.Vec{}
	}
	path := &svgSubpath{start: r2.Vec{X: low.X + radii.X, Y: low.Y}, closed: true}
	heading := r2.Vec{X: 1}
	for _, corner := range [...]r2.Vec{{X: low.X + size.X, Y: low.Y}, r2.Add(low, size), {X: low.X, Y: low.Y + size.Y}, low} {
		turned := geom.Left(heading)
		path.segments = append(path.segments, svgSegment{to: r2.Vec{X: corner.X - heading.X*radii.X, Y: corner.Y - heading.Y*radii.Y}},
			svgSegment{to: r2.Vec{X: corner.X + turned.X*radii.X, Y: corner.Y + turned.Y*radii.Y}, arc: &svgArc{radii: radii, sweep: true}})
		heading = turned
	}
	return []*svgSubpath{path}
}

// subpath adds curves that share their ends.
func (m *svgImport) subpath(path *svgSubpath, frame affine) {
	placed := func(p r2.Vec) r3.Vec { return frame.point(geom.Lift(p)) }
	apart := func(p, q r2.Vec) float64 { return r3.Norm(r3.Sub(placed(p), placed(q))) * m.draft.Unit().Millimetres() }
	var segments []svgSegment
	here, farthest := path.start, 0.0
	for _, s := range path.segments {
		away := func(p r2.Vec) bool { return apart(here, p) > geom.Rounding }
		if away(s.to) || slices.ContainsFunc(s.control, away) {
			segments, here, farthest = append(segments, s), s.to, max(farthest, apart(path.start, s.to))
		}
	}
	last := len(segments) - 1
	closes := last >= 0 && apart(here, path.start) <= min(svgClosing, svgClosing*farthest)
	if closes && last > 0 && apart(segments[last-1].to, path.start) <= svgClosing*min(1, farthest) && segments[last].control == nil && segments[last].arc == nil {
		segments, last = segments[:last], last-1 // a line that only bridges that gap
	}
	if closes {
		segments[last].to = path.start
	} else if closes = path.closed && last >= 0; closes {
		segments, last = append(segments, svgSegment{to: path.start}), last+1
	}
	if last < 0 {
		return
	}
	first := m.point(placed(path.start))
	from, start := path.start, first
	for i, s := range segments {
		end := first
		if i < last || !closes {
			end = m.point(placed(s.to))
		}
		if s.control == nil {
			m.arcOrLine(s, from, frame, start, end)
		} else {
			net := sketch.Net{Points: []sketch.Ref{start}, Degree: len(s.control) + 1}
			for _, p := range s.control {
				net.Points = append(net.Points, m.point(placed(p)))
			}
			net.Points = append(net.Points, end)
			m.addSpline(net)
		}
		from, start = s.to, end
	}
}

func (m *svgImport) arcOrLine(s svgSegment, from r2.Vec, frame affine, start, end sketch.Ref) {
	rim, curved := affine{}, s.arc != nil
	if curved {
		rim, curved = s.arc.rim(from, s.to)
	}
	rim = frame.nest(rim)
	switch round, mirrors := keepsCircles(rim, svgRound); {
	case start == end:
	case !curved:
		m.add(sketch.Line, 0, start, end)
	case !round:
		m.ellipseBetween(rim, func() (_, _ sketch.Ref) { return start, end })
	default:
		if mirrors {
			start, end = end, start
		}
		chord := geom.Join(m.draft.At(start), m.draft.At(end))
		center := chord.Offset(geom.Leftward(chord.Whole(), geom.Flat(rim.origin))).At(0.5)
		m.add(sketch.Arc, m.point(geom.Lift(center)), start, end)
	}
}
