package edit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Leftward is how far a place is to the left of the nearest curve of the paths.
func Leftward(s *sketch.Sketch, paths []Path, at r2.Vec) float64 {
	nearest, left := math.Inf(1), 0.0
	for _, path := range paths {
		for _, l := range path.links {
			c := s.Curve(l.curve)
			// Beyond a corner both curves are equally near, and the one that faces the place knows the side.
			if d, side := geom.Gap(c, at), l.sign()*geom.Leftward(c, at); d < nearest-geom.Slack(c) || d < nearest+geom.Slack(c) && math.Abs(side) > math.Abs(left) {
				nearest, left = d, side
			}
		}
	}
	return left
}

// Around returns no more than so many curves of the paths: first those of the nearest path, on both sides of a place.
func Around(s *sketch.Sketch, paths []Path, at r2.Vec, most int) []Path {
	total, nearest, first, middle := 0, math.Inf(1), 0, 0
	for i, path := range paths {
		total += len(path.links)
		for j, l := range path.links {
			if d := geom.Gap(s.Curve(l.curve), at); d < nearest {
				nearest, first, middle = d, i, j
			}
		}
	}
	if total <= most {
		return paths
	}
	if path := paths[first]; len(path.links) > most {
		n := len(path.links)
		from := min(max(middle-most/2, 0), n-most)
		if path.closed {
			from = (middle - most/2 + n) % n
		}
		return []Path{{links: slices.Concat(path.links[from:], path.links[:from])[:most]}}
	}
	var some []Path
	for _, path := range slices.Concat(paths[first:], paths[:first]) {
		if len(path.links) <= most {
			some, most = append(some, path), most-len(path.links)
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
func (p *Plan) Offset(paths []Path, distance Amount, onLeft bool) error {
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

func (o *offset) follow(path Path) error {
	for _, l := range path.links {
		if err := o.needLineOrCircle(l.curve, "offset"); err != nil {
			return err
		}
	}
	// Inside a tight bend nothing is left of it, and its neighbours meet in a sharp corner.
	links := slices.DeleteFunc(slices.Clone(path.links), func(l link) bool {
		return collapsed(l.beside(o.Base, o.left), geom.Coincidence*math.Abs(o.left))
	})
	n := len(links)
	if n == 0 {
		return o.tooFar(path.links[0].curve)
	}
	if first := links[0]; o.Curve(first.curve).Endless() {
		beside, _ := geom.AsCircle(first.beside(o.Base, o.left))
		circle := o.AddCircle(o.Entity(first.curve).Center, beside.Radius)
		o.pairs = append(o.pairs, [2]sketch.Ref{first.curve, circle})
		return nil
	}
	points := make([]sketch.Ref, n+1)
	for i, l := range links {
		if i == 0 && !path.closed {
			points[i] = o.square(l, o.left)
		} else if points[i] = o.corner(links[(i+n-1)%n], l); points[i] == 0 {
			return o.tooFar(l.curve)
		}
	}
	if points[n] = points[0]; !path.closed {
		points[n] = o.square(links[n-1].back(), -o.left)
	}
	copies := make([]sketch.Ref, n)
	for i, l := range links {
		if copies[i] = o.copy(l, points[i], points[i+1]); copies[i] == 0 {
			return o.tooFar(l.curve)
		}
		o.pairs = append(o.pairs, [2]sketch.Ref{l.curve, copies[i]})
	}
	for i, l := range links {
		if before := (i + n - 1) % n; (i > 0 || path.closed) && o.smooth(links[before], l) && !o.continues(links[before], l) {
			o.Wish(sketch.Tangent, copies[before], copies[i])
		}
	}
	return nil
}

// copy adds a link's offset between two points; zero if it has turned inside out.
func (o *offset) copy(l link, start, end sketch.Ref) sketch.Ref {
	e, beside := o.Entity(l.curve), l.beside(o.Base, o.left)
	if l.reversed {
		start, end = end, start
	}
	from, to := beside.Param(o.At(start)), beside.Param(o.At(end))
	if to-from < geom.Rounding {
		return 0
	}
	return o.Add(sketch.Entity{Shape: e.Shape, Center: e.Center, Start: start, End: end})
}

func (o *offset) smooth(before, after link) bool {
	const kink = 1e-4 // radians, too slight to see
	return geom.Distance(before.back().heading(o.Base), r2.Scale(-1, after.heading(o.Base))) < kink
}

// continues reports whether two links that meet smoothly are parts of one line or circle.
func (o *offset) continues(before, after link) bool {
	a, roundA := geom.AsCircle(o.Curve(before.curve))
	b, roundB := geom.AsCircle(o.Curve(after.curve))
	return roundA == roundB && geom.Distance(a.Center, b.Center) <= geom.Slack(a)
}

func (o *offset) abreast(l link, left float64) r2.Vec {
	return geom.Along(o.At(l.start(o.Base)), geom.Left(l.heading(o.Base)), left)
}

// square adds a point beside the start of a link, and a construction line that keeps it abreast.
func (o *offset) square(l link, left float64) sketch.Ref {
	point := o.AddPoint(o.abreast(l, left))
	guide := o.Guide(l.start(o.Base), point)
	if center := o.Entity(l.curve).Center; center != 0 {
		o.Relate(sketch.On, center, guide)
	} else {
		o.Relate(sketch.Perpendicular, l.curve, guide)
	}
	return point
}

// corner adds the point where the offsets of two links meet; zero if they do not.
func (o *offset) corner(before, after link) sketch.Ref {
	near := o.abreast(after, o.left)
	if o.smooth(before, after) {
		if o.continues(before, after) {
			return o.square(after, o.left)
		}
		return o.AddPoint(near)
	}
	at, found := geom.Closest(geom.Intersect(before.beside(o.Base, o.left).Whole(), after.beside(o.Base, o.left).Whole()), near)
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
