package panel

import (
	"testing"

	"strut/engine"
	"strut/sketch/expr"
)

func TestAKnobStaysPutWhenItsAngleIsMeasuredATurnAway(t *testing.T) {
	for name, c := range map[string]struct {
		min, max, value float64
		of              expr.Quantity
		knob            float64
	}{
		"a crank past 180°":    {-70, 290, 200 - 360, expr.Angle, 0.75},
		"a crank at its end":   {-70, 290, -70, expr.Angle, 0},
		"a rocker past 180°":   {150, 230, 210 - 360, expr.Angle, 0.75},
		"a rocker below -180°": {-230, -150, 360 - 210, expr.Angle, 0.25},
		"a length":             {0, 100, 400, expr.Length, 4},
	} {
		over := around(engine.Range{Min: c.min, Max: c.max}, c.value, c.of)
		if knob := (c.value - over.Min) / (over.Max - over.Min); knob != c.knob {
			t.Errorf("%s: the knob is at %v, want %v", name, knob, c.knob)
		}
	}
}
