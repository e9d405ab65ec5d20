package facts

import (
	"slices"

	"strut/sketch"
)

// LowerWithoutRule is [Lower] with one constraint stated as if no rule knew its kind.
func LowerWithoutRule(s *sketch.Sketch, k sketch.Key) *Model {
	l, c := stateFacts(s, Options{}, func(other sketch.Key) bool { return other != k }), keyed{k, s.Constraint(k)}
	if c.Kind.IsDimension() {
		l.measuredNumerically(c, l.valueOf(c.ID))
	} else {
		l.active = append(l.active, c)
		slices.SortFunc(l.active, func(a, b keyed) int { return int(a.key - b.key) })
		l.numerically(c)
	}
	l.deduce()
	return l.Model
}
