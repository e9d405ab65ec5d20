package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
	"strut/sketch/geom"
)

// solutionsOf lists at most so many figures, checking that each meets every constraint and that the first is the plan's own.
func solutionsOf(t testing.TB, p *engine.Plan, most int) (figures []*engine.Solution, complete bool) {
	t.Helper()
	list := p.Solutions()
	for len(figures) < most {
		next := need(list.Next(t.Context()))
		if next == nil {
			if figures[0].Figure != p.Figure || figures[0].Distance != 0 {
				t.Error("the first figure is not the drawn one")
			}
			return figures, list.Complete()
		}
		if r := verdictOn(t, next.Figure); r.Status != engine.Solved || farthestMove(next.Figure, r.Figure) > 1e-4*max(1, next.Figure.Size()) {
			t.Errorf("figure %d is no solution: %s", len(figures), verdictText(r))
		}
		figures = append(figures, next)
	}
	return figures, false
}

// congruent reports whether a displacement takes one figure to the other.
func congruent(a, b *sketch.Sketch) bool {
	points, tolerance := ofShape(a, sketch.Point), 1e-5*max(a.Size(), b.Size())
	offset := func(s *sketch.Sketch, p sketch.Ref) r2.Vec { return r2.Sub(s.At(p), s.At(points[0])) }
	far := slices.MaxFunc(points, func(p, q sketch.Ref) int { return int(math.Copysign(1, r2.Norm(offset(a, p))-r2.Norm(offset(a, q)))) })
	turn := math.Atan2(r2.Cross(offset(a, far), offset(b, far)), r2.Dot(offset(a, far), offset(b, far)))
	return !slices.ContainsFunc(points, func(p sketch.Ref) bool {
		return r2.Norm(r2.Sub(r2.Rotate(offset(a, p), turn, r2.Vec{}), offset(b, p))) > tolerance
	}) && !slices.ContainsFunc(ofShape(a, sketch.Circle), func(c sketch.Ref) bool { return math.Abs(a.Scalar(c)-b.Scalar(c)) > tolerance })
}

func wantDistinctAndNearestFirst(t *testing.T, figures []*engine.Solution) {
	t.Helper()
	for i, f := range figures {
		if i > 0 && f.Distance < figures[i-1].Distance*(1-1e-6) {
			t.Errorf("figure %d is nearer than the one before it", i)
		}
		if j := slices.IndexFunc(figures[:i], func(g *engine.Solution) bool { return congruent(f.Figure, g.Figure) }); j >= 0 {
			t.Errorf("figure %d is figure %d displaced", i, j)
		}
	}
}

func TestKnownNumbersOfFigures(t *testing.T) {
	for name, want := range map[string]struct {
		count    int
		complete bool
	}{"k33": {4, false}, "two-triangles-fit": {2, true}, "parallelogram-rule": {4, true}, "grazing": {1, true}, "wall": {4, true}} {
		figures, complete := solutionsOf(t, planOf(t, catalogue.Case(t, name)), 100)
		if wantDistinctAndNearestFirst(t, figures); len(figures) != want.count || complete != want.complete {
			t.Errorf("%s: %d figures, complete %v; want %+v", name, len(figures), complete, want)
		}
	}
}

// triangleStrip joins each of n points to the two before it. With no unevenness the triangles are congruent, and fold onto each other.
func triangleStrip(n int, uneven float64, grounded bool) *sketch.Sketch {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	return after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		var points []sketch.Ref
		for i := range n {
			p := d.AddPoint(r2.Vec{X: 5*float64(i) + uneven*random.Float64(), Y: math.Sqrt(75)*float64(i%2) + uneven*random.Float64()})
			for _, q := range points[max(0, i-2):] {
				line := d.AddLine(q, p)
				d.Dimension(sketch.Length, d.Length(line), line)
			}
			points = append(points, p)
		}
		if grounded {
			d.Relate(sketch.Fix, points[0])
			d.Dimension(sketch.DistanceY, d.At(points[1]).Y-d.At(points[0]).Y, points[0], points[1])
		}
	})
}

func TestAStripHasAPowerOfTwoFigures(t *testing.T) {
	for n := 3; n <= 9; n++ {
		for _, s := range []*sketch.Sketch{triangleStrip(n, 0, false), triangleStrip(n, 2, false), triangleStrip(n, 2, true)} {
			figures, complete := solutionsOf(t, planOf(t, s), 1000)
			if wantDistinctAndNearestFirst(t, figures); len(figures) != 1<<(n-2) || !complete {
				t.Errorf("%d points: %d figures, complete %v", n, len(figures), complete)
			}
		}
	}
}

func TestALongStripFoldsAtItsEndsFirst(t *testing.T) {
	figures, _ := solutionsOf(t, planOf(t, triangleStrip(200, 2, false)), 10)
	if wantDistinctAndNearestFirst(t, figures); len(figures) != 10 || figures[9].Distance > 4 {
		t.Errorf("%d figures, the last %g away", len(figures), figures[len(figures)-1].Distance)
	}
}

func TestSolutionsResumeAfterACancel(t *testing.T) {
	list := planOf(t, triangleStrip(8, 2, false)).Solutions()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for count := 0; ; count++ {
		if _, err := list.Next(cancelled); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v", err)
		}
		if need(list.Next(t.Context())) == nil {
			if count != 64 {
				t.Errorf("%d figures, want 64", count)
			}
			return
		}
	}
}

func TestOtherPosition(t *testing.T) {
	fit := planOf(t, catalogue.Case(t, "two-triangles-fit"))
	wantAt(t, need(fit.OtherPosition(t.Context(), fit.Figure.Ref("C"))).Figure, "C", 50*math.Cos(math.Pi/6)-math.Sqrt(275), 0, 1e-9)
	for _, id := range []sketch.ID{"A", "origin"} {
		if other := need(fit.OtherPosition(t.Context(), fit.Figure.Ref(id))); other != nil {
			t.Errorf("%s has another position, %g away", id, other.Distance)
		}
	}
	if _, err := fit.OtherPosition(t.Context(), fit.Figure.Ref("AB")); err == nil {
		t.Error("a line has another position")
	}
	strip := planOf(t, triangleStrip(60, 2, false))
	points := ofShape(strip.Figure, sketch.Point)
	for i, wantMoved := range map[int]int{0: 1, 59: 1, 57: 3, 30: 31} {
		other := need(strip.OtherPosition(t.Context(), points[i]))
		if moved := sketch.Diff(strip.Figure, other.Figure).Moved; len(moved) > wantMoved || !slices.Contains(moved, points[i]) {
			t.Errorf("point %d: %d points move, want it among %d at most", i, len(moved), wantMoved)
		}
	}
}

// planSeeds is the number of random sketches for each kind of constraint.
const planSeeds = 2

// tangle draws a few curves at random and constrains them, with the given kind among others, until at most so many DOF are left.
func tangle(t testing.TB, random *rand.Rand, kind sketch.Kind, dof int) *sketch.Sketch {
	s := after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		var points []sketch.Ref
		for range 4 + random.IntN(2) {
			points = append(points, d.AddPoint(r2.Vec{X: 100 * random.Float64(), Y: 100 * random.Float64()}))
		}
		for i, p := range points {
			d.AddLine(p, points[(i+1)%len(points)])
		}
		d.AddCircle(points[0], 5+20*random.Float64())
		d.AddArc(points[2], points[3], d.AddPoint(r2.Rotate(d.At(points[3]), 1+3*random.Float64(), d.At(points[2]))))
		arc := func(center sketch.Ref) {
			e := geom.EllipseAbout(d.At(center), geom.Along(d.At(center), geom.Polar(6*random.Float64()), 25), 10+10*random.Float64())
			d.SetScalar(d.Add(sketch.Entity{Shape: sketch.Ellipse, Center: center, Major: d.AddPoint(e.At(0)), Start: d.AddPoint(e.At(0.1)), End: d.AddPoint(e.At(0.4))}), e.Minor)
		}
		switch kind {
		case sketch.EqualMinor, sketch.EqualEnds:
			arc(points[0])
			fallthrough
		case sketch.MinorRadius, sketch.MajorRadius:
			arc(points[1])
		case sketch.Curvature:
			d.AddSpline(sketch.Net{Points: []sketch.Ref{points[1], d.AddPoint(r2.Vec{X: 110, Y: 30}), d.AddPoint(r2.Vec{X: 130, Y: 60}), d.AddPoint(r2.Vec{X: 120, Y: 90})}})
		}
		d.Add(sketch.Entity{ID: "v", Shape: sketch.Variable, Unknown: true, Value: sketch.Number(2)})
	})
	r, floating := verdictOn(t, s), random.IntN(2) == 0
	for try := 0; try < 80 && r.DOF > dof; try++ {
		c, ok := randomConstraint(random, r.Figure, kind, floating && kind == 0)
		if !ok {
			continue
		}
		next := verdictOn(t, after(r.Figure, func(d *sketch.Draft) { d.Constrain(c) }))
		if size := next.Figure.Size(); next.Status == engine.Solved && next.Special == engine.Ordinary && size < 1000 && shortest(next.Figure) > size/100 && !collapsed(next.Figure) && math.Abs(next.Figure.Scalar(s.Ref("v"))) > 0.1 {
			r, kind = next, 0
		}
	}
	return r.Figure
}

// randomConstraint makes one of a kind, or of any if that is zero; a dimension has the value that it measures.
func randomConstraint(random *rand.Rand, s *sketch.Sketch, kind sketch.Kind, floating bool) (sketch.Constraint, bool) {
	if kinds := sketch.Kinds(); kind == 0 {
		kind = kinds[random.IntN(len(kinds))]
	}
	if grounded := []sketch.Kind{sketch.Fix, sketch.Horizontal, sketch.Vertical, sketch.DistanceX, sketch.DistanceY}; floating && slices.Contains(grounded, kind) {
		return sketch.Constraint{}, false
	} else if kind == sketch.Equation {
		return sketch.Constraint{Kind: kind, Value: need(sketch.ParseEquation(fmt.Sprintf("v^2 = %g", s.Scalar(s.Ref("v"))*s.Scalar(s.Ref("v")))))}, true
	}
	first := 1
	if floating {
		first = int(sketch.YAxis) + 1
	}
	for range 300 {
		var on []sketch.Ref
		for _, i := range random.Perm(s.RefLimit() - first)[:1+random.IntN(4)] {
			on = append(on, sketch.Ref(first+i))
		}
		c, fits := sketch.Constraint{Kind: kind}, false
		if c.On, fits = s.Fit(kind, on); !fits {
			continue
		}
		if value := s.Measure(c); kind.IsDimension() && random.IntN(6) == 0 {
			c.Value = need(sketch.ParseValue(fmt.Sprintf("%.12f*v", value/s.Scalar(s.Ref("v")))))
		} else if kind.IsDimension() {
			c.Value = sketch.Number(value)
		}
		d := s.Edit()
		d.Constrain(c)
		if _, err := d.Done(); err == nil && (!kind.IsDimension() || math.Abs(s.Measure(c)) > 1e-3) {
			return c, true
		}
	}
	return sketch.Constraint{}, false
}

func TestEveryKindOfConstraintIsPlanned(t *testing.T) {
	for _, kind := range sketch.Kinds() {
		if kind != sketch.Equation && sketch.New(sketch.Millimetre).Operands(kind) == "nothing" {
			continue // it is for space frames only
		}
		t.Run(kind.String(), func(t *testing.T) {
			met := false
			for seed := range uint64(planSeeds) {
				t.Run(fmt.Sprint(seed), func(t *testing.T) {
					s := tangle(t, rand.New(rand.NewPCG(seed, uint64(kind))), kind, int(seed%3)*3)
					met = met || s.Constraint(1).Kind == kind
					wantSoundPlan(t, planOf(t, s))
				})
			}
			if !met {
				t.Error("no sketch had this kind")
			}
		})
	}
}

// collapsed reports whether a curve has no size, or an arc's ends meet.
func collapsed(s *sketch.Sketch) bool {
	return shortest(s) < 1e-4*s.Size() || slices.ContainsFunc(ofShape(s, sketch.Arc), func(arc sketch.Ref) bool { return r2.Norm(r2.Sub(s.Ends(arc))) < 1e-4*s.Size() })
}

// The solver, started anywhere, must never reach a figure that a complete list lacks.
func TestACompleteListHasEveryFigureThatTheSolverReaches(t *testing.T) {
	compared := 0
	compare := func(t *testing.T, s *sketch.Sketch, random *rand.Rand) {
		p := planOf(t, s)
		if len(p.Given) > 0 || !p.Exact() {
			return
		}
		figures, complete := solutionsOf(t, p, 130)
		for try := 0; complete && try < 12; try++ {
			r := verdictOn(t, after(s, func(d *sketch.Draft) {
				for _, point := range ofShape(s, sketch.Point) {
					d.Move(point, r2.Add(s.At(point), r2.Scale(s.Size()/3, r2.Vec{X: random.NormFloat64(), Y: random.NormFloat64()})))
				}
			}))
			if r.Status != engine.Solved || r.Special != engine.Ordinary || collapsed(r.Figure) {
				continue
			}
			if compared++; !slices.ContainsFunc(figures, func(f *engine.Solution) bool { return congruent(f.Figure, r.Figure) }) {
				t.Fatalf("a figure is missing from the %d of\n%s", len(figures), planText(p))
			}
		}
	}
	for seed := range uint64(10 * planSeeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 99))
			compare(t, tangle(t, random, 0, 0), random)
		})
	}
	t.Run("corpus", func(t *testing.T) {
		eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) { compare(t, known.Sketch, rand.New(rand.NewPCG(1, 99))) })
	})
	if compared < 20 {
		t.Errorf("only %d figures were compared", compared)
	}
}

// BenchmarkFirstSolutions plans a strip of triangles and finds its first ten figures.
func BenchmarkFirstSolutions(b *testing.B) {
	for _, n := range []int{200, 2000} {
		b.Run(fmt.Sprint("strip-", n), func(b *testing.B) {
			r := verdictOn(b, triangleStrip(n, 2, false))
			b.ReportAllocs()
			for b.Loop() {
				list := need(r.Plan(b.Context())).Solutions()
				for range 10 {
					if need(list.Next(b.Context())) == nil {
						b.Fatal("too few figures")
					}
				}
			}
		})
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, name := range []string{"lever", "parallelogram-rule", "two-k33"} {
		b.Run(name, func(b *testing.B) {
			r := verdictOn(b, catalogue.Case(b, name))
			for b.Loop() {
				need(r.Plan(b.Context()))
			}
		})
	}
}
