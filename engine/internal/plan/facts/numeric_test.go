package facts_test

import (
	"testing"

	"strut/engine/internal/catalogue"
	"strut/engine/internal/plan"
	"strut/engine/internal/plan/derive"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/run"
	"strut/engine/internal/plan/wording"
	"strut/sketch"
)

// Each constraint in turn is stated as one of a kind that no rule knows.
func TestAConstraintWithoutARuleIsMetNumerically(t *testing.T) {
	for _, name := range []string{"lever", "four-bar", "two-triangles-fit", "floating-rectangle", "pinned-arc", "two-triangles-two-circles"} {
		s := catalogue.Case(t, name)
		usual, _ := plan.Derive(t.Context(), s, facts.Options{})
		for k, c := range s.Constraints() {
			if c.Reference || c.Value.Live {
				continue
			}
			d := s.Edit()
			if c.Kind.IsDimension() && usual.Exhaustive() {
				d.SetValue(c.ID, sketch.Number(1.01*c.Value.Number))
			}
			changed, _ := d.Done()
			p, _ := derive.Program(t.Context(), facts.LowerWithoutRule(changed, k))
			if f, _ := run.NewTree(p).Replay(t.Context()); f == nil || !f.MeetsAll() || len(wording.Describe(p).Held) != len(wording.Describe(usual.Program).Held) {
				t.Errorf("%s without a rule for %s: got %+v, holding %q", name, s.Describe(c), f, wording.Describe(p).Held)
			}
		}
	}
}
