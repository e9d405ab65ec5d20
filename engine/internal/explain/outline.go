package explain

import (
	"fmt"
	"math"

	"strut/engine/internal/outline"
	"strut/sketch"
)

// FaultSentence says where an outline crosses or overlaps itself.
func FaultSentence(s *sketch.Sketch, f outline.Fault) string {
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
