package files

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// handleFields name the handles of a spline through points.
var handleFields = [2]string{"start_handle", "end_handle"}

// items yields those of a field that must be a list, if it is there.
func (o *object) items(name string, n node, each func(node)) {
	if n.isList() {
		for item := range n.children() {
			each(item)
		}
	} else if !n.absent() {
		o.fail("%q must be a list in [ ], not %.40s", name, n.raw)
	}
}

// numbers reads a list of them; nil if it is absent or empty.
func (o *object) numbers(name string) (numbers []float64) {
	o.items(name, o.take(name), func(n node) { numbers = append(numbers, o.number(name, n)) })
	return numbers
}

// net reads the points of a plane, or all of a spline.
func (r *strutReader) net(shape sketch.Shape) *sketch.Net {
	o, net := &r.item, new(sketch.Net)
	o.items("points", o.need("points"), func(n node) { net.Points = append(net.Points, r.ref("points", n)) })
	if shape != sketch.Spline {
		return net
	}
	net.Knots, net.Weights, net.Closed, net.Through = o.numbers("knots"), o.numbers("weights"), o.flag("closed"), o.flag("through")
	if n := o.take("degree"); !n.absent() {
		degree := o.number("degree", n)
		if net.Degree = int(min(degree, math.MaxInt32)); degree < 1 || degree != math.Trunc(degree) {
			o.fail(`"degree" must be a whole number from 1 up, not %.40s`, n.raw)
		}
	}
	for end, name := range handleFields {
		if n := o.take(name); !n.absent() {
			net.Handles[end] = r.ref(name, n)
		}
	}
	return net
}

func (w *strutWriter) ids(name string, refs []sketch.Ref) {
	w.field(name).raw("[")
	for i, r := range refs {
		if i > 0 {
			w.raw(", ")
		}
		w.text(string(w.s.Entity(r).ID))
	}
	w.raw("]")
}

func (w *strutWriter) numbers(name string, numbers []float64) {
	for i, number := range numbers {
		if i == 0 {
			w.field(name).raw("[")
		} else {
			w.raw(", ")
		}
		if w.number(number); i == len(numbers)-1 {
			w.raw("]")
		}
	}
}

func (w *strutWriter) net(net *sketch.Net) {
	w.ids("points", net.Points)
	for end, handle := range net.Handles {
		if handle != 0 {
			w.field(handleFields[end]).text(string(w.s.Entity(handle).ID))
		}
	}
	if net.Degree != 0 && !net.Through {
		w.field("degree").number(float64(net.Degree))
	}
	w.flag("through", net.Through)
	w.flag("closed", net.Closed)
	w.numbers("knots", net.Knots)
	w.numbers("weights", net.Weights)
}

// fix reads where a fix holds its point, or each point of its curve and any length that has.
func (r *strutReader) fix(c *sketch.Constraint) {
	o, places := &r.item, r.item.take("at")
	place := func(n node) r3.Vec {
		at := o.coordinates("at", n, r.draft.Space())
		return r3.Vec{X: at[0], Y: at[1], Z: at[2]}
	}
	if len(c.On) != 1 || r.draft.Shape(c.On[0]) == sketch.Point {
		if !places.absent() {
			c.At = new(place(places))
		}
		return
	}
	c.Held = &sketch.Held{Places: map[sketch.Ref]r3.Vec{}}
	if name := r.draft.Shape(c.On[0]).Scalar(); name != "" {
		if n := o.take(name); !n.absent() {
			c.Held.Scalar = o.number(name, n)
		}
	}
	if places.absent() {
		return
	}
	points := r.draft.FixedPoints(*c)
	var items []node
	o.items("at", places, func(n node) { items = append(items, n) })
	if len(items) != len(points) || slices.ContainsFunc(items, func(n node) bool { return !n.isList() }) {
		o.fail(`"at" must list a place for each of the %d points of %.80q, not %.40s`, len(points), r.draft.Entity(c.On[0]).ID, places.raw)
		return
	}
	for i, n := range items {
		c.Held.Places[points[i]] = place(n)
	}
}

func (w *strutWriter) fix(c sketch.Constraint) {
	if c.Held == nil {
		w.coordinates("at", *c.At, w.s.Space())
		return
	}
	w.field("at").raw("[")
	for i, point := range w.s.FixedPoints(c) {
		if i > 0 {
			w.raw(", ")
		}
		w.place(w.s.FixedAt(c, point), w.s.Space())
	}
	if w.raw("]"); w.s.Shape(c.On[0]).Scalar() != "" {
		w.field(w.s.Shape(c.On[0]).Scalar()).number(w.s.FixedScalar(c))
	}
}
