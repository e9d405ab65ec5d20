package expr

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func valueOf(text string, want Quantity) (float64, error) {
	e, err := Parse(text)
	if err != nil {
		return 0, err
	}
	if err := e.CheckUnits(want); err != nil {
		return 0, err
	}
	return e.Eval(1, func(string) (float64, error) { return 40, nil })
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"0,5": 0.5, ".5": 0.5, "5.": 5, "1e1": 10, "2 CM": 20, "1in + 2 mm": 27.4, `1 1/2"`: 38.1, `1/2"`: 12.7, "1 1/2": 1.5,
		`5' 6"`: 1676.4, "30°": 30, "pi rad": 180, "w/2": 20, "w/2/4 mm": 5, "-2^2": -4, "2^-1": 0.5, "2^3^2": 512, "8 - 2 - 1": 5,
		"(1+1) in": 50.8, "SIN(30)": 0.5, "cos(90)": 0, "atan(1)": 45, "sqrt(4mm*9mm)": 6, "abs(−3) × 2": 6, "0,125": 0.125,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1,234,567": 1234567, "12,5\u00a0mm": 12.5, "größe + 1": 41,
	} {
		if got, err := valueOf(text, Any); err != nil || math.Abs(got-want) > 1e-12*max(1, want) {
			t.Errorf("%s is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		" ": "empty", "1/0": "division by zero", "2 furlongs": `unknown unit "furlongs"`, "30°": "this is an angle, but a length is needed",
		"1mm + 1°": "cannot be added", "2mm*3mm": "do not make a length", "(1": `expected ")" at the end`, "1 + * 2": "at character 5",
		"sqrt(-1)": "negative", "tan(90)": "not a finite", "1e999": "not a finite", "log(2)": `unknown function "log"`, "1 = 2": "expected an operator",
		"1.2.3": "not a finite", "sin(2mm)": "not a length", strings.Repeat("(", 201) + "1" + strings.Repeat(")", 201): "200 levels",
	} {
		if _, err := valueOf(text, Length); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s gives %v, want %q", text, err, want)
		}
	}
	if _, err := valueOf(strings.Repeat("(", 200)+"1"+strings.Repeat(")", 200), Length); err != nil {
		t.Errorf("200 levels are refused: %v", err)
	}
}

func TestAmbiguousCommaOffersBothReadings(t *testing.T) {
	var ambiguous *AmbiguousError
	if _, err := Parse("w + 1,234 mm"); !errors.As(err, &ambiguous) || ambiguous.Decimal != "w + 1.234 mm" || ambiguous.Thousands != "w + 1234 mm" {
		t.Errorf("got %#v", err)
	}
}
