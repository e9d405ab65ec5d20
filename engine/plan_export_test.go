package engine

import (
	"context"

	"strut/engine/internal/plan"
	"strut/sketch"
)

// Replay interprets the plan with its sketch's values, and returns the nearest figure or nil.
func (p *Plan) Replay(ctx context.Context) (*Solution, error) {
	return p.solution(p.tree.Replay(ctx))
}

// WhyNoFigure is the reason that the plan gives for an unsolvable problem.
func WhyNoFigure(ctx context.Context, figure *sketch.Sketch, p Problem) string {
	return plan.Why(ctx, figure, p.Constraints)
}
