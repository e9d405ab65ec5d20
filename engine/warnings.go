package engine

import (
	"context"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/explain"
	"strut/engine/internal/outline"
	"strut/sketch"
)

// WarningKind classifies a [Warning].
type WarningKind string

// SelfIntersection is a closed outline that crosses itself, or runs back over itself.
const SelfIntersection WarningKind = "self_intersection"

// Warning is something in a figure that meets the constraints, but is probably not meant.
type Warning struct {
	Kind     WarningKind
	Entities []sketch.Ref // the curves that take part, oldest first
	Places   []r2.Vec     // each crossing, and the middle of each overlap
	Sentence string       // "An outline crosses itself at (20, 0) and (30, 0)"
}

func (r *Report) findWarnings(ctx context.Context) (warnings []Warning) {
	for _, f := range outline.Faults(ctx, r.Figure, func(k sketch.Key) bool { return r.Role(k) != Unmet }) {
		warnings = append(warnings, Warning{SelfIntersection, f.Curves, f.Places, explain.FaultSentence(r.Figure, f)})
	}
	return warnings
}
