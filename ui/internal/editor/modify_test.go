package editor

import (
	"math"
	"strings"
	"testing"

	"strut/sketch"
)

func TestPlate(t *testing.T) {
	u := blank(t)
	u.box("120", "80")
	u.keys("F")
	u.click(0, 0, 120, 0, 120, 80, 0, 80)
	u.keys("10\n" + esc)
	u.sound(0)

	// A centre line, and a slot across it.
	u.keys("x")
	u.draw("l", 60, 0, 60, 80)
	u.keys("xu")
	u.click(40, 25)
	u.hover(75, 25)
	u.keys("40\n12\n" + esc)
	u.click(40, 25, 80, 25, 60, 60)
	u.keys("y")
	u.dimension("25", 40, 25, 25, 0, 20, 12)

	u.keys("c")
	u.click(20, 60)
	u.keys("5\n" + esc)
	u.dimension("20", 20, 60, 0, 45, 10, 90)
	u.dimension("20", 20, 60, 35, 80, -15, 70)
	u.click(25, 60)
	u.keys("M")
	u.click(60, 60)
	u.pointsAt(100, 60)
	u.sound(0)

	width, drawn := u.Sketch().Key("d2"), u.paint()
	label, _ := drawn.Label(width)
	u.doubleClickAt(label.Center())
	u.keys("200\n")
	u.sound(0)
	u.pointsAt(190, 80, 200, 10, 180, 60, 20, 60, 80, 25, 120, 25)

	for u.Enabled(Undo) {
		u.run(Undo)
	}
	u.holds(0, 0, 0, 0)
	for u.Enabled(Redo) {
		u.run(Redo)
	}
	u.sound(0)
	u.pointsAt(180, 60)
}

func TestFilletKeepsWhatHeldTheCorner(t *testing.T) {
	u := blank(t)
	u.draw("r", 0, 0, 60, 50)
	u.click(20, 0, 60, 20)
	u.keys("e")
	u.dimension("60", 20, 0, 30, -20)
	u.run(SelectAll)
	u.keys("F100\n")
	if f, _ := u.Field(); !strings.Contains(f.Error, "does not fit") {
		t.Fatalf("too large a radius gave %+v", f)
	}
	u.keys("\b\b\n" + esc)
	u.sound(0)
	u.retype(u.ofKind(sketch.Distance)[0], "90")
	u.pointsAt(89, 90, 90, 1, 0, 89)
	u.run(SelectAll)
	u.run(Delete)
	u.holds(0, 0, 0, 0)
}

func TestFilletBetweenALineAndAnArc(t *testing.T) {
	u := blank(t)
	u.draw("A", 10, 10, 90, 20, 50, 50)
	u.draw("l", 10, 10, 90, 20)
	u.sound(5)
	u.draw("F", 10, 10, 90, 20)
	u.holds(3, 1, 0, 1)
	u.keys("F")
	u.click(10, 10, 90, 20)
	u.keys("4\n")
	u.holds(7, 1, 0, 3)
	u.sound(5)
}

func TestTrim(t *testing.T) {
	crossed := func(t *testing.T) *user {
		u := blank(t)
		u.draw("c", 50, 40, 70, 40)
		u.draw("l", 10, 30, 100, 30)
		u.keys("T")
		return u
	}
	reach := math.Sqrt(300)
	t.Run("the end of a line", func(t *testing.T) {
		u := crossed(t)
		u.click(85, 30)
		u.holds(3, 1, 1, 0)
		u.pointsAt(50+reach, 30)
		u.sound(5)
	})
	t.Run("the middle of a line", func(t *testing.T) {
		u := crossed(t)
		u.click(45, 30)
		u.holds(5, 2, 1, 0)
		u.sound(6)
	})
	t.Run("to a closed outline", func(t *testing.T) {
		u := crossed(t)
		u.click(50, 20, 85, 30, 20, 30)
		u.holds(3, 1, 0, 1)
		u.near("the arc", u.length("c1"), 20*4*math.Pi/3)
		u.sound(4)
	})
	t.Run("a curve that nothing crosses", func(t *testing.T) {
		u := blank(t)
		u.draw("c", 50, 40, 70, 40)
		u.draw("T", 30, 40)
		u.holds(0, 0, 0, 0)
	})
	t.Run("at tangents", func(t *testing.T) {
		u := blank(t)
		u.keys("c")
		u.click(0, 0)
		u.keys("30\n" + esc)
		u.draw("p", 50, 0)
		u.dimension("50", 0, 0, 50, 0, 25, -50)
		u.draw("l", 50, 0, 18, 24)
		u.draw("l", 50, 0, 18, -24)
		u.sound(0)
		u.draw("T", 28.2, 10.2)
		u.holds(4, 2, 0, 1)
		u.sound(0)
	})
	t.Run("a notch in a determined outline", func(t *testing.T) {
		u := blank(t)
		u.box("80", "50")
		u.keys("c")
		u.click(40, 50)
		u.keys("10\n" + esc)
		u.draw("T", 40, 60, 35, 50)
		u.sound(0)
		u.retype(u.Sketch().Key("d2"), "100")
		u.pointsAt(40, 50, 60, 50, 100, 50)
	})
}

func TestSplit(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	u.draw("S", 40, 50, 80, 10)
	u.holds(6, 6, 0, 0)
	u.sound(1)
	u.retype(u.Sketch().Key("d2"), "100")
	u.pointsAt(50, 50, 100, 50)

	u = blank(t)
	u.draw("c", 50, 40, 70, 40)
	u.draw("S", 62, 56, 34, 52)
	u.holds(5, 0, 0, 3)
	u.sound(6)
}

// slotted draws a determined slot, whose half circles are the hard case for copies, and selects it.
func slotted(t *testing.T) *user {
	u := blank(t)
	u.keys("l")
	u.click(0, 0)
	u.keys("30\t90\n20\t0\n" + esc + "u")
	u.click(20, 30)
	u.keys("20\t0\n10\n" + esc)
	u.sound(0)
	u.doubleClickAt(u.screen(25, 35))
	return u
}

func TestMirror(t *testing.T) {
	u := slotted(t)
	u.keys("M")
	u.click(0, -30)
	u.sound(0)
	u.retype(u.ofKind(sketch.Diameter)[0], "16")
	u.pointsAt(-40, 38, -20, 22, -40, 30)

	u = blank(t)
	u.draw("l", 0, 10, 30, 20, 35, 50, 0, 70)
	u.keys("M")
	u.drag(-10, 5, 50, 80)
	u.keys("\n")
	u.click(0, -30)
	u.holds(6, 6, 0, 0)
	u.sound(6)
}

func TestPatterns(t *testing.T) {
	u := slotted(t)
	u.keys("R")
	u.hover(20, 70)
	u.keys("4\t15\n")
	u.sound(0)
	u.retype(u.ofKind(sketch.Length)[3], "20")
	u.pointsAt(20, 95, 40, 85, 40, 90)

	for count, xy := range map[string][]float64{"2": {-40, -38}, "4": {-38, 40, -40, -38, 38, -40}, "6": {-40, -38}} {
		u = slotted(t)
		u.keys("N" + count)
		u.click(0, 0)
		u.sound(0)
		u.retype(u.ofKind(sketch.Diameter)[0], "16")
		u.pointsAt(xy...)
	}
}

func TestOffset(t *testing.T) {
	for name, c := range map[string]struct {
		draw   func(*user)
		on, to [2]float64
		want   []float64
	}{
		"inside a rectangle": {func(u *user) { u.box("80", "50") }, [2]float64{30, 50}, [2]float64{30, 40}, []float64{3, 3, 77, 47}},
		"outside a rounded rectangle": {func(u *user) {
			u.box("80", "50")
			u.run(SelectAll)
			u.keys("F10\n" + esc)
		}, [2]float64{30, 50}, [2]float64{30, 70}, []float64{10, 53, 83, 10}},
		"inside corners tighter than itself": {func(u *user) {
			u.box("80", "50")
			u.run(SelectAll)
			u.keys("F2.5\n" + esc)
		}, [2]float64{30, 50}, [2]float64{30, 40}, []float64{3, 3, 77, 47}},
		"an open chain": {func(u *user) {
			u.keys("l")
			u.click(0, 0)
			u.keys("40\t90\n30\t0\n" + esc)
		}, [2]float64{10, 40}, [2]float64{10, 60}, []float64{-3, 0, -3, 43, 30, 43}},
		"a slot": {func(u *user) {
			u.keys("u")
			u.click(0, 0)
			u.keys("40\t90\n20\n" + esc)
		}, [2]float64{10, 20}, [2]float64{30, 20}, []float64{13, 0, -13, 40}},
		"a half disc": {func(u *user) {
			u.keys("a")
			u.click(0, 0)
			u.hover(30, 0)
			u.keys("40\n")
			u.hover(10, 30)
			u.keys("180\n" + esc)
			u.draw("l", 40, 0, -40, 0)
		}, [2]float64{24, 32}, [2]float64{40, 50}, []float64{math.Sqrt(43*43 - 9), -3}},
	} {
		t.Run(name, func(t *testing.T) {
			u := blank(t)
			c.draw(u)
			before := sketch.Key(u.Sketch().KeyLimit())
			u.keys("w")
			u.click(c.on[:]...)
			u.hover(c.to[0], c.to[1])
			u.keys("5\n")
			u.sound(0)
			for k, d := range u.Sketch().Constraints() {
				if k >= before && d.Kind.IsDimension() && d.Value.Expr == nil {
					u.retype(k, "3")
				}
			}
			u.sound(0)
			u.pointsAt(c.want...)
		})
	}
}

func TestCopyAndPaste(t *testing.T) {
	u := blank(t)
	u.box("40", "30")
	u.retype(u.Sketch().Key("d4"), "d2/2")
	u.run(SelectAll)
	u.hover(-1, -1)
	u.run(Copy)
	u.run(Paste)
	u.click(40, 20)
	u.sound(0)
	u.retype(u.ofKind(sketch.Length)[2], "60")
	u.pointsAt(100, 50, 0, 20)

	u.Open(sketch.New(sketch.Centimetre))
	u.wait()
	u.run(Paste)
	u.click(0, 0)
	u.pointsAt(4, 2)
	u.run(SelectAll)
	u.run(Cut)
	u.holds(0, 0, 0, 0)
}

func TestDeleteLeavesNoOrphans(t *testing.T) {
	u := blank(t)
	u.draw("l", 10, 10, 70, 20, 30, 60, 15, 40)
	u.draw("c", 70, 20, 80, 20)
	u.click(40, 15)
	u.run(Delete)
	u.holds(3, 2, 1, 0)
	u.click(30, 60)
	u.keys("\b")
	u.holds(1, 0, 1, 0)
}
