package facts

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"strut/sketch/expr"
)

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
		path, most := Isolate(c.tree, 0)
		var got []float64
		for _, z := range Unwind(path, 0, []complex128{0}, nil) {
			got = append(got, real(z))
		}
		if slices.Sort(got); len(got) > most || !cmp.Equal(got, c.want, cmpopts.EquateApprox(0, 1e-12)) {
			t.Errorf("%s: got %v of at most %d, want %v", name, got, most, c.want)
		}
	}
	if path, _ := Isolate(expr.Multiply.Of(x, x), 0); path != nil {
		t.Error("a variable that occurs twice was isolated")
	}
	for _, op := range []expr.Op{expr.Sin, expr.Round, expr.Min, expr.Mod, expr.Atan2, expr.Less, expr.Then, expr.Else} {
		if path, _ := Isolate(op.Of(x, expr.Constant(2)), 0); path != nil {
			t.Errorf("a variable was isolated through step %d, which has no inverse", op)
		}
	}
}
