package plan

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"strut/engine/internal/catalogue"
	"strut/sketch"
	"strut/sketch/expr"
)

// The drawn figure has the old values, so only a formal plan can meet the new ones.
func TestAPlanHoldsForOtherValues(t *testing.T) {
	for name, changes := range map[string]map[sketch.ID]float64{
		"lever":              {"k4": 210, "k6": 35, "k7": 320, "k12": 60},
		"parallelogram-rule": {"k1": 215, "k6": 203, "k10": 2.5, "k13": 117},
		"two-k33":            {"dAD": 82.2, "dHK": 81.9, "dCL": 47.3},
		"two-triangles-fit":  {"k4": 32, "k5": 29},
	} {
		d := catalogue.Case(t, name).Edit()
		for id, value := range changes {
			d.SetValue(id, sketch.Number(value))
		}
		s, err := d.Done()
		if err != nil {
			t.Fatal(err)
		}
		p, err := Derive(t.Context(), s, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if f, _ := p.Replay(t.Context()); f == nil || f.Distance == 0 || f.Distance > s.Size()/10 || !f.meetsAll() {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

func TestWhatNothingFixesIsHeldAsDrawn(t *testing.T) {
	for name, want := range map[string]int{"four-bar": 1, "pappus": 7, "three-cranks": 1} {
		p, err := Derive(t.Context(), catalogue.Case(t, name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if f, _ := p.Replay(t.Context()); f == nil || f.Distance > 1e-9 || len(p.Describe().Held) != want || p.Exhaustive() {
			t.Errorf("%s: got %+v, holding %q", name, f, p.Describe().Held)
		}
	}
}

// Each constraint in turn is stated as one of a kind that no rule knows.
func TestAConstraintWithoutARuleIsMetNumerically(t *testing.T) {
	for _, name := range []string{"lever", "four-bar", "two-triangles-fit", "floating-rectangle", "pinned-arc", "two-triangles-two-circles"} {
		s := catalogue.Case(t, name)
		usual, _ := Derive(t.Context(), s, Options{})
		for k, c := range s.Constraints() {
			if c.Reference || c.Value.Live {
				continue
			}
			d := s.Edit()
			if c.Kind.IsDimension() && usual.Exhaustive() {
				d.SetValue(c.ID, sketch.Number(1.01*c.Value.Number))
			}
			changed, _ := d.Done()
			l, value := stateFacts(changed, Options{}, func(other sketch.Key) bool { return other != k }), object(0)
			if c.Kind.IsDimension() {
				value = l.valueOf(c.ID)
			}
			l.numerically(keyed{k, changed.Constraint(k)}, value)
			l.deduce()
			p, _ := forPlan.derive(t.Context(), l.model, Options{})
			if f, _ := p.Replay(t.Context()); f == nil || !f.meetsAll() || len(p.Describe().Held) != len(usual.Describe().Held) {
				t.Errorf("%s without a rule for %s: got %+v, holding %q", name, s.Describe(c), f, p.Describe().Held)
			}
		}
	}
}

func TestAScanFindsAwkwardRoots(t *testing.T) {
	for name, c := range map[string]struct {
		f    scanner
		want []float64
	}{
		"between two samples": {func(x float64) float64 { return (x - 1) * (x - 1.001) }, []float64{1, 1.001}},
		"double":              {func(x float64) float64 { return (x - 2) * (x - 2) }, []float64{2}},
		"at the domain's end": {func(x float64) float64 { return math.Sqrt(x-0.5) - 0.01 }, []float64{0.5001}},
		"a jump is none":      {func(x float64) float64 { return math.Copysign(1, x-0.3) }, nil},
	} {
		got, flat := c.f.roots()
		if slices.Sort(got); flat || !cmp.Equal(got, c.want, cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateEmpty()) {
			t.Errorf("%s: got %v, flat %v; want %v", name, got, flat, c.want)
		}
	}
}

func TestIsolatingAVariableGivesEveryRoot(t *testing.T) {
	x := &expr.Node{Step: expr.Step{Op: expr.Name, Number: 1}}
	minus := func(a *expr.Node, b float64) *expr.Node { return expr.Subtract.Of(a, expr.Constant(b)) }
	for name, c := range map[string]struct {
		tree *expr.Node
		want []float64
	}{
		"|x² − 5| = 4":     {minus(expr.Abs.Of(minus(expr.Power.Of(x, expr.Constant(2)), 5), nil), 4), []float64{-3, -1, 1, 3}},
		"x³ = −8":          {minus(expr.Power.Of(x, expr.Constant(3)), -8), []float64{-2}},
		"x² = −1":          {minus(expr.Power.Of(x, expr.Constant(2)), -1), nil},
		"hypot(3; x) = 5":  {minus(expr.Hypot.Of(expr.Constant(3), x), 5), []float64{-4, 4}},
		"hypot(x; 3) = 2":  {minus(expr.Hypot.Of(x, expr.Constant(3)), 2), nil},
		"hypot(x; 3) = −5": {minus(expr.Hypot.Of(x, expr.Constant(3)), -5), nil},
		"2^x = 8":          {minus(expr.Power.Of(expr.Constant(2), x), 8), []float64{3}},
		"6 / −x = 2":       {minus(expr.Divide.Of(expr.Constant(6), expr.Negate.Of(x, nil)), 2), []float64{-3}},
	} {
		path, most := isolate(c.tree, 0)
		var got []float64
		for _, z := range unwind(path, 0, []complex128{0}, nil) {
			got = append(got, real(z))
		}
		if slices.Sort(got); len(got) > most || !cmp.Equal(got, c.want, cmpopts.EquateApprox(0, 1e-12)) {
			t.Errorf("%s: got %v of at most %d, want %v", name, got, most, c.want)
		}
	}
	if path, _ := isolate(expr.Multiply.Of(x, x), 0); path != nil {
		t.Error("a variable that occurs twice was isolated")
	}
	for _, op := range []expr.Op{expr.Sin, expr.Round, expr.Min, expr.Mod, expr.Atan2, expr.Less, expr.Then, expr.Else} {
		if path, _ := isolate(op.Of(x, expr.Constant(2)), 0); path != nil {
			t.Errorf("a variable was isolated through step %d, which has no inverse", op)
		}
	}
}

func TestAPlanThatRunsOutOfWorkStillGivesItsFigure(t *testing.T) {
	for name, load := range map[string]func(testing.TB) []catalogue.Known{"cases": catalogue.Cases, "corpus": catalogue.Corpus} {
		t.Run(name, func(t *testing.T) {
			for _, known := range load(t) {
				drawn := &Figure{model: &model{sketch: known.Sketch}}
				if known.Sketch.Space() != 2 || !drawn.meetsAll() {
					continue
				}
				for units := int64(0); units < 1e7; units = 7*units + 5000 {
					p, err := allowance{base: units}.derive(t.Context(), lower(known.Sketch, Options{}, nil), Options{})
					if err != nil {
						t.Fatal(err)
					}
					steps := p.Describe().Steps
					if f, _ := p.Replay(t.Context()); f == nil || f.Distance > sameFigure*p.size {
						t.Errorf("%s within %d units: got %v from %d steps", known.Name, units, f != nil, len(steps))
					}
				}
			}
		})
	}
}

func TestAPlanSaysThatItRanOutOfWork(t *testing.T) {
	p, err := allowance{}.derive(t.Context(), lower(catalogue.Case(t, "lever"), Options{}, nil), Options{})
	if err != nil {
		t.Fatal(err)
	}
	says := func(s Step) bool { return s.Method == Numeric && strings.Contains(s.Text, "reached its limit") }
	if account := p.Describe(); p.Exhaustive() || account.Held != nil || !slices.ContainsFunc(account.Steps, says) {
		t.Errorf("got %+v", account)
	}
}
