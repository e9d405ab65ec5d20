package editor

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/assets"
	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/export"
)

// These tests take every shape and every kind of constraint, as the tables of package sketch
// list them, through everything that consumes one. They know no shape or kind by name.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func changed(s *sketch.Sketch, edit func(d *sketch.Draft)) *sketch.Sketch {
	d := s.Edit()
	edit(d)
	return must(d.Done())
}

// addShape adds an entity on points of its own, at random places.
func addShape(d *sketch.Draft, shape sketch.Shape, random *rand.Rand) sketch.Ref {
	place := func(sketch.Ref) sketch.Ref {
		return d.AddPoint3(r3.Vec{X: 20 + 60*random.Float64(), Y: 20 + 60*random.Float64(), Z: 60 * random.Float64()})
	}
	if shape == sketch.Point {
		return place(0)
	}
	e := sketch.Entity{Shape: shape}
	if shape.HasNet() {
		e.Net = &sketch.Net{Points: make([]sketch.Ref, 3), Through: shape.IsCurve()}
	} else if shape.MayEnd() && random.IntN(2) == 0 {
		e.Start, e.End = sketch.Origin, sketch.Origin
	}
	r := d.Add(e.WithPoints(place))
	if shape.Scalar() != "" {
		d.SetScalar(r, 5+10*random.Float64())
	}
	return r
}

func lastOf(s *sketch.Sketch, shape sketch.Shape) (last sketch.Ref) {
	for r, e := range s.Entities() {
		if e.Shape == shape {
			last = r
		}
	}
	return last
}

func wantSameSize(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*math.Abs(want)) {
		t.Errorf("%s: %g, want %g", what, got, want)
	}
}

func exported(t *testing.T, s *sketch.Sketch, extension string) []byte {
	path := filepath.Join(t.TempDir(), "part"+extension)
	if err := export.File(t.Context(), path, s, export.Options{Dimensions: true}); err != nil {
		t.Fatal(err)
	}
	return must(os.ReadFile(path))
}

func wantSaved(t *testing.T, s *sketch.Sketch) {
	back := must(files.Decode("part.strut", files.Encode(s))).Sketch
	if back.RefLimit() != s.RefLimit() || back.ConstraintCount() != s.ConstraintCount() || !bytes.Equal(files.Encode(back), files.Encode(s)) {
		t.Errorf("it is saved as\n%s\nand comes back as\n%s", files.Encode(s), files.Encode(back))
	}
}

// wantPlanned checks that the plan places everything and needs no more given than is free.
func wantPlanned(t *testing.T, r *engine.Report) {
	p := must(r.Plan(t.Context()))
	if len(p.Given) > r.DOF {
		t.Errorf("with %d DOF the plan is given %q", r.DOF, p.Given)
	}
	for ref, e := range r.Figure.Entities() {
		if !slices.ContainsFunc(p.Steps, func(s engine.Step) bool { return slices.Contains(s.Places, ref) }) {
			t.Errorf("no step places %s", e.ID)
		}
	}
}

func pasted(t *testing.T, s *sketch.Sketch) *sketch.Sketch {
	u := sit(t, s)
	u.run(SelectAll)
	u.run(Copy)
	u.run(Paste)
	u.clickAt(r2.Vec{X: 15, Y: 15})
	return u.Sketch()
}

func wantDocumented(t *testing.T, name string) {
	if !strings.Contains(string(must(os.ReadFile("../../../docs/format.md"))), "`"+name+"`") {
		t.Errorf("docs/format.md does not define `%s`", name)
	}
}

func TestEveryShapeServesEveryConsumer(t *testing.T) {
	for _, shape := range sketch.Shapes() {
		if shape.IsCurve() {
			t.Run(shape.String(), func(t *testing.T) { testShape(t, shape) })
		}
	}
}

func testShape(t *testing.T, shape sketch.Shape) {
	var ref sketch.Ref
	rough := changed(sketch.New(sketch.Millimetre), func(d *sketch.Draft) { ref = addShape(d, shape, rand.New(rand.NewPCG(1, 1))) })
	r := must(engine.Check(t.Context(), rough))
	s, curve := r.Figure, r.Figure.Curve(ref)
	if curve == nil || !(curve.Length() > 0) {
		t.Fatal("it has no curve")
	}
	length, onCurve := curve.Length(), curve.At(0.37)
	t.Run("file", func(t *testing.T) {
		wantSaved(t, s)
		wantDocumented(t, shape.String()+"s")
	})
	t.Run("unit", func(t *testing.T) {
		wantSameSize(t, "the length in centimetres", must(s.Convert(sketch.Centimetre)).Length(ref), length/10)
	})
	t.Run("removal", func(t *testing.T) {
		for point := range s.Entity(ref).Points() {
			if changed(s, func(d *sketch.Draft) { d.Remove(point) }).Count(shape) > 0 {
				t.Errorf("it outlives %s", s.Entity(point).ID)
			}
		}
	})
	t.Run("engine", func(t *testing.T) {
		details := must(r.Explain(t.Context()))
		if r.Status != engine.Solved || r.Excess != 0 || len(details.Pieces) != 1 || len(details.Motions) != r.DOF || !r.Movable(ref) {
			t.Errorf("%s with %d DOF, %d motions and %d pieces", r.Status, r.DOF, len(details.Motions), len(details.Pieces))
		}
		if complete := must(engine.Check(t.Context(), must(r.Complete(t.Context())))); complete.DOF != 0 {
			t.Errorf("fully constrained, it has %d DOF", complete.DOF)
		}
		wantPlanned(t, r)
	})
	t.Run("pick and drag", func(t *testing.T) {
		u := sit(t, s)
		u.paint()
		if u.click(onCurve.X, onCurve.Y); !slices.Equal(u.selected.Entities, []sketch.Ref{ref}) {
			t.Errorf("a click on it selects %v", u.selected.Entities)
		}
		to := r2.Add(onCurve, r2.Vec{X: 1, Y: 2})
		u.mods = Ctrl // no snapping
		if u.drag(onCurve.X, onCurve.Y, to.X, to.Y); r2.Norm(r2.Sub(u.Sketch().Curve(ref).Nearest(to), to)) > 0.01 {
			t.Error("it does not follow a drag")
		}
	})
	t.Run("paste", func(t *testing.T) {
		if copied := pasted(t, s); copied.Count(shape) != 2 {
			t.Errorf("there are %d after a paste", copied.Count(shape))
		} else {
			wantSameSize(t, "the length of the copy", copied.Length(lastOf(copied, shape)), length)
		}
	})
	t.Run("export", func(t *testing.T) {
		if back := must(files.Decode("part.dxf", exported(t, s, ".dxf"))).Sketch; back.Count(shape) != 1 {
			t.Errorf("%d come back from a DXF", back.Count(shape))
		} else {
			wantSameSize(t, "the length in a DXF", back.Length(lastOf(back, shape)), length)
		}
		// A frame keeps the sheet the same with and without the curve.
		framed := changed(s, func(d *sketch.Draft) { d.AddCircle(sketch.Origin, 500) })
		bare := changed(framed, func(d *sketch.Draft) { d.Remove(slices.Collect(s.Entity(ref).Points())...) })
		for _, extension := range []string{".svg", ".pdf", ".png"} {
			if len(exported(t, framed, extension)) <= len(exported(t, bare, extension)) {
				t.Errorf("it adds nothing to a %s", extension)
			}
		}
	})
}

// sampleOf returns a solved sketch that has one constraint of a kind, and its DOF without that.
func sampleOf(t *testing.T, kind sketch.Kind) (r *engine.Report, freeDOF int) {
	empty, shapes := sketch.New(sketch.Millimetre), slices.DeleteFunc(sketch.Shapes(), func(s sketch.Shape) bool { return s == sketch.Variable || s == sketch.Plane })
	if !empty.Applies(kind) {
		empty, shapes = sketch.NewSpace(sketch.Millimetre), []sketch.Shape{sketch.Point, sketch.Line}
	}
	random := rand.New(rand.NewPCG(uint64(kind), 1))
	for range 20000 {
		c := sketch.Constraint{Kind: kind}
		rough := changed(empty, func(d *sketch.Draft) {
			for range 1 + random.IntN(4) {
				c.On = append(c.On, addShape(d, shapes[random.IntN(len(shapes))], random))
			}
		})
		var fits bool
		if c.On, fits = rough.Fit(kind, c.On); !fits {
			continue
		}
		free := must(engine.Check(t.Context(), rough))
		if kind.IsDimension() {
			c.Value = sketch.Number(1.1 * free.Figure.Measure(c))
		}
		return must(engine.Check(t.Context(), changed(free.Figure, func(d *sketch.Draft) { d.Constrain(c) }))), free.DOF
	}
	t.Fatal("no entities fit it")
	return nil, 0
}

func TestEveryKindServesEveryConsumer(t *testing.T) {
	for _, kind := range sketch.Kinds() {
		if kind != sketch.Equation {
			t.Run(kind.String(), func(t *testing.T) { testKind(t, kind) })
		}
	}
}

func testKind(t *testing.T, kind sketch.Kind) {
	const key = sketch.Key(1)
	r, freeDOF := sampleOf(t, kind)
	s, c := r.Figure, r.Figure.Constraint(key)
	t.Run("words", func(t *testing.T) {
		if kind.Noun() == "" || sketch.KindNamed(kind.String()) != kind || assets.Icon(kind.String()) == nil {
			t.Error("it lacks a noun, a name of its own or an icon")
		}
		wantDocumented(t, kind.String())
	})
	t.Run("file", func(t *testing.T) { wantSaved(t, s) })
	t.Run("engine", func(t *testing.T) {
		if r.Status != engine.Solved || r.Excess != 0 || r.DOF >= freeDOF {
			t.Fatalf("%s with %d DOF of %d, and %d in excess", r.Status, r.DOF, freeDOF, r.Excess)
		}
		if kind.IsDimension() {
			wantSameSize(t, "its measure", s.Measure(c), c.Value.Number)
		}
		c.ID = ""
		twice := must(must(engine.Check(t.Context(), changed(s, func(d *sketch.Draft) { d.Constrain(c) }))).Explain(t.Context()))
		if len(twice.Problems) != 1 || twice.Problems[0].Kind != engine.Redundant || len(twice.Problems[0].Repairs) == 0 {
			t.Errorf("given twice, it has the problems %v", twice.Problems)
		}
	})
	t.Run("unit", func(t *testing.T) {
		converted := must(s.Convert(sketch.Inch))
		wantSameSize(t, "the size, solved in inches", must(engine.Check(t.Context(), converted)).Figure.Size(), converted.Size())
	})
	t.Run("plan", func(t *testing.T) {
		if s.Space() == 2 {
			// Fully constrained, nothing is given, so a plan that ignored the constraint would have to hold something.
			wantPlanned(t, must(engine.Check(t.Context(), must(r.Complete(t.Context())))))
		}
	})
	t.Run("canvas", func(t *testing.T) {
		u := sit(t, s)
		u.selected.Constraints = []sketch.Key{key}
		drawn := u.paint()
		if box, found := drawn.Label(key); !found || drawn.Pick(box.Center()) != key || kind.IsRelation() && len(kind.Symbol()) == 0 {
			t.Error("it is not drawn where it can be picked")
		}
	})
	t.Run("command", func(t *testing.T) {
		if kind.Command().Title == "" {
			return
		}
		u := sit(t, changed(s, func(d *sketch.Draft) { d.Unconstrain(key) }))
		u.selected.Entities = c.On
		if u.run(ID(kind.String())); kind.IsDimension() {
			u.hover(0, 0)
			u.keys(sketch.FormatNumber(math.Abs(c.Value.Number)) + "\n")
		}
		if u.Sketch().ConstraintCount() == 0 || u.Sketch().Constraint(sketch.Key(u.Sketch().KeyLimit()-1)).Kind != kind {
			t.Errorf("its command gives %s", u.listing())
		}
	})
	t.Run("paste", func(t *testing.T) {
		if copied := pasted(t, s); copied.ConstraintCount() < 2 && c.At == nil { // a copy is not fixed where its original is
			t.Error("a paste drops it")
		}
	})
}
