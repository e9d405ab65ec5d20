package equations

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/geom"
)

// scatter returns a draft with lines, circles and arcs at random places, and if asked the other shapes, and all its entities.
func scatter(random *rand.Rand, space int, others bool) (*sketch.Draft, []sketch.Ref) {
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
	if others && space == 3 {
		d.AddPlane(point(), point(), point())
		d.AddPlane(point(), point(), point())
	} else if others {
		shared := d.Entity(sketch.Ref(d.RefLimit() - 1)).Start
		for i := range 2 {
			e := geom.EllipseAbout(geom.Polar(random.Float64()), r2.Vec{X: 30, Y: 9 * random.NormFloat64()}, 10+30*random.Float64())
			arc := sketch.Entity{Shape: sketch.Ellipse, Center: d.AddPoint(e.Center), Major: d.AddPoint(e.At(0)), Start: d.AddPoint(e.At(0.2)), End: d.AddPoint(e.At(0.4 + random.Float64()/2))}
			d.SetScalar(d.Add(arc), e.Minor)
			d.AddSpline(sketch.Net{Points: []sketch.Ref{arc.End, point(), point(), point(), shared}, Through: i == 0})
		}
		d.AddEllipse(point(), point(), 12)
		d.AddSpline(sketch.Net{Points: []sketch.Ref{point(), point(), shared, point()}, Through: true, Closed: true})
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
			for seed := range uint64(120) {
				random := rand.New(rand.NewPCG(seed, uint64(kind)))
				d, refs := scatter(random, 2+int(seed%2), seed >= 40)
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

func TestSignsHaveTrueDerivatives(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 3))
		d, refs := scatter(random, 2+int(seed%2), seed > 0)
		system := Compile(&d.Sketch, refs, nil)
		if seed == 0 && len(system.Signs) != 12 {
			t.Fatalf("three circles and three arcs have %d signs", len(system.Signs))
		}
		v := system.NewPose()
		for i := range v.Unknowns() {
			v.Unknowns()[i] = random.NormFloat64()
		}
		for i := range system.Signs {
			sign, gradient := &system.Signs[i], system.NewPose()
			want := fd.Derivative(func(by float64) float64 {
				return system.Size(floats.AddScaledTo(system.NewPose(), system.Stored, by, v), sign)
			}, 0, &fd.Settings{Formula: fd.Central, Step: 1e-7})
			system.AddGradient(gradient, system.Stored, sign, 1)
			if rate := system.Rate(system.Stored, v, sign); math.Abs(rate-want) > 1e-5 || math.Abs(floats.Dot(gradient, v)-want) > 1e-5 {
				t.Errorf("seed %d, sign %d: the rate is %g, want %g", seed, i, rate, want)
			}
		}
	}
}

func TestADeflationIsRegularAndFollowsTheFigure(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	refs := []sketch.Ref{d.AddPoint3(r3.Vec{}), d.AddPoint3(r3.Vec{X: 10}), d.AddPoint3(r3.Vec{X: 30})}
	keys := []sketch.Key{d.Dimension(sketch.Distance, 10, refs[0], refs[1]), d.Dimension(sketch.Distance, 20, refs[1], refs[2]), d.Dimension(sketch.Distance, 30, refs[0], refs[2])}
	system := Compile(&d.Sketch, refs, keys)
	plain := system.NewValues()
	plain.Evaluate(system.Stored)
	stress := plain.StressOf(system.Stored, sparse.Vector[float64]{{Index: 0, Value: 1}, {Index: 1, Value: 1}, {Index: 2, Value: -1}})
	if stress == nil || !stress.Definite || stress.Equations() != 1 || !slices.Equal(stress.Points, refs[1:2]) {
		t.Fatalf("a flat triangle has the stress %+v", stress)
	}
	v, x := system.Deflated(system.Stored, []*Stress{stress}).NewValues(), slices.Clone(system.Stored)
	for angle := 0.0; angle < 7; angle += 0.25 {
		for _, at := range system.Points {
			system.SetPoint(x, at, r3.Rotate(system.Point(system.Stored, at), angle, r3.Vec{Z: 1}))
		}
		const off = 1e-5
		bent := system.NewPose()
		system.SetPoint(bent, system.At(refs[1]), r3.Rotate(r3.Vec{Y: off}, angle, r3.Vec{Z: 1}))
		v.Evaluate(x)
		flat, predicted := v.Worst(nil), v.Jacobian.Dot(3, bent.Unknowns())
		if v.Evaluate(floats.AddTo(bent, bent, x)); flat > 1e-14 || math.Abs(predicted) < off/2 || math.Abs(v.Residual[3]-predicted) > 1e-3*off {
			t.Errorf("at %g rad it is off by %g when flat, and by %g for %g when bent", angle, flat, v.Residual[3], predicted)
		}
	}
}
