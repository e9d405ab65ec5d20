package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func randomKnots(r *rand.Rand, count int) []float64 {
	knots := make([]float64, count)
	for i := 1; i < count; i++ {
		knots[i] = knots[i-1] + 0.3 + r.Float64()
	}
	return knots
}

// randomBasis is any sort of spline, with points for it.
func randomBasis(r *rand.Rand) (*Basis, []r2.Vec) {
	closed, degree := r.IntN(3) == 0, 2+r.IntN(4)
	count := degree + 1 + r.IntN(5)
	var knots, weights []float64
	var b *Basis
	if r.IntN(2) == 0 {
		if closed {
			knots = randomKnots(r, count+1)
		} else if r.IntN(2) == 0 {
			knots = randomKnots(r, count+degree+1)
		}
		for i, rational := 0, r.IntN(2) == 0; rational && i < count; i++ {
			weights = append(weights, 0.5+r.Float64())
		}
		b = ControlBasis(count, degree, knots, weights, closed)
	} else if closed {
		b = FitBasis(count, randomKnots(r, count+1), true, [2]Ending{})
	} else {
		b = FitBasis(count-1, randomKnots(r, count-1), false, [2]Ending{Ending(r.IntN(3)), Ending(r.IntN(3))})
	}
	points := make([]r2.Vec, b.points)
	for i := range points {
		points[i] = Along(r2.Scale(0.3, randomPoint(r)), Polar(Turn*float64(i)/float64(len(points))), 1.5)
	}
	return b, points
}

func randomSmooth(r *rand.Rand) Smooth {
	var c Curve = EllipseAbout(randomPoint(r), randomPoint(r), 0.2+r.Float64())
	if r.IntN(3) > 0 {
		b, points := randomBasis(r)
		c = b.Spline(points)
	}
	if from := r.Float64(); r.IntN(3) == 0 && c.Endless() {
		c = c.Part(from, from+0.1+0.8*r.Float64())
	} else if r.IntN(4) == 0 {
		c = c.Part(from/2, 0.6+0.4*r.Float64())
	}
	return c.(Smooth)
}

func TestSmoothCurvesMatchSamples(t *testing.T) {
	const h = 1e-6
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		c, at, p := randomSmooth(r), 0.01+0.98*r.Float64(), randomPoint(r)
		for order := range 2 {
			if want := r2.Scale(0.5/h, r2.Sub(c.Jet(at + h)[order], c.Jet(at - h)[order])); Distance(c.Jet(at)[order+1], want) > 1e-5*(1+r2.Norm(want)) {
				t.Fatalf("curve %d has derivative %d of %v, want %v", i, order+1, c.Jet(at)[order+1], want)
			}
		}
		points, box, length := samples(c, 4000), NoBox, 0.0
		for i, q := range points {
			box, length = Cover(box, q), length+Distance(points[max(0, i-1)], q)
		}
		if got := c.Bounds(); Distance(got.Min, box.Min)+Distance(got.Max, box.Max) > 1e-4 || math.Abs(c.Length()-length) > 1e-4 {
			t.Fatalf("curve %d has bounds %v and length %g, want %v and %g", i, got, c.Length(), box, length)
		}
		if q, _ := Closest(points, p); Gap(c, p) > Distance(p, q)+1e-12 || Gap(c, p) < Distance(p, q)-3e-3 {
			t.Fatalf("curve %d is %g from %v, want %g", i, Gap(c, p), p, Distance(p, q))
		}
		if got := c.Param(c.At(at)); math.Abs(got-at) > 1e-9 {
			t.Fatalf("curve %d finds the parameter %g for %g", i, got, at)
		}
		for _, b := range c.Cubics(1e-5) {
			if gap := Gap(c, b.at(r.Float64())); gap > 1e-5 {
				t.Fatalf("a cubic strays %g from curve %d", gap, i)
			}
		}
	}
}

func TestPullIsTheGradientOfTheJet(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 300 {
		b, points := randomBasis(r)
		at, times := r.Float64(), Jet{randomPoint(r), randomPoint(r), randomPoint(r)}
		product := func() (sum float64) {
			for order, v := range b.Spline(points).Jet(at) {
				sum += r2.Dot(v, times[order])
			}
			return sum
		}
		byControl, byPoint := make([]r2.Vec, b.Controls()), make([]r2.Vec, len(points))
		b.Pull(byControl, at, times)
		b.Gather(byPoint, byControl)
		for j := range points {
			before, move := product(), randomPoint(r)
			if points[j] = r2.Add(points[j], move); math.Abs(product()-before-r2.Dot(byPoint[j], move)) > 1e-9 {
				t.Fatalf("basis %d has the wrong gradient by point %d", i, j)
			}
		}
	}
}

func TestBezierCurveIsBernsteinsPolynomial(t *testing.T) {
	c := ControlBasis(4, 3, nil, nil, false).Spline([]r2.Vec{{}, {X: 10, Y: 30}, {X: 50, Y: 30}, {X: 60}})
	if got, want := c.At(0.25), (r2.Vec{X: (27*10 + 9*50 + 60) / 64.0, Y: 36 * 30 / 64.0}); Distance(got, want) > 1e-13 {
		t.Errorf("it is at %v, want %v", got, want)
	}
}

func TestRationalSplineIsAnExactCircle(t *testing.T) {
	c := ControlBasis(3, 2, nil, []float64{1, math.Sqrt2 / 2, 1}, false).Spline([]r2.Vec{{X: 1}, {X: 1, Y: 1}, {Y: 1}})
	if math.Abs(c.Length()-Turn/4) > 1e-13 || math.Abs(Curvature(c, 0.3)-1) > 1e-13 {
		t.Errorf("its length is %g and its curvature %g", c.Length(), Curvature(c, 0.3))
	}
}

func TestFitPassesItsPointsWithContinuousCurvature(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 400 {
		b, points := randomBasis(r)
		if b.fit == nil {
			continue
		}
		c, params := b.Spline(points), b.Knots()
		for j, at := range params {
			if Distance(c.At(at), points[j%len(b.fit.pivots)]) > 1e-12 {
				t.Fatalf("spline %d misses point %d", i, j)
			}
			if before, after := c.Jet(at - 1e-12)[2], c.Jet(at + 1e-12)[2]; Distance(before, after) > 1e-6 {
				t.Fatalf("spline %d bends by %v and then %v at point %d", i, before, after, j)
			}
		}
	}
	// With both handles, two points give their Bézier curve.
	a, b, c, d := r2.Vec{}, r2.Vec{X: 1, Y: 2}, r2.Vec{X: 3, Y: 2}, r2.Vec{X: 5}
	if got := FitBasis(2, nil, false, [2]Ending{Handled, Handled}).Spline([]r2.Vec{a, d, b, c}).At(0.3); Distance(got, Cubic{a, b, c, d}.at(0.3)) > 1e-13 {
		t.Errorf("a handled span is at %v", got)
	}
}

func TestNURBSIsTheSameCurve(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for i := range 500 {
		c, isSpline := randomSmooth(r).(Spline)
		if !isSpline {
			continue
		}
		n := c.NURBS()
		finer, _ := n.Insert(r.Float64())
		for _, n := range []NURBS{n, finer} {
			b := ControlBasis(len(n.Control), n.Degree, n.Knots, n.Weights, false)
			if len(n.Knots) != len(n.Control)+n.Degree+1 || !slices.IsSorted(n.Knots) || !b.Clamped() {
				t.Fatalf("spline %d has the knots %v", i, n.Knots)
			}
			for j, p := range samples(b.Spline(n.Control), 20) {
				if Distance(p, c.At(float64(j)/20)) > 1e-9 {
					t.Fatalf("spline %d has moved", i)
				}
			}
		}
	}
}

func TestSmoothCurvesCrossWhereTheirPolygonsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 150 {
		a, b := randomSmooth(r), Curve(randomSmooth(r))
		if i%2 == 0 {
			b = specimen(r)(similarity{scale: 1}).Part(0, 1)
		}
		got, p, q, want := Intersect(a, b), samples(a, 300), samples(b, 300), 0
		for j := range len(p) - 1 {
			for k := range len(q) - 1 {
				if Meets(BoxOf(p[j], p[j+1]), BoxOf(q[k], q[k+1])) && len(Intersect(Join(p[j], p[j+1]), Join(q[k], q[k+1]))) > 0 {
					want++
				}
			}
		}
		if len(got) != want || slices.ContainsFunc(got, func(p r2.Vec) bool { return Gap(a, p)+Gap(b, p) > 1e-9 }) {
			t.Errorf("pair %d crosses at %v, want %d places", i, got, want)
		}
	}
}

func TestTouchingCurvesMeetOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for i := range 200 {
		c, at := randomSmooth(r), 0.05+0.9*r.Float64()
		p, heading := c.At(at), HeadingAt(c, at)
		outward := r2.Scale(-math.Copysign(1, Curvature(c, at)), Left(heading))
		center := Along(p, outward, 0.3-1e-10)
		for _, other := range []Curve{CircleAbout(center, 0.3), EllipseAbout(center, Along(center, heading, 0.5), 0.3)} {
			near := slices.DeleteFunc(Intersect(c, other), func(q r2.Vec) bool { return Distance(p, q) > 0.01 })
			if touch, _, _ := Touch(c, other); len(near) != 1 || Distance(touch, p) > 1e-6 {
				t.Errorf("curve %d touches %T at %v, want %v; curvature %g", i, other, near, p, Curvature(c, at))
			}
		}
		part := c.Part(0.4, 0.5)
		if got, loops := Intersect(c, part), len(Intersect(part, c.Part(0, 0.399)))+len(Intersect(part, c.Part(0.501, 1))); len(got) != loops {
			t.Errorf("curve %d meets a part of itself at %v", i, got)
		}
	}
}
