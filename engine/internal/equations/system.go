// Package equations compiles one piece of a sketch into residuals and their Jacobian.
//
// Each row is a sum of geometric terms less a constant, or a formula over such
// sums. Lengths are divided by a power of two near the piece's size, which makes
// tolerances relative and loses no bits.
package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Fixed is the number of constants that lead a Pose: the origin, and a point along each axis.
const Fixed = 9

const (
	originAt = 0
	xAxisAt  = 3
	yAxisAt  = 6
)

// FlatSweep is the sweep, in radians, below which an arc counts as flat. Its centre
// then lies so far off that moving it changes next to nothing.
const FlatSweep = 0.05

// Pose holds the constants and then the unknowns of a System.
type Pose []float64

// Unknowns returns the part that the Jacobian's columns stand for.
func (x Pose) Unknowns() []float64 { return x[Fixed:] }

// Class says how a row is treated when a witness is made.
type Class uint8

// The classes.
const (
	Relation  Class = iota // a witness keeps it
	Dimension              // a witness releases it; equations too
)

// Row is one equation.
type Row struct {
	// Key is the constraint that brings the row; zero for a curve's or a winding angle's own, or an added one.
	Key   sketch.Key
	Class Class

	form      form
	wrap      wrap
	deflation uint8 // one more than its index in System.deflations
	terms     int32 // end of its terms
	formula   int32 // one more than its index in System.formulas
	constant  float64
}

// form says whether a row is a polynomial that exact arithmetic can use.
type form uint8

const (
	curved form = iota
	linear
	bar // one distance less a constant
	// A watched row must hold, but has no gradient: a deflation steers in its place.
	watched
	tracing // it has a curve term
)

// wrap says modulo what an angle's residual is taken.
type wrap uint8

const (
	noWrap wrap = iota
	halfTurn
	fullTurn
)

// Span is a length that must not collapse: a line, the radius of an arc or circle, or a half-axis of an ellipse.
type Span struct {
	Of       sketch.Ref
	from, to int32 // to is negative, and from the scalar, for a circle or a minor half-axis
}

// IsScalar reports whether the span is an unknown itself, and not the distance between two points.
func (s Span) IsScalar() bool { return s.to < 0 }

// Between reports whether both ends of a line or an arc's radius are among the marked places.
func (s Span) Between(marked []bool) bool { return s.to >= 0 && marked[s.from] && marked[s.to] }

// System is the equations of one piece. It is immutable.
type System struct {
	sparse.Pattern
	Sketch *sketch.Sketch
	Refs   []sketch.Ref // ascending
	Keys   []sketch.Key // ascending
	Row    []Row
	Spans  []Span
	// Signs are the lengths that no solve may take through zero.
	Signs []Sign
	// Stresses are those whose singular rows [System.Regular] has replaced.
	Stresses []*Stress
	Points   []int32 // the place of each point in a Pose
	Space    int
	Scale    float64 // document units in one unit of a Pose
	Stored   Pose    // the stored figure
	// Least is the smallest positive length that a dimension asks for, or infinity.
	Least float64

	at         []int32 // by index in Refs: where its unknowns stand in a Pose; zero if it has none
	dense      []int32 // at, by Ref less Refs[0], where the Refs are close together
	terms      []term
	operands   []operand
	formulas   []formula
	deflations []deflation
	guides     []guide
	curveTerms []curveTerm
	axes       [][2]int32 // the pairs of points whose direction curve terms depend on
	sides      []keptSide
	owned      []ownedUnknown
	windings   []ownedUnknown // those of angles
	doubted    []sketch.Key   // see Recompiled
	added      int            // rows at the end, which have no Key
	// readsRelations says that some rows or signs depend on which relations there are.
	readsRelations bool
	units          map[sketch.Ref]float64 // the scale of each unknown variable
}

// At is where the unknowns of a point, circle or unknown variable stand in a Pose; zero if it has none here.
func (s *System) At(r sketch.Ref) int32 {
	if s.dense != nil {
		if i := uint(r - s.Refs[0]); i < uint(len(s.dense)) {
			return s.dense[i]
		}
	} else if i, found := slices.BinarySearch(s.Refs, r); found {
		return s.at[i]
	}
	return 0
}

// Width is the number of unknowns of an entity.
func (s *System) Width(r sketch.Ref) int {
	switch shape := s.Sketch.Shape(r); {
	case shape == sketch.Point:
		return s.Space
	case shape == sketch.Variable || shape.Scalar() != "":
		return 1
	}
	return 0
}

// Owners lists the entity that each column belongs to.
func (s *System) Owners() []sketch.Ref {
	owners := make([]sketch.Ref, 0, s.Cols)
	for _, r := range s.Refs {
		for range s.Width(r) {
			owners = append(owners, r)
		}
	}
	for _, u := range s.owned {
		// A constraint's own unknown goes with the last point of its newest operand.
		newest := slices.Max(s.Sketch.Constraint(u.key).On)
		points := slices.AppendSeq([]sketch.Ref{newest}, s.Sketch.Entity(newest).Points())
		owners = append(owners, points[len(points)-1])
	}
	return owners
}

// Point reads a position, or a velocity, from the place at.
func (s *System) Point(x Pose, at int32) r3.Vec {
	if s.Space == 2 {
		return r3.Vec{X: x[at], Y: x[at+1]}
	}
	return r3.Vec{X: x[at], Y: x[at+1], Z: x[at+2]}
}

// SetPoint writes a position, or a velocity, at the place at.
func (s *System) SetPoint(x Pose, at int32, p r3.Vec) {
	if x[at], x[at+1] = p.X, p.Y; s.Space == 3 {
		x[at+2] = p.Z
	}
}

// NewPose returns a Pose of zeros, constants too: a velocity.
func (s *System) NewPose() Pose { return make(Pose, Fixed+s.Cols) }

// Ends returns the places of a line's ends.
func (s *System) Ends(line sketch.Ref) (start, end int32) {
	switch line {
	case sketch.XAxis:
		return originAt, xAxisAt
	case sketch.YAxis:
		return originAt, yAxisAt
	}
	e := s.Sketch.Entity(line)
	return s.At(e.Start), s.At(e.End)
}

// Vector is a span from its start to its end; a circle's radius lies along X.
func (s *System) Vector(x Pose, span Span) r3.Vec {
	if span.to < 0 {
		return r3.Vec{X: x[span.from]}
	}
	return r3.Sub(s.Point(x, span.to), s.Point(x, span.from))
}

// Length is the length of a span. A circle's radius keeps its sign.
func (s *System) Length(x Pose, span Span) float64 {
	if span.to < 0 {
		return x[span.from]
	}
	return norm(s.Vector(x, span))
}

// norm is r3.Norm without its guard against overflow, which is slow and which a Pose does not need.
func norm(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }

// UnitOf is the value of a radius or unknown variable for one unit of a Pose.
func (s *System) UnitOf(r sketch.Ref) float64 {
	if unit, found := s.units[r]; found {
		return unit
	}
	return s.Scale
}

// Read returns the pose that a snapshot with the same entities gives this piece.
func (s *System) Read(from *sketch.Sketch) Pose {
	x := s.NewPose()
	x[xAxisAt], x[yAxisAt+1] = 1, 1
	for i, r := range s.Refs {
		if at := s.at[i]; at != 0 && from.Shape(r) == sketch.Point {
			s.SetPoint(x, at, r3.Scale(1/s.Scale, from.At3(r)))
		} else if at != 0 {
			x[at] = from.Scalar(r) / s.UnitOf(r)
		}
	}
	for _, w := range s.windings {
		x[w.at] = from.Measure(from.Constraint(w.key)) * math.Pi / 180
	}
	return x
}

// Write stores a pose in a draft.
func (s *System) Write(d *sketch.Draft, x Pose) {
	for i, r := range s.Refs {
		if at := s.at[i]; at != 0 && d.Shape(r) == sketch.Point {
			d.Move3(r, r3.Scale(s.Scale, s.Point(x, at)))
		} else if at != 0 {
			d.SetScalar(r, x[at]*s.UnitOf(r))
		}
	}
	s.writeBranches(d, x)
}

// Features gives each unknown the size of the smallest detail around it: how far
// it can move before the figure stops looking the same.
func (s *System) Features(x Pose) Pose {
	sizes := s.NewPose()
	for i := range sizes {
		sizes[i] = 1
	}
	note := func(at int32, width int, size float64) {
		for i := at; i < at+int32(width) && size > degenerate; i++ {
			sizes[i] = min(sizes[i], size)
		}
	}
	for _, span := range s.Spans {
		if size := s.Length(x, span); span.to < 0 {
			note(span.from, 1, size)
			note(s.At(s.Sketch.Entity(span.Of).Center), s.Space, size)
		} else {
			note(span.from, s.Space, size)
			note(span.to, s.Space, size)
		}
	}
	for i := 0; i < len(s.Refs) && s.Sketch.Count(sketch.Spline)+s.Sketch.Count(sketch.Plane) > 0; i++ {
		if net := s.Sketch.Entity(s.Refs[i]).Net; net != nil {
			at := s.placesOf(s.Refs[i])
			for j := 1; j < len(at); j++ {
				size := s.Length(x, Span{from: at[j-1], to: at[j]})
				note(at[j-1], s.Space, size)
				note(at[j], s.Space, size)
			}
		}
	}
	for _, t := range s.terms {
		if t.op == distance {
			on := t.of(s.operands)
			size := norm(r3.Sub(s.Point(x, on[1].at), s.Point(x, on[0].at)))
			note(on[0].at, s.Space, size)
			note(on[1].at, s.Space, size)
		}
	}
	// Points tied by a linear row, as coincident ones are, move as one.
	for i, row := range s.Row {
		if cols := s.Columns(i); row.form == linear && row.Class == Relation && len(cols) == 2 {
			least := min(sizes[Fixed+cols[0]], sizes[Fixed+cols[1]])
			sizes[Fixed+cols[0]], sizes[Fixed+cols[1]] = least, least
		}
	}
	return sizes
}

// Turn is the tangent of the largest angle through which a direction that some
// row depends on turns between two poses. Steps that keep it small stay on their branch.
func (s *System) Turn(from, to Pose) float64 {
	most := 0.0 // squared
	for i := range s.terms {
		t := &s.terms[i]
		for pair := range int32(turningPairs[t.op]) {
			a, b := s.operands[t.from+2*pair].at, s.operands[t.from+2*pair+1].at
			u, v := r3.Sub(s.Point(from, b), s.Point(from, a)), r3.Sub(s.Point(to, b), s.Point(to, a))
			cross, dot := r3.Norm2(r3.Cross(u, v)), r3.Dot(u, v)
			if cross > most*dot*dot && min(r3.Norm2(u), r3.Norm2(v)) > degenerate*degenerate {
				most = cross / max(dot*dot, 1e-300)
			}
		}
	}
	for _, axis := range s.axes {
		u, v := r2.Sub(flat(from, axis[1]), flat(from, axis[0])), r2.Sub(flat(to, axis[1]), flat(to, axis[0]))
		if cross, dot := r2.Cross(u, v), r2.Dot(u, v); min(r2.Norm2(u), r2.Norm2(v)) > degenerate*degenerate {
			most = max(most, cross*cross/max(dot*dot, 1e-300))
		}
	}
	return math.Sqrt(most)
}

// RowsOf returns the range of rows that a constraint of the piece brings.
func (s *System) RowsOf(k sketch.Key) (from, to int) {
	from, _ = slices.BinarySearchFunc(s.Row[:len(s.Row)-s.added], k, func(r Row, k sketch.Key) int { return int(r.Key - k) })
	for to = from; to < len(s.Row) && s.Row[to].Key == k; {
		to++
	}
	return from, to
}

func (s *System) termsOf(row int) []term {
	if row == 0 {
		return s.terms[:s.Row[0].terms]
	}
	return s.terms[s.Row[row-1].terms:s.Row[row].terms]
}

// widthOf is the number of unknowns in each operand of an op.
func (s *System) widthOf(op op) int32 {
	if op == scalar || op == exponential || op == traced {
		return 1
	}
	return int32(s.Space)
}

// PlacesIn gives, by column, where the same unknown stands in a pose of another system, which has them all.
func (s *System) PlacesIn(other *System) []int32 {
	places := make([]int32, 0, s.Cols)
	for _, r := range s.Refs {
		for part := range int32(s.Width(r)) {
			places = append(places, other.At(r)+part)
		}
	}
	for _, u := range s.owned {
		places = append(places, other.ownedBy(u.key))
	}
	return places
}

// Convert returns this system's part of a pose of another, which has all its entities.
func (s *System) Convert(other *System, x Pose) Pose {
	converted := slices.Clone(s.Stored)
	for i, r := range s.Refs {
		for part := range int32(s.Width(r)) {
			converted[s.at[i]+part] = x[other.At(r)+part] * other.UnitOf(r) / s.UnitOf(r)
		}
	}
	for _, u := range s.owned {
		converted[u.at] = x[other.ownedBy(u.key)]
	}
	return converted
}
