package editor

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// drilled is a plate of 80 by 50 with the centre of a hole at (20, 10), and w = 15.
func drilled(t *testing.T) (u *user, hole sketch.Ref) {
	u = blank(t)
	u.box("80", "50")
	u.edit(func(d *sketch.Draft) {
		hole = d.AddPoint(r2.Vec{X: 20, Y: 10})
		d.Dimension(sketch.DistanceX, 20, sketch.Origin, hole)
		d.Add(sketch.Entity{ID: "w", Shape: sketch.Variable, Value: sketch.Number(15)})
	})
	return u, hole
}

func (u *user) edit(change func(*sketch.Draft)) {
	u.t.Helper()
	if err := u.Apply("Edit", change); err != nil {
		u.t.Fatal(err)
	}
	u.wait()
}

func (u *user) crossedOver(before *sketch.Sketch, k sketch.Key, stored string) {
	u.t.Helper()
	if f, open := u.Field(); open || !strings.Contains(u.Notice().Text, "other side") {
		u.t.Fatalf("field %+v, notice %+v", f, u.Notice())
	}
	if got := u.Sketch().Constraint(k).Value.String(); got != stored {
		u.t.Errorf("stored %q, want %q", got, stored)
	}
	if u.run(Undo); u.Sketch() != before {
		u.t.Error("one undo did not take it back")
	}
	u.run(Redo)
}

func (u *user) refused(before *sketch.Sketch, text, why string) {
	u.t.Helper()
	if f, _ := u.Field(); f.Text != text || !strings.Contains(f.Error, why) || u.Sketch() != before {
		u.t.Fatalf("%s gave %+v\n%s", text, f, u.listing())
	}
}

func TestANegativeDistanceIsTheOtherSide(t *testing.T) {
	for text, want := range map[string]struct {
		stored string
		y      float64
	}{"-4": {"4", -4}, "-10": {"10", -10}, "-w": {"w", -15}, "-1 cm": {"1 cm", -10}, "-(w+1)": {"(w+1)", -16}, "-w+3": {"-(-w+3)", -12}, "5-w": {"-(5-w)", -10}, "off = -7": {"7", -7}} {
		u, hole := drilled(t)
		var k sketch.Key
		u.edit(func(d *sketch.Draft) { k = d.Dimension(sketch.Distance, 10, hole, d.Ref("l1")) })
		before := u.Sketch()
		u.retype(k, text)
		u.crossedOver(before, k, want.stored)
		u.pointsAt(20, want.y, 80, 50)
		u.sound(0)
	}
}

func TestANewDimensionMayBeNegative(t *testing.T) {
	u, _ := drilled(t)
	before := u.Sketch()
	u.keys("d")
	u.click(20, 10, 60, 0, 30, 5)
	u.keys("-6\n")
	u.crossedOver(before, u.ofKind(sketch.Distance)[0], "6")
	u.pointsAt(20, -6)
	u.sound(0)
}

func TestANegativeGapIsInsideTheRim(t *testing.T) {
	u, hole := drilled(t)
	var k sketch.Key
	u.edit(func(d *sketch.Draft) {
		center := d.AddPoint(r2.Vec{X: 20, Y: 40})
		circle := d.AddCircle(center, 20)
		d.Relate(sketch.Fix, center)
		d.Dimension(sketch.Radius, 20, circle)
		k = d.Dimension(sketch.Gap, 10, hole, circle)
	})
	before := u.Sketch()
	u.retype(k, "-5")
	u.crossedOver(before, k, "5")
	u.pointsAt(20, 25)
}

func TestWhereTheOtherSideHasNoFigureTheFieldStays(t *testing.T) {
	u, hole := drilled(t)
	var k sketch.Key
	u.edit(func(d *sketch.Draft) {
		d.Unconstrain(u.ofKind(sketch.DistanceX)[0])
		center := d.AddPoint(r2.Vec{X: 20, Y: 2})
		circle := d.AddCircle(center, 8)
		d.Relate(sketch.Fix, center)
		d.Dimension(sketch.Radius, 8, circle)
		d.Move(hole, r2.Vec{X: 28, Y: 2})
		d.Relate(sketch.On, hole, circle)
		k = d.Dimension(sketch.Distance, 2, hole, d.Ref("l1"))
	})
	before := u.Sketch()
	u.retype(k, "-9")
	u.refused(before, "-9", "other side")
	u.keys("\b3\n")
	u.crossedOver(before, k, "3")
	u.near("the hole's y", u.Sketch().At(hole).Y, -3)
}

func TestANegativeLengthRunsTheOtherWay(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	u.retype(u.ofKind(sketch.Length)[1], "d2/2")
	before, width := u.Sketch(), u.Sketch().Key("d2")
	u.retype(width, "-60")
	u.crossedOver(before, width, "60")
	u.pointsAt(0, 0, -60, 0, -60, 30, 0, 30)
	u.sound(0)
}

func TestAPointOnALineSlidesPastTheOther(t *testing.T) {
	u := blank(t)
	var k sketch.Key
	u.edit(func(d *sketch.Draft) {
		end, slider := d.AddPoint(r2.Vec{X: 30, Y: 40}), d.AddPoint(r2.Vec{X: 6, Y: 8})
		d.Relate(sketch.Fix, end)
		d.Relate(sketch.On, slider, d.AddLine(sketch.Origin, end))
		k = d.Dimension(sketch.Distance, 10, sketch.Origin, slider)
	})
	before := u.Sketch()
	u.retype(k, "-5")
	u.crossedOver(before, k, "5")
	u.pointsAt(-3, -4)
}

func TestWhatHasNoOtherSideCannotBeNegative(t *testing.T) {
	u := blank(t)
	var length, radius sketch.Key
	u.edit(func(d *sketch.Draft) {
		length = d.Dimension(sketch.Length, 50, d.AddLine(sketch.Origin, d.AddPoint(r2.Vec{X: 30, Y: 40})))
		radius = d.Dimension(sketch.Radius, 5, d.AddCircle(sketch.Origin, 5))
	})
	before := u.Sketch()
	for _, k := range []sketch.Key{length, radius} {
		u.retype(k, "-4")
		u.refused(before, "-4", "positive")
		u.keys(esc)
	}
}
