package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// namer describes local motions as a designer would, last motion first.
type namer struct {
	Mechanism
	system *equations.System
	curves map[sketch.Ref][]equations.Span // by point
	// stretched marks the lines whose length a later motion changes. A length that
	// none does can stand in for a coordinate, and the drivers stay independent.
	stretched map[sketch.Ref]bool
	used      map[string]bool
	tracks    map[sketch.Ref][]sketch.Ref // by point: the ellipses and splines that it is on
}

func newNamer(p Mechanism, system *equations.System) *namer {
	n := &namer{p, system, map[sketch.Ref][]equations.Span{}, map[sketch.Ref]bool{}, map[string]bool{}, map[sketch.Ref][]sketch.Ref{}}
	for i := 0; i < len(system.Keys) && p.Figure.Count(sketch.Ellipse)+p.Figure.Count(sketch.Spline) > 0; i++ {
		if c := p.Figure.Constraint(system.Keys[i]); c.Kind == sketch.On && p.Figure.Shape(c.On[1]).FreeForm() {
			n.tracks[c.On[0]] = append(n.tracks[c.On[0]], c.On[1])
		}
	}
	for _, span := range system.Spans {
		for point := range p.Figure.Entity(span.Of).Points() {
			n.curves[point] = append(n.curves[point], span)
			if e := p.Figure.Entity(span.Of); e.Shape == sketch.Ellipse && (point == e.Start || point == e.End) {
				n.tracks[point] = append(n.tracks[point], span.Of)
			}
		}
	}
	return n
}

// name describes a motion from its velocity, and from the pose a step along it if that is known.
func (n *namer) name(m *Motion, v, displaced equations.Pose) {
	hold, subject := m.Driver, n.id(m.Driver.subject())
	if line := n.stretchedLine(m, v); line != 0 && hold.axis() >= 0 {
		m.Driver = dimension(sketch.Length, line)
	}
	switch {
	case hold.Variable != 0:
		m.Description = subject + " varies"
	case hold.Dimension.Kind == sketch.Radius || hold.Dimension.Kind == sketch.MajorRadius || hold.Dimension.Kind == sketch.MinorRadius:
		m.Description = hold.Dimension.Kind.Noun() + " of " + subject
	case hold.Dimension.Kind == sketch.Angle:
		m.Description = subject + " turns"
		for end := range n.Figure.Entity(hold.subject()).Points() {
			if !m.moves(end) {
				m.Description = subject + " swings about " + n.id(end)
			}
		}
	default:
		m.Description = n.pattern(m, displaced)
	}
	if n.used[m.Description] {
		m.Description += " (" + m.Driver.Name(n.Figure) + ")"
	}
	n.used[m.Description] = true
}

func (m *Motion) moves(point sketch.Ref) bool {
	_, found := slices.BinarySearch(m.Points, point)
	return found
}

// stretchedLine returns a line that this motion lengthens without turning, and no later one changes.
func (n *namer) stretchedLine(m *Motion, v equations.Pose) (line sketch.Ref) {
	var changed []sketch.Ref
	fastest := 0.0
	for _, p := range m.Points {
		fastest = max(fastest, r3.Norm2(n.system.Point(v, n.system.At(p))))
	}
	for _, p := range m.Points {
		for _, span := range n.curves[p] {
			along, change := n.system.Vector(n.system.Stored, span), n.system.Vector(v, span)
			rate, length := math.Abs(r3.Dot(along, change)), r3.Norm(along)
			if rate <= diagnose.Still*math.Sqrt(fastest)*length || n.Figure.Shape(span.Of) != sketch.Line {
				continue
			}
			if changed = append(changed, span.Of); !n.stretched[span.Of] && rate > shrinks*length*r3.Norm(change) && (line == 0 || span.Of < line) {
				line = span.Of
			}
		}
	}
	for _, r := range changed {
		n.stretched[r] = true
	}
	return line
}

// pattern describes a motion by what its points do. Velocities alone cannot tell a slide from a swing.
func (n *namer) pattern(m *Motion, displaced equations.Pose) string {
	driven := m.Driver.subject()
	if len(m.Points) == 0 {
		return n.id(driven) + " moves"
	}
	subject, plural := n.subject(m)
	verb := func(stem string) string {
		if plural {
			return subject + " " + stem + " "
		}
		return subject + " " + stem + "s "
	}
	direction := m.Velocities[0]
	straight := !slices.ContainsFunc(m.Velocities, func(v r3.Vec) bool { return r3.Norm(r3.Sub(v, direction)) > aligned })
	if straight && displaced != nil {
		at := n.system.At(m.Points[0])
		shift := r3.Sub(n.system.Point(displaced, at), n.system.Point(n.system.Stored, at))
		straight = r3.Norm(r3.Cross(shift, direction)) < aligned*r3.Norm(shift)
	}
	if axis := slices.IndexFunc([]float64{direction.X, direction.Y, direction.Z}, func(part float64) bool { return math.Abs(part) > 1-vanishing }); straight && axis >= 0 {
		return verb("slide") + "in " + "XYZ"[axis:axis+1]
	}
	if curve := n.track(m); curve != 0 {
		return verb("slide") + "along " + n.id(curve)
	}
	if pivots := n.pivots(m, displaced); len(pivots) == 1 {
		return verb("swing") + "about " + n.id(pivots[0])
	} else if len(pivots) == 2 {
		return verb("swing") + "about the axis through " + n.id(pivots[0]) + " and " + n.id(pivots[1])
	}
	if axis := m.Driver.axis(); !straight && axis < 0 {
		return n.id(driven) + " gets longer, moving " + subject
	} else if others := n.names(m, driven); !straight && len(others) > 0 {
		return n.id(driven) + " moves in " + "XYZ"[axis:axis+1] + ", taking " + List(others, "points") + " along"
	} else if !straight {
		return n.id(driven) + " moves along a curve"
	}
	for _, span := range n.guides(m) {
		along := n.system.Vector(n.system.Stored, span)
		if n.Figure.Shape(span.Of) == sketch.Line && r3.Norm(r3.Cross(along, direction)) < aligned*r3.Norm(along) {
			return verb("slide") + "along " + n.id(span.Of)
		}
	}
	return verb("slide") + "at a slant"
}

// track returns the ellipse or spline, standing still, on which all that moves is kept; zero if there is none.
func (n *namer) track(m *Motion) sketch.Ref {
	if len(n.names(m, 0)) > 1 || len(m.Scalars) > 0 {
		return 0
	}
	for _, point := range m.Points {
		for _, curve := range n.tracks[point] {
			e := n.Figure.Entity(curve)
			if e.Shape == sketch.Ellipse {
				e.Start, e.End = 0, 0
			}
			if !e.HasAny(m.moves) {
				return curve
			}
		}
	}
	return 0
}

// maxSearched is the size of piece up to which any entity may name a motion; beyond, only those that it touches.
const maxSearched = 600

// guides lists the curves that a motion might run along or swing on.
func (n *namer) guides(m *Motion) []equations.Span {
	if len(n.system.Refs) <= maxSearched {
		return n.system.Spans
	}
	var spans []equations.Span
	for _, p := range m.Points[:min(len(m.Points), maxSearched)] {
		spans = append(spans, n.curves[p]...)
	}
	return spans
}

// names lists one moving point of each place, leaving out the place of except.
func (n *namer) names(m *Motion, except sketch.Ref) []string {
	var names []string
	seen := map[r3.Vec]bool{}
	place := func(p sketch.Ref) r3.Vec { return n.cell(p, 1e8/n.system.Scale) }
	if m.moves(except) {
		seen[place(except)] = true
	}
	for _, p := range m.Points {
		if !seen[place(p)] {
			seen[place(p)], names = true, append(names, n.id(p))
		}
	}
	return names
}

// subject names what moves: a curve if its points are all that do, or else the points.
func (n *namer) subject(m *Motion) (name string, plural bool) {
	names, still := n.names(m, 0), func(p sketch.Ref) bool { return !m.moves(p) }
	for _, p := range m.Points[:min(len(m.Points), 8)] {
		for _, span := range n.curves[p] {
			e := n.Figure.Entity(span.Of)
			if len(names) == e.PointCount() && !e.HasAny(still) {
				return string(e.ID), false
			}
		}
	}
	return List(names, "points"), len(names) > 1
}

// pivots returns the still point, or in space the two, from which all moving points keep their distance.
func (n *namer) pivots(m *Motion, displaced equations.Pose) []sketch.Ref {
	var pivots []sketch.Ref
	candidates := n.system.Refs
	if len(candidates) > maxSearched {
		candidates = nil
		for _, span := range n.guides(m) {
			candidates = slices.AppendSeq(candidates, n.Figure.Entity(span.Of).Points())
		}
	}
	for _, r := range candidates {
		if len(pivots) == n.system.Space-1 {
			break
		}
		if n.Figure.Shape(r) != sketch.Point || m.moves(r) || len(pivots) > 0 && n.Figure.At3(r) == n.Figure.At3(pivots[0]) {
			continue
		}
		keeps := true
		for i := 0; i < len(m.Points) && keeps; i++ {
			arm := r3.Sub(n.Figure.At3(m.Points[i]), n.Figure.At3(r))
			keeps = r3.Norm2(arm) > 0 && math.Abs(r3.Dot(arm, m.Velocities[i])) < aligned*r3.Norm(arm)
			if keeps && displaced != nil {
				later := r3.Sub(n.system.Point(displaced, n.system.At(m.Points[i])), n.system.Point(displaced, n.system.At(r)))
				keeps = math.Abs(r3.Norm(later)-r3.Norm(arm)/n.system.Scale) < solve.Sizeless
			}
		}
		if keeps {
			pivots = append(pivots, r)
		}
	}
	return pivots
}
