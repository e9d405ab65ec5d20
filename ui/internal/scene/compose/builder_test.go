package compose

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

func TestDiagnosisHasColourAndASecondCue(t *testing.T) {
	r := check(t, example(t, "repair"))
	s, theme := r.Figure, scene.Light()
	in := fitted(s)
	in.Report = r
	list := build(in)
	base, arm := strokeOf(t, list, s.Ref("AB")), strokeOf(t, list, s.Ref("arm"))
	if base.Color != theme.Ink || arm.Color != theme.Movable || arm.Width >= base.Width {
		t.Errorf("the base is %v and the loose arm %v", base, arm)
	}
	if got := texts(list, display.LayerDimensions); !slices.Contains(got, "75 (is 70)") {
		t.Errorf("the unmet length is not marked: %q", got)
	}
	if warnings := items(list, display.LayerDimensions, display.FormSymbol); len(warnings) != 3 {
		t.Errorf("%d lengths carry a warning, want 3", len(warnings))
	}
	if !slices.ContainsFunc(items(list, display.LayerSymbols, display.FormSymbol), func(it display.Item) bool {
		return it.Symbol == display.Symbol(sketch.Perpendicular) && it.Color == theme.Redundant
	}) {
		t.Error("the redundant right angle is not amber")
	}
}

func TestReportShowsOnlyOnItsOwnSketch(t *testing.T) {
	r := check(t, example(t, "repair"))
	s := r.Figure
	arm := s.Ref("arm")
	var b Builder
	for _, test := range []struct {
		name   string
		change func(*sketch.Draft)
		shown  bool
	}{
		{"pose", func(d *sketch.Draft) { d.Move(s.Ref("G"), vec(105, 25)) }, true},
		{"new constraint", func(d *sketch.Draft) { d.Relate(sketch.Horizontal, arm) }, false},
		{"label dragged", func(d *sketch.Draft) {
			c := d.Constraint(d.Key("d8"))
			c.Label = new(vec(0, 9))
			d.SetConstraint(d.Key("d8"), c)
		}, true},
		{"new value", func(d *sketch.Draft) { d.SetValue("d8", sketch.Number(20)) }, false},
		{"new point", func(d *sketch.Draft) { d.AddPoint(vec(1, 1)) }, false},
	} {
		in := fitted(edit(t, s, test.change))
		in.Report = r
		if shown := strokeOf(t, b.Build(in), arm).Color == scene.Light().Movable; shown != test.shown {
			t.Errorf("%s: the report is shown: %v", test.name, shown)
		}
	}
}

func TestHoveredRelationLightsAndNamesItsOperands(t *testing.T) {
	var k sketch.Key
	in := fitted(draft(t, func(d *sketch.Draft) {
		_, lines := chain(d, false, 0, 0, 10, 0, 10, 10, 0, 10)
		k = d.Relate(sketch.Parallel, lines[0], lines[2])
	}))
	in.Hovered.Constraints = []sketch.Key{k}
	list := build(in)
	halos := slices.DeleteFunc(items(list, display.LayerBackdrop, display.FormLine), func(it display.Item) bool { return it.Width != glowWidth })
	if names := strings.Join(texts(list, display.LayerNames), " "); len(halos) != 2 || names != "p1 p2 p3 p4 l1 l3" {
		t.Errorf("%d halos, and names %q", len(halos), names)
	}
}

func TestReplayHidesAndDims(t *testing.T) {
	s := example(t, "four-bar")
	in := fitted(s)
	in.Overlay = scene.Overlay{Hidden: []sketch.Ref{s.Ref("crank")}, Dimmed: []sketch.Ref{s.Ref("rocker")}}
	list := build(in)
	if slices.ContainsFunc(list.Items, func(it display.Item) bool { return it.Entity == s.Ref("crank") }) || slices.Contains(texts(list, display.LayerDimensions), "25") {
		t.Error("the hidden crank or its length is drawn")
	}
	if strokeOf(t, list, s.Ref("rocker")).Color.R <= strokeOf(t, list, s.Ref("coupler")).Color.R {
		t.Error("the dimmed rocker is not paler")
	}
	if !strokeOf(t, list, s.Ref("ground")).Dashed {
		t.Error("construction geometry is not dashed")
	}
}

func TestGhostShowsOnlyWhatMoves(t *testing.T) {
	s := example(t, "four-bar")
	in := fitted(s)
	in.Ghost = edit(t, s, func(d *sketch.Draft) { d.Move(s.Ref("P"), vec(30, 60)) })
	if lines := items(build(in), display.LayerOverlay, display.FormLine); len(lines) != 2 {
		t.Errorf("the ghost has %d lines, want the 2 at P", len(lines))
	}
}

func TestNearBarsAreHeavierAndInFront(t *testing.T) {
	s := example(t, "octahedron")
	bars := slices.DeleteFunc(items(build(fitted(s)), display.LayerGeometry, display.FormLine), func(it display.Item) bool { return it.Entity == 0 })
	rising := slices.IsSortedFunc(bars, func(a, b display.Item) int { return int(math.Round(1000 * (a.Width - b.Width))) })
	if len(bars) != 12 || !rising || bars[11].Width < 1.3*bars[0].Width {
		t.Errorf("bars from back to front: %v", bars)
	}
}

// wildSketch draws on a few coordinates, so that zero lengths and shared centres are common.
func wildSketch(t *rapid.T) *sketch.Sketch {
	d := rapid.SampledFrom([]*sketch.Sketch{sketch.New(sketch.Inch), sketch.New(sketch.Metre), sketch.NewSpace(sketch.Foot)}).Draw(t, "empty").Edit()
	coordinate := rapid.SampledFrom([]float64{0, 0, 1, 1, -7, 40, 1e-13, 1e14})
	refs := []sketch.Ref{sketch.Origin}
	for range 5 {
		refs = append(refs, d.AddPoint3(r3.Vec{X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y"), Z: coordinate.Draw(t, "z")}))
	}
	for range 3 {
		p := rapid.Permutation(refs[:6]).Draw(t, "points")
		refs = append(refs, d.AddLine(p[0], p[1]), d.AddLine(p[1], p[2]))
		if d.Space() == 2 {
			refs = append(refs, d.AddArc(p[3], p[0], p[2]), d.AddCircle(p[4], math.Abs(coordinate.Draw(t, "radius"))))
		}
	}
	refs = append(refs, sketch.XAxis, sketch.YAxis)
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	for range 25 {
		on := rapid.SliceOfN(rapid.SampledFrom(refs), 1, 3).Draw(t, "operands")
		for _, kind := range sketch.Kinds() {
			if _, fits := s.Fit(kind, on); fits && rapid.Bool().Draw(t, "add") {
				d := s.Edit()
				d.Constrain(sketch.Constraint{Kind: kind, On: on, Reference: kind.IsDimension()})
				if next, err := d.Done(); err == nil {
					s = next
				}
			}
		}
	}
	return s
}

func wildOverlay(s *sketch.Sketch, x float64) scene.Overlay {
	at := r3.Vec{X: x, Y: 1}
	var marks []scene.Mark
	for snap := range scene.SnapGrid + 1 {
		marks = append(marks, scene.Mark{At: at, Snap: snap})
	}
	o := scene.Overlay{
		Segments:  []scene.Segment{{To: at, Style: scene.Guide}},
		Marks:     marks,
		Cues:      []scene.Cue{{At: at, Kind: sketch.Tangent}},
		Notes:     []scene.Note{{At: at, Text: "12", Active: true}},
		Box:       &scene.SelectionBox{To: vec(x, 9), Crossing: true},
		Dimension: &sketch.Constraint{Kind: sketch.Distance, On: []sketch.Ref{sketch.Origin, s.Ref("p1")}, Label: new(vec(x, 0))},
	}
	o.Add(geom.LineAlong(geom.Flat(at), r2.Vec{}), scene.RubberBand)
	o.Add(geom.CircleAbout(r2.Vec{}, x), scene.Guide)
	o.Add(geom.Arc{Radius: 1, From: x, Sweep: x}, scene.RubberBand)
	o.Add(geom.Arc{Radius: 1, From: x, Sweep: -x}, scene.RubberBand)
	o.Add(struct{ geom.Curve }{geom.CircleAbout(r2.Vec{}, x)}, scene.Guide) // of no kind that the scene knows
	return o
}

func TestAnySketchAtAnyZoomIsFiniteAndBounded(t *testing.T) {
	var b Builder // kept, so that each sketch meets the memory of another
	rapid.Check(t, func(t *rapid.T) {
		s := wildSketch(t)
		in := fitted(s)
		for range 3 {
			x := rapid.SampledFrom([]float64{0, 3, 1e300, math.NaN(), math.Inf(-1)}).Draw(t, "overlay")
			in.Overlay, in.Traces, in.Arrows = wildOverlay(s, x), [][]r3.Vec{{{}, {X: x}, {Y: 5}}}, []scene.Arrow{{Point: s.Ref("p1"), Velocity: r3.Vec{X: x}}, {Point: 999}}
			in.Parts, in.Lit = [][]sketch.Ref{{s.Ref("p1"), s.Ref("p2"), s.Ref("p3"), 999}}, scene.Set{Entities: []sketch.Ref{sketch.XAxis, 999}, Constraints: []sketch.Key{1, 2, 999}}
			list := b.Build(in)
			near := geom.Grown(r2.Box{Max: in.View.Size}, 200)
			for _, it := range list.Items {
				if !finite(it.A.X, it.A.Y, it.B.X, it.B.Y, it.Radius, it.From, it.Sweep, it.Width) ||
					it.Form == display.FormLine && !(geom.Holds(near, it.A) && geom.Holds(near, it.B)) || it.Form == display.FormArc && it.Radius*it.Sweep > 2e4 {
					t.Fatalf("wild item %+v", it)
				}
			}
			for _, region := range list.Regions {
				if len(region.Points) > 5000 || slices.ContainsFunc(region.Points, func(p r2.Vec) bool { return !finite(p.X, p.Y) }) {
					t.Fatalf("wild region of %d points", len(region.Points))
				}
			}
			in.View = in.View.ZoomAt(in.View.Project(s.At3(s.Ref("p1"))), math.Pow(10, rapid.Float64Range(-20, 20).Draw(t, "zoom")))
		}
	})
}
