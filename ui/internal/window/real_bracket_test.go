package window

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"strut/sketch"
	"strut/sketch/files"
)

// designer works in millimetres, and counts each click, key and typed value as an action.
type designer struct {
	*program
	origin  spot
	zoom    float64
	actions int
}

func (d *designer) at(x, y float64) spot {
	return d.origin.plus(int(math.Round(x*d.zoom)), int(math.Round(-y*d.zoom)))
}

func (d *designer) keys(keys ...string) {
	d.actions += len(keys)
	d.xdotool(append([]string{"key"}, keys...)...)
}

func (d *designer) clickAt(x, y float64) {
	d.actions++
	d.click(d.at(x, y))
}

// enter types values, with Tab between them, and waits until the sketch has more constraints.
func (d *designer) enter(values ...string) {
	d.t.Helper()
	before := d.read().Constraints
	d.fill(values...)
	d.keys("Return")
	d.settle("the result of "+values[0], func(s screenState) bool { return !s.Typing && s.Constraints > before })
}

func (d *designer) fill(values ...string) {
	for i, value := range values {
		if i > 0 {
			d.keys("Tab")
		}
		d.actions++
		d.xdotool("type", value)
	}
}

// figure takes a tool, clicks where the figure starts, points to where it goes, and types its sizes.
func (d *designer) figure(key string, x, y float64, sizes ...string) {
	d.keys(key)
	d.clickAt(x, y)
	d.moveTo(d.at(x, y).plus(40, -30))
	d.enter(sizes...)
}

func (d *designer) want(verdict string) {
	d.t.Helper()
	d.settle(verdict, func(s screenState) bool { return s.Verdict == verdict })
}

func TestRealWindowDrawsABracketAndRepairsItByKeyboard(t *testing.T) {
	const half, bolts = 21.15, 15.5
	desktop := newDesktop(t)
	path := filepath.Join(desktop.home, "bracket.strut")
	d := &designer{program: desktop.open(path)}
	d.origin = d.onCanvas(0, 0)

	d.figure("shift+y", 0, 0, "42.3", "42.3")
	unfitted := d.state.Points["p2"]
	d.keys("Escape", "f")
	d.settle("the fit", func(s screenState) bool { return s.Points["p2"] != unfitted })
	d.origin = d.state.Points["p1"]
	d.zoom = float64(d.origin.X-d.state.Points["p2"].X) / half
	d.keys("ctrl+a", "shift+f")
	d.await("the radius", func(s screenState) bool { return s.Typing })
	d.enter("4")
	d.keys("Escape")
	d.figure("c", 0, 0, "11")
	d.keys("x")
	d.figure("shift+y", 0, 0, "31", "31")
	d.keys("x")
	d.figure("c", -bolts, -bolts, "1.6")
	d.keys("Escape")
	d.clickAt(-bolts-1.13, -bolts-1.13)
	d.keys("shift+n")
	d.fill("4")
	d.clickAt(0, 0)
	d.settle("the pattern", func(s screenState) bool { return len(s.Patterns) == 1 })

	// A slot on the upper guide, centred, and its mirror image.
	d.keys("u")
	d.clickAt(-5, bolts)
	d.moveTo(d.at(5, bolts))
	d.fill("10")
	d.keys("Return")
	d.moveTo(d.at(3, bolts+2))
	d.enter("3.4")
	d.keys("Escape")
	d.clickAt(-5, bolts)
	d.clickAt(5, bolts)
	d.clickAt(0, -18.5)
	d.keys("y")
	d.want("Fully constrained")
	d.actions++
	d.moveTo(d.at(2.5, bolts+1.7))
	d.xdotool("click", "--repeat", "2", "--delay", "30", "1")
	d.keys("shift+m")
	d.clickAt(13, 0)
	d.settle("the mirror image", func(s screenState) bool { return len(s.Patterns) == 2 && s.Verdict == "Fully constrained" })
	drawn := d.actions

	d.keys("d")
	d.clickAt(-bolts, -bolts)
	d.clickAt(-half, -6)
	d.clickAt(-18, -11)
	d.await("the value", func(s screenState) bool { return s.Typing })
	d.enter("6")
	d.want("1 conflict")
	const repair = "Make the 42.3 mm width a reference (43 mm)"
	d.await("the repairs", func(s screenState) bool { return s.Targets["problem 0: "+repair] != spot{} })
	for key := "F6"; !strings.HasSuffix(d.state.Focus, repair); key = "Tab" {
		was := d.state.Focus
		d.keys(key)
		d.await("the focus", func(s screenState) bool { return s.Focus != was })
	}
	d.keys("Return")
	d.want("Fully constrained")
	repaired := d.actions

	d.keys("Escape")
	d.actions++
	d.moveTo(d.state.Patterns[0])
	d.xdotool("click", "--repeat", "2", "--delay", "30", "1")
	d.await("the count", func(s screenState) bool { return s.Typing })
	d.enter("6")
	d.want("Fully constrained")
	t.Logf("%d actions to draw, %d to make and repair the conflict, %d to change the count", drawn, repaired-drawn, d.actions-repaired)

	d.keys("ctrl+s")
	d.settle("the save", func(s screenState) bool { return s.Title == "bracket.strut - Strut" })
	opened, err := files.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	s := opened.Sketch
	edge := s.At(s.Entity(s.Ref("c2")).Center).X - s.At(s.Ref("p2")).X
	if s.Count(sketch.Circle) != 7 || s.Count(sketch.Arc) != 8 || math.Abs(edge-6) > 1e-6 {
		t.Errorf("it has %d circles and %d arcs, and the hole is %g from the edge", s.Count(sketch.Circle), s.Count(sketch.Arc), edge)
	}
}
