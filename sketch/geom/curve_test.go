package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

// opaque hides what a curve is from AsLine and AsCircle, as a new kind of curve would.
type opaque struct{ Curve }

// similarity is a change of scale and a displacement.
type similarity struct {
	scale, turn float64
	shift       r2.Vec
}

func (m similarity) point(p r2.Vec) r2.Vec {
	return Along(m.shift, r2.Rotate(p, m.turn, r2.Vec{}), m.scale)
}

func randomPoint(r *rand.Rand) r2.Vec { return r2.Vec{X: 4*r.Float64() - 2, Y: 4*r.Float64() - 2} }

// specimen returns a random curve of about unit size, as a function of where it is put.
func specimen(r *rand.Rand) func(similarity) Curve {
	kind, p, q := r.IntN(4), randomPoint(r), randomPoint(r)
	radius, from, sweep := 0.2+r.Float64(), Turn*r.Float64(), 0.1+6*r.Float64()
	return func(m similarity) Curve {
		segment, arc := Join(m.point(p), m.point(q)), Arc{m.point(p), m.scale * radius, from + m.turn, sweep}
		return [...]Curve{segment, segment.Whole(), arc, arc.Whole()}[kind]
	}
}

func eachCurve(check func(r *rand.Rand, c Curve)) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		check(r, specimen(r)(similarity{scale: 1}))
	}
}

func samples(c Curve, n int) (points []r2.Vec) {
	for i := range n + 1 {
		points = append(points, c.At(float64(i)/float64(n)))
	}
	return points
}

func TestDerivativesMatchDifferences(t *testing.T) {
	const h = 1e-4
	eachCurve(func(r *rand.Rand, c Curve) {
		at := r.Float64()
		before, here, after := c.At(at-h), c.At(at), c.At(at+h)
		first, second := c.Derivatives(at)
		if Distance(first, r2.Scale(0.5/h, r2.Sub(after, before))) > 1e-5 || Distance(second, r2.Scale(2/(h*h), r2.Sub(Middle(before, after), here))) > 1e-4 {
			t.Fatalf("%+v at %g has derivatives %v and %v", c, at, first, second)
		}
		turn := Angle(r2.Sub(here, before), r2.Sub(after, here)) / Distance(here, after)
		if Distance(Heading(c, here), r2.Unit(first)) > 1e-12 || math.Abs(Curvature(c, at)-turn) > 1e-4 {
			t.Fatalf("%+v at %g has the wrong heading or curvature", c, at)
		}
	})
}

func TestMeasuresMatchSamples(t *testing.T) {
	eachCurve(func(r *rand.Rand, c Curve) {
		p, points := randomPoint(r), samples(c, 2000)
		box, length, area := NoBox, 0.0, 0.0
		for i, q := range points {
			before := points[max(0, i-1)]
			box, length, area = Cover(box, q), length+Distance(before, q), area+r2.Cross(r2.Sub(before, points[0]), r2.Sub(q, points[0]))/2
		}
		if got := c.Bounds(); Distance(got.Min, box.Min)+Distance(got.Max, box.Max) > 1e-5 || math.Abs(c.Length()-length) > 1e-5 {
			t.Fatalf("%+v has bounds %v and length %g, want %v and %g", c, got, c.Length(), box, length)
		}
		if math.Abs(Bulge(c)-area) > 1e-4 || math.Abs(Bulge(opaque{c})-area) > 1e-4 {
			t.Fatalf("%+v bulges by %g, or %g as cubics, want %g", c, Bulge(c), Bulge(opaque{c}), area)
		}
		if q, _ := Closest(points, p); Gap(c, p) > Distance(p, q)+1e-12 || !c.Endless() && Gap(c, p) < Distance(p, q)-3e-3 {
			t.Fatalf("%+v is %g from %v, want %g", c, Gap(c, p), p, Distance(p, q))
		}
		from, to := Ordered(r.Float64(), r.Float64())
		for _, part := range []Curve{c.Part(from, to), PartBetween(c, c.At(from), c.At(to)), PartBetween(opaque{c}, c.At(from), c.At(to))} {
			if part.Endless() || Distance(part.At(0.25), c.At(from+(to-from)/4)) > 1e-9 {
				t.Fatalf("%+v from %g to %g is not %+v", c, from, to, part)
			}
		}
	})
}

func TestPathFollowsPositions(t *testing.T) {
	eachCurve(func(r *rand.Rand, c Curve) {
		tolerance, path := math.Pow(10, -1-5*r.Float64()), []r2.Vec{c.At(0)}
		for _, b := range c.Cubics(tolerance) {
			if Distance(b[0], path[len(path)-1]) > 1e-12 {
				t.Fatalf("the path of %+v has a gap", c)
			}
			path = b.Flatten(path, tolerance, Grown(c.Bounds(), 1))
		}
		for i, p := range path[1:] {
			if Gap(c, p) > tolerance || Gap(c, Middle(p, path[i])) > 2*tolerance {
				t.Fatalf("the path of %+v strays by more than %g at %v", c, tolerance, p)
			}
		}
		if Distance(path[len(path)-1], c.At(1)) > 1e-12 {
			t.Fatalf("the path of %+v ends early", c)
		}
	})
}

func sameSet(a, b []r2.Vec, within float64) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(p r2.Vec) bool { q, _ := Closest(b, p); return Distance(p, q) > within })
}

func TestScaleAndDisplacementChangeNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		m := similarity{scale: math.Pow(10, 18*r.Float64()-9), turn: Turn * r.Float64()}
		m.shift = r2.Scale(10*m.scale, randomPoint(r))
		first, second, p := specimen(r), specimen(r), randomPoint(r)
		a, b, moved := first(similarity{scale: 1}), second(similarity{scale: 1}), first(m)
		if math.Abs(moved.Param(m.point(p))-a.Param(p)) > 1e-8 || math.Abs(Leftward(moved, m.point(p))/m.scale-Leftward(a, p)) > 1e-9 ||
			Distance(moved.Nearest(m.point(p)), m.point(a.Nearest(p))) > 1e-9*m.scale || math.Abs(moved.Length()/m.scale-a.Length()) > 1e-9 {
			t.Fatalf("%+v measures otherwise under %+v", a, m)
		}
		want := Intersect(a, b)
		for i, q := range want {
			want[i] = m.point(q)
		}
		if got := Intersect(moved, second(m)); !sameSet(got, want, 1e-6*m.scale) {
			t.Fatalf("%+v and %+v under %+v meet at %v, want %v", a, b, m, got, want)
		}
	}
}

func TestSearchAgreesWithClosedForms(t *testing.T) {
	eachCurve(func(r *rand.Rand, c Curve) {
		if Straight(c) {
			c = c.Part(0, 1) // only lines are infinite, and they need no search
		}
		other, p := specimen(r)(similarity{scale: 1}), c.At(r.Float64())
		if r.IntN(3) == 0 {
			other = through(r, p, r2.Scale(-1, Heading(c, p)), 1)
		}
		if got, want := Intersect(other, opaque{c}), Intersect(c, other); !sameSet(got, want, 1e-7) {
			t.Fatalf("%+v and %+v meet at %v, want %v", c, other, got, want)
		}
		if got := Intersect(opaque{c}, c.Part(0.2, 0.7)); len(got) > 0 {
			t.Fatalf("%+v meets a part of itself at %v", c, got)
		}
	})
}

func TestEndsThatMeetMakeAFullTurn(t *testing.T) {
	for angle, full := range map[float64]bool{0: true, 0.9 * Rounding: true, -0.9 * Rounding: true, 2 * Rounding: false, -2 * Rounding: false} {
		if arc := ArcAbout(r2.Vec{}, Polar(1), Polar(1+angle)); arc.Full() != full || arc.Sweep <= 0 || arc.Sweep > Turn {
			t.Errorf("ends %g apart give %+v", angle, arc)
		}
	}
}
