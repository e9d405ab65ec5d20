package editor

import (
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
)

// user works an editor as a window would, in the coordinates of the sketch.
type user struct {
	*Editor
	t       testing.TB
	mods    Modifiers
	clock   time.Time
	builder compose.Builder
	told    Change
	// While hasty, the user does not wait for the engine, whose jobs are held back.
	hasty bool
	held  []func()

	mutex  sync.Mutex
	posted []func()
	wake   chan struct{}
}

func sit(t testing.TB, s *sketch.Sketch) *user {
	u := &user{t: t, wake: make(chan struct{}, 1), clock: time.Unix(0, 0)}
	u.Editor = New(s, Host{
		Go:      func(work func()) { u.held = append(u.held, work) },
		Changed: func(c Change) { u.told |= c },
		Post: func(f func()) {
			u.mutex.Lock()
			u.posted = append(u.posted, f)
			u.mutex.Unlock()
			select {
			case u.wake <- struct{}{}:
			default:
			}
		},
	})
	t.Cleanup(u.Close)
	u.now = func() time.Time { return u.clock }
	if u.Resize(1200, 900, 1); s.Space() == 2 && s.Count(sketch.Point) == 0 {
		u.SetView(camera.NewView(1200, 900))
	}
	u.wait()
	return u
}

func blank(t testing.TB) *user { return sit(t, sketch.New(sketch.Millimetre)) }

// wait lets the engine get as far as the verdict, unless the user is hasty.
func (u *user) wait() {
	u.t.Helper()
	for !u.hasty && (u.job != nil || u.Busy() && u.Report() == nil) {
		if held := u.held; len(held) > 0 {
			u.held = held[1:]
			held[0]()
		}
		select {
		case <-u.wake:
		case <-time.After(2 * time.Minute):
			u.t.Fatal("the editor stays busy")
		}
		u.mutex.Lock()
		posted := u.posted
		u.posted = nil
		u.mutex.Unlock()
		for _, f := range posted {
			f()
		}
	}
}

// paint draws a frame with its labels, so that they can be picked.
func (u *user) paint() *display.List {
	in := u.Scene()
	in.Show = scene.Everything()
	drawn := u.builder.Build(in)
	u.Drawn(drawn)
	return drawn
}

func (u *user) screen(x, y float64) r2.Vec { return u.View().ToScreen(r2.Vec{X: x, Y: y}) }

func (u *user) hover(x, y float64) {
	u.Move(u.screen(x, y), u.mods)
	u.wait()
}

func (u *user) clickAt(at r2.Vec) {
	u.clock = u.clock.Add(time.Second)
	u.Press(at, Left, u.mods)
	u.Release(r2.Add(at, r2.Vec{X: 2, Y: -1}), Left, u.mods)
	u.wait()
}

// click clicks at each pair of coordinates.
func (u *user) click(xy ...float64) {
	for i := 0; i < len(xy); i += 2 {
		u.clickAt(u.screen(xy[i], xy[i+1]))
	}
}

func (u *user) doubleClickAt(at r2.Vec) {
	u.clickAt(at)
	u.clock = u.clock.Add(-time.Second)
	u.clickAt(at)
}

func (u *user) pullTo(from, to r2.Vec) {
	u.clock = u.clock.Add(time.Second)
	u.Press(from, Left, u.mods)
	for step := 1.0; step <= 4; step++ {
		u.Move(r2.Add(from, r2.Scale(step/4, r2.Sub(to, from))), u.mods)
		u.wait()
	}
}

func (u *user) dragTo(from, to r2.Vec) {
	u.pullTo(from, to)
	u.Release(to, Left, u.mods)
	u.wait()
}

func (u *user) drag(x, y, toX, toY float64) { u.dragTo(u.screen(x, y), u.screen(toX, toY)) }

// keys types text. An upper-case letter is typed with Shift; \n, \t, \b and \x1b are the named keys.
func (u *user) keys(text string) {
	named := map[rune]Key{'\n': KeyEnter, '\t': KeyTab, '\b': KeyBackspace, '\x1b': KeyEscape}
	for _, r := range text {
		switch {
		case named[r] != "":
			u.Key(named[r], 0)
		case r >= 'A' && r <= 'Z':
			u.Type(r, Shift)
		default:
			u.Type(r, 0)
		}
		u.wait()
	}
}

const esc = "\x1b"

// draw takes a tool, clicks, and puts the tool down.
func (u *user) draw(key string, xy ...float64) {
	u.keys(key)
	u.click(xy...)
	u.keys(esc)
}

// dimension clicks geometry and a place for the label, and types a value.
func (u *user) dimension(value string, xy ...float64) {
	u.t.Helper()
	u.keys("d")
	u.click(xy...)
	if _, open := u.Field(); !open {
		u.t.Fatalf("no field for the dimension %s: %s", value, u.Status())
	}
	u.keys(value + "\n")
	if f, open := u.Field(); open {
		u.t.Fatalf("the dimension %s was refused: %s", value, f.Error)
	}
	u.keys(esc)
}

func (u *user) run(id ID) {
	u.Run(id)
	u.wait()
}

func (u *user) listing() string {
	var lines []string
	for _, c := range u.Sketch().Constraints() {
		lines = append(lines, u.Sketch().Describe(c))
	}
	return strings.Join(lines, "; ") + "\nnotice: " + u.Notice().Text
}

// sound checks that the sketch is solved with so much freedom and no excess.
func (u *user) sound(dof int) {
	u.t.Helper()
	if r := u.Report(); r == nil {
		u.t.Fatalf("no report: %v", u.Fault())
	} else if r.Status != engine.Solved || r.DOF != dof || r.Excess != 0 || r.Special != engine.Ordinary {
		u.t.Fatalf("%s with %d DOF, excess %d, special %s; want solved with %d DOF and no excess\n%s", r.Status, r.DOF, r.Excess, r.Special, dof, u.listing())
	}
}

func (u *user) ofKind(kind sketch.Kind) (keys []sketch.Key) {
	for k, c := range u.Sketch().Constraints() {
		if c.Kind == kind {
			keys = append(keys, k)
		}
	}
	return keys
}

func (u *user) has(count int, kind sketch.Kind) {
	u.t.Helper()
	if got := len(u.ofKind(kind)); got != count {
		u.t.Fatalf("%d %v constraints, want %d\n%s", got, kind, count, u.listing())
	}
}

func (u *user) holds(points, lines, circles, arcs int) {
	u.t.Helper()
	s := u.Sketch()
	got := [...]int{s.Count(sketch.Point), s.Count(sketch.Line), s.Count(sketch.Circle), s.Count(sketch.Arc)}
	if want := [...]int{points, lines, circles, arcs}; got != want {
		u.t.Fatalf("points, lines, circles, arcs = %v, want %v\n%s", got, want, u.listing())
	}
}

// pointsAt checks that there is a point at each pair of coordinates.
func (u *user) pointsAt(xy ...float64) {
	u.t.Helper()
	for i := 0; i < len(xy); i += 2 {
		var all []r2.Vec
		found := false
		for r, e := range u.Sketch().Entities() {
			if p := u.Sketch().At(r); e.Shape == sketch.Point {
				all, found = append(all, p), found || math.Hypot(p.X-xy[i], p.Y-xy[i+1]) < 1e-4
			}
		}
		if !found {
			u.t.Fatalf("no point at (%g, %g) among %.3f\n%s", xy[i], xy[i+1], all, u.listing())
		}
	}
}

func (u *user) near(what string, got, want float64) {
	u.t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		u.t.Fatalf("%s is %.9g, want %.9g\n%s", what, got, want, u.listing())
	}
}

func (u *user) length(id sketch.ID) float64 { return u.Sketch().Length(u.Sketch().Ref(id)) }

func (u *user) newest() sketch.Constraint {
	return u.Sketch().Constraint(sketch.Key(u.Sketch().KeyLimit() - 1))
}

// retype gives a dimension a new value.
func (u *user) retype(k sketch.Key, value string) {
	u.EditValue(k)
	u.keys(value + "\n")
}

// box draws a fully determined rectangle with a corner at the origin.
func (u *user) box(width, height string) {
	u.keys("r")
	u.click(0, 0)
	u.hover(20, 20)
	u.keys(width + "\t" + height + "\n" + esc)
}
