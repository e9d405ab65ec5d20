package motion

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/incremental"
	"strut/sketch"
	"strut/sketch/expr"
)

// Sweep plays a dimension. Each pose is solved afresh from the figure, so formulas
// that use the dimension follow it, and a flat end of the range flips nothing.
type Sweep struct {
	base      *incremental.Report
	dimension sketch.Constraint
	asked     Range
	reach     *Range
	pace      float64 // value for each unit that the fastest point travels
	value     float64
	heading   float64
}

// NewSweep starts from the figure of a report.
func NewSweep(r *incremental.Report, dimension sketch.Key, over Range) (*Sweep, error) {
	c := r.Figure.Constraint(dimension)
	if !c.Kind.IsDimension() || c.Reference {
		return nil, errors.New("only a dimension that constrains can be swept")
	}
	over = Range{min(over.Min, over.Max), max(over.Min, over.Max)}
	if !(over.Max-over.Min > 0 && over.Max-over.Min < sketch.MaxMagnitude) {
		return nil, errors.New("a sweep needs two different, finite ends")
	}
	return &Sweep{base: r, dimension: c, asked: over, value: r.Figure.Measure(c), heading: 1}, nil
}

// pose returns the figure at a value, or nil. An angle gets there a quarter turn at a time.
func (s *Sweep) pose(ctx context.Context, value float64) *sketch.Sketch {
	r, from := s.base, s.base.Figure.Measure(s.dimension)
	k, steps := r.Figure.Key(s.dimension.ID), 1.0
	if s.dimension.Kind.Quantity() == expr.Angle {
		steps = math.Ceil(min(max(math.Abs(value-from)/90, 1), 64))
	}
	for i := 1.0; i <= steps; i++ {
		next, err := r.Tried(ctx, diagnose.GivenUp{}, func(d *sketch.Draft) {
			d.SetValue(s.dimension.ID, sketch.Number(value-(value-from)*(steps-i)/steps))
		})
		if err != nil || next.Waiting > s.base.Waiting || next.PieceWith(k).Waits(k) {
			return nil
		}
		r = next
	}
	return r.Figure
}

// Range is the part of the range asked for in which there is a figure.
func (s *Sweep) Range(ctx context.Context) (low, high float64, err error) {
	if s.reach != nil {
		return s.reach.Min, s.reach.Max, nil
	}
	toward := func(end float64) float64 {
		good := s.base.Figure.Measure(s.dimension)
		if s.pose(ctx, end) != nil {
			return end
		}
		const bisections = 14 // an end is then known to less than a pixel of its slider
		for range bisections {
			if middle := (good + end) / 2; s.pose(ctx, middle) != nil {
				good = middle
			} else {
				end = middle
			}
		}
		return good
	}
	low, high = toward(s.asked.Min), toward(s.asked.Max)
	if ctx.Err() != nil {
		return 0, 0, ctx.Err()
	}
	if high-low <= 1e-3*(s.asked.Max-s.asked.Min) && (low != s.asked.Min || high != s.asked.Max) {
		return 0, 0, errors.New("no figure exists in that range")
	}
	s.reach, s.value = &Range{low, high}, min(max(s.value, low), high)
	s.pace = (high - low) / max(s.travel(ctx), s.base.Figure.Size()/10, noLength)
	return low, high, nil
}

// travel estimates how far the fastest point goes over the whole range.
func (s *Sweep) travel(ctx context.Context) (total float64) {
	const samples = 8
	before := s.pose(ctx, s.reach.Min)
	for i := 1.0; i <= samples; i++ {
		after, most := s.pose(ctx, s.reach.Min+(s.reach.Max-s.reach.Min)*i/samples), 0.0
		if before != nil && after != nil {
			for _, r := range sketch.Diff(before, after).Moved {
				most = max(most, r3.Norm(r3.Sub(after.At3(r), before.At3(r))))
			}
		}
		before, total = after, total+most
	}
	return total
}

// Seek moves to a value, or to the nearer end of the range.
func (s *Sweep) Seek(ctx context.Context, value float64) (*sketch.Sketch, error) {
	low, high, err := s.Range(ctx)
	if err != nil {
		return nil, err
	}
	s.value = min(max(value, low), high)
	if frame := s.pose(ctx, s.value); frame != nil {
		return frame, nil
	}
	return nil, errors.New("no figure exists at " + s.base.Figure.Unit().Format(s.value, s.dimension.Kind.Quantity()))
}

// bounce returns where a value is after a change that turns back at the ends.
func (s *Sweep) bounce(value, change float64) (to float64, turned bool) {
	width := s.reach.Max - s.reach.Min
	place := math.Remainder(value-s.reach.Min+change, 2*width)
	return s.reach.Min + math.Abs(place), place < 0
}

// Step advances until the fastest point has covered about a distance.
func (s *Sweep) Step(ctx context.Context, distance float64) (*sketch.Sketch, error) {
	if _, _, err := s.Range(ctx); err != nil {
		return nil, err
	}
	value, turned := s.bounce(s.value, s.heading*distance*s.pace)
	if turned {
		s.heading = -s.heading
	}
	return s.Seek(ctx, value)
}

// Cycle calls each with n poses of one trip there and back.
func (s *Sweep) Cycle(ctx context.Context, n int, each func(*sketch.Sketch) error) error {
	low, high, err := s.Range(ctx)
	start := min(max(s.base.Figure.Measure(s.dimension), low), high)
	for i := 0; i < n && err == nil; i++ {
		value, _ := s.bounce(start, 2*(high-low)*float64(i)/float64(n))
		var frame *sketch.Sketch
		if frame, err = s.Seek(ctx, value); err == nil {
			err = each(frame)
		}
	}
	return err
}

// Value is the present value of the dimension.
func (s *Sweep) Value() float64 { return s.value }

// CutShort is never so: each pose is one check, and the ends are found by a fixed number of them.
func (s *Sweep) CutShort() bool { return false }

// Range is an interval of values. An end may be infinite.
type Range struct{ Min, Max float64 }
