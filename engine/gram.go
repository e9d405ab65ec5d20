package engine

import (
	"context"

	"strut/engine/internal/gram"
	"strut/sketch"
)

// MaxGramSize is how many edges, and how many lengths and angles, [SolveGram] takes: its matrices are dense.
const MaxGramSize = gram.MaxSize

// ErrGramNotMet is the error of [SolveGram] for a sketch that it takes and cannot solve.
var ErrGramNotMet = gram.ErrNotMet

// SolveGram solves a framework by the coordinate-free iteration of Moinet et al.,
// which shares no code with [Check]. It takes lengths, distances between points,
// angles, right angles, coincidences and fixed points, and refuses anything else.
func SolveGram(ctx context.Context, s *sketch.Sketch) (*sketch.Sketch, error) {
	return gram.SolveSketch(ctx, s)
}
