package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// Counter is Jermann's test for over-rigid parts. Its objects are the points,
// the radii and unknown variables, the lines that a constraint uses as unbounded
// lines, the planes, and the ground, to which fixed places and directions are tied.
type Counter struct {
	*equations.Values
	witness  equations.Pose
	frame    Frame
	network  structure.Network
	objects  map[sketch.Ref]structure.Object
	entities []sketch.Ref // by object; zero for the ground
	owners   []sketch.Ref // by column
	grounded []bool       // by row
}

// NewCounter starts with the arcs' own equations and the given independent constraints.
func NewCounter(system *equations.System, witness equations.Pose, independent []sketch.Key) *Counter {
	c := &Counter{Values: system.NewValues(), witness: witness, owners: system.Owners(), objects: map[sketch.Ref]structure.Object{}}
	c.Evaluate(witness)
	c.frame = NewFrame(system, witness)
	for i := range system.Row {
		c.grounded = append(c.grounded, c.frame.Rates(c.Values, witness, i).Displaces(system.Space))
	}
	for i := 0; i < len(system.Row) && system.Row[i].Key == 0; i++ {
		if !system.Row[i].IsAngle() { // a winding angle's row brings its own unknown
			c.network.Add(1, c.bound(groupAt(system, i)))
		}
	}
	for _, k := range independent {
		c.Add(k)
	}
	return c
}

// Add adds an independent constraint.
func (c *Counter) Add(k sketch.Key) {
	u := groupOf(c.System, k)
	c.network.Add(u.to-u.from, c.bound(u))
}

func (c *Counter) object(r sketch.Ref) structure.Object {
	o, found := c.objects[r]
	if found {
		return o
	}
	// ties is how many equations keep each of its points on a line or plane.
	freedoms, ties := c.Width(r), 0
	if r == 0 {
		freedoms = Displacements(c.Space)
	} else if c.Sketch.Shape(r) == sketch.Line {
		freedoms, ties = 2*(c.Space-1), c.Space-1
	} else if c.Sketch.Shape(r) == sketch.Plane {
		freedoms, ties = 3, 1
	}
	o = c.network.AddObject(freedoms)
	c.objects[r], c.entities = o, append(c.entities, r)
	if ties > 0 {
		for end := range c.Sketch.Entity(r).Points() {
			if end == sketch.Origin {
				end = 0
			}
			c.network.Add(ties, []structure.Object{c.object(end), o})
		}
	}
	return o
}

// bound lists the objects that a constraint binds.
func (c *Counter) bound(u rowGroup) []structure.Object {
	var refs []sketch.Ref
	for _, col := range c.Index[c.Start[u.from]:c.Start[u.to]] {
		refs = append(refs, c.owners[col])
	}
	switch constraint := c.Sketch.Constraint(u.key); constraint.Kind {
	case sketch.Horizontal, sketch.Vertical, sketch.On, sketch.Parallel, sketch.Perpendicular, sketch.Angle, sketch.Collinear, sketch.Symmetric, sketch.Distance:
		whole := !constraint.Value.Live && (constraint.Kind != sketch.Distance || c.Sketch.Shape(constraint.On[0]) == sketch.Point || c.parallelToPlane(constraint.On))
		for _, r := range constraint.On {
			if e := c.Sketch.Entity(r); (e.Shape == sketch.Line || e.Shape == sketch.Plane) && !r.BuiltIn() && whole {
				refs = slices.DeleteFunc(refs, func(p sketch.Ref) bool { return e.Has(p) && !slices.Contains(constraint.On, p) })
				refs = append(refs, r)
			}
		}
	}
	if slices.Contains(c.grounded[u.from:u.to], true) {
		refs = append(refs, 0)
	}
	slices.Sort(refs)
	var objects []structure.Object
	for _, r := range slices.Compact(refs) {
		objects = append(objects, c.object(r))
	}
	return objects
}

func (c *Counter) place(point sketch.Ref) r3.Vec { return c.Point(c.witness, c.At(point)) }

func (c *Counter) normal(plane sketch.Ref) r3.Vec {
	p := c.Sketch.Entity(plane).Net.Points
	return r3.Unit(r3.Cross(r3.Sub(c.place(p[1]), c.place(p[0])), r3.Sub(c.place(p[2]), c.place(p[0]))))
}

// parallelToPlane reports whether the relations keep a line or plane parallel to a plane. Their distance is then the same at any of its points.
func (c *Counter) parallelToPlane(on []sketch.Ref) bool {
	if c.Sketch.Shape(on[1]) != sketch.Plane {
		return false
	}
	normal, points := c.normal(on[1]), slices.Collect(c.Sketch.Entity(on[0]).Points())
	return !slices.ContainsFunc(points, func(p sketch.Ref) bool {
		return math.Abs(r3.Dot(normal, r3.Sub(c.place(p), c.place(points[0])))) > Still
	})
}

// OverRigid adds the constraints on trial, and returns a smallest part around
// them with fewer freedoms than the displacements that it admits; nil if counting passes.
func (c *Counter) OverRigid(keys []sketch.Key) []sketch.Ref {
	groups, binds := make([]rowGroup, len(keys)), make([][]structure.Object, len(keys))
	for i, k := range keys {
		groups[i] = groupOf(c.System, k)
		binds[i] = c.bound(groups[i])
	}
	ground := c.object(0)
	defer c.network.Withdraw(c.network.Len())
	for i, u := range groups {
		if part := c.network.Add(u.to-u.from, binds[i]); part != nil {
			return c.named(part)
		}
	}
	objects := slices.Compact(slices.Sorted(slices.Values(slices.Concat(binds...))))
	part := c.network.Distribute(c.degreeOfRigidity(objects), objects)
	if part == nil {
		part = c.network.Distribute(Displacements(c.Space), append(objects, ground))
	}
	return c.named(part)
}

func (c *Counter) named(part []structure.Object) []sketch.Ref {
	var refs []sketch.Ref
	for _, o := range part {
		if c.entities[o] != 0 {
			refs = append(refs, c.entities[o])
		}
	}
	slices.Sort(refs)
	return refs
}

// degreeOfRigidity counts the independent displacements that move the objects:
// two for parallel lines, three for parallel planes, five for two points in space.
func (c *Counter) degreeOfRigidity(objects []structure.Object) int {
	frame := c.frame
	var span Span
	for _, o := range objects {
		switch r := c.entities[o]; c.Sketch.Shape(r) {
		case 0:
			return Displacements(c.Space)
		case sketch.Point:
			frame.AddPoint(&span, c.Point(c.witness, c.At(r)), c.Space)
		case sketch.Plane:
			for _, p := range c.Sketch.Entity(r).Net.Points {
				span.Add(frame.Along(c.place(p), c.normal(r)))
			}
		case sketch.Line:
			from, to := c.Ends(r)
			a, b := c.Point(c.witness, from), c.Point(c.witness, to)
			for _, axis := range Axes {
				if sideways := r3.Cross(r3.Sub(b, a), axis); r3.Norm(sideways) > 0 && (c.Space == 3 || axis.Z == 1) {
					span.Add(frame.Along(a, r3.Unit(sideways)))
					span.Add(frame.Along(b, r3.Unit(sideways)))
				}
			}
		}
	}
	return span.Rank(c.Space)
}

// Identity reports whether the constraints are dependent at a random pose too, where no relation holds.
func (r *Result) Identity(ctx context.Context, keys []sketch.Key) bool {
	system := equations.CompileByDirection(r.Sketch, r.Entities(keys), keys)
	if system.Cols == 0 {
		return true
	}
	x := perturbed(newRandom(), system.Stored, system.Features(system.Stored), shakeAmplitude(system.Cols, 1))
	return len(factorAtWitness(solve.New(ctx, system, nil), x).Linear.Dependent()) > 0
}

// FollowsWhole reports whether every row of one member of a dependent set follows from the rest of that set.
func (r *Result) FollowsWhole(ctx context.Context, member sketch.Key, keys []sketch.Key) bool {
	if from, to := r.RowsOf(member); to-from == 1 {
		return true
	}
	system := equations.Compile(r.figureAt(r.Pose), r.Entities(keys), keys)
	s := solve.New(ctx, system, nil)
	var witness equations.Pose
	if s.Skip = dimensionRows(system, nil); r.witness != nil {
		witness = system.Convert(r.System, r.witness)
	} else {
		witness = shake(s, system.Stored)
	}
	s.Skip = make([]bool, len(system.Row))
	with := factorAtWitness(s, witness).Linear.Rank()
	groupOf(system, member).mark(s.Skip, true)
	return factorAtWitness(s, witness).Linear.Rank() == with
}
