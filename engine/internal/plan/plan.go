// Package plan derives a construction plan for a plane sketch. Its parts, in the order of the work:
//
//   - [facts] lowers the sketch to relations among points, directions, rails and scalars.
//   - [derive] applies rules to them, and so writes a [program].
//   - [run] interprets the program, and finds the sketch's figures.
//   - [wording] puts it into words.
package plan

import (
	"context"
	"slices"

	"strut/engine/internal/plan/derive"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/run"
	"strut/engine/internal/plan/wording"
	"strut/sketch"
)

// Derive plans a solved plane sketch, ready to be run.
func Derive(ctx context.Context, s *sketch.Sketch, options facts.Options) (*run.Tree, error) {
	p, err := derive.Program(ctx, facts.Lower(s, options, nil))
	if err != nil {
		return nil, err
	}
	return run.NewTree(p), nil
}

// Why follows the drawn figure's own choices with values that it does not meet, and returns the
// reason of the first step that fails on some of the given constraints; "" if ruler and compass
// see none within a limit of work.
func Why(ctx context.Context, s *sketch.Sketch, keys []sketch.Key) string {
	const small = 2000 // constraints; a larger sketch is cut down to the problem
	if s.Space() != 2 {
		return ""
	}
	defer func() { _ = recover() }() // the caller's message stands without a reason
	var keep func(sketch.Key) bool
	if s.ConstraintCount() > small {
		keep = func(k sketch.Key) bool {
			_, found := slices.BinarySearch(keys, k)
			return found || s.Constraint(k).Kind == sketch.Coincident
		}
	}
	p := derive.ByRules(ctx, facts.Lower(s, facts.Options{}, keep))
	v := slices.Clone(p.Start)
	for _, o := range p.Ops {
		if o.Check != nil {
			continue
		}
		if found, stored := o.Follow(v, p.AsDrawn); o.Why != nil && found == 0 && p.DependsOn(o, keys) && ctx.Err() == nil {
			return o.Why(wording.NewWriter(p, v))
		} else if !stored {
			break
		}
	}
	return ""
}
