package editor

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// freeForms are drawn by a key and clicks. Each crosses x = 50, and has so much freedom.
var freeForms = []struct {
	name, key string
	xy        []float64
	dof       int
}{
	{"ellipse", "q", []float64{55, 40, 85, 48, 52, 56}, 5},
	{"elliptic arc", "Q", []float64{55, 40, 85, 48, 52, 56, 95, 60, 15, 42}, 7},
	{"spline", "b", []float64{20, 20, 35, 47, 60, 31, 72, 58, 95, 42}, 10},
	{"closed spline", "b", []float64{20, 20, 35, 57, 72, 68, 95, 42, 63, 12, 20, 20}, 10},
	{"control spline", "B", []float64{20, 20, 35, 47, 60, 31, 72, 58, 95, 42}, 10},
	{"closed control spline", "B", []float64{20, 20, 35, 57, 72, 68, 95, 42, 63, 12, 20, 20}, 10},
}

// eachFreeForm runs a test on each, newly drawn.
func eachFreeForm(t *testing.T, test func(u *user, curve geom.Curve, dof int)) {
	for _, form := range freeForms {
		t.Run(form.name, func(t *testing.T) {
			u := blank(t)
			u.draw(form.key, form.xy...)
			u.keys(esc)
			u.sound(form.dof)
			test(u, u.freeForms()[0], form.dof)
		})
	}
}

func (u *user) freeForms() (curves []geom.Curve) {
	for r, e := range u.Sketch().Entities() {
		if e.Shape.FreeForm() {
			curves = append(curves, u.Sketch().Curve(r))
		}
	}
	return curves
}

func (u *user) clickOn(c geom.Curve, t float64) { u.click(c.At(t).X, c.At(t).Y) }

// follows checks that there are so many ellipses and splines, all on a curve, and returns their length.
func (u *user) follows(count int, whole geom.Curve) (length float64) {
	u.t.Helper()
	u.near("the number of curves", float64(len(u.freeForms())), float64(count))
	for _, part := range u.freeForms() {
		for i := range 21 {
			u.near("the gap to the old curve", geom.Gap(whole, part.At(float64(i)/20)), 0)
		}
		length += part.Length()
	}
	return length
}

func TestEllipseTakesTypedSizes(t *testing.T) {
	u := blank(t)
	u.keys("q")
	u.click(0, 0)
	u.hover(25, 0)
	u.keys("30\n")
	u.hover(5, 10)
	u.keys("12\n" + esc)
	u.sound(0)
	u.retype(u.ofKind(sketch.MinorRadius)[0], "30")
	u.sound(0)
	u.near("the length", u.freeForms()[0].Length(), 60*math.Pi)
}

func TestClicksOfASplineAreNeverLost(t *testing.T) {
	for name, end := range map[string]func(u *user){
		"enter":        func(u *user) { u.keys("\n") },
		"escape":       func(u *user) { u.keys(esc) },
		"double click": func(u *user) { u.keys("\b"); u.doubleClickAt(u.screen(60, 31)) },
		"another tool": func(u *user) { u.keys("c") },
		"undo":         func(u *user) { u.click(80, 80); u.run(Undo); u.keys("\n") },
	} {
		t.Run(name, func(t *testing.T) {
			u := blank(t)
			u.keys("b")
			u.click(20, 20, 35, 47, 60, 31)
			end(u)
			u.holds(3, 0, 0, 0)
			u.near("the gap", geom.Gap(u.freeForms()[0], r2.Vec{X: 35, Y: 47}), 0)
		})
	}
}

func TestSplitLeavesAFreeFormCurveAsItIs(t *testing.T) {
	eachFreeForm(t, func(u *user, curve geom.Curve, _ int) {
		u.keys("S")
		u.clickOn(curve, 0.37)
		u.near("the length", u.follows(2, curve), curve.Length())
		u.sound(u.Report().DOF)
	})
}

func TestTrimLeavesPartOfAFreeFormCurve(t *testing.T) {
	eachFreeForm(t, func(u *user, curve geom.Curve, _ int) {
		u.mods = Ctrl
		u.draw("l", 50, 3, 50, 90)
		u.mods = 0
		u.keys("T")
		gone := slices.MinFunc([]float64{0.1, 0.45, 0.9}, func(a, b float64) int { return int(curve.At(a).X - curve.At(b).X) })
		u.clickOn(curve, gone)
		u.follows(1, curve)
		u.near("the left of what remains", u.freeForms()[0].Bounds().Min.X, 50)
		u.near("the right of what remains", u.freeForms()[0].Bounds().Max.X, curve.Bounds().Max.X)
		u.sound(u.Report().DOF)
	})
}

func TestSplinePointsComeAndGo(t *testing.T) {
	eachFreeForm(t, func(u *user, curve geom.Curve, dof int) {
		if u.Sketch().Count(sketch.Spline) == 0 {
			return
		}
		u.keys("j")
		for i, t := range []float64{0.37, 0.93, 0.07} {
			u.clickOn(curve, t)
			u.sound(dof + 2*(i+1))
			u.near("the length", u.follows(1, curve), curve.Length())
		}
		u.keys(esc)
		for left := dof/2 + 2; left >= 3; left-- {
			u.selected.Entities = []sketch.Ref{u.Sketch().Entity(lastOf(u.Sketch(), sketch.Spline)).Net.Points[left%3]}
			u.run(Delete)
			u.sound(2 * left)
			u.near("the number of splines", float64(u.Sketch().Count(sketch.Spline)), 1)
		}
	})
}

func TestEndTangentsCanBeConstrained(t *testing.T) {
	for _, key := range []string{"b", "B"} {
		u := blank(t)
		u.draw(key, 20, 20, 35, 47, 60, 31, 72, 58, 95, 42)
		curve := u.freeForms()[0]
		u.run(SelectAll)
		u.keys("J")
		u.follows(1, curve)
		u.selected.Entities = []sketch.Ref{lastOf(u.Sketch(), sketch.Line)}
		u.keys("h")
		velocity, _ := u.freeForms()[0].Derivatives(1)
		u.near("the slope at the end", velocity.Y/velocity.X, 0)
	}
}

func TestCopiesOfFreeFormCurvesFollowWithNoExcess(t *testing.T) {
	for name, c := range map[string]struct {
		copy  func(u *user)
		count int
	}{
		"mirror":   {func(u *user) { u.keys("M"); u.click(0, -30) }, 2},
		"row":      {func(u *user) { u.keys("R"); u.hover(20, 120); u.keys("3\t70\n") }, 3},
		"circular": {func(u *user) { u.keys("N3"); u.click(0, 0) }, 3},
	} {
		t.Run(name, func(t *testing.T) {
			eachFreeForm(t, func(u *user, curve geom.Curve, dof int) {
				u.run(SelectAll)
				c.copy(u)
				u.keys(esc + esc)
				u.sound(u.Report().DOF)
				if extra := u.Report().DOF - dof; extra < 0 || extra > 1 { // a row may turn
					u.t.Errorf("the copies bring %d freedoms", extra)
				}
				u.mods = Ctrl
				at := curve.At(0.3)
				u.drag(at.X, at.Y, at.X+3, at.Y+4)
				curves := u.freeForms()
				u.near("the number of curves", float64(len(curves)), float64(c.count))
				for _, copied := range curves {
					u.near("the length of a copy", copied.Length(), curves[0].Length())
				}
			})
		})
	}
}

func TestSymmetricEllipsesMayPointEitherWay(t *testing.T) {
	for _, tip := range [][4]float64{{-82, 50, -50, 54}, {-23, 31, -50, 54}, {-49, 56, -78, 49}} {
		u := blank(t)
		u.draw("q", 55, 40, 85, 48, 52, 56)
		u.draw("q", -53, 42, tip[0], tip[1], tip[2], tip[3])
		first := u.Sketch().Ref("e1")
		u.selected.Entities = []sketch.Ref{first, lastOf(u.Sketch(), sketch.Ellipse), sketch.YAxis}
		u.keys("y")
		u.sound(5)
		for i := range 8 {
			at := u.freeForms()[0].At(float64(i) / 8)
			u.near("the gap to the image", geom.Gap(u.freeForms()[1], r2.Vec{X: -at.X, Y: at.Y}), 0)
		}
		if moved := geom.Distance(u.Sketch().At(u.Sketch().Entity(first).Major), r2.Vec{X: 85, Y: 48}); moved > 5 {
			t.Errorf("the axis moves by %g", moved)
		}
	}
}

func TestOffsetSaysThatItTakesNoFreeFormCurve(t *testing.T) {
	eachFreeForm(t, func(u *user, _ geom.Curve, _ int) {
		before := u.Sketch()
		u.run(SelectAll)
		u.keys("w")
		u.click(120, 90)
		if said := u.Status() + u.Notice().Text; u.Sketch() != before || !strings.Contains(said, "only lines, circles and arcs") {
			u.t.Errorf("it says %q", said)
		}
	})
}

func TestPlanesAreSpannedAndHeldApart(t *testing.T) {
	corners := []r3.Vec{{X: 10}, {X: 60, Y: 5}, {X: 20, Y: 50}, {X: 12, Y: 3, Z: 40}, {X: 62, Y: 4, Z: 44}, {X: 25, Y: 55, Z: 37}}
	u := sit(t, changed(sketch.NewSpace(sketch.Millimetre), func(d *sketch.Draft) {
		for _, at := range corners {
			d.AddPoint3(at)
		}
	}))
	u.keys("z")
	var planes []sketch.Ref
	for i, at := range corners {
		if u.clickAt(u.View().Project(at)); i%3 == 2 {
			planes = append(planes, lastOf(u.Sketch(), sketch.Plane))
		}
	}
	u.keys(esc)
	u.sound(18)
	u.selected.Entities = planes
	u.keys("L")
	u.sound(16)
	u.selected.Entities = planes
	u.keys("d")
	u.clickAt(r2.Vec{X: 30, Y: 30})
	u.keys("25\n")
	u.sound(15)
	u.near("the distance", math.Abs(u.Sketch().Height(u.Sketch().At3(u.Sketch().Entity(planes[0]).Net.Points[0]), planes[1])), 25)
}
