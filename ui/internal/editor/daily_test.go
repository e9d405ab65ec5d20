package editor

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
)

func (u *user) says(part string) {
	u.t.Helper()
	if !strings.Contains(u.Notice().Text, part) {
		u.t.Fatalf("the notice is %q, want %q in it", u.Notice().Text, part)
	}
}

// recount types into the symbol of the newest pattern.
func (u *user) recount(text string) {
	u.t.Helper()
	var head sketch.Key
	for k, c := range u.Sketch().Constraints() {
		if c.Extra.Pattern().Kind != "" {
			head = k
		}
	}
	box, drawn := u.paint().Label(head)
	if !drawn {
		u.t.Fatal("the pattern has no symbol")
	}
	u.doubleClickAt(box.Center())
	u.keys(text + "\n")
}

// boltCircle is six holes round the origin, the first of them at (40, 0).
func boltCircle(t *testing.T) *user {
	u := blank(t)
	u.keys("c")
	u.click(40, 0)
	u.hover(46, 3)
	u.keys("5\n" + esc)
	u.edit(func(d *sketch.Draft) { d.Dimension(sketch.DistanceX, 40, sketch.Origin, d.Ref("p1")) })
	u.run(SelectAll)
	u.keys("N6")
	u.click(0, 0)
	u.sound(0)
	return u
}

func TestAPatternsCountChanges(t *testing.T) {
	u := boltCircle(t)
	u.edit(func(d *sketch.Draft) { d.AddLine(d.Entity(d.Ref("c2")).Center, sketch.Origin) })
	for _, count := range []int{8, 3, 2, 5} {
		u = sit(t, must(files.Decode("a.strut", files.Encode(u.Sketch()))).Sketch)
		u.recount(sketch.FormatNumber(float64(count)))
		u.sound(0)
		u.near("the number of holes", float64(u.Sketch().Count(sketch.Circle)), float64(count))
		at := r2.Scale(40, geom.Polar(geom.Turn/float64(count)))
		u.pointsAt(at.X, at.Y, at.X, -at.Y)
		u.near("the place of the second hole", geom.Distance(u.Sketch().At(u.Sketch().Entity(u.Sketch().Ref("c2")).Center), at), 0)
	}
	before := u.Sketch()
	u.recount("2.5")
	if f, open := u.Field(); !open || !strings.Contains(f.Error, "whole number") || u.Sketch() != before {
		t.Errorf("the field says %q", f.Error)
	}
}

func TestACountFollowsItsFormula(t *testing.T) {
	u := boltCircle(t)
	u.edit(func(d *sketch.Draft) { d.Add(sketch.Entity{ID: "n", Shape: sketch.Variable, Value: sketch.Number(2)}) })
	u.recount("=2*n")
	u.holds(4, 4, 4, 0)
	u.edit(func(d *sketch.Draft) { d.SetValue("n", sketch.Number(5)) })
	u.holds(10, 10, 10, 0)
	u.sound(0)
	u.run(Undo)
	u.holds(4, 4, 4, 0)
}

func TestARowOfSlotsGrowsAndShrinks(t *testing.T) {
	u := slotted(t)
	arcs := u.Sketch().Count(sketch.Arc)
	u.keys("R")
	u.hover(20, 70)
	u.keys("3\t25\n")
	for _, count := range []float64{5, 2} {
		u.run(Fit)
		u.recount(sketch.FormatNumber(count))
		u.sound(0)
		u.near("the number of arcs", float64(u.Sketch().Count(sketch.Arc)), count*float64(arcs))
	}
}

func TestChamferKeepsTheDimensions(t *testing.T) {
	u := blank(t)
	u.box("60", "40")
	u.run(SelectAll)
	u.keys("K5\n")
	u.sound(0)
	u.pointsAt(5, 0, 0, 5, 55, 40, 60, 35)
}

func TestFilletJoinsCurvesThatDoNotMeet(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 50, 10)
	u.draw("l", 70, 30, 70, 70)
	u.keys("F")
	u.click(30, 10, 70, 50)
	u.keys("8\n")
	u.holds(5, 2, 0, 1)
	u.pointsAt(62, 10, 70, 18)
	u.sound(4)
}

func TestCentreRectangle(t *testing.T) {
	u := blank(t)
	u.keys("Y")
	u.click(0, 0)
	u.hover(20, 20)
	u.keys("60\t40\n" + esc)
	u.sound(0)
	u.pointsAt(-30, -20, 30, 20)
}

func TestExtend(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 30, 10)
	u.draw("c", 70, 10, 80, 17)
	u.dimension("20", 15, 10, 20, 25)
	u.keys("I")
	u.click(12, 10)
	u.says("no curve beyond")
	u.click(28, 10)
	u.pointsAt(70-math.Hypot(10, 7), 10)
	u.says("Removed 1 constraint")
}

func TestTrimByDraggingAcross(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 30, 100, 30)
	for _, x := range []float64{25, 50, 75} {
		u.draw("l", x, 8, x, 55+x/10)
	}
	u.keys("T")
	u.drag(15, 48, 90, 47)
	u.pointsAt(25, 30, 50, 30, 75, 30)
	u.near("the top", u.Sketch().Bounds().Max.Y, 30)
}

func TestMoveRotateAndScaleTakeTheConstraintsAlong(t *testing.T) {
	u := blank(t)
	u.box("60", "40")
	u.run(SelectAll)
	u.keys("Z")
	u.click(0, 0)
	u.keys("0.5\n")
	u.sound(0)
	u.pointsAt(30, 20)
	u.run(SelectAll)
	u.keys("W")
	u.click(0, 0)
	u.keys("90\n")
	u.sound(0)
	u.pointsAt(-20, 30)
	u.run(SelectAll)
	u.keys("G")
	u.click(0, 0)
	u.hover(50, 0)
	u.keys("100\n")
	u.sound(2)
	u.pointsAt(80, 30)
	u.says("Removed 1 constraint")
}

func TestARadiusTakesItsLabelAlong(t *testing.T) {
	u := blank(t)
	u.draw("a", 0, 0, 70, 0, 0, 70)
	u.dimension("70", 49.5, 49.5, 42, 42)
	k := u.ofKind(sketch.Radius)[0]
	inside := 70 - r2.Norm(*u.Sketch().Constraint(k).Label)
	u.retype(k, "120")
	u.near("how far inside the rim the label is", 120-r2.Norm(*u.Sketch().Constraint(k).Label), inside)
}

func TestATripodIsDrawnStandingUp(t *testing.T) {
	u := sit(t, sketch.NewSpace(sketch.Millimetre))
	feet, apex := []r3.Vec{{X: -30, Z: 20}, {X: 30, Z: 20}, {Z: -20}}, r3.Vec{Y: 50}
	u.keys("p")
	for _, foot := range feet {
		u.clickAt(u.View().Project(foot))
	}
	u.keys("1")
	u.clickAt(u.View().Project(apex))
	u.keys("0l")
	for _, foot := range feet {
		u.clickAt(u.View().Project(foot))
		u.clickAt(u.View().Project(apex))
		u.keys("\n")
	}
	u.holds(4, 3, 0, 0)
	for i, want := range append(feet, apex) {
		u.near("the miss", r3.Norm(r3.Sub(u.Sketch().At3(sketch.YAxis+1+sketch.Ref(i)), want)), 0)
	}
	u.keys(esc)
	u.edit(func(d *sketch.Draft) { d.AddPlane(d.Ref("p1"), d.Ref("p2"), d.Ref("p4")) })
	u.selected.Entities = []sketch.Ref{lastOf(u.Sketch(), sketch.Plane)}
	u.keys("p")
	u.clickAt(u.View().Project(r3.Vec{X: 5, Y: 12.5, Z: 15}))
	u.has(1, sketch.On)
	u.near("the miss", r3.Norm(r3.Sub(u.Sketch().At3(lastOf(u.Sketch(), sketch.Point)), r3.Vec{X: 5, Y: 12.5, Z: 15})), 0)
}
