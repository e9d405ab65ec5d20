package motion

import (
	"context"
	"math"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/sketch"
	"strut/sketch/expr"
)

// Station is a pose on a course, with the driver's value there.
type Station struct {
	Pose  *sketch.Sketch
	Value float64
}

// Drive says how a course goes on from any of its poses.
type Drive struct {
	Pieces []*diagnose.Result // that move
	Driver Driver
	// Holds stay as they are, and so keep the other motions still.
	Holds []Driver
	// Swept is the dimension that is the driver, or zero for a free motion.
	Swept sketch.Key
	// Velocity, for a motion that transforms its pieces as a whole, writes the rate of that at x. It is affine in x.
	Velocity func(system *equations.System, v, x equations.Pose)
}

// Drive describes the motion.
func (p *Player) Drive() Drive {
	m := p.motion
	d := Drive{Driver: m.Driver}
	for _, piece := range m.mechanisms {
		d.Pieces = append(d.Pieces, piece.Verdict)
	}
	if m.Style == Local {
		d.Holds = slices.Delete(slices.Clone(m.holds), m.own, m.own+1)
	} else {
		d.Velocity = m.transform.velocity
	}
	return d
}

// Drive describes the sweep.
func (s *Sweep) Drive() Drive {
	k := s.base.Figure.Key(s.dimension.ID)
	return Drive{Pieces: s.base.Following(k), Driver: Driver{Dimension: s.dimension}, Swept: k}
}

// Survey returns about n poses along the whole curve, and more where it bends tightly.
// They run from one limit to the other, or once round: then the last is the first again.
func (p *Player) Survey(ctx context.Context, n int) (stations []Station, closed bool, err error) {
	p.bound(ctx)
	length, _ := p.length()
	usual, spacing := p.maxStride, length/float64(n)
	defer func() { p.maxStride = usual }()
	record := func() {
		if pose, failed := p.frame(); failed == nil {
			stations = append(stations, Station{pose, p.value})
		} else {
			err = failed
		}
	}
	follow := func() {
		p.maxStride = min(usual, max(spacing, 2*p.minStride))
		p.stride = p.maxStride
		unrecorded := 0.0
		_, closed = p.traverseWith(func(h float64) {
			if unrecorded += h; unrecorded > spacing/2 {
				unrecorded = 0
				record()
			}
		})
		if unrecorded > 0 && !closed {
			record()
		}
	}
	p.visit(func() {
		record()
		if follow(); closed && err == nil {
			last := stations[0]
			if p.motion.Driver.Quantity() == expr.Angle {
				last.Value += 360 * math.Round((p.value-last.Value)/360)
			}
			stations = append(stations, last)
		}
	})
	if !closed {
		slices.Reverse(stations)
		p.visit(func() {
			p.reverse()
			follow()
		})
		slices.Reverse(stations)
	}
	return stations, closed, err
}

// Survey returns n+1 poses, evenly spaced from the low end of the range to the high.
func (s *Sweep) Survey(ctx context.Context, n int) (stations []Station, closed bool, err error) {
	low, high, err := s.Range(ctx)
	defer func(value float64) { s.value = value }(s.value)
	for i := 0; i <= n && err == nil; i++ {
		var pose *sketch.Sketch
		pose, err = s.Seek(ctx, low+(high-low)*float64(i)/float64(n))
		stations = append(stations, Station{pose, s.value})
	}
	return stations, false, err
}

// Resume goes on from a pose of the same motion, which may lie beyond a dead point of the driver.
func (p *Player) Resume(ctx context.Context, from Station) {
	p.bound(ctx)
	at := p.state.clone()
	at.x, at.value, at.stride = p.Read(from.Pose), from.Value, p.maxStride
	p.jump(at)
	p.Evaluate(p.x)
	p.aim()
	p.rate, p.raw = p.rateAlong(p.tangent), p.Raw(len(p.Row)-1)
}

// Resume goes on from a pose of the same sweep.
func (s *Sweep) Resume(_ context.Context, from Station) { s.value = from.Value }

// Reach is Seek that goes as far as the constraints allow, and not only over the swing that is played.
func (p *Player) Reach(ctx context.Context, value float64) (*sketch.Sketch, error) {
	p.Under(ctx)
	p.reach, p.share, p.bounded = math.Inf(1), 0.01, true
	p.maxStride = max(p.maxStride, min(math.Abs((value-p.value)/p.rate), sketch.MaxMagnitude)/1000)
	p.seek(value)
	return p.frame()
}
