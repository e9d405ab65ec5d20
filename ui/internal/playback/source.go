package playback

import (
	"context"

	"strut/engine"
	"strut/sketch"
)

// Source is something that can be played: a motion, or a dimension swept over a range.
type Source struct {
	Report    *engine.Report
	Title     string
	Parameter engine.Parameter
	// Motion is the index in the report's details, or -1 for a sweep.
	Motion int
	Swept  sketch.SweptRange // zero for a motion

	start func() (*engine.Player, error)
}

// Motion returns the i-th motion as a source.
func Motion(d *engine.Details, i int) Source {
	m := d.Motions[i]
	return Source{d.Report, m.Description, m.Parameter, i, sketch.SweptRange{}, func() (*engine.Player, error) { return d.Report.Play(m) }}
}

// Sweep returns a source that runs a dimension back and forth.
func Sweep(r *engine.Report, over sketch.SweptRange) Source {
	c := r.Figure.Constraint(over.Dimension)
	parameter := engine.Parameter{Name: r.Figure.Describe(c), Quantity: c.Kind.Quantity(), Value: r.Figure.Measure(c)}
	return Source{r, "sweep of " + parameter.Name, parameter, -1, over, func() (*engine.Player, error) {
		return r.Sweep(over.Dimension, engine.Range{Min: over.From, Max: over.To})
	}}
}

// Same reports whether both are the same motion of the same figure.
func (s Source) Same(other Source) bool {
	return s.Report == other.Report && s.Motion == other.Motion && s.Swept == other.Swept
}

func (s Source) hold(pose *sketch.Sketch, held [2]sketch.Ref) *sketch.Sketch {
	if held[0] == 0 {
		return pose
	}
	return engine.Hold(pose, s.Report.Figure, held[0], held[1])
}

// Cycle returns n evenly spaced poses of one cycle, and whether that is whole and not cut short. It is safe on any goroutine.
func (s Source) Cycle(ctx context.Context, n int, held [2]sketch.Ref, progress func(fraction float64)) (poses []*sketch.Sketch, whole bool, err error) {
	player, err := s.start()
	if err != nil {
		return nil, false, err
	}
	err = player.Cycle(ctx, n, func(pose *sketch.Sketch) error {
		poses = append(poses, s.hold(pose, held))
		progress(float64(len(poses)) / float64(n))
		return nil
	})
	return poses, !player.CutShort(), err
}

// Range returns the values that the parameter can reach. It is safe on any goroutine.
func (s Source) Range(ctx context.Context) (engine.Range, error) {
	player, err := s.start()
	if err != nil {
		return engine.Range{}, err
	}
	return player.Range(ctx)
}
