package facts

import "strut/sketch"

// LowerWithoutRule is [Lower] with one constraint stated as if no rule knew its kind.
func LowerWithoutRule(s *sketch.Sketch, k sketch.Key) *Model {
	l, value := stateFacts(s, Options{}, func(other sketch.Key) bool { return other != k }), Object(0)
	c := s.Constraint(k)
	if c.Kind.IsDimension() {
		value = l.valueOf(c.ID)
	}
	l.numerically(keyed{k, c}, value)
	l.deduce()
	return l.Model
}
