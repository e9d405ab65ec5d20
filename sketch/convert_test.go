package sketch_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// formulated is a line with a length, an angle and an equation that use some variables.
func formulated(length, angle, equation string) (*sketch.Sketch, error) {
	d := sketch.New(sketch.Millimetre).Edit()
	for i, id := range []sketch.ID{"w", "n", "area"} {
		d.Add(sketch.Entity{ID: id, Shape: sketch.Variable, Value: sketch.Number([]float64{40, 3, 400}[i])})
	}
	d.Add(sketch.Entity{ID: "u", Shape: sketch.Variable, Unknown: true, Value: sketch.Number(20)})
	line := d.AddLine(d.AddPoint(r2.Vec{X: 10}), d.AddPoint(r2.Vec{X: 50, Y: 30}))
	d.Relate(sketch.Fix, d.Entity(line).Start)
	lengthValue, err1 := sketch.ParseValue(length)
	angleValue, err2 := sketch.ParseValue(angle)
	equationValue, err3 := sketch.ParseEquation(equation)
	if err1 != nil || err2 != nil || err3 != nil {
		return nil, fmt.Errorf("%v, %v, %v", err1, err2, err3)
	}
	d.Constrain(sketch.Constraint{ID: "len", Kind: sketch.Length, On: []sketch.Ref{line}, Value: lengthValue, Label: &r2.Vec{Y: 10}})
	d.Constrain(sketch.Constraint{ID: "ang", Kind: sketch.Angle, On: []sketch.Ref{sketch.XAxis, line}, Value: angleValue})
	d.Constrain(sketch.Constraint{ID: "eq", Kind: sketch.Equation, Value: equationValue})
	return d.Done()
}

func TestConvertKeepsFormulasReadable(t *testing.T) {
	for _, c := range []struct {
		length, equation, wantLength, wantEquation string
		want                                       map[sketch.ID]float64
	}{
		{"25", "u = len", "2.5", "u = len", map[sketch.ID]float64{"u": 2, "w": 40}},
		{"w/2", "2*u = w", "w/2", "2*u = w", map[sketch.ID]float64{"w": 4, "u": 2, "n": 3}},
		{"w+5", "u = w - 20", "w + 5 mm", "u = w - 20 mm", map[sketch.ID]float64{"w": 4}},
		{"n*w", "u*u = area", "n*w", "u*u = area", map[sketch.ID]float64{"n": 3, "w": 4, "area": 400}},
		{"sqrt(area)", "u^2 = area", "sqrt(area)", "u^2 = area", map[sketch.ID]float64{"area": 4, "u": 2}},
		{`1 1/2"`, "len*u = 762", `1 1/2"`, "len * u = 762 mm", nil},
	} {
		s, err := formulated(c.length, "30", c.equation)
		if err == nil {
			s, err = s.Convert(sketch.Centimetre)
		}
		if err != nil {
			t.Fatal(err)
		}
		length := s.Constraint(s.Key("len"))
		if equation := s.Constraint(s.Key("eq")).Value; length.Value.String() != c.wantLength || equation.String() != c.wantEquation {
			t.Errorf("%s and %s became %v and %v", c.length, c.equation, length.Value, equation)
		}
		for id, want := range c.want {
			if got := s.Scalar(s.Ref(id)); math.Abs(got-want) > 1e-12 {
				t.Errorf("with %s, %s became %g, want %g", c.length, id, got, want)
			}
		}
		if fix := s.Constraint(1); fix.At.X != 1 || length.Label.Y != 1 || s.Length(length.On[0]) != 5 {
			t.Errorf("fixed at %v, label at %v, length %g", fix.At, length.Label, s.Length(length.On[0]))
		}
	}
}

func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"w", "n", "area", "u", "2", "0.5", "7 mm", `1/2"`, "pi", "n cm"}
		return leaves[r.IntN(len(leaves))]
	}
	a, b := randomFormula(r, depth-1), randomFormula(r, r.IntN(depth))
	forms := []string{a + "+" + b, a + "-(" + b + ")", "(" + a + ")*" + b, a + "/(" + b + ")", "sqrt(abs(" + a + "))", "(" + a + ")^2", "2^(n/(" + b + "))", "cos(" + a + ")", "-(" + a + ")"}
	return forms[r.IntN(len(forms))]
}

func TestConvertKeepsAnyFormulaPhysicallyTheSame(t *testing.T) {
	r, tried := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		left := randomFormula(r, 2)
		s, err := formulated(randomFormula(r, 3), randomFormula(r, 2), left+" = u")
		if err != nil {
			continue
		}
		// Giving u the value of the left side makes the equation hold, unless that side uses u.
		d := s.Edit()
		d.SetScalar(s.Ref("u"), 20+s.Target(s.Constraint(s.Key("eq"))))
		if s, err = d.Done(); err != nil {
			continue
		}
		target := func(s *sketch.Sketch, id sketch.ID) float64 { return s.Target(s.Constraint(s.Key(id))) }
		size := math.Abs(target(s, "len")) + math.Abs(target(s, "ang")) + math.Abs(s.Scalar(s.Ref("u")))
		if size > 1e6 || target(s, "len") < 1e-6 {
			continue
		}
		tried++
		converted := s
		for _, unit := range []sketch.Unit{sketch.Inch, sketch.Centimetre, sketch.Millimetre} {
			if converted, err = converted.Convert(unit); err != nil {
				t.Fatalf("%v, %v: %v", s.Constraint(2).Value, s.Constraint(3).Value, err)
			}
			for id, factor := range map[sketch.ID]float64{"len": unit.Millimetres(), "ang": 1, "eq": 1} {
				want := target(s, id)
				if got := factor * target(converted, id); math.Abs(got-want) > 1e-6*(1+size) && (id != "eq" || want == 0) {
					t.Fatalf("%v = %g became %v = %g in %s", s.Constraint(s.Key(id)).Value, want, converted.Constraint(s.Key(id)).Value, got, unit)
				}
			}
		}
	}
	if tried < 500 {
		t.Errorf("only %d formulas were valid", tried)
	}
}
