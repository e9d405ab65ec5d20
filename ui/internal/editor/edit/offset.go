package edit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// Leftward is how far a place is to the left of the nearest curve of the paths.
func Leftward(s *sketch.Sketch, paths []contour.Path, at r2.Vec) float64 {
	nearest, left := math.Inf(1), 0.0
	for _, path := range paths {
		for _, e := range path.Edges {
			c := s.Curve(e.Curve)
			// Beyond a corner both curves are equally near, and the one that faces the place knows the side.
			if d, side := geom.Gap(c, at), e.Sign()*geom.Leftward(c, at); d < nearest-geom.Slack(c) || d < nearest+geom.Slack(c) && math.Abs(side) > math.Abs(left) {
				nearest, left = d, side
			}
		}
	}
	return left
}

// Around returns no more than so many curves of the paths: first those of the nearest path, on both sides of a place.
func Around(s *sketch.Sketch, paths []contour.Path, at r2.Vec, most int) []contour.Path {
	total, nearest, first, middle := 0, math.Inf(1), 0, 0
	for i, path := range paths {
		total += len(path.Edges)
		for j, e := range path.Edges {
			if d := geom.Gap(s.Curve(e.Curve), at); d < nearest {
				nearest, first, middle = d, i, j
			}
		}
	}
	if total <= most {
		return paths
	}
	if path := paths[first]; len(path.Edges) > most {
		n := len(path.Edges)
		from := min(max(middle-most/2, 0), n-most)
		if path.Closed {
			from = (middle - most/2 + n) % n
		}
		return []contour.Path{{Edges: slices.Concat(path.Edges[from:], path.Edges[:from])[:most]}}
	}
	var some []contour.Path
	for _, path := range slices.Concat(paths[first:], paths[:first]) {
		if len(path.Edges) <= most {
			some, most = append(some, path), most-len(path.Edges)
		}
	}
	return some
}

// offset is an offset in the making.
type offset struct {
	*Plan
	left  float64
	pairs [][2]sketch.Ref // each original and its copy
}

// Offset adds curves beside the paths, all held at one distance by one dimension.
func (p *Plan) Offset(paths []contour.Path, distance Amount, onLeft bool) error {
	o := offset{Plan: p, left: distance.Number}
	if !onLeft {
		o.left = -o.left
	}
	for _, path := range paths {
		if err := o.follow(path); err != nil {
			return err
		}
	}
	if err := p.made("only lines, circles and arcs can be offset"); err != nil {
		return err
	}
	o.keepApart(distance.Value)
	return nil
}

func (o *offset) tooFar(curve sketch.Ref) error {
	return fmt.Errorf("an offset of %s leaves nothing of %s", sketch.FormatNumber(math.Abs(o.left)), o.Entity(curve).ID)
}

// collapsed reports whether an offset has left an arc less than a least radius.
func collapsed(c geom.Curve, least float64) bool {
	arc, round := geom.AsCircle(c)
	return round && arc.Radius < least
}

func (o *offset) follow(path contour.Path) error {
	for _, e := range path.Edges {
		if err := o.needLineOrCircle(e.Curve, "offset"); err != nil {
			return err
		}
	}
	// Inside a tight bend nothing is left of it, and its neighbours meet in a sharp corner.
	edges := slices.DeleteFunc(slices.Clone(path.Edges), func(e contour.Edge) bool {
		return collapsed(beside(o.Base, e, o.left), geom.Coincidence*math.Abs(o.left))
	})
	n := len(edges)
	if n == 0 {
		return o.tooFar(path.Edges[0].Curve)
	}
	if first := edges[0]; o.Curve(first.Curve).Endless() {
		moved, _ := geom.AsCircle(beside(o.Base, first, o.left))
		circle := o.AddCircle(o.Entity(first.Curve).Center, moved.Radius)
		o.pairs = append(o.pairs, [2]sketch.Ref{first.Curve, circle})
		return nil
	}
	points := make([]sketch.Ref, n+1)
	for i, e := range edges {
		if i == 0 && !path.Closed {
			points[i] = o.square(e, o.left)
		} else if points[i] = o.corner(edges[(i+n-1)%n], e); points[i] == 0 {
			return o.tooFar(e.Curve)
		}
	}
	if points[n] = points[0]; !path.Closed {
		points[n] = o.square(edges[n-1].Reversed(), -o.left)
	}
	copies := make([]sketch.Ref, n)
	for i, e := range edges {
		if copies[i] = o.copy(e, points[i], points[i+1]); copies[i] == 0 {
			return o.tooFar(e.Curve)
		}
		o.pairs = append(o.pairs, [2]sketch.Ref{e.Curve, copies[i]})
	}
	for i, e := range edges {
		if before := (i + n - 1) % n; (i > 0 || path.Closed) && o.smooth(edges[before], e) && !o.continues(edges[before], e) {
			o.Wish(sketch.Tangent, copies[before], copies[i])
		}
	}
	return nil
}

// copy adds an edge's offset between two points; zero if it has turned inside out.
func (o *offset) copy(e contour.Edge, start, end sketch.Ref) sketch.Ref {
	original, moved := o.Entity(e.Curve), beside(o.Base, e, o.left)
	if e.Backward {
		start, end = end, start
	}
	from, to := moved.Param(o.At(start)), moved.Param(o.At(end))
	if to-from < geom.Rounding {
		return 0
	}
	return o.Add(sketch.Entity{Shape: original.Shape, Center: original.Center, Start: start, End: end, Extra: original.Extra.Style().Extra()})
}

func (o *offset) smooth(before, after contour.Edge) bool {
	const kink = 1e-4 // radians, too slight to see
	return geom.Distance(before.Reversed().Heading(o.Base), r2.Scale(-1, after.Heading(o.Base))) < kink
}

// continues reports whether two edges that meet smoothly are parts of one line or circle.
func (o *offset) continues(before, after contour.Edge) bool {
	a, roundA := geom.AsCircle(o.Curve(before.Curve))
	b, roundB := geom.AsCircle(o.Curve(after.Curve))
	return roundA == roundB && geom.Distance(a.Center, b.Center) <= geom.Slack(a)
}

func (o *offset) abreast(e contour.Edge, left float64) r2.Vec {
	return geom.Along(o.At(e.From), geom.Left(e.Heading(o.Base)), left)
}

// square adds a point beside the start of an edge, and a construction line that keeps it abreast.
func (o *offset) square(e contour.Edge, left float64) sketch.Ref {
	point := o.AddPoint(o.abreast(e, left))
	guide := o.Guide(e.From, point)
	if center := o.Entity(e.Curve).Center; center != 0 {
		o.Relate(sketch.On, center, guide)
	} else {
		o.Relate(sketch.Perpendicular, e.Curve, guide)
	}
	return point
}

// corner adds the point where the offsets of two edges meet; zero if they do not.
func (o *offset) corner(before, after contour.Edge) sketch.Ref {
	near := o.abreast(after, o.left)
	if o.smooth(before, after) {
		if o.continues(before, after) {
			return o.square(after, o.left)
		}
		return o.AddPoint(near)
	}
	at, found := geom.Closest(geom.Intersect(beside(o.Base, before, o.left).Whole(), beside(o.Base, after, o.left).Whole()), near)
	if !found {
		return 0
	}
	return o.AddPoint(at)
}

// keepApart dimensions one pair, a pair of lines if there is one, and makes the others follow it.
func (o *offset) keepApart(distance sketch.Value) {
	lead := o.pairs[0]
	for _, pair := range o.pairs {
		if o.Shape(lead[0]) != sketch.Line && o.Shape(pair[0]) == sketch.Line {
			lead = pair
		}
	}
	kind := sketch.Gap
	if o.Shape(lead[0]) == sketch.Line {
		kind = sketch.Distance
		o.Relate(sketch.Parallel, lead[:]...)
	}
	same, _ := sketch.ParseValue(string(o.Constraint(o.Size(kind, distance, lead[:]...)).ID))
	var gaps []sketch.Constraint
	for _, pair := range o.pairs {
		switch {
		case pair == lead:
		case o.Shape(pair[0]) == sketch.Line:
			o.Wish(sketch.Parallel, pair[:]...)
			o.Wish(sketch.EqualDistance, o.Entity(lead[1]).Start, lead[0], o.Entity(pair[1]).Start, pair[0])
		default:
			gaps = append(gaps, sketch.Constraint{Kind: sketch.Gap, On: pair[:], Value: same})
		}
	}
	o.Wishes = append(o.Wishes, gaps...)
}
