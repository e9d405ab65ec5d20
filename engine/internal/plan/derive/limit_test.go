package derive

import (
	"slices"
	"strings"
	"testing"

	"strut/engine/internal/catalogue"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/engine/internal/plan/run"
	"strut/engine/internal/plan/wording"
)

func TestAPlanThatRunsOutOfWorkStillGivesItsFigure(t *testing.T) {
	for name, load := range map[string]func(testing.TB) []catalogue.Known{"cases": catalogue.Cases, "corpus": catalogue.Corpus} {
		t.Run(name, func(t *testing.T) {
			for _, known := range load(t) {
				if known.Sketch.Space() != 2 || !run.Satisfied(known.Sketch) {
					continue
				}
				for units := int64(0); units < 1e7; units = 7*units + 5000 {
					p, err := budget{base: units}.derive(t.Context(), facts.Lower(known.Sketch, facts.Options{}, nil))
					if err != nil {
						t.Fatal(err)
					}
					steps := wording.Describe(p).Steps
					if f, _ := run.NewTree(p).Replay(t.Context()); f == nil || f.Distance > plane.SameFigure*p.Size {
						t.Errorf("%s within %d units: got %v from %d steps", known.Name, units, f != nil, len(steps))
					}
				}
			}
		})
	}
}

func TestAPlanSaysThatItRanOutOfWork(t *testing.T) {
	p, err := budget{}.derive(t.Context(), facts.Lower(catalogue.Case(t, "lever"), facts.Options{}, nil))
	if err != nil {
		t.Fatal(err)
	}
	says := func(s wording.Step) bool {
		return s.Method == program.Numeric && strings.Contains(s.Text, "reached its limit")
	}
	if account := wording.Describe(p); p.Exhaustive() || account.Held != nil || !slices.ContainsFunc(account.Steps, says) {
		t.Errorf("got %+v", account)
	}
}
