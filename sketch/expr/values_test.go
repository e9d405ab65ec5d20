package expr

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// rightValues are in millimetres and degrees, with 40 for every name.
var rightValues = map[string]float64{
	`5'-6"`: 66 * 25.4, `5'-6 1/2"`: 66.5 * 25.4, `5'-6-1/2"`: 66.5 * 25.4, `5' 6-1/2"`: 66.5 * 25.4, `-5'-6"`: -66 * 25.4, `5′–6″`: 66 * 25.4,
	`5'-1/2"`: 60.5 * 25.4, "5ft-6.5in": 66.5 * 25.4, `2*5'-6"`: 132 * 25.4, `5'-6"/2`: 33 * 25.4, `6'-0" - 5'-6"`: 6 * 25.4,
	`5' - 6"`: 54 * 25.4, `5' -6"`: 54 * 25.4, "5'-6 mm": 1518, "5'-2'": 914.4, "5'-2*w": 1444, `5.5'-6"`: 1524,
	`2-3/4"`: 69.85, "3-1/2 in": 88.9, `-2-3/4"`: -69.85, `2*1-1/2"`: 76.2, `w+1-1/2"`: 78.1, "22-1/2°": 22.5,
	`2 - 3/4"`: -17.05, "2-3/4": 1.25, `w-1/2"`: 27.3, `w/2-1/2"`: 7.3, `2"-1/2"`: 38.1, `w^2-1/2"`: 1587.3,

	"pi/4 rad": 45, "2*pi/3 rad": 120, "-pi/2 rad": -90, "pi/-2 rad": -90, "sin(pi/6 rad)": 0.5, "pi/w rad": 4.5, "w*pi/180 rad": 40,
	"pi/(1+2) rad": 60, "pi/2/2 rad": 45, "10 + pi/4 rad * 2": 100, "180°/1 rad": math.Pi, "w/1 rad": 40 * math.Pi / 180, "90°/pi rad": 0.5,
	"1.5/2 in": 19.05, "100/w in": 63.5, "w/2 cm": 2, "1/(2 cm)": 0.05, "10 cm/2 cm": 5,
	"30°15'": 30.25, `30°15'36"`: 30.26, `30° 15′ 36″`: 30.26, `30°-15'-36"`: 30.26, `30°36"`: 30.01, "-30°15'": -30.25, "0°7.5'": 0.125,
	"30°15' * 2": 60.5, "30°-15": 15, "90°-30°15'": 59.75,

	"500 um": 0.5, "500\u00b5m": 0.5, "500 \u03bcm": 0.5, "10 thou": 0.254, "10 MIL": 0.254, "1/2 yd": 457.2,
	"mil + yd + um + thou": 160, "mil mil": 1.016, "min(min; max) + if": 80, "2*mil": 80,

	"min(3; 2; 4)": 2, "max(1, 2)": 2, "max(1,5; 1,25)": 1.5, "max(1,5, 2,5)": 2.5, "MAX(1 in, 2 cm)": 25.4, "max(1 mm; 2)": 2,
	"round(2,5)": 3, "round(-2.5)": -3, "round(2.49)": 2, "floor(-0.5)": -1, "ceil(2.1)": 3, "round(1.1 in)": 28, "round(w / 1 in) in": 50.8,
	"floor(0.3/0.1)": 3, "ceil(0.1*3*10)": 3, "round(1.005*100)": 101, "floor(1e12 + 0.5) - 1e12": 0,
	"mod(7; 3)": 1, "mod(-30°; 360°)": 330, "mod(7; -3)": -2, "mod(0.3; 0.1)": 0,
	"atan2(1; -1)": 135, "atan2(-0; -1)": 180, "atan2(1 cm; 10 mm)": 45, "hypot(3; 4)": 5, "hypot(2 mm, 3 mm, 6 mm)": 7,
	"if(w > 3; 1; 2)": 1, "if(w < 3, 1, 2)": 2, "if(w >= 40; 1; 2)": 1, "if(w ≤ 4 cm; 1; 2)": 1, "if(w = 40; 1; 2)": 1, "if(w<-1; 1; 2)": 2,
	"if(0.1 + 0.2 == 0.3; 1; 2)": 1, "if(w != 40; 1; 2)": 2, "if(w <> 4; 1; 2)": 1, "if(w; 1; 2)": 1, "if((1 < w) * (w < 9); 1; 2)": 2,
	"if(w == 40; 5; 1/(w - 40))": 5, "if(w != 40; 1/(w - 40); 5)": 5, "if(0; sqrt(-1); if(0; mod(1; 0); 7))": 7, "if(1; if(0; 1; 2); 3)": 2,
	"if(30° < 1 rad; 1 cm; 2 cm)": 10,

	"asin(1 mm / 2 mm)": 30, "asin(0.5) + 15°": 45, "sin(asin(0.5)) * 2 mm": 1, "sin(w * 0.75 mm)": 0.5,
	"4 mm * atan(1) * pi/180 + 1 mm": math.Pi + 1,
}

func TestDrawingNotationAndFunctions(t *testing.T) {
	for text, want := range rightValues {
		if got, err := valueOf(text, Any); err != nil || math.Abs(got-want) > 1e-12*max(1, math.Abs(want)) {
			t.Errorf("%s is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestComposedTextReadsBack(t *testing.T) {
	for text := range rightValues {
		e, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if composed, err := Compose(e.Steps(), false); err != nil || !sameSteps(composed.Steps(), e.Steps()) {
			t.Errorf("%s is composed as %v (%v)", text, composed, err)
		}
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 + 5'-6": "5'-6 at character 5 is ambiguous", "5'-6 1/2": "mark the inches", "5'-1/2": "mark the inches", "5' 6": "inches must follow feet",
		"10-1/2 mm": "ambiguous", `10-3/2"`: "ambiguous", `w*2-1/4"`: `2-1/4" at character 3 is ambiguous`,
		"w/2 rad": "w/2 rad at character 1 is ambiguous", "30°*pi/180 rad": "ambiguous", "pi/4 rad": "this is an angle",
		"30°60'": "less than 60", "30.5°15'": "only its last part", `30°1.5'2"`: "only its last part", "30°15": "mark minutes", `30°2"1'`: "mark minutes",
		"30° + 15'": "cannot be added", "30°15'": "this is an angle",

		"max(1,2)": "max(1,2) at character 1 needs two arguments or more; part arguments with ;", "max(1,2,3)": "part arguments with ;",
		"max(w,2)": "comma at character 6", "max(w,w)": "comma at character 6", "max(1 ,2)": "comma at character 7", "max(1,234)": "ambiguous",
		"round(2.567,2)": "ambiguous", `max(1; 5',6")`: "ambiguous", "max(1; 1,200.5)": "ambiguous", "mod(7,3)": "needs two arguments",
		"round(w; 2)": "takes one argument, not 2", "sin(1; 2)": "takes one argument", "mod(1; 2; 3)": "takes two arguments, not 3",
		"if(w > 1; 2)": "needs a condition and two values", "min()": "at character 5", "min(1;)": "at character 7", "1; 2": "expected an operator",
		"w > 1": "belongs in if", "if(1; w > 1; 2)": "belongs in if", "if(1 < w < 3; 1; 2)": "second comparison follows at character 10",

		"1 + asin(30°)": "asin at character 5 takes a plain number, not an angle", "atan(1 mm)": "not a length", "acos(1 rad)": "not an angle",
		"sin(2 mm)": "sin at character 1 takes an angle or a plain number, not a length", "cos(w + 2 mm)": "not a length", "tan(2° * 3°)": "takes an angle",
		"min(1 mm; 3°)": "min at character 1 needs values of one kind, not a length and an angle", "max(1; 1 mm; 2; 3°)": "one kind",
		"hypot(1 mm; 2 mm * 3 mm)": "a length and an area", "mod(5 mm; 2°)": "one kind", "atan2(1 mm; 1°)": "one kind",
		"if(1 mm < 2°; 1; 2)": "the comparison at character 9", "if(w; 1 mm; 2°)": "if at character 1", "if(w; 1; 2°)": "this is an angle",
		"round(30°)": "this is an angle", "sin(max(w; 2 mm))": "not a length",

		"mod(1; 0)": "mod at character 1 is a division by zero", "atan2(0; 0)": "no direction", "asin(2)": "from -1 to 1",
		"if(1; 1/0; 2)": "division by zero", "if(0; 1; 1/0)": "division by zero", "if(1/0 > 1; 1; 2)": "division by zero", "min(1; sqrt(-1))": "negative",
	} {
		if got, err := valueOf(text, Length); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v (%v), want %q", text, got, err, want)
		}
	}
}

func TestANumberInPlaceOfANameKeepsTheMeaning(t *testing.T) {
	for text, want := range map[string]string{
		"max(w, 3)+w": "max(2, 3)+2", `w-3/4"`: "2 - (3 / 4) in", `5'-w"`: "5 ft - 2 in", "w/4 mm": "2 / (4 mm)", "w/1 rad": "2 / (1 rad)", "pi/w rad": "pi/2 rad",
	} {
		e, err := Parse(text)
		if err == nil {
			e, err = e.Rewrite(func(string) string { return "2" })
		}
		if err != nil || e.String() != want {
			t.Errorf("%s became %v (%v), want %s", text, e, err, want)
		}
	}
}

func TestAnUndefinedBranchIsNotTakenForTheOther(t *testing.T) {
	for _, c := range [][2]float64{{1, math.NaN()}, {math.NaN(), 1}} {
		first, _, _ := Then.Apply(c[0], c[1])
		if got, _, _ := Else.Apply(first, 5); !math.IsNaN(got) {
			t.Errorf("if(%v; %v; 5) is %v", c[0], c[1], got)
		}
	}
}

// slope is the derivative by the one name, found through [Op.Apply] as the solver finds it.
func slope(e *Expr, x float64) float64 {
	type dual struct{ value, slope float64 }
	var stack []dual
	for _, s := range e.Steps() {
		next := dual{value: s.Number}
		if s.Op == Name {
			next = dual{x, 1}
		} else if s.Op != Number {
			var b dual
			if s.Op.Binary() {
				b, stack = stack[len(stack)-1], stack[:len(stack)-1]
			}
			a := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			var byA, byB float64
			if next.value, byA, byB = s.Op.Apply(a.value, b.value); byA != 0 {
				next.slope += byA * a.slope
			}
			if byB != 0 {
				next.slope += byB * b.slope
			}
		}
		stack = append(stack, next)
	}
	return stack[0].slope
}

func TestDerivativesMatchDifferences(t *testing.T) {
	const step = 1e-6
	random := rand.New(rand.NewPCG(3, 4))
	for _, text := range []string{
		"min(x; x^2; 3 - x)", "max(2*x; 1/x)", "x*round(x) + floor(x) - ceil(x^2)", "mod(x^2; 1.3)", "mod(7; x)", "atan2(x; 2 - x^2)",
		"hypot(x; 2; x^2)", "if(x > 0; sqrt(x); x^3)", "if(x <= 0; -x; if(x < 2; sqrt(2 - x); sqrt(x)))", "if(floor(x); sin(20*x); atan(x))",
	} {
		e, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		at := func(x float64) float64 {
			value, err := e.Eval(1, func(string) (float64, error) { return x, nil })
			if err != nil {
				t.Fatalf("%s at %v: %v", text, x, err)
			}
			return value
		}
		for range 100 {
			x := 8*random.Float64() - 4
			want := (at(x+step) - at(x-step)) / (2 * step)
			if got := slope(e, x); !(math.Abs(got-want) <= 1e-5*max(1, math.Abs(want))) {
				t.Errorf("%s at %v has the slope %v, want %v", text, x, got, want)
			}
		}
	}
}
