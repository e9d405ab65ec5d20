package expr_test

import (
	"math"
	"slices"
	"testing"

	"strut/sketch/expr"
)

// FuzzParse checks that any text gives an error or an expression that evaluates
// to a finite number or an error, and that survives renaming and composing.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1in + 2 mm", `1 1/2"`, "0,5", "1,234", "-sqrt(w^2 + h^2) / 2", "30°", "8*r = w", "atan(1e1) × π", `5' 3"`,
		`-5'-6-1/2"`, "2*pi/3 rad", `30°15'20"`, "5 µm + 2 mil", "max(1,5, w; 2)", "if(w >= 1; mod(w; 0); round(w)) = hypot(1; 2)", "asin(1°) + 5'-6",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []func(string) (*expr.Expr, error){expr.Parse, expr.ParseEquation} {
			e, err := parse(text)
			if err != nil {
				continue
			}
			_ = e.CheckUnits(expr.Length) // either answer will do, but not a panic
			value, err := e.Eval(25.4, func(string) (float64, error) { return 2, nil })
			if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
				t.Fatalf("%q evaluates to %v", text, value)
			}
			same, err := e.Rewrite(func(name string) string { return name })
			if err != nil || !slices.Equal(same.Steps(), e.Steps()) {
				t.Fatalf("%q does not survive rewriting: %v", text, err)
			}
			composed, err := expr.Compose(e.Steps(), e.IsEquation())
			if len(text) < expr.MaxDepth && (err != nil || !slices.EqualFunc(composed.Steps(), e.Steps(), func(a, b expr.Step) bool {
				return a.Op == b.Op && a.Number == b.Number && a.Name == b.Name
			})) {
				t.Fatalf("%q is composed as %v: %v", text, composed, err)
			}
		}
	})
}
