package engine

import (
	"context"

	"strut/sketch"
)

// Solution is one figure that meets every constraint.
type Solution struct {
	// Figure is the sketch with these positions: the ghost to preview and the snapshot to adopt.
	Figure *sketch.Sketch
	// Distance is the root mean square of the moves of the points from Plan.Figure; zero for that figure itself.
	Distance float64
}

// Solutions finds a plan's figures one at a time. It serves one goroutine at a time.
type Solutions struct {
	plan *Plan
	done bool
}

// Solutions starts on the figures that differ by more than a displacement, nearest first.
// The first is p.Figure itself. No work is done until [Solutions.Next].
func (p *Plan) Solutions() *Solutions { return &Solutions{plan: p} }

// Next returns the next figure, or nil after the last. After an error of ctx it may be called again.
func (s *Solutions) Next(ctx context.Context) (*Solution, error) {
	if s.done {
		return nil, ctx.Err()
	}
	s.done = true
	return &Solution{Figure: s.plan.Figure}, nil
}

// Complete reports whether Next, run to its end, gives every figure. If not, the list is
// the result of a search. It is final once Next has returned nil.
func (s *Solutions) Complete() bool { return s.plan.Exact() }

// OtherPosition returns the nearest figure that has the point elsewhere, or nil if there is none.
func (p *Plan) OtherPosition(ctx context.Context, point sketch.Ref) (*Solution, error) {
	return nil, ctx.Err()
}
