package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/motion"
	"strut/engine/internal/study"
	"strut/sketch"
)

// What a study gives. Forces are in newtons, and positive in tension; NaN stands for what has no value.
type (
	// Station is a Pose on a course, with the driver's Value there.
	Station = motion.Station
	// Channel is a quantity to plot: a Reading, with the Dimension or the Point that it needs.
	Channel = study.Channel
	// Reading is a kind of channel.
	Reading = study.Reading
	// Plot has the Stations of a course, a Series for each channel, and the driver's Limits.
	Plot = study.Plot
	// Series has a channel's Orders: its values, and their first and second derivatives by the driver.
	Series = study.Series
	// Extreme is the least or the most of a series.
	Extreme = study.Extreme

	// Statics has the Efforts of dimensions, the tensions of Bars and the Reactions of relations.
	Statics = study.Statics
	// Effort is the Value of the force, or at an angle the torque, that a Dimension bears.
	Effort = study.Effort
	// Bar is the Tension between two points.
	Bar = study.Bar
	// Reaction is the Force that a Relation puts on a Point.
	Reaction = study.Reaction

	// StackUp has a dimension's Nominal value, its Least and Most, its RSS and the Contributions to that.
	StackUp = study.StackUp
	// Contribution is the Sensitivity to a Dimension, and its Share of the squared RSS.
	Contribution = study.Contribution
	// Deviation says By how much a Dimension is off its value.
	Deviation = study.Deviation
)

// The readings.
const (
	DimensionReading = study.OfDimension
	XReading         = study.X
	YReading         = study.Y
	ZReading         = study.Z
	SpeedReading     = study.Speed   // the length of a point's path for a unit of the driver
	HoldingReading   = study.Holding // the effort that keeps the driver still against the loads
)

// UndeterminedError says why a sketch does not decide what a study asks of it.
type UndeterminedError struct {
	Sentence    string
	Constraints []sketch.Key // that it describes
}

func (e *UndeterminedError) Error() string { return e.Sentence }

var errUnsolved = &UndeterminedError{Sentence: "some constraints are not met, and a study needs a figure that meets them all"}

// Survey returns about n poses along a whole course: from one limit to the other, or once round and then closed.
func (p *Player) Survey(ctx context.Context, n int) (stations []Station, closed bool, err error) {
	defer guard(ctx, &err)
	return p.course.Survey(ctx, max(n, 2))
}

// Resume goes on from a station of the same course.
func (p *Player) Resume(ctx context.Context, from Station) (err error) {
	defer guard(ctx, &err)
	p.course.Resume(ctx, from)
	return nil
}

// Plot evaluates channels at stations of the player's course, such as those of a survey or a cycle.
func (p *Player) Plot(ctx context.Context, stations []Station, closed bool, channels []Channel) (plot *Plot, err error) {
	defer guard(ctx, &err)
	if !p.solved {
		return nil, errUnsolved
	} else if len(stations) == 0 {
		return nil, errors.New("there are no poses to plot")
	}
	for _, c := range channels {
		if s := stations[0].Pose; !plottable(s, c) {
			return nil, errors.New("only a dimension, a point's place or speed, or the holding force can be plotted")
		}
	}
	if plot, err = study.NewPlot(ctx, p.course.Drive(), stations, channels); err != nil {
		return nil, err
	}
	// A driver turns back between two stations.
	if plot.Closed = closed; !plot.Turns() {
		low, high, err := p.course.Range(ctx)
		if err == nil && high-low < 2*(plot.Limits.Max-plot.Limits.Min) {
			plot.Limits = motion.Range{Min: min(plot.Limits.Min, low), Max: max(plot.Limits.Max, high)}
		}
	}
	return plot, nil
}

func plottable(s *sketch.Sketch, c Channel) bool {
	switch c.Reading {
	case DimensionReading:
		return s.Constraint(c.Dimension).Kind.IsDimension()
	case ZReading:
		return s.Shape(c.Point) == sketch.Point && s.Space() == 3
	}
	return c.Reading == HoldingReading || c.Reading < HoldingReading && s.Shape(c.Point) == sketch.Point
}

// Forces is how a sketch bears its loads.
type Forces struct {
	// Forces has the Statics, the Unbalanced points, the Indeterminacy with its SelfStresses, and the Unsized lines.
	study.Forces
	// Driven are the motions that the loads set going, the strongest first.
	// A piece that is unbalanced without one is at a dead point, as a cable pulled straight is.
	Driven []Motion
}

// Forces balances the loads of the figure. Every constraint is rigid and without friction.
func (r *Report) Forces(ctx context.Context) (forces *Forces, err error) {
	defer guard(ctx, &err)
	if r.Status != Solved {
		return nil, errUnsolved
	} else if len(r.Figure.Loads()) == 0 && r.Figure.Extra().Has(sketch.LoadsField) {
		return nil, fmt.Errorf("the %q of the file could not be read", sketch.LoadsField)
	}
	if forces = (&Forces{Forces: *study.Balance(ctx, &r.checked)}); forces.Unbalanced != nil {
		forces.Driven = r.driven(ctx, forces.Unbalanced)
	}
	return forces, nil
}

// driven lists the motions along which the loads on some points do work.
func (r *Report) driven(ctx context.Context, points []sketch.Ref) []Motion {
	const idle = 1e-8 // share of the largest load
	loads, largest := map[sketch.Ref]r3.Vec{}, 0.0
	for _, point := range points {
		loads[point] = r3.Vec{}
	}
	for _, l := range r.Figure.Loads() {
		if sum, listed := loads[l.Point]; listed {
			loads[l.Point], largest = r3.Add(sum, l.Force), max(largest, r3.Norm(l.Force))
		}
	}
	motions, _ := r.findMotions(ctx)
	work := map[*motion.Motion]float64{}
	for _, m := range motions {
		for i, point := range m.Points {
			work[m.found] += r3.Dot(loads[point], m.Velocities[i])
		}
	}
	motions = slices.DeleteFunc(motions, func(m Motion) bool { return math.Abs(work[m.found]) <= idle*largest })
	slices.SortStableFunc(motions, func(a, b Motion) int { return cmp.Compare(math.Abs(work[b.found]), math.Abs(work[a.found])) })
	return motions
}

// StackUp finds how far a reference dimension varies within the tolerances of the others.
// Equalities and formulas follow a dimension that is off its value.
func (r *Report) StackUp(ctx context.Context, of sketch.Key) (stack *StackUp, err error) {
	defer guard(ctx, &err)
	s := r.Figure
	result := s.Constraint(of)
	if !result.Reference {
		return nil, errors.New("only a reference dimension has a stack-up: any other is what its value says")
	} else if r.Status != Solved {
		return nil, errUnsolved
	}
	for _, c := range s.Constraints() {
		if c.Kind.IsDimension() && !c.Reference && c.Tolerance == 0 && c.Extra.Has(sketch.ToleranceField) {
			return nil, fmt.Errorf("the tolerance of %.80q could not be read", c.ID)
		}
	}
	switch stack = study.Stack(ctx, &r.checked, of); stack.Obstacle {
	case study.Free:
		return nil, &UndeterminedError{s.Describe(result) + " is not determined: the sketch can move so as to change it", []sketch.Key{of}}
	case study.DeadPoint:
		return nil, &UndeterminedError{"the figure is at a dead point, where the least error changes " + s.Describe(result) + " out of all proportion", []sketch.Key{of}}
	case study.Dependent:
		tied := motion.List(each(stack.Tied, func(k sketch.Key) string { return s.Describe(s.Constraint(k)) }), "dimensions")
		return nil, &UndeterminedError{"other constraints already decide " + tied + ", so there is no figure within the tolerances but this one; make what is redundant a reference", stack.Tied}
	}
	return stack, nil
}
