// Package motion names what a solved figure can still do, and does it: plays a
// motion along its curve, follows the cursor, sweeps a dimension, flips a side,
// and constrains what is left.
package motion

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/expr"
)

// Mechanism is a diagnosed piece of a solved sketch, seen as something that moves.
type Mechanism struct {
	Verdict *diagnose.Result
	Figure  *sketch.Sketch
}

// Equations returns the piece's equations as the solved figure chooses them,
// with regular ones for any double root, such as a flat triangle.
func (p Mechanism) Equations() *equations.System {
	system := p.Verdict.System
	if p.Verdict.Moved || system.Stresses != nil {
		system = p.Verdict.Recompiled(p.Figure)
	}
	if !p.Verdict.Singular {
		return system
	}
	s := solve.New(context.Background(), system, nil)
	s.Skip = p.Verdict.Unmet
	return cmp.Or(s.Deflate(slices.Clone(system.Stored)), system)
}

// Points lists the points of the piece.
func (p Mechanism) Points() []sketch.Ref {
	var points []sketch.Ref
	for _, r := range p.Verdict.Refs {
		if p.Figure.Shape(r) == sketch.Point {
			points = append(points, r)
		}
	}
	return points
}

func (p Mechanism) loose(r sketch.Ref) bool { return p.Verdict.Marks(p.Verdict.Loose, r) }

func (p Mechanism) id(r sketch.Ref) string { return string(p.Figure.Entity(r).ID) }

// cell rounds a point to a grid of so many cells a unit, as a key for those in one place.
func (p Mechanism) cell(point sketch.Ref, perUnit float64) r3.Vec {
	at := r3.Scale(perUnit, p.Figure.At3(point))
	return r3.Vec{X: math.Round(at.X), Y: math.Round(at.Y), Z: math.Round(at.Z)}
}

// holdingSolver returns a solver that holds the stored figure as it is: a constraint that
// waits stays as far from being met as it is now.
func holdingSolver(ctx context.Context, system *equations.System) *solve.Solver {
	s := solve.New(ctx, system, nil)
	s.Keep(system.Stored, len(system.Row))
	return s
}

// Driver is a quantity that can drive a motion: a dimension without a value, or an unknown variable.
type Driver struct {
	Dimension sketch.Constraint
	Variable  sketch.Ref
}

var coordinateKinds = [3]sketch.Kind{sketch.DistanceX, sketch.DistanceY, sketch.DistanceZ}

func dimension(kind sketch.Kind, on ...sketch.Ref) Driver {
	return Driver{Dimension: sketch.Constraint{Kind: kind, On: on}}
}

func coordinate(point sketch.Ref, axis int) Driver {
	return dimension(coordinateKinds[axis], sketch.Origin, point)
}

func heading(line sketch.Ref) Driver { return dimension(sketch.Angle, sketch.XAxis, line) }

// axis returns which coordinate the driver is, or −1.
func (d Driver) axis() int {
	for axis, kind := range coordinateKinds {
		if d.Dimension.Kind == kind {
			return axis
		}
	}
	return -1
}

// subject is the entity that the driver describes.
func (d Driver) subject() sketch.Ref {
	if d.Variable != 0 {
		return d.Variable
	}
	return d.Dimension.On[len(d.Dimension.On)-1]
}

// Quantity is what the driver measures.
func (d Driver) Quantity() expr.Quantity { return d.Dimension.Kind.Quantity() }

// Value measures the driver on a figure.
func (d Driver) Value(figure *sketch.Sketch) float64 {
	if d.Variable != 0 {
		return figure.Scalar(d.Variable)
	}
	return figure.Measure(d.Dimension)
}

// Name says what the driver is: "angle of BC", "x of C".
func (d Driver) Name(s *sketch.Sketch) string {
	subject := string(s.Entity(d.subject()).ID)
	switch c := d.Dimension; {
	case d.Variable != 0:
		return subject
	case d.axis() >= 0 && c.On[0] == sketch.Origin:
		return "xyz"[d.axis():d.axis()+1] + " of " + subject
	case c.Kind == sketch.Angle && c.On[0] == sketch.XAxis:
		return "angle of " + subject
	}
	return s.Describe(d.Dimension)
}

// Lock returns the constraint that keeps the driver at its value on a figure.
func (d Driver) Lock(figure *sketch.Sketch) (sketch.Constraint, error) {
	c, value := d.Dimension, Tidy(d.Value(figure))
	if d.Variable == 0 {
		c.Value = sketch.Number(value)
		return c, nil
	}
	equation, err := sketch.ParseEquation(d.Name(figure) + " = " + sketch.Number(value).String())
	return sketch.Constraint{Kind: sketch.Equation, Value: equation}, err
}

// Tidy removes rounding noise from a measured value: 29.999999999999996 becomes 30.
func Tidy(value float64) float64 {
	const noise = 1e-13 // relative: the last three digits
	if value == 0 {
		return 0
	}
	shift := math.Pow(10, 7-math.Floor(math.Log10(math.Abs(value))))
	if round := math.Round(value*shift) / shift; math.Abs(round-value) <= noise*math.Abs(value) {
		return round
	}
	return value
}

// PerUnit is how much the driver's row changes, before weighting, for a unit of its value.
func (d Driver) PerUnit(system *equations.System) float64 {
	if d.Variable != 0 {
		return 1 / system.UnitOf(d.Variable)
	}
	return system.PerUnit(d.Dimension.Kind)
}

// Holding returns the system with a row for each driver, which keeps it as it is stored.
func Holding(system *equations.System, drivers []Driver) *equations.System {
	return system.Extend(system.Stored, func(b *equations.Builder) {
		for _, d := range drivers {
			if d.Variable != 0 {
				b.HoldVariable(d.Variable)
			} else {
				b.Hold(d.Dimension)
			}
		}
	})
}

// speed is that of the fastest point, radius or variable.
func speed(system *equations.System, v equations.Pose) float64 {
	most := 0.0
	for _, at := range system.Points {
		most = max(most, r3.Norm2(system.Point(v, at)))
	}
	for _, part := range v.Unknowns() {
		if part*part > most {
			most = part * part
		}
	}
	return math.Sqrt(most)
}

// List joins names: "A", "A and B", "A, B and C", "A, B and 5 more".
func List(names []string, more string) string {
	switch n := len(names); {
	case n <= 1:
		return strings.Join(names, "")
	case n > 3:
		return names[0] + ", " + names[1] + " and " + sketch.FormatNumber(float64(n-2)) + " more " + more
	default:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
}
