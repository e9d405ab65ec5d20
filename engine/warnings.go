package engine

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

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
		warnings = append(warnings, Warning{SelfIntersection, f.Curves, f.Places, faultSentence(r.Figure, f)})
	}
	return warnings
}

func faultSentence(s *sketch.Sketch, f outline.Fault) string {
	const noise = 1e-9 // of a coordinate, relative to the length of a curve
	place := func(i int) string {
		p, least := f.Places[i], noise*s.Length(f.Curves[0])
		coordinate := func(x float64) string {
			if math.Abs(x) < least {
				return "0"
			}
			return sketch.FormatNumber(x)
		}
		return "(" + coordinate(p.X) + ", " + coordinate(p.Y) + ")"
	}
	subject := "An outline runs back over itself"
	if f.Crosses {
		subject = "An outline crosses itself"
	}
	switch count := len(f.Places); {
	case f.More:
		return fmt.Sprintf("%s in at least %d places, such as %s", subject, count, place(0))
	case count > 2:
		return fmt.Sprintf("%s in %d places, such as %s", subject, count, place(0))
	case count == 2:
		return fmt.Sprintf("%s at %s and %s", subject, place(0), place(1))
	}
	return subject + " at " + place(0)
}
