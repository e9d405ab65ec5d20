package sketch

import (
	"errors"
	"fmt"
	"slices"

	"strut/sketch/geom"
)

// Net is the points of a plane or a spline, and how a spline follows them.
// Snapshots share it: change a copy, never one that an entity has.
type Net struct {
	Points []Ref
	// Degree is 3 if it is left zero.
	Degree int
	// Knots are even if they are left nil, and then clamp an open spline. An open spline has one for each
	// point, and Degree+1 more. One through its points has only their parameters. A closed one has one more than points.
	Knots []float64
	// Weights, one for each point, are all 1 if they are left nil.
	Weights []float64
	Closed  bool
	// Through makes it the cubic spline that passes through the points, which are otherwise its control points.
	Through bool
	// Handles are optional points toward which an open spline Through its points leaves its start and its end.
	Handles [2]Ref

	all   []Ref // Points, then Handles
	basis *geom.Basis
}

// Basis is that of the spline of an entity in a sketch. It takes the points in the order of [Entity.Points].
func (n *Net) Basis() *geom.Basis { return n.basis }

// orElse lists all the points of a net, or if there is none the others.
func (n *Net) orElse(others []Ref) []Ref {
	if n == nil {
		return others
	} else if n.all == nil {
		return n.Points
	}
	return n.all
}

func (n *Net) withPoints(replace func(Ref) Ref) *Net {
	copied := *n
	copied.Points, copied.all = make([]Ref, len(n.Points)), nil
	for i, p := range n.Points {
		copied.Points[i] = replace(p)
	}
	for end, handle := range n.Handles {
		if handle != 0 {
			copied.Handles[end] = replace(handle)
		}
	}
	return &copied
}

func (n *Net) same(other *Net) bool {
	return n == other || n != nil && other != nil && n.Degree == other.Degree && n.Closed == other.Closed && n.Through == other.Through &&
		n.Handles == other.Handles && slices.Equal(n.Points, other.Points) && slices.Equal(n.Knots, other.Knots) && slices.Equal(n.Weights, other.Weights)
}

// Fewest is the least number of points that the spline needs.
func (n *Net) Fewest() int {
	switch {
	case n.Closed:
		return 3
	case n.Through:
		return 2
	}
	return n.Degree + 1
}

// Handle is the point toward which an open spline leaves its start (0) or its end (1); zero if it has none.
func (n *Net) Handle(end int) Ref {
	if n.Through || !n.basis.Clamped() || n.Closed {
		return n.Handles[end]
	}
	return n.Points[1+end*(len(n.Points)-3)]
}

// settleNet validates an entity's net, and gives it a copy with what follows from it.
func (s *Sketch) settleNet(e *Entity) error {
	if e.Net == nil {
		return errors.New("it has no points")
	}
	n := *e.Net
	n.Points, n.Knots, n.Weights = slices.Clone(n.Points), slices.Clone(n.Knots), slices.Clone(n.Weights)
	n.all = slices.Concat(n.Points, slices.DeleteFunc(slices.Clone(n.Handles[:]), func(r Ref) bool { return r == 0 }))
	for _, p := range n.all {
		if s.Shape(p) != Point {
			return fmt.Errorf("each of its points must be a point, not %s", s.mention(p))
		}
	}
	if e.Net = &n; e.Shape == Plane {
		if !n.same(&Net{Points: n.Points}) || len(n.Points) != 3 {
			return fmt.Errorf("a plane needs three points and nothing else; it has %d", len(n.Points))
		}
		return nil
	}
	if n.Degree == 0 {
		n.Degree = 3
	}
	if err := n.Check(); err != nil {
		return err
	}
	if n.Through {
		var endings [2]geom.Ending
		for end, handle := range n.Handles {
			if handle != 0 {
				endings[end] = geom.Handled
			}
		}
		n.basis = geom.FitBasis(len(n.Points), n.Knots, n.Closed, endings)
	} else {
		n.basis = geom.ControlBasis(len(n.Points), n.Degree, n.Knots, n.Weights, n.Closed)
	}
	if !n.Closed && n.basis.Clamped() {
		e.Start, e.End = n.Points[0], n.Points[len(n.Points)-1]
	}
	return nil
}

// Check says what is wrong with the numbers of a spline, whose Degree must be given.
func (n *Net) Check() error {
	const weightRange = 1e12 // beyond it the lesser weights are lost in rounding
	switch count := len(n.Points); {
	case n.Degree < 1 || n.Degree > geom.MaxDegree:
		return fmt.Errorf("its degree must be from 1 to %d, not %d", geom.MaxDegree, n.Degree)
	case n.Through && (n.Degree != 3 || n.Weights != nil):
		return errors.New("a spline through its points is of degree 3, and has no weights")
	case n.Handles != [2]Ref{} && (!n.Through || n.Closed):
		return errors.New("only an open spline through its points has handles")
	case count < n.Fewest():
		return fmt.Errorf("too few points: it has %d, and %s needs %d", count, n.sort(), n.Fewest())
	case n.Weights != nil && len(n.Weights) != count:
		return fmt.Errorf("it has %d weights for %d points", len(n.Weights), count)
	}
	for i, weight := range n.Weights {
		if !(weight > 0 && inRange(weight)) {
			return fmt.Errorf("a weight must be positive, and weight %d is %g", i+1, weight)
		}
	}
	if n.Weights != nil && (slices.Max(n.Weights) > weightRange*slices.Min(n.Weights) || slices.Min(n.Weights) < geom.Vanishing) {
		return fmt.Errorf("its weights are too small, or differ by more than a factor of %g", weightRange)
	}
	if n.Knots == nil {
		return nil
	}
	return n.checkKnots()
}

func (n *Net) sort() string {
	switch {
	case n.Closed:
		return "a closed spline"
	case n.Through:
		return "a spline through points"
	}
	return fmt.Sprintf("a spline of degree %d", n.Degree)
}

func (n *Net) checkKnots() error {
	const leastStep = 1e-13 // of the whole range: a shorter span has no parameters of its own
	// The curve runs from the knot first to the knot last.
	first, last, repeats := 0, len(n.Points), n.Degree
	switch {
	case !n.Closed && n.Through:
		last--
	case !n.Closed:
		first = n.Degree
	}
	if n.Through {
		repeats = 1
	}
	if want := first + last + 1; len(n.Knots) != want {
		return fmt.Errorf("it has %d knots, and %s on %d points needs %d", len(n.Knots), n.sort(), len(n.Points), want)
	}
	for i, knot := range n.Knots {
		if !inRange(knot) {
			return errOutOfRange
		} else if i > 0 && knot < n.Knots[i-1] {
			return fmt.Errorf("its knots are out of order: knot %d is %g, after %g", i+1, knot, n.Knots[i-1])
		}
	}
	whole := n.Knots[len(n.Knots)-1] - n.Knots[0]
	if !(n.Knots[last]-n.Knots[first] > geom.Vanishing) {
		return errors.New("its knots leave it no length: those between its ends are all the same")
	}
	// An open spline's first and last knots have no effect. A closed one's are the same place.
	inner, run := n.Knots, 1
	if !n.Closed && !n.Through {
		inner = inner[1 : len(inner)-1]
	} else if n.Closed {
		for n.Knots[last-run] == n.Knots[last] {
			run++
		}
	}
	for i, knot := range inner {
		if i > 0 && knot == inner[i-1] {
			run++
		} else if i > 0 && knot-inner[i-1] < leastStep*whole {
			return fmt.Errorf("its knots %g and %g are too close to tell apart", inner[i-1], knot)
		} else if i > 0 {
			run = 1
		}
		if run > repeats {
			return fmt.Errorf("its knot %g is repeated so often that the curve breaks there", knot)
		}
	}
	return nil
}
