package compose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// sample adds a constraint of a kind, on the first operands that it takes, to a figure with two of everything.
func sample(t *testing.T, kind sketch.Kind) (*sketch.Sketch, sketch.Key) {
	for _, base := range []*sketch.Sketch{open(t, "../testdata/dimensions.strut"), example(t, "octahedron"), open(t, "../../../../testdata/version2-curves.strut")} {
		refs := func(ids ...sketch.ID) (on []sketch.Ref) {
			for _, id := range ids {
				on = append(on, base.Ref(id))
			}
			return on
		}
		for _, on := range [][]sketch.Ref{
			refs("A"), refs("AB"), refs("a1"), refs("A", "C"), refs("K", "AB"), refs("AB", "BC"), refs("a1", "c1"), refs("AB", "a1"),
			refs("A", "C", "KL"), refs("AB", "K", "CD"), refs("AB", "BC", "CD", "DA"), refs("bow"), refs("bow", "twin"),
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
		if kind.IsRelation() && len(display.Symbol(kind).Strokes()) == 0 {
			t.Errorf("%v has no symbol", kind)
		}
		s, k := sample(t, kind)
		in := fitted(s)
		in.Show, in.Selected.Constraints = scene.Options{}, []sketch.Key{k}
		list := build(in)
		box, drawn := list.Label(k)
		if !drawn || list.Pick(box.Center()) != k || !slices.Equal(list.PickBox(box), []sketch.Key{k}) {
			t.Errorf("%v is not drawn where it can be picked", kind)
		}
		if kind.IsDimension() && len(items(list, display.LayerDimensions, display.FormArrowhead)) == 0 {
			t.Errorf("%v has no arrowhead", kind)
		}
	}
}

func TestPlacedLabelIsUnderTheCursor(t *testing.T) {
	for _, s := range []*sketch.Sketch{open(t, "../testdata/dimensions.strut"), example(t, "octahedron")} {
		in, cursor := fitted(s), vec(333, 222)
		for k, c := range s.Constraints() {
			if !c.Kind.IsDimension() {
				continue
			}
			c.Label = new(scene.LabelOffset(s, c, in.View, cursor))
			in.Sketch = edit(t, s, func(d *sketch.Draft) { d.SetConstraint(k, c) })
			box, _ := build(in).Label(k)
			if geom.Distance(box.Center(), cursor) > 1e-6 || geom.Distance(scene.LabelPlace(s, c, in.View), cursor) > 1e-6 {
				t.Errorf("the label of %s is at %v", s.Describe(c), box.Center())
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
	got := texts(build(fitted(s)), display.LayerDimensions)
	for _, want := range []string{"width = 110", "bore = Ø16", "bore/2 = Ø8", "R17", "135°", "(55)", "16", "1in = 25.4"} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
}

func requireNoOverlap(t *testing.T, path string, s *sketch.Sketch, list *display.List) {
	t.Helper()
	for i, a := range list.Targets {
		for _, b := range list.Targets[:i] {
			if geom.Meets(geom.Grown(a.Box, -1), geom.Grown(b.Box, -1)) {
				t.Errorf("%s: %s overlaps %s", path, s.Constraint(a.Key).ID, s.Constraint(b.Key).ID)
			}
		}
	}
}

func TestAutomaticLabelsAreClear(t *testing.T) {
	labels, missing, onGeometry := 0, 0, 0
	for _, path := range corpus(t) {
		s := open(t, path)
		list := build(fitted(s))
		requireNoOverlap(t, path, s, list)
		for k, c := range s.Constraints() {
			if !c.Kind.IsDimension() {
				continue
			}
			labels++
			box, drawn := list.Label(k)
			if !drawn {
				missing++
			} else if screen := (r2.Box{Max: list.View.Size}); !geom.Holds(screen, box.Min) || !geom.Holds(screen, box.Max) {
				t.Errorf("%s: %s is cut off", path, c.ID)
			} else if slices.ContainsFunc(items(list, display.LayerGeometry, display.FormLine), func(it display.Item) bool { _, _, in := geom.Join(it.A, it.B).Within(box); return in }) {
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
	before := slices.Clone(b.Build(in).Targets)
	from := math.Atan2(s.At(tip).Y, s.At(tip).X)
	for step := 1; step <= 360; step++ {
		sin, cos := math.Sincos(from + float64(step)*math.Pi/180)
		in.Moving, in.Sketch = true, edit(t, s, func(d *sketch.Draft) { d.Move(tip, vec(25*cos, 25*sin)) })
		now := b.Build(in).Targets
		if len(now) != len(before) {
			t.Fatalf("step %d has %d marks, not %d", step, len(now), len(before))
		}
		for _, was := range before {
			if box, _ := b.List.Label(was.Key); geom.Distance(box.Center(), was.Box.Center()) > 5 {
				t.Fatalf("at step %d, %s jumped from %v to %v", step, s.Constraint(was.Key).ID, was.Box, box)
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
	before := slices.Clone(b.Build(in).Targets)
	for _, hovered := range before {
		in.Hovered.Constraints = []sketch.Key{hovered.Key}
		if now := b.Build(in).Targets; slices.ContainsFunc(before, func(was display.Target) bool { return !slices.Contains(now, was) }) {
			t.Fatalf("hovering %s changed the layout", s.Constraint(hovered.Key).ID)
		}
	}
}

func TestMarksThinOutWhenZoomedOut(t *testing.T) {
	in := fitted(example(t, "bracket"))
	near := len(build(in).Targets)
	in.View = in.View.ZoomAt(vec(550, 380), 0.1)
	if far := len(build(in).Targets); far*3 > near {
		t.Errorf("%d marks of %d remain at a tenth of the size", far, near)
	}
}
