package scene

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// sample adds a constraint of a kind, on the first operands that it takes, to a figure with two of everything.
func sample(t *testing.T, kind sketch.Kind) (*sketch.Sketch, sketch.Key) {
	for _, base := range []*sketch.Sketch{open(t, "testdata/dimensions.strut"), example(t, "octahedron")} {
		refs := func(ids ...sketch.ID) (on []sketch.Ref) {
			for _, id := range ids {
				on = append(on, base.Ref(id))
			}
			return on
		}
		for _, on := range [][]sketch.Ref{
			refs("A"), refs("AB"), refs("a1"), refs("A", "C"), refs("K", "AB"), refs("AB", "BC"), refs("a1", "c1"), refs("AB", "a1"),
			refs("A", "C", "KL"), refs("AB", "K", "CD"), refs("AB", "BC", "CD", "DA"),
		} {
			if _, fits := base.Fit(kind, on); fits {
				var k sketch.Key
				return edit(t, base, func(d *sketch.Draft) {
					k = d.Constrain(sketch.Constraint{Kind: kind, On: on, Reference: kind.IsDimension()})
				}), k
			}
		}
	}
	t.Fatalf("no sample operands fit %v", kind)
	return nil, 0
}

func TestEveryKindIsDrawnAndPicked(t *testing.T) {
	for _, kind := range sketch.Kinds() {
		if kind == sketch.Equation {
			continue
		}
		if kind.IsRelation() && len(Symbol(kind).Strokes()) == 0 {
			t.Errorf("%v has no symbol", kind)
		}
		s, k := sample(t, kind)
		in := fitted(s)
		in.Show, in.Selected.Constraints = Options{}, []sketch.Key{k}
		scene := build(in)
		box, drawn := scene.Label(k)
		if !drawn || scene.Pick(middle(box)) != k || !slices.Equal(scene.PickBox(box), []sketch.Key{k}) {
			t.Errorf("%v is not drawn where it can be picked", kind)
		}
		if kind.IsDimension() && len(items(scene, LayerDimensions, FormArrowhead)) == 0 {
			t.Errorf("%v has no arrowhead", kind)
		}
	}
}

func TestArrowheadsSpanWhatIsMeasured(t *testing.T) {
	s := open(t, "testdata/dimensions.strut")
	c := fitted(s).View.camera()
	for _, d := range s.Constraints() {
		f := c.figure(s, d)
		for _, at := range sketch.Polyline(90, 80, 600, 300, 1000, 700, 300, 520) {
			var w linework
			f.draw(&w, boxAt(at, vec(20, 8)))
			var got float64
			switch f := f.(type) {
			case linear:
				got = distance(w.arrows[0].tip, w.arrows[1].tip) / c.Zoom
			case radial:
				if got = distance(w.arrows[0].tip, f.center) / c.Zoom; f.diameter {
					got *= 2
				}
			case angular:
				got = wrapped(angleOf(r2.Sub(w.arrows[1].tip, f.vertex)) - angleOf(r2.Sub(w.arrows[0].tip, f.vertex)))
				if f.rim > 0 {
					got *= f.rim / c.Zoom
				} else {
					got *= 180 / math.Pi
				}
			default:
				continue
			}
			if want := math.Abs(s.Measure(d)); math.Abs(got-want) > 1e-6 {
				t.Errorf("%s with its label at %v spans %g, want %g", s.Describe(d), at, got, want)
			}
		}
	}
}

func TestPlacedLabelIsUnderTheCursor(t *testing.T) {
	for _, s := range []*sketch.Sketch{open(t, "testdata/dimensions.strut"), example(t, "octahedron")} {
		in, cursor := fitted(s), vec(333, 222)
		for k, c := range s.Constraints() {
			if !c.Kind.IsDimension() {
				continue
			}
			c.Label = new(LabelOffset(s, c, in.View, cursor))
			in.Sketch = edit(t, s, func(d *sketch.Draft) { d.SetConstraint(k, c) })
			box, _ := build(in).Label(k)
			if distance(middle(box), cursor) > 1e-6 || distance(LabelPlace(s, c, in.View), cursor) > 1e-6 {
				t.Errorf("the label of %s is at %v", s.Describe(c), middle(box))
			}
		}
	}
}

func TestWording(t *testing.T) {
	s := edit(t, example(t, "bracket"), func(d *sketch.Draft) {
		for id, text := range map[sketch.ID]string{"d15": "16 mm", "d22": "1in"} {
			value, _ := sketch.ParseValue(text)
			d.SetValue(id, value)
		}
	})
	got := texts(build(fitted(s)), LayerDimensions)
	for _, want := range []string{"width = 110", "bore = Ø16", "bore/2 = Ø8", "R17", "135°", "(55)", "16", "1in = 25.4"} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
}

func requireNoOverlap(t *testing.T, path string, s *sketch.Sketch, scene *Scene) {
	t.Helper()
	for i, a := range scene.targets {
		for _, b := range scene.targets[:i] {
			if meets(grown(a.box, -1), grown(b.box, -1)) {
				t.Errorf("%s: %s overlaps %s", path, s.Constraint(a.key).ID, s.Constraint(b.key).ID)
			}
		}
	}
}

func TestAutomaticLabelsAreClear(t *testing.T) {
	labels, missing, onGeometry := 0, 0, 0
	for _, path := range corpus(t) {
		s := open(t, path)
		scene := build(fitted(s))
		requireNoOverlap(t, path, s, scene)
		for k, c := range s.Constraints() {
			if !c.Kind.IsDimension() {
				continue
			}
			labels++
			box, drawn := scene.Label(k)
			if !drawn {
				missing++
			} else if screen := (r2.Box{Max: scene.View.Size}); !holds(screen, box.Min) || !holds(screen, box.Max) {
				t.Errorf("%s: %s is cut off", path, c.ID)
			} else if slices.ContainsFunc(items(scene, LayerGeometry, FormLine), func(it Item) bool { _, _, in := stretch{it.A, it.B}.within(box); return in }) {
				onGeometry++
			}
		}
	}
	if missing > 0 || onGeometry > 0 {
		t.Errorf("of %d labels, %d are missing and %d lie on a line", labels, missing, onGeometry)
	}
}

func TestLabelsFollowAMovingBarWithoutJumping(t *testing.T) {
	s := example(t, "four-bar")
	var b Builder
	in, tip := fitted(s), s.Ref("B")
	in.View = in.View.ZoomAt(vec(550, 380), 0.6)
	before := slices.Clone(b.Build(in).targets)
	from := math.Atan2(s.At(tip).Y, s.At(tip).X)
	for step := 1; step <= 360; step++ {
		sin, cos := math.Sincos(from + float64(step)*math.Pi/180)
		in.Moving, in.Sketch = true, edit(t, s, func(d *sketch.Draft) { d.Move(tip, vec(25*cos, 25*sin)) })
		now := b.Build(in).targets
		if len(now) != len(before) {
			t.Fatalf("step %d has %d marks, not %d", step, len(now), len(before))
		}
		for _, was := range before {
			if box, _ := b.scene.Label(was.key); distance(middle(box), middle(was.box)) > 5 {
				t.Fatalf("at step %d, %s jumped from %v to %v", step, s.Constraint(was.key).ID, was.box, box)
			}
		}
		before = slices.Clone(now)
	}
}

func TestLabelsPannedIntoViewAreClear(t *testing.T) {
	var b Builder
	in := fitted(example(t, "bracket"))
	for in.View = in.View.Pan(vec(0, 700)); in.View.ToScreen(vec(0, 0)).Y > 600; in.View = in.View.Pan(vec(0, -20)) {
		b.Build(in)
	}
	requireNoOverlap(t, "bracket", in.Sketch, b.Build(in))
}

func TestHoverMovesNothing(t *testing.T) {
	s := example(t, "bracket")
	var b Builder
	in := fitted(s)
	before := slices.Clone(b.Build(in).targets)
	for _, hovered := range before {
		in.Hovered.Constraints = []sketch.Key{hovered.key}
		if now := b.Build(in).targets; slices.ContainsFunc(before, func(was target) bool { return !slices.Contains(now, was) }) {
			t.Fatalf("hovering %s changed the layout", s.Constraint(hovered.key).ID)
		}
	}
}

func TestMarksThinOutWhenZoomedOut(t *testing.T) {
	in := fitted(example(t, "bracket"))
	near := len(build(in).targets)
	in.View = in.View.ZoomAt(vec(550, 380), 0.1)
	if far := len(build(in).targets); far*3 > near {
		t.Errorf("%d marks of %d remain at a tenth of the size", far, near)
	}
}

func TestAnnotationsAreInTheWorld(t *testing.T) {
	s := draft(t, func(d *sketch.Draft) {
		_, lines := chain(d, false, 100, 50, 140, 50)
		d.Constrain(sketch.Constraint{Kind: sketch.Length, On: lines, Value: sketch.Number(40), Label: new(vec(0, 7))})
	})
	a := Annotate(s)
	if len(a.Texts) != 1 || a.Texts[0].Text != "40" || distance(a.Texts[0].Center, vec(120, 57)) > 1e-3 {
		t.Errorf("texts: %+v", a.Texts)
	}
	if len(a.Arrowheads) != 2 || distance(a.Arrowheads[0][0], vec(100, 57)) > 1e-3 || distance(a.Arrowheads[1][0], vec(140, 57)) > 1e-3 {
		t.Errorf("arrowheads: %v", a.Arrowheads)
	}
}
