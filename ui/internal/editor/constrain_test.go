package editor

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
)

func TestDimensionIsInferred(t *testing.T) {
	slope := math.Atan2(3, 4) * 180 / math.Pi
	for name, c := range map[string]struct {
		clicks []float64
		keys   string
		kind   sketch.Kind
		value  float64
	}{
		"length":          {[]float64{18, 16, 22, 36}, "", sketch.Length, 50},
		"across":          {[]float64{18, 16, 40, 70}, "", sketch.DistanceX, 40},
		"up":              {[]float64{50, 40, 10, 10, -20, 20}, "", sketch.DistanceY, 30},
		"point to line":   {[]float64{50, 40, 30, 10, 60, 25}, "", sketch.Distance, 30},
		"point to axis":   {[]float64{50, 40, 0, 90, 25, 70}, "", sketch.Distance, 50},
		"acute angle":     {[]float64{18, 16, 30, 10, 45, 20}, "", sketch.Angle, slope},
		"picked reversed": {[]float64{30, 10, 18, 16, 45, 20}, "", sketch.Angle, slope},
		"obtuse angle":    {[]float64{18, 16, 30, 10, 5, 25}, "", sketch.Angle, 180 - slope},
		"parallel lines":  {[]float64{30, 10, 30, -15, 80, -5}, "", sketch.Distance, 25},
		"diameter":        {[]float64{-40, 50, -20, 70}, "", sketch.Diameter, 20},
		"radius by Tab":   {[]float64{-40, 50, -20, 70}, "\t", sketch.Radius, 10},
		"arc":             {[]float64{-38, -34, -20, -20}, "", sketch.Radius, 20},
		"arc length":      {[]float64{-38, -34, -30, -50, -20, -20}, "", sketch.ArcLength, 10 * math.Pi},
		"gap to a line":   {[]float64{-40, 50, 30, 10, -20, 25}, "", sketch.Gap, 30},
		"gap to an arc":   {[]float64{-40, 50, -38, -34, -80, 25}, "", sketch.Gap, 70},
		"centres by Tab":  {[]float64{-40, 50, -38, -34, -80, 25}, "\t", sketch.Distance, 100},
	} {
		t.Run(name, func(t *testing.T) {
			u := blank(t)
			u.draw("l", 50, 40, 10, 10, 70, 10)
			u.draw("l", 20, -15, 60, -15)
			u.draw("c", -50, 50, -60, 50)
			u.draw("a", -50, -50, -30, -50, -50, -30)
			last := len(c.clicks) - 2
			u.keys("d")
			u.click(c.clicks[:last]...)
			u.hover(c.clicks[last], c.clicks[last+1])
			u.keys(c.keys)
			u.click(c.clicks[last:]...)
			u.keys("\n")
			if got := u.newest(); got.Kind != c.kind || got.Label == nil || u.Report().Excess != 0 {
				t.Fatalf("got %s", u.listing())
			}
			u.near("the value", u.newest().Value.Number, c.value)
			u.pointsAt(50, 40, 10, 10, -50, 50)
		})
	}
}

func TestFirstDimensionScalesTheSketchAndTheView(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 50, 40, 70, 35)
	u.draw("c", -50, 50, -60, 50)
	corner := u.screen(70, 35)
	u.dimension("5 m", 18, 16, 22, 36)
	u.pointsAt(7000, 3500, -5000, 5000)
	u.near("the circle", u.length("c1"), 2000*math.Pi)
	u.near("the shift on the screen", r2.Norm(r2.Sub(u.screen(7000, 3500), corner)), 0)
	u.run(Undo)
	u.near("the shift after undo", r2.Norm(r2.Sub(u.screen(70, 35), corner)), 0)
	u.run(Redo)
	u.dimension("1000", -4000, 5000, -2000, 7000)
	u.pointsAt(7000, 3500)
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	if err := u.Apply("Variable", func(d *sketch.Draft) { d.Add(sketch.Entity{ID: "w", Shape: sketch.Variable, Value: sketch.Number(30)}) }); err != nil {
		t.Fatal(err)
	}
	width := u.Sketch().Key("d2")
	for text, want := range map[string]float64{"0,5": 0.5, ".5": 0.5, "1e1": 10, "2 CM": 20, "1in + 2 mm": 27.4, `1 1/2"`: 38.1, "w/2": 15, "=w": 30} {
		u.retype(width, text)
		u.near(text, u.length("l1"), want)
	}
	for text, want := range map[string]string{"30°": "angle", "1/0": "zero", "0": "positive", "d2+1": "yclic", "5 parsec": "unit", "nope": "no variable", "w = 3": "in use"} {
		before := u.Sketch()
		u.retype(width, text)
		if f, _ := u.Field(); !strings.Contains(f.Error, want) || u.Sketch() != before || f.Text != text {
			t.Errorf("%s gave %+v", text, f)
		}
		u.keys(esc)
	}
	u.retype(width, "span = 1,234")
	if f, _ := u.Field(); !slices.Equal(f.Choices, []string{"span = 1.234", "span = 1234"}) {
		t.Fatalf("an ambiguous number gave %+v", f)
	}
	u.Choose(1)
	u.wait()
	u.near("the named width", u.Sketch().Target(u.Sketch().Constraint(u.Sketch().Key("span"))), 1234)
}

func TestSurplusDimension(t *testing.T) {
	offered := func() *user {
		u := blank(t)
		u.box("80", "60")
		u.keys("d")
		u.click(0, 0, 80, 60, 30, 43)
		if f, _ := u.Field(); len(f.Choices) != 2 || f.Text != "100" {
			t.Fatalf("no offer: %+v", f)
		}
		return u
	}
	u := offered()
	if u.keys("\n"); !u.newest().Reference {
		t.Error("Enter did not make a reference")
	}
	u.sound(0)

	u = offered()
	if u.keys("90\n"); u.Report().Status != engine.Conflict || u.newest().Value.Number != 90 {
		t.Errorf("a typed value was not kept: %s", u.listing())
	}

	u = offered()
	u.keys("90")
	if u.click(-50, -50); u.newest().Value.Number != 90 {
		t.Errorf("a click elsewhere lost the value: %s", u.listing())
	}

	u = offered()
	u.Choose(1)
	if u.wait(); u.Report().Excess != 1 || u.Report().Status != engine.Solved {
		t.Errorf("keeping it gave %+v", u.Report())
	}

	u = offered()
	u.keys(esc)
	u.has(0, sketch.Distance)
}

func TestRelationsEitherWayRound(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 50, 20)
	u.draw("l", 10, 30, 40, 55)
	u.draw("l", 12, 70, 60, 95)
	u.drag(5, 5, 70, 100)
	for id, want := range map[ID]bool{"equal": true, "parallel": true, "concentric": false, "coincident": false, "radius": false} {
		offered := slices.ContainsFunc(u.ContextMenu(), func(c Command) bool { return c.ID == id })
		if u.Enabled(id) != want || offered != want {
			t.Errorf("with three lines %s is enabled: %v, offered: %v", id, u.Enabled(id), offered)
		}
	}
	u.keys("e")
	u.sound(10)
	u.near("the third line", u.length("l3"), u.length("l1"))
	u.run(Undo)

	u.draw("L", 20, 12.5, 16, 35)
	u.has(1, sketch.Parallel)
	u.sound(11)
}

func TestRelationIsTestedBeforeItLands(t *testing.T) {
	u := blank(t)
	u.draw("r", 10, 10, 70, 50)
	u.click(30, 10, 30, 50)
	u.keys("L")
	u.has(0, sketch.Parallel)
	u.Choose(1)
	u.wait()
	u.has(1, sketch.Parallel)
	u.run(Undo)

	u.click(30, 10, 30, 50)
	if u.keys("P"); u.Report().Status != engine.Conflict {
		t.Errorf("a conflicting relation gave %s", u.listing())
	}
}

func TestRelationReplacesWhatItIncludes(t *testing.T) {
	u := blank(t)
	u.draw("r", -30, 10, 40, 50)
	u.click(-30, 50, 40, 50)
	u.keys("y")
	u.has(1, sketch.Horizontal)
	u.sound(3)

	u = blank(t)
	u.draw("l", 10, 10, 90, 50)
	u.draw("p", 30, 20)
	u.draw("m", 30, 20, 70, 40)
	u.has(0, sketch.On)
	u.sound(4)
}

func TestSelectThenTypeADimension(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 90, 50)
	u.click(30, 20)
	u.keys("d25\n")
	if u.near("the line", u.length("l1"), 25); !u.Active(SelectTool) || u.newest().Label != nil {
		t.Errorf("%s, label %v", u.Status(), u.newest().Label)
	}
}

func TestRenameReferenceAndFlip(t *testing.T) {
	u := blank(t)
	u.draw("p", 30, 20)
	u.dimension("20", 30, 20, 60, 0, 70, 10)
	label, _ := u.paint().Label(u.ofKind(sketch.Distance)[0])
	u.clickAt(label.Center())
	u.keys("X")
	u.pointsAt(30, -20)
	u.Key(KeyF2, 0)
	u.keys("depth\nD")
	if c := u.newest(); c.ID != "depth" || !c.Reference {
		t.Errorf("got %+v", c)
	}
	u.click(30, -20)
	u.Key(KeyF2, 0)
	if u.keys("depth\n"); u.Sketch().Ref("p1") == 0 {
		t.Error("a name was taken twice")
	}
}

func TestSwitchingTheUnitKeepsThePicture(t *testing.T) {
	u := blank(t)
	u.box("50.8", "30")
	u.retype(u.Sketch().Key("d4"), "d2/2 + 12.7")
	corner := u.screen(50.8, 38.1)
	u.SetUnit(sketch.Inch)
	u.wait()
	u.sound(0)
	u.pointsAt(2, 1.5)
	u.near("the shift on the screen", r2.Norm(r2.Sub(u.screen(2, 1.5), corner)), 0)
}
