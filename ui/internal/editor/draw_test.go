package editor

import (
	"math"
	"slices"
	"testing"

	"strut/sketch"
	"strut/ui/internal/scene"
)

func TestFigures(t *testing.T) {
	for _, c := range []struct {
		name, key string
		clicks    []float64
		counts    [4]int
		dof       int
	}{
		{"point", "p", []float64{10, 20}, [4]int{1, 0, 0, 0}, 2},
		{"point on the origin", "p", []float64{0.5, 0.5}, [4]int{1, 0, 0, 0}, 0},
		{"point on an axis", "p", []float64{30, 0.5}, [4]int{1, 0, 0, 0}, 1},
		{"triangle", "l", []float64{10, 10, 70, 20, 30, 60, 10, 10}, [4]int{3, 3, 0, 0}, 6},
		{"level outline", "l", []float64{10, 10, 70, 10.5, 70.4, 50, 10.3, 50.4, 10, 10}, [4]int{4, 4, 0, 0}, 4},
		{"line along an axis", "l", []float64{0, 0, 50, 0.4}, [4]int{2, 1, 0, 0}, 1},
		{"rectangle", "r", []float64{10, 10, 70, 50}, [4]int{4, 4, 0, 0}, 4},
		{"circle", "c", []float64{30, 30, 45, 35}, [4]int{1, 0, 1, 0}, 3},
		{"arc", "a", []float64{30, 30, 50, 40, 20, 55}, [4]int{3, 0, 0, 1}, 5},
		{"three-point arc", "A", []float64{10, 10, 60, 20, 30, 35}, [4]int{3, 0, 0, 1}, 5},
		{"slot", "u", []float64{20, 20, 70, 40, 70, 50}, [4]int{6, 3, 0, 2}, 5},
		{"hexagon", "n", []float64{40, 40, 60, 50}, [4]int{7, 6, 1, 0}, 4},
		{"square", "n4\n", []float64{40, 40, 60, 40.3}, [4]int{5, 4, 1, 0}, 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := blank(t)
			u.draw(c.key, c.clicks...)
			u.holds(c.counts[0], c.counts[1], c.counts[2], c.counts[3])
			u.sound(c.dof)
		})
	}
}

func TestInferenceShowsItsCueAndCtrlSuppressesIt(t *testing.T) {
	for _, c := range []struct {
		name string
		xy   [4]float64
		want sketch.Kind
	}{
		{"horizontal", [...]float64{-80, -40, -30, -39.4}, sketch.Horizontal},
		{"vertical", [...]float64{-80, -40, -80.6, -90}, sketch.Vertical},
		{"on a curve", [...]float64{-20, -40, 26, 18.6}, sketch.On},
		{"midpoint", [...]float64{-20, -40, 50.5, 30}, sketch.Midpoint},
		{"on a circle", [...]float64{40, -40, -30.4, 50.3}, sketch.On},
		{"parallel", [...]float64{20, -60, 80, -30.6}, sketch.Parallel},
		{"perpendicular", [...]float64{90, 50, 75.4, 80}, sketch.Perpendicular},
		{"tangent", [...]float64{-120, 30, -50.8, 30.2}, sketch.Tangent},
	} {
		for _, mods := range []Modifiers{0, Ctrl} {
			u := blank(t)
			u.draw("c", -50, 50, -50, 70)
			u.draw("l", 10, 10, 90, 50)
			u.keys("l")
			u.hover(30, 20)
			u.click(c.xy[0], c.xy[1])
			u.mods = mods
			u.hover(c.xy[2], c.xy[3])
			cued := slices.ContainsFunc(u.Scene().Overlay.Cues, func(cue scene.Cue) bool { return cue.Kind == c.want })
			u.click(c.xy[2], c.xy[3])
			if added := len(u.ofKind(c.want)) == 1; cued != (mods == 0) || added != (mods == 0) || u.Report().Excess != 0 {
				t.Errorf("%s, modifiers %d: cued %v, added %v: %s", c.name, mods, cued, added, u.listing())
			}
		}
	}
}

func TestPointAtAnIntersection(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 90, 50)
	u.draw("l", 20, 40, 50, -20)
	u.draw("p", 30.6, 19.5)
	u.has(2, sketch.On)
	u.pointsAt(30, 20)
}

func TestInferenceIsNeverRedundant(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	u.draw("l", 40, 0, 40, 50) // between midpoints, and so upright already
	u.has(2, sketch.Midpoint)
	u.sound(0)
	u.draw("a", 40, 0, 80, 0, 0, 0) // on three determined points
	u.sound(0)
	u.draw("r", 0, 0, 80, 50)
	u.sound(0)
}

func TestValuesTypedWhileDrawing(t *testing.T) {
	u := blank(t)
	u.keys("l")
	u.click(0, 0)
	u.hover(10, 0.2)
	u.keys("2 cm\n")
	u.keys("30\t90\n")
	u.keys("10\t150°\n" + esc)
	u.pointsAt(20, 0, 20, 30, 20-5*math.Sqrt(3), 35)
	u.sound(0)

	u.keys("c")
	u.click(20, 30)
	u.keys("\t1/2\"\n" + esc)
	u.near("the circumference", u.length("c1"), 12.7*math.Pi)

	u.keys("a")
	u.click(0, 0)
	u.hover(-30, 0)
	u.keys("40\n")
	u.hover(-30, -20)
	u.keys("90\n" + esc)
	u.pointsAt(-40, 0, 0, -40)
	u.sound(0)
}

func TestBadValueWhileDrawingChangesNothing(t *testing.T) {
	u := blank(t)
	u.keys("l")
	u.click(10, 10)
	u.hover(40, 30)
	u.keys("-5\n")
	if f, _ := u.Field(); f.Error == "" || u.Sketch().Count(sketch.Line) != 0 {
		t.Fatalf("a negative length gave %+v", f)
	}
	u.keys("\b\b5")
	u.click(40, 30)
	u.near("the length", u.length("l1"), 5)
}

func TestTangentArcsInAChain(t *testing.T) {
	u := blank(t)
	u.keys("l")
	u.click(10, 10, 70, 10)
	u.keys("a")
	u.click(70, 40, 10, 40)
	u.keys("a")
	u.click(10, 10)
	u.holds(6, 2, 0, 2)
	u.has(4, sketch.Tangent)
	u.near("an end", u.length("a1"), 15*math.Pi)
	u.sound(4)
	if u.tool.engaged() {
		t.Error("the chain goes on after closing")
	}
}

func TestArcGoesTheWayTheCursorWent(t *testing.T) {
	u := blank(t)
	u.keys("a")
	u.click(50, 50, 70, 50)
	u.hover(50, 30)
	u.hover(30, 50)
	u.click(50, 70)
	u.near("the arc", u.length("a1"), 30*math.Pi)
}

func TestDraggingDrawsAndDoubleClickEndsAChain(t *testing.T) {
	u := blank(t)
	u.keys("r")
	u.drag(10, 10, 50, 40)
	u.holds(4, 4, 0, 0)
	u.keys("l")
	u.click(-10, -10)
	u.doubleClickAt(u.screen(-50, -30))
	u.click(-80, -70)
	u.holds(6, 5, 0, 0)
}

func TestGridSnapAndConstruction(t *testing.T) {
	u := blank(t)
	u.keys("gx")
	u.draw("l", 11, 19, 41.5, 33.5)
	u.pointsAt(10, 20, 40, 35)
	u.click(25, 27.5)
	before := u.Sketch().Entity(u.Sketch().Ref("l1")).Construction
	if u.keys("x"); !before || u.Sketch().Entity(u.Sketch().Ref("l1")).Construction {
		t.Error("X does not switch construction on and off")
	}
}
