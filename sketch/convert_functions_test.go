package sketch_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"strut/sketch"
)

func TestConvertKeepsFunctionsReadable(t *testing.T) {
	for _, c := range []struct {
		length, want string
		w, n         float64
	}{
		{"max(w; 5; 2 yd)", "max(w; 5 mm; 2 yd)", 4, 3},
		{"hypot(w, 3 thou)", "hypot(w, 3 thou)", 4, 3},
		{"mod(w; 7) + 500 µm", "mod(w; 7 mm) + 500 um", 4, 3},
		{"round(w / 3)", "round(w / 3 / (1 mm)) mm", 4, 3},
		{"floor(w / 3 mm) * 3 mm", "floor(w / 3 mm) * 3 mm", 4, 3},
		{"if(w > 30; w; 10)", "if(w > 30 mm; w; 10 mm)", 4, 3},
		{"w * if(n > 2; 1; 2)", "w * if(n > 2; 1; 2)", 4, 3},
		{"if(w > 1 in; 1; 2)", "if(w > 1 in; 1 mm; 2 mm)", 4, 3},
		{"if(1 < 2; 5; w)", "if(1 < 2; 5 mm; w)", 4, 3},
		{"w * sin(atan2(w; 30))", "w * sin(atan2(w; 30 mm))", 4, 3},
	} {
		s, err := formulated(c.length, "30", "u = len")
		if err == nil {
			s, err = s.Convert(sketch.Centimetre)
		}
		if err != nil {
			t.Fatal(err)
		}
		got, w, n := s.Constraint(s.Key("len")).Value, s.Scalar(s.Ref("w")), s.Scalar(s.Ref("n"))
		if got.String() != c.want || w != c.w || n != c.n {
			t.Errorf("%s became %v with w = %v and n = %v, want %s", c.length, got, w, n, c.want)
		}
	}
}

// randomCall uses whole numbers often, so that many formulas sit right on a jump.
func randomCall(r *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"w", "w", "n", "area", "40", "2", "0.5", "4 cm", `1-1/2"`, "500 um"}
		return leaves[r.IntN(len(leaves))]
	}
	forms := []string{
		"_ + _", "(_ - _)", "(_) * _", "(_) / (_)", "min(_; _)", "max(_, _, _)", "hypot(_; _)", "mod(_; _)", "round(_)", "floor(_)", "ceil(_)",
		"if(_ < _; _; _)", "if(_ >= _; _; _)", "if(_ == _; _; _)", "if(_; _; _)", "cos(atan2(_; _))",
	}
	text := forms[r.IntN(len(forms))]
	for strings.Contains(text, "_") {
		text = strings.Replace(text, "_", randomCall(r, r.IntN(depth)), 1)
	}
	return text
}

func TestConvertKeepsFunctionsPhysicallyTheSame(t *testing.T) {
	r, tried := rand.New(rand.NewPCG(5, 6)), 0
	for range 3000 {
		s, err := formulated(randomCall(r, 3), randomCall(r, 2), "u = len")
		if err != nil || s.Constraint(s.Key("len")).Value.Number < 1e-6 {
			continue
		}
		tried++
		converted := s
		for _, unit := range []sketch.Unit{sketch.Inch, sketch.Metre, sketch.Foot, sketch.Millimetre} {
			if converted, err = converted.Convert(unit); err != nil {
				t.Fatalf("%v, %v: %v", s.Constraint(2).Value, s.Constraint(3).Value, err)
			}
			for id, factor := range map[sketch.ID]float64{"len": unit.Millimetres(), "ang": 1} {
				was, is := s.Constraint(s.Key(id)).Value, converted.Constraint(s.Key(id)).Value
				if math.Abs(factor*is.Number-was.Number) > 1e-9*(1+math.Abs(was.Number)) {
					t.Fatalf("%v = %g became %v = %g in %s", was, was.Number, is, factor*is.Number, unit)
				}
			}
		}
	}
	if tried < 1000 {
		t.Errorf("only %d formulas were valid", tried)
	}
}
