package window

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/editor"
)

func (u *user) angleOf(line sketch.ID) float64 {
	s := u.motion.Shown()
	from, to := s.Ends(s.Ref(line))
	return math.Atan2(to.Y-from.Y, to.X-from.X) * 180 / math.Pi
}

func (u *user) setValue(id sketch.ID, text string) {
	u.editor.EditValue(u.editor.Sketch().Key(id))
	u.settle()
	u.enter(text)
}

func TestATraceIsSavedAndFollowsEveryEdit(t *testing.T) {
	u := newUser(t, "assets/examples/slider-crank.strut")
	u.tap("Trace") // ends that of the example
	u.selectIDs("A")
	u.tap("Trace")
	wantCircle := func(radius float64) {
		t.Helper()
		traces := u.shown().Traces
		if len(traces) != 1 || len(traces[0]) < 200 || traces[0][0] != traces[0][len(traces[0])-1] {
			t.Fatalf("%d traces, or an open one", len(traces))
		}
		for _, at := range traces[0] {
			if math.Abs(math.Hypot(at.X, at.Y)-radius) > 1e-8 {
				t.Fatalf("the trace passes %v, off the circle of %v", at, radius)
			}
		}
	}
	wantCircle(25)
	u.setValue("d2", "30")
	wantCircle(30)
	u.menu("File", "Save")
	if saved := u.readFile("slider-crank.strut"); !slices.Equal(saved.Traced(), []sketch.Ref{saved.Ref("A")}) {
		t.Errorf("the file traces %v", saved.Traced())
	}
	u.run(editor.Undo)
	u.settle()
	wantCircle(25)

	// A drag keeps it, and the motion's value follows.
	s, view := u.editor.Sketch(), u.editor.View()
	u.editor.Press(view.ToScreen(s.At(s.Ref("A"))), editor.Left, 0)
	u.editor.Move(view.ToScreen(r2.Vec{Y: 25}), 0)
	u.loop.Until("the drag", func() bool { return u.editor.Dragged() != nil && math.Abs(u.angleOf("crank")-90) < 1 })
	wantCircle(25)
	u.tap("motion 0: Value")
	if typed := u.frame.Canvas().Focused().(interface{ SelectedText() string }).SelectedText(); typed != sketch.FormatNumber(u.angleOf("crank")) {
		t.Errorf("the value shows as %s at %v°", typed, u.angleOf("crank"))
	}
}

func TestAMotionTakesATypedValue(t *testing.T) {
	u := newUser(t, "assets/examples/peaucellier.strut")
	u.tap("motion 0: Value")
	if u.enter("-pi/4 rad"); math.Abs(u.angleOf("crank")+45) > 1e-8 || u.editor.Report().DOF != 1 {
		t.Errorf("the crank is at %v°", u.angleOf("crank"))
	}
	u.tap("motion 0: Value")
	if u.enter("120"); !strings.Contains(u.screenState().Notice, "no farther than 82.8") {
		t.Errorf("at %v° the notice is %q", u.angleOf("crank"), u.screenState().Notice)
	}
	if driver := u.editor.Details().Motions[0].Parameter.Name; driver != "angle of crank" {
		t.Errorf("at the limit the driver has become the %s", driver)
	}
}

func TestThePlotAndThePoseAreTiedAndExported(t *testing.T) {
	u := newUser(t, "assets/examples/jansen.strut")
	before := u.editor.Sketch()
	u.menu("Study", "Plot a motion")
	u.tap("plot y of foot")
	chart, last := u.target("chart"), -180.0
	for _, share := range []float32{0.2, 0.3, 0.5} {
		chart.Slide(fyne.NewPos(chart.Area.X+share*chart.Area.W, chart.Area.Y+60))
		u.loop.Until("the crank to turn on", func() bool { return u.motion.Pose() != nil && u.angleOf("crank") > last+10 })
		last = u.angleOf("crank")
	}
	if math.Abs(last-160) > 15 || u.editor.Sketch() != before {
		t.Errorf("the middle of the chart is at %v°, or the sketch has changed", last)
	}
	for format, want := range map[string]string{"CSV": "angle of crank,foot.x,foot.y,foot.speed,foot.x',", "SVG": ">min −91.83 at 329.3°,  max −69.38 at 192.1°<", "PNG": "PNG"} {
		u.tap("Export " + format)
		path := filepath.Join(u.folder, "plot."+strings.ToLower(format))
		u.enter(path)
		if data, err := os.ReadFile(path); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("the %s lacks %q: %v", format, want, err)
		}
	}
}

func TestLoadingAMechanismNamesItsMotionAndLockingItGivesTheTorque(t *testing.T) {
	u := newUser(t, "assets/examples/slider-crank.strut")
	u.selectIDs("A")
	u.menu("Study", "Add load")
	u.enter("3 mm")
	u.wantDialog("Load on A")
	u.frame.Canvas().Focused().(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutSelectAll{})
	u.enter("0")
	if u.shown().Forces != nil {
		t.Error("forces show on a crank that the load turns")
	}
	u.tap("driven 0: Lock")
	forces := u.shown().Forces
	if want := -100 * 25 * math.Cos(55*math.Pi/180); forces == nil || math.Abs(forces.Efforts[len(forces.Efforts)-1].Value-want) > 1e-6 {
		t.Fatalf("the forces are %+v, want a torque of %v", forces, want)
	}
	u.tap("load F1: delete")
	if len(u.editor.Sketch().Loads()) != 0 || u.shown().Forces != nil {
		t.Error("the load or its forces remain")
	}
	u.run(editor.Undo)
	u.selectIDs("A")
	u.run(editor.Delete)
	if u.settle(); !strings.Contains(u.screenState().Notice, "1 load") {
		t.Errorf("deleting the point says %q", u.screenState().Notice)
	}
}

func TestARoofDrawnWithRelationsBecomesATruss(t *testing.T) {
	u := newUser(t, "")
	u.open(u.writeFile("roof.strut", `{"strut": 1, "points": [{"id": "B", "x": 40, "y": 5}, {"id": "C", "x": 80, "y": 5}, {"id": "D", "x": 40, "y": 35}, {"id": "A", "x": 0, "y": 5}],
		"lines": [{"id": "AB", "start": "A", "end": "B"}, {"id": "BC", "start": "B", "end": "C"}, {"id": "AD", "start": "A", "end": "D"}, {"id": "CD", "start": "C", "end": "D"}, {"id": "BD", "start": "B", "end": "D"}],
		"constraints": [{"id": "pin", "kind": "fix", "on": ["A"]}, {"id": "k1", "kind": "horizontal", "on": ["AB"]}, {"id": "k2", "kind": "horizontal", "on": ["BC"]}, {"id": "k3", "kind": "vertical", "on": ["BD"]},
		{"id": "ab", "kind": "length", "on": ["AB"], "value": 40}, {"id": "span", "kind": "distance", "on": ["A", "C"], "value": 80}, {"id": "bd", "kind": "length", "on": ["BD"], "value": 30}],
		"loads": [{"id": "snow", "point": "D", "force": [0, -600]}]}`))
	u.settle()
	u.menu("Study", "Show the forces")
	u.tap("Make it a pin-jointed truss")
	u.target("driven 0: Lock") // it turns about its one support
	u.selectIDs("C")
	u.tap("Add roller")
	s, forces := u.editor.Sketch(), u.shown().Forces
	if u.wantVerdict("Fully constrained"); len(forces.Bars) != 5 || len(forces.Reactions) != 2 {
		t.Fatalf("%+v", forces)
	}
	for _, bar := range forces.Bars {
		if want := map[sketch.ID]float64{"AB": 400, "BC": 400, "AD": -500, "CD": -500}[s.Entity(bar.Line).ID]; !(math.Abs(bar.Tension-want) < 1e-8) {
			t.Errorf("%s bears %v, want %v", s.Entity(bar.Line).ID, bar.Tension, want)
		}
	}
	if roller := forces.Reactions[1]; roller.Point != s.Ref("C") || math.Abs(roller.Force.Y-300) > 1e-8 {
		t.Errorf("the roller: %+v", roller)
	}
}

func TestAToleranceIsNeverTakenForArithmetic(t *testing.T) {
	u := newUser(t, "assets/examples/stack-up.strut")
	before := u.editor.Sketch()
	for _, text := range []string{"50 +0.2/-0.1", "50+0,2 / -0", "50 -0.1/+0.2"} {
		if u.setValue("gear", text); u.editor.Sketch() != before {
			t.Errorf("%s changed the sketch", text)
		}
		u.editor.Key(editor.KeyEscape, 0)
	}
	if value, err := editor.ParseValue("300 +-1"); err == nil {
		t.Errorf("a size while drawing, or a variable, reads %v", value)
	}
}

func TestATypedToleranceShowsInItsLabelAndItsBar(t *testing.T) {
	u := newUser(t, "")
	u.menu("Examples", "Tolerance stack-up")
	u.setValue("bearing", "15 +-0.5")
	bearing := u.editor.Sketch().Key("bearing")
	in, labels := u.shown(), []string(nil)
	in.Show.Dimensions = true
	for _, item := range u.canvas.builder.Build(in).Items {
		if item.Key == bearing && item.Text != nil {
			labels = append(labels, item.Text.Text)
		}
	}
	if !slices.Equal(labels, []string{"bearing = 15 ±0.5"}) {
		t.Errorf("the label reads %q", labels)
	}
	if first := u.target("share "); first.Name != "share bearing" {
		t.Fatalf("the largest share is %s", first.Name)
	} else if first.Point(); !slices.Contains(u.shown().Lit.Constraints, bearing) {
		t.Error("pointing at the bar does not light the dimension")
	}
}
