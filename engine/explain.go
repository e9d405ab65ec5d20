package engine

import (
	"context"
	"slices"

	"strut/engine/internal/explain"
	"strut/engine/internal/incremental"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// Explain computes the details. It may take far longer than the verdict.
func (r *Report) Explain(ctx context.Context) (details *Details, err error) {
	defer guard(ctx, &err)
	details = &Details{Report: r}
	for p := range r.checked.AllPieces() {
		details.Dependent, details.Removable = append(details.Dependent, p.Dependent...), append(details.Removable, p.Removable...)
		details.Structure.add(p)
		details.Shaky.add(ctx, p)
	}
	for _, keys := range [][]sketch.Key{details.Dependent, details.Removable, details.Structure.Over, details.Structure.Well, details.Structure.Under} {
		slices.Sort(keys)
	}
	details.Placement, details.RigidParts = explain.Rigidity(ctx, &r.checked)
	details.Problems = each(explain.Problems(ctx, &r.checked), publishExplanation)
	details.Motions, details.Pieces = r.findMotions(ctx)
	details.Warnings = r.findWarnings(ctx)
	return details, nil
}

func (s *Shakiness) add(ctx context.Context, p *incremental.Piece) {
	if points, keys := p.Shakiness(ctx); keys != nil {
		s.Points = slices.Compact(slices.Sorted(slices.Values(append(s.Points, points...))))
		s.Constraints = slices.Compact(slices.Sorted(slices.Values(append(s.Constraints, keys...))))
	}
}

func (s *Structure) add(p *incremental.Piece) {
	keysOf := func(rows []int32) []sketch.Key {
		var keys []sketch.Key
		for _, row := range rows {
			if k := p.Row[row].Key; k != 0 {
				keys = append(keys, k)
			}
		}
		slices.Sort(keys)
		return slices.Compact(keys)
	}
	parts := structure.Match(&p.Pattern).Decompose()
	s.Over, s.Under = append(s.Over, keysOf(parts.Over)...), append(s.Under, keysOf(parts.Under)...)
	s.Well = append(s.Well, keysOf(slices.Concat(parts.Blocks...))...)
	for _, rows := range parts.Blocks {
		// The rows of a coincidence make one block each, which reads as one.
		if block := keysOf(rows); block != nil && (s.Blocks == nil || !slices.Equal(block, s.Blocks[len(s.Blocks)-1])) {
			s.Blocks = append(s.Blocks, block)
		}
	}
}
