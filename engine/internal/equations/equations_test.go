package equations

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// scatter returns a draft with every shape at random places, and all its entities.
func scatter(random *rand.Rand, space int) (*sketch.Draft, []sketch.Ref) {
	d := sketch.New(sketch.Millimetre).Edit()
	if space == 3 {
		d = sketch.NewSpace(sketch.Millimetre).Edit()
	}
	point := func() sketch.Ref {
		return d.AddPoint3(r3.Scale(20, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}))
	}
	for range 3 {
		shared := point()
		if d.AddLine(point(), shared); space == 2 {
			d.AddCircle(point(), 1+40*random.Float64())
			d.AddArc(point(), shared, point())
		}
	}
	d.Add(sketch.Entity{ID: "u", Shape: sketch.Variable, Unknown: true, Value: sketch.Number(3 + random.Float64())})
	var refs []sketch.Ref
	for r := range d.Entities() {
		refs = append(refs, r)
	}
	return d, refs
}

// example draws operands for a kind, the built-in ones among them; false if it does not apply in this space.
func example(random *rand.Rand, d *sketch.Draft, kind sketch.Kind) (sketch.Constraint, bool) {
	for range 20000 {
		on := make([]sketch.Ref, random.IntN(5))
		for i, r := range random.Perm(d.RefLimit() - 1)[:len(on)] {
			on[i] = sketch.Ref(r + 1)
		}
		if ordered, fits := d.Fit(kind, on); fits {
			c := sketch.Constraint{Kind: kind, On: ordered, Flip: random.IntN(2) == 0}
			if kind == sketch.Equation {
				c.Value, _ = sketch.ParseEquation("sin(9*u)^2 / sqrt(u) + atan(u) * abs(u - 9) = 2^u - cos(u) * tan(u) - asin(u/9) - acos(-u/9) + 1in")
			} else if kind.IsDimension() && random.IntN(3) == 0 {
				c.Value, _ = sketch.ParseValue("u^2 + 1")
			} else if kind.IsDimension() {
				c.Value = sketch.Number(17)
			}
			return c, true
		}
	}
	return sketch.Constraint{}, false
}

func eachExample(t *testing.T, test func(t *testing.T, system *System, c sketch.Constraint, from, to int)) {
	for _, kind := range sketch.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			tried := 0
			for seed := range uint64(40) {
				random := rand.New(rand.NewPCG(seed, uint64(kind)))
				d, refs := scatter(random, 2+int(seed%2))
				if kind != sketch.Equation && d.Operands(kind) == "nothing" {
					continue
				}
				if c, applies := example(random, d, kind); applies {
					k := d.Constrain(c)
					s, err := d.Done()
					if err != nil {
						t.Fatal(err)
					}
					system := Compile(s, refs, []sketch.Key{k})
					from, to := system.RowsOf(k)
					test(t, system, s.Constraint(k), from, to)
					tried++
				}
			}
			if tried == 0 {
				t.Error("this kind applies to nothing")
			}
		})
	}
}

func TestEveryKindHasRowsWithTrueDerivatives(t *testing.T) {
	eachExample(t, func(t *testing.T, system *System, c sketch.Constraint, from, to int) {
		if from == to {
			t.Fatal("no rows")
		}
		v := system.NewValues()
		v.Evaluate(system.Stored)
		got := mat.NewDense(len(system.Row), system.Cols, nil)
		for i := range system.Row {
			for at := system.Start[i]; at < system.Start[i+1]; at++ {
				got.Set(i, int(system.Index[at]), v.Jacobian.Value[at])
			}
		}
		v.Frozen, v.Offset = true, make([]float64, len(system.Row))
		for i := range v.Offset {
			v.Offset[i] = v.Raw(i) // keeps an angle away from where it wraps
		}
		want := mat.NewDense(len(system.Row), system.Cols, nil)
		fd.Jacobian(want, func(y, x []float64) {
			v.Evaluate(append(system.Stored[:Fixed:Fixed], x...))
			copy(y, v.Residual)
		}, system.Stored.Unknowns(), &fd.JacobianSettings{Formula: fd.Central, Step: 1e-7})
		if !mat.EqualApprox(got, want, 1e-6) {
			t.Errorf("%s: the gradient differs from finite differences", system.Sketch.Describe(c))
		}
	})
}

func TestDimensionRowsAgreeWithTheDocumentsMeasure(t *testing.T) {
	eachExample(t, func(t *testing.T, system *System, c sketch.Constraint, from, _ int) {
		if !c.Kind.IsDimension() {
			return
		}
		v, s := system.NewValues(), system.Sketch
		v.Evaluate(system.Stored)
		off := v.Raw(from)/system.PerUnit(c.Kind) - (s.Measure(c) - s.Target(c))
		if c.Kind == sketch.Angle {
			off = math.Remainder(off, 360)
		}
		if math.Abs(off) > 1e-9 {
			t.Errorf("%s differs by %g", s.Describe(c), off)
		}
	})
}

func TestCollapsedFiguresGiveFiniteRows(t *testing.T) {
	eachExample(t, func(t *testing.T, system *System, c sketch.Constraint, _, _ int) {
		v := system.NewValues()
		v.Evaluate(append(system.Stored[:Fixed:Fixed], make([]float64, system.Cols)...))
		for _, number := range append(v.Jacobian.Value[:len(system.Index):len(system.Index)], v.Residual...) {
			if math.IsNaN(number) || math.IsInf(number, 0) {
				t.Fatalf("%s gives %v", system.Sketch.Describe(c), number)
			}
		}
	})
}
