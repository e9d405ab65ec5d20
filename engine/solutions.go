package engine

import (
	"context"
	"fmt"

	"strut/engine/internal/plan/run"
	"strut/sketch"
)

// Solution is one figure that meets every constraint.
type Solution struct {
	// Figure is the sketch with these positions: the ghost to preview and the snapshot to adopt.
	Figure *sketch.Sketch
	// Distance is the root mean square of the moves of the points and radii from Plan.Figure; zero for that figure itself.
	Distance float64
}

// Solutions finds a plan's figures one at a time. It serves one goroutine at a time.
type Solutions struct {
	plan    *Plan
	figures *run.Figures
}

// Solutions starts on the figures that differ by more than a displacement, nearest first.
// A sketch that is placed by the origin or an axis is not displaced away from it.
// The first is p.Figure itself. A figure with no fixed place is laid where it moves least.
// No work is done until [Solutions.Next].
func (p *Plan) Solutions() *Solutions { return &Solutions{p, p.tree.Figures()} }

// Next returns the next figure, or nil after the last. After an error of ctx it may be called again.
func (s *Solutions) Next(ctx context.Context) (next *Solution, err error) {
	defer guard(ctx, &err)
	return s.plan.solution(s.figures.Next(ctx))
}

// Complete reports whether Next, run to its end, gives every figure. If not, the list is
// the result of a search. It is final once Next has returned nil.
func (s *Solutions) Complete() bool { return s.figures.Complete() }

// OtherPosition returns a figure that has the point elsewhere, or nil if there is none. It takes
// the other result of the latest choice that decides the point, and moves the rest least.
// Of a figure with no fixed place, the part farthest from the point stays where it is.
func (p *Plan) OtherPosition(ctx context.Context, point sketch.Ref) (other *Solution, err error) {
	defer guard(ctx, &err)
	if point == sketch.Origin {
		return nil, nil
	} else if p.Figure.Shape(point) != sketch.Point {
		return nil, fmt.Errorf("only a point has another position, and %q is none", p.Figure.Entity(point).ID)
	}
	tree := p.tree
	if tree.Floats() {
		if tree, err = p.derive(ctx, point); err != nil {
			return nil, err
		}
	}
	return p.solution(tree.Elsewhere(ctx, point))
}

func (p *Plan) solution(f *run.Figure, err error) (*Solution, error) {
	if f == nil {
		return nil, err
	}
	figure, err := f.Apply(p.Figure)
	if err != nil {
		return nil, err
	}
	return &Solution{figure, f.Distance}, nil
}
