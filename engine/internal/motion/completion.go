package motion

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/geom"
)

// completer lists the constraints that a designer might add to a piece.
type completer struct {
	Mechanism
	system    *equations.System
	tolerance float64
	// first maps each point to the oldest one in the same place, the origin included.
	first   map[sketch.Ref]sketch.Ref
	meeting map[sketch.Ref][]sketch.Ref // by such a point: the curves that end there
	lines   []sketch.Ref
	rounds  []sketch.Ref
	all     []sketch.Constraint
}

// Completion returns constraints that hold on the figure and take up its DOF.
func (p Mechanism) Completion(ctx context.Context, relations bool) ([]sketch.Constraint, error) {
	c := completer{Mechanism: p, system: p.Equations(), first: map[sketch.Ref]sketch.Ref{}, meeting: map[sketch.Ref][]sketch.Ref{}}
	c.tolerance = solve.Met(c.system.Stored) * c.system.Scale / 4
	c.survey()
	at := c.system.Stored
	if p.Verdict.Special != diagnose.Ordinary {
		witness, _ := p.Verdict.Witness(ctx)
		at = c.system.Convert(p.Verdict.System, witness)
	} else if relations {
		c.addRelations()
	}
	if err := c.addDimensions(relations && p.Verdict.Special == diagnose.Ordinary); err != nil {
		return nil, err
	}
	bounds := []int{len(c.system.Row)}
	extended := c.system.Extend(c.system.Stored, func(b *equations.Builder) {
		for _, candidate := range c.all {
			if candidate.Kind == sketch.Equation {
				b.HoldVariable(p.Figure.Ref(sketch.ID(candidate.Value.Expr.Names()[0])))
			} else {
				b.Constraint(candidate)
			}
			bounds = append(bounds, len(b.Row))
		}
	})
	var chosen []sketch.Constraint
	// A wide margin passes over choices that would fix the figure only weakly.
	for i, picked := range solve.New(ctx, extended, nil).Select(at, bounds, 2000*solve.Margin(extended.Cols)) {
		if picked {
			chosen = append(chosen, c.all[i])
		}
	}
	return chosen, nil
}

func (c *completer) survey() {
	place := func(p sketch.Ref) r3.Vec { return c.cell(p, 0.01/c.tolerance) }
	oldest := map[r3.Vec]sketch.Ref{}
	for _, p := range append([]sketch.Ref{sketch.Origin}, c.Points()...) {
		other, found := oldest[place(p)]
		if c.first[p] = p; found && r3.Norm(r3.Sub(c.Figure.At3(p), c.Figure.At3(other))) <= c.tolerance {
			c.first[p] = other
		} else {
			oldest[place(p)] = p
		}
	}
	for _, r := range c.system.Refs {
		e := c.Figure.Entity(r)
		if !e.Shape.IsCurve() || !e.Shape.FreeForm() && r3.Norm(c.course(r, e.Start)) < noLength*c.system.Scale {
			continue
		}
		if e.Shape == sketch.Line {
			c.lines = append(c.lines, r)
		} else if e.Shape.Round() {
			c.rounds = append(c.rounds, r)
		}
		if e.Start != 0 {
			c.meeting[c.first[e.Start]] = append(c.meeting[c.first[e.Start]], r)
			c.meeting[c.first[e.End]] = append(c.meeting[c.first[e.End]], r)
		}
	}
}

func (c *completer) relate(holds bool, kind sketch.Kind, on ...sketch.Ref) {
	if ordered, fits := c.Figure.Fit(kind, on); holds && fits {
		c.all = append(c.all, sketch.Constraint{Kind: kind, On: ordered})
	}
}

// corners calls visit with each pair of curves that follow one another at a point.
func (c *completer) corners(visit func(point, first, second sketch.Ref)) {
	for _, p := range append([]sketch.Ref{sketch.Origin}, c.Points()...) {
		for curves := c.meeting[p]; len(curves) > 1; curves = curves[1:] {
			if curves[0] != curves[1] {
				visit(p, curves[0], curves[1])
			}
		}
	}
}

// course is a curve's direction at a point of it, as long as the line, the radius or else the piece.
func (c *completer) course(curve, point sketch.Ref) r3.Vec {
	switch e := c.Figure.Entity(curve); {
	case e.Shape == sketch.Circle:
		return r3.Vec{X: c.Figure.Scalar(curve)}
	case e.Shape == sketch.Arc:
		return r3.Cross(r3.Vec{Z: 1}, r3.Sub(c.Figure.At3(point), c.Figure.At3(e.Center)))
	case e.Shape.FreeForm():
		return r3.Scale(c.system.Scale, geom.Lift(geom.Heading(c.Figure.Curve(curve), c.Figure.At(point))))
	}
	start, end := c.Figure.Ends3(curve)
	return r3.Sub(end, start)
}

func (c *completer) addRelations() {
	for _, p := range c.Points() {
		c.relate(c.first[p] != p, sketch.Coincident, p, c.first[p])
	}
	for _, line := range c.lines {
		along := c.course(line, 0)
		c.relate(math.Abs(along.Y) <= c.tolerance, sketch.Horizontal, line)
		c.relate(math.Abs(along.X) <= c.tolerance, sketch.Vertical, line)
	}
	c.corners(func(point, first, second sketch.Ref) {
		u, v := c.course(first, point), c.course(second, point)
		slack := c.tolerance * max(r3.Norm(u), r3.Norm(v))
		c.relate(r3.Norm(r3.Cross(u, v)) <= slack, sketch.Tangent, first, second)
		c.relate(r3.Norm(r3.Cross(u, v)) <= slack, sketch.Parallel, first, second)
		c.relate(math.Abs(r3.Dot(u, v)) <= slack, sketch.Perpendicular, first, second)
	})
	c.alike(c.lines, sketch.Parallel, c.tolerance/c.system.Scale, func(line sketch.Ref) float64 {
		along := c.course(line, 0)
		if along.Z != 0 {
			return math.NaN()
		}
		return math.Atan(along.Y / along.X)
	})
	c.alike(c.rounds, sketch.Equal, c.tolerance, func(round sketch.Ref) float64 {
		_, radius := c.Figure.Round(round)
		return radius
	})
}

// alike relates the curves that agree in some measure.
func (c *completer) alike(curves []sketch.Ref, kind sketch.Kind, tolerance float64, measure func(sketch.Ref) float64) {
	oldest := map[float64]sketch.Ref{}
	for _, curve := range curves {
		class := math.Round(measure(curve) / tolerance / 100)
		if other, found := oldest[class]; found {
			c.relate(math.Abs(measure(curve)-measure(other)) <= tolerance, kind, other, curve)
		} else {
			oldest[class] = curve
		}
	}
}

func (c *completer) addDimensions(relations bool) error {
	var drivers []Driver
	for _, r := range c.system.Refs {
		if shape := c.Figure.Shape(r); shape == sketch.Variable {
			drivers = append(drivers, Driver{Variable: r})
		} else if shape.SizedBy() != 0 && !shape.Round() {
			drivers = append(drivers, sizes(shape, r)...)
		}
	}
	for _, line := range c.lines {
		drivers = append(drivers, dimension(sketch.Length, line))
	}
	for _, round := range c.rounds {
		drivers = append(drivers, dimension(map[sketch.Shape]sketch.Kind{sketch.Circle: sketch.Diameter, sketch.Arc: sketch.Radius}[c.Figure.Shape(round)], round))
	}
	c.corners(func(point, first, second sketch.Ref) {
		if one, other := c.Figure.Entity(first), c.Figure.Entity(second); one.Shape == sketch.Line && other.Shape == sketch.Line {
			drivers = append(drivers, c.corner(first, second, (c.first[one.Start] == point) != (c.first[other.Start] == point))...)
		}
	})
	for i := 0; i < len(c.lines) && c.system.Space == 2; i++ {
		drivers = append(drivers, heading(c.lines[i]))
	}
	for _, p := range c.Points() {
		for axis := range c.system.Space {
			drivers = append(drivers, coordinate(p, axis))
		}
	}
	for _, d := range drivers {
		if axis := d.axis(); relations && axis >= 0 && c.system.Space == 2 && math.Abs(d.Value(c.Figure)) <= c.tolerance {
			c.relate(true, sketch.On, d.subject(), sketch.YAxis-sketch.Ref(axis))
			continue
		}
		lock, err := d.Lock(c.Figure)
		if c.all = append(c.all, lock); err != nil {
			return err
		}
	}
	return nil
}

// corner returns the inner angle between two lines that meet, unless it is flat in space, where it has no gradient.
func (c *completer) corner(first, second sketch.Ref, flip bool) []Driver {
	d := dimension(sketch.Angle, first, second)
	d.Dimension.Flip = flip
	if value := d.Value(c.Figure); c.system.Space == 3 && (value < 1 || value > 179) {
		return nil
	} else if value < 0 {
		slices.Reverse(d.Dimension.On)
	}
	return []Driver{d}
}
