package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/motion"
	"strut/sketch"
	"strut/sketch/expr"
)

// Reading is a kind of quantity that can be plotted.
type Reading uint8

// The readings.
const (
	OfDimension Reading = iota
	X
	Y
	Z
	Speed // of a point: the length of its path for a unit of the driver
	// Holding is what keeps the driver still against the loads, in the units and with the sign of an [Effort].
	Holding
)

// Channel is one quantity: a reading, with the dimension or the point that it needs.
type Channel struct {
	Reading   Reading
	Dimension sketch.Key
	Point     sketch.Ref
}

// Series is a channel at each station of a plot.
type Series struct {
	Channel
	// Orders has the values, and then their first and second derivatives by the driver, per unit or degree.
	// NaN stands for what does not exist there, as a derivative at a dead point.
	Orders [3][]float64
	// Undetermined says that the driver does not decide the quantity, which is then NaN throughout.
	Undetermined bool
}

// Plot is some channels along a course.
type Plot struct {
	Stations []motion.Station
	Series   []Series
	// Closed says that the last station is the first again.
	Closed bool
	// Limits is how far the driver goes.
	Limits motion.Range

	speeds []float64 // by station: of the fastest part, for a unit of the driver
}

// NewPlot evaluates channels at the stations of a course.
func NewPlot(ctx context.Context, drive motion.Drive, stations []motion.Station, channels []Channel) (*Plot, error) {
	p := &Plot{Stations: stations, Series: make([]Series, len(channels)), Limits: motion.Range{Min: math.Inf(1), Max: math.Inf(-1)}}
	figure := stations[0].Pose
	d := differentiator{drive: drive, gauges: []motion.Driver{drive.Driver}}
	gaugeOf, undecided := make([]int, len(channels)), make([]int, len(channels))
	for i, c := range channels {
		switch p.Series[i].Channel = c; c.Reading {
		case OfDimension:
			gaugeOf[i], d.gauges = len(d.gauges), append(d.gauges, motion.Driver{Dimension: figure.Constraint(c.Dimension)})
		case Holding:
			for _, l := range figure.Loads() {
				d.points = append(d.points, l.Point)
			}
		default:
			d.points = append(d.points, c.Point)
		}
		for order := range p.Series[i].Orders {
			p.Series[i].Orders[order] = make([]float64, len(stations))
		}
	}
	var doubts []jet
	for n, at := range stations {
		p.Limits = motion.Range{Min: min(p.Limits.Min, at.Value), Max: max(p.Limits.Max, at.Value)}
		if len(channels) == 0 {
			continue
		} else if err := ctx.Err(); err != nil {
			return nil, err
		} else if err := d.moveTo(ctx, at.Pose); err != nil {
			return nil, err
		}
		p.speeds, doubts = append(p.speeds, math.Abs(1/d.driver[0])), append(doubts, d.doubt())
		for i, c := range channels {
			values, decided := d.read(c, gaugeOf[i], at.Pose)
			for order, value := range values {
				p.Series[i].Orders[order][n] = value
			}
			if !decided {
				undecided[i]++
			}
		}
	}
	for i, c := range channels {
		p.Series[i].dropSwamped(doubts, d.unitOf(c, gaugeOf[i]))
		// Where branches cross, a station has slack that its neighbours lack.
		p.Series[i].finish(figure, 2*undecided[i] > len(stations))
	}
	return p, nil
}

// dropSwamped removes the derivatives that rounding has swamped near a dead point. The unit is the series' for one of a pose.
func (s *Series) dropSwamped(doubts []jet, unit float64) {
	const unusual, swamped = 1e3, 1e-2
	for order, values := range s.Orders {
		derivative := order - 1
		if s.Reading >= Speed {
			derivative++
		}
		if derivative < 0 {
			continue
		}
		sizes := make([]float64, len(doubts))
		for n, doubt := range doubts {
			sizes[n] = doubt[derivative]
		}
		usualDoubt, usualValue := medianSize(sizes), medianSize(values)
		for n, doubt := range sizes {
			if doubt > unusual*usualDoubt && unit*doubt > swamped*max(math.Abs(values[n]), usualValue) {
				values[n] = math.NaN()
			}
		}
	}
}

func medianSize(values []float64) float64 {
	var sizes []float64
	for _, value := range values {
		if !math.IsNaN(value) {
			sizes = append(sizes, math.Abs(value))
		}
	}
	if slices.Sort(sizes); sizes == nil {
		return 0
	}
	return sizes[len(sizes)/2]
}

// unitOf is about how much a channel changes when a point moves by one unit of a pose.
func (d *differentiator) unitOf(c Channel, gauge int) float64 {
	switch c.Reading {
	case OfDimension:
		return 1 / d.perUnit(gauge)
	case Holding:
		largest := 0.0
		for _, l := range d.Sketch.Loads() {
			largest = max(largest, r3.Norm(l.Force))
		}
		return largest * d.Scale * d.perRadian()
	}
	return d.Scale
}

// perRadian turns work for a unit of the driver into a force or a torque.
func (d *differentiator) perRadian() float64 {
	if d.drive.Driver.Quantity() == expr.Angle {
		return 180 / math.Pi
	}
	return 1
}

func (s *Series) finish(figure *sketch.Sketch, undetermined bool) {
	if s.Undetermined = undetermined; undetermined {
		for order, values := range s.Orders {
			s.Orders[order] = slices.Repeat([]float64{math.NaN()}, len(values))
		}
	}
	if values := s.Orders[0]; figure.Constraint(s.Dimension).Kind == sketch.Angle {
		for n := 1; n < len(values); n++ {
			values[n] -= 360 * math.Round((values[n]-values[n-1])/360)
		}
	}
}

// read returns a channel's value and two derivatives at the pose that was moved to.
func (d *differentiator) read(c Channel, gauge int, pose *sketch.Sketch) (values [3]float64, decided bool) {
	coordinate := func(axis int32) (jet, bool) {
		return d.weightedJet(func(visit func(int32, float64)) { visit(d.At(c.Point)+axis, 1) })
	}
	switch c.Reading {
	case OfDimension:
		y, decided := d.gaugeJet(gauge)
		return [3]float64{pose.Measure(pose.Constraint(c.Dimension)), y[0], y[1]}, decided
	case Holding: // by virtual work
		y, decided := d.weightedJet(func(visit func(int32, float64)) {
			for _, l := range pose.Loads() {
				for axis, part := range parts(&l.Force) {
					if axis < d.Space {
						visit(d.At(l.Point)+int32(axis), *part)
					}
				}
			}
		})
		floats.Scale(d.perRadian(), y[:])
		return y, decided
	case Speed:
		var rates [3]r3.Vec
		for axis := range d.Space {
			y, decided := coordinate(int32(axis))
			if !decided {
				return y, false
			}
			for order := range rates {
				*parts(&rates[order])[axis] = y[order]
			}
		}
		return speedOf(rates[0], rates[1], rates[2]), true
	}
	place := pose.At3(c.Point)
	y, decided := coordinate(int32(c.Reading - X))
	return [3]float64{*parts(&place)[c.Reading-X], y[0], y[1]}, decided
}

// speedOf differentiates the length of a velocity twice. It has a corner where a point turns back.
func speedOf(velocity, acceleration, jerk r3.Vec) [3]float64 {
	const resting = 1e-9
	speed := r3.Norm(velocity)
	if speed == 0 && acceleration == (r3.Vec{}) {
		return [3]float64{}
	} else if speed <= resting*r3.Norm(acceleration) {
		return [3]float64{speed, math.NaN(), math.NaN()}
	}
	along := r3.Dot(velocity, acceleration) / speed
	across := r3.Norm2(r3.Cross(velocity, acceleration)) / (speed * speed)
	return [3]float64{speed, along, (across + r3.Dot(velocity, jerk)) / speed}
}
