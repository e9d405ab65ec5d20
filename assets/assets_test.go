package assets

import (
	"bytes"
	"context"
	"encoding/xml"
	"image/png"
	"io/fs"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	sketchfiles "strut/sketch/files"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func solved(t testing.TB, name string) *engine.Report {
	t.Helper()
	opened := must(sketchfiles.Decode(name+".strut", Example{Name: name}.Data()))(t)
	return must(engine.Check(context.Background(), opened.Sketch))(t)
}

// playing starts the only motion of an example.
func playing(t testing.TB, name string) (*sketch.Sketch, *engine.Player) {
	t.Helper()
	r := solved(t, name)
	motions := must(r.Explain(context.Background()))(t).Motions
	if len(motions) != 1 {
		t.Fatalf("%s has %d motions", name, len(motions))
	}
	return r.Figure, must(r.Play(motions[0]))(t)
}

func TestIcons(t *testing.T) {
	for _, kind := range sketch.Kinds() {
		if Icon(kind.String()) == nil {
			t.Errorf("%v has no icon", kind)
		}
	}
	for _, path := range must(fs.Glob(files, "icons/*.svg"))(t) {
		var svg struct {
			Shapes []struct {
				XMLName xml.Name
				Stroke  string `xml:"stroke,attr"`
			} `xml:",any"`
		}
		if err := xml.Unmarshal(read(path), &svg); err != nil || len(svg.Shapes) == 0 {
			t.Errorf("%s is empty or malformed: %v", path, err)
		}
		for _, shape := range svg.Shapes {
			if shape.XMLName.Local != "path" || shape.Stroke != "" {
				t.Errorf("%s has a %s that a theme cannot recolour", path, shape.XMLName.Local)
			}
		}
	}
	if size := must(png.DecodeConfig(bytes.NewReader(AppIconPNG())))(t); size.Width != 256 || size.Height != 256 {
		t.Errorf("the icon is %d×%d", size.Width, size.Height)
	}
	if err := xml.Unmarshal(AppIconSVG(), new(struct{})); err != nil {
		t.Error(err)
	}
}

func TestExamplesHaveTheirVerdicts(t *testing.T) {
	type verdict struct {
		status      engine.Status
		dof, excess int
	}
	mechanism, rigid := verdict{engine.Solved, 1, 0}, verdict{engine.Solved, 0, 0}
	want := map[string]verdict{
		"four-bar": mechanism, "slider-crank": mechanism, "peaucellier": mechanism, "jansen": mechanism, "scissor-lift": mechanism,
		"cam": mechanism, "pascal": {engine.Solved, 6, 1},
		"bracket": rigid, "repair": {engine.Conflict, 1, 2},
		"double-banana": {engine.Solved, 1, 1}, "octahedron": rigid, "tower": mechanism,
		"toggle-clamp": rigid, "bridge": rigid, "stack-up": rigid,
	}
	if paths := must(fs.Glob(files, "examples/*"))(t); len(paths) != len(Examples()) {
		t.Errorf("%d files for %d examples", len(paths), len(Examples()))
	}
	for _, e := range Examples() {
		r := solved(t, e.Name)
		if got := (verdict{r.Status, r.DOF, r.Excess}); got != want[e.Name] || r.Special != engine.Ordinary {
			t.Errorf("%s: %+v and special %q, want %+v", e.Name, got, r.Special, want[e.Name])
		}
		if moved := sketch.Diff(r.Input, r.Figure).Moved; len(moved) > 0 {
			t.Errorf("%s is not stored solved: %d entities move", e.Name, len(moved))
		}
		var traced []sketch.ID
		for _, p := range r.Figure.Traced() {
			traced = append(traced, r.Figure.Entity(p).ID)
			if _, swept := r.Figure.Swept(); !r.Free(p) && !swept {
				t.Errorf("%s traces %s, which is not a point that moves", e.Name, r.Figure.Entity(p).ID)
			}
		}
		if !slices.Equal(traced, e.Trace) {
			t.Errorf("%s traces %v, and is listed with %v", e.Name, traced, e.Trace)
		}
	}
}

func TestPeaucellierTracesAStraightLine(t *testing.T) {
	s, player := playing(t, "peaucellier")
	const x = (80*80 - 35*35) / (2 * 30.0) // the inverse of the crank's circle
	low, high := 0.0, 0.0
	for step := range 2000 {
		p := must(player.Step(context.Background(), 0.5))(t).At(s.Ref("P"))
		if !(math.Abs(p.X-x) <= 1e-8*s.Size()) {
			t.Fatalf("step %d: P is %g off the line", step, p.X-x)
		}
		low, high = min(low, p.Y), max(high, p.Y)
	}
	if low > -70 || high < 70 {
		t.Errorf("P only went from %g to %g", low, high)
	}
}

func TestFourBarDoesNotDriftIn100Turns(t *testing.T) {
	s, player := playing(t, "four-bar")
	ctx, tip, start := context.Background(), s.Ref("B"), player.Value()
	turned, last := 0.0, s.At(tip)
	for step := 0; math.Abs(turned) < 100*2*math.Pi; step++ {
		if step > 50000 {
			t.Fatalf("the crank made only %g turns", turned/(2*math.Pi))
		}
		now := must(player.Step(ctx, 2))(t).At(tip)
		turned, last = turned+math.Atan2(r2.Cross(last, now), r2.Dot(last, now)), now
	}
	pose := must(player.Seek(ctx, player.Value()-math.Remainder(player.Value()-start, 360)))(t)
	for r, e := range s.Entities() {
		if drift := r3.Norm(r3.Sub(pose.At3(r), s.At3(r))); !(drift <= 1e-8*s.Size()) {
			t.Errorf("%s has drifted by %g", e.ID, drift)
		}
	}
}

func BenchmarkJansenAnimationStep(b *testing.B) {
	_, player := playing(b, "jansen")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := player.Step(context.Background(), 1); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkJansenDragStep winds the crank with a cursor that circles just outside it.
func BenchmarkJansenDragStep(b *testing.B) {
	r := solved(b, "jansen")
	tip := r.Figure.Ref("A")
	drag := must(r.Drag(engine.Grip{Entities: []sketch.Ref{tip}, At: r.Figure.At3(tip)}))(b)
	cursor := r2.Scale(1.1, r.Figure.At(tip))
	b.ReportAllocs()
	for b.Loop() {
		cursor = r2.Rotate(cursor, 0.05, r2.Vec{})
		if _, err := drag.To(context.Background(), r3.Vec{X: cursor.X, Y: cursor.Y}); err != nil {
			b.Fatal(err)
		}
	}
}
