package editor

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
)

// walker makes random input, aimed at what is drawn often enough to hit it.
type walker struct {
	*user
	*rand.Rand
	events int
}

func (w *walker) place() r2.Vec {
	s := w.Sketch()
	for range 20 * min(w.IntN(3), 1) {
		switch r := sketch.Ref(w.IntN(s.RefLimit())); {
		case s.Shape(r) == sketch.Point:
			return w.View().Project(s.At3(r))
		case edit.IsCurve(s, r) && s.Space() == 2:
			return w.View().ToScreen(s.Curve(r).At(w.Float64()))
		case edit.IsCurve(s, r):
			a, b := s.Ends3(r)
			return geom.Middle(w.View().Project(a), w.View().Project(b))
		}
	}
	if box, found := w.paint().Label(sketch.Key(w.IntN(s.KeyLimit()))); found && w.IntN(2) == 0 {
		return box.Center()
	}
	return r2.Vec{X: float64(40 * w.IntN(31)), Y: float64(40 * w.IntN(23))}
}

func (w *walker) step() {
	texts := []string{"20\n", "5\n", "3", "45\t30\n", "0\n", "-1\n", "1,234\n", "1e3\n", "1e99\n", "=d2*2\n", "1/0\n", "\n", "\n", "\t", "\b", "a", esc, esc}
	w.events++
	switch n := w.IntN(100); {
	case n < 20 && w.Report() != nil && w.Report().Status != engine.Solved:
		w.Run(Undo) // as people do, rather than pile up conflicts
	case n < 46:
		w.clickAt(w.place())
	case n < 48:
		w.doubleClickAt(w.place())
	case n < 53:
		w.dragTo(w.place(), w.place())
	case n < 58:
		w.Move(w.place(), w.mods)
	case n < 60:
		w.Press(w.place(), Button(1+w.IntN(3)), w.mods)
	case n < 62:
		w.Release(w.place(), Button(1+w.IntN(3)), w.mods)
	case n < 74:
		w.keys(texts[w.IntN(len(texts))])
	case n < 94:
		commands := slices.DeleteFunc(Commands(), func(c Command) bool { return !w.Enabled(c.ID) })
		if n < 80 {
			commands = w.ContextMenu()
		}
		w.Run(append(commands, Command{ID: LineTool})[w.IntN(len(commands)+1)].ID)
	case n < 95:
		w.Wheel(w.place(), float64(w.IntN(5)-2))
	case n < 96:
		w.Choose(w.IntN(3))
	case n < 97:
		w.mods = [...]Modifiers{0, 0, 0, Shift, Ctrl}[w.IntN(5)]
	case n < 98:
		w.SetUnit(sketch.Units()[w.IntN(5)])
	case n < 99:
		w.Leave()
	default:
		w.Run(Fit)
	}
	w.wait()
}

// validate builds the document anew, which checks every entity, constraint and formula in it.
func validate(s *sketch.Sketch) error {
	d := sketch.New(s.Unit()).Edit()
	if s.Space() == 3 {
		d = sketch.NewSpace(s.Unit()).Edit()
	}
	copies := map[sketch.Ref]sketch.Ref{0: 0, sketch.Origin: sketch.Origin, sketch.XAxis: sketch.XAxis, sketch.YAxis: sketch.YAxis}
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point {
			copies[r] = d.Add(e)
			d.Move3(copies[r], s.At3(r))
		}
	}
	for r, e := range s.Entities() {
		if e.Shape != sketch.Point {
			copies[r] = d.Add(e.WithPoints(func(p sketch.Ref) sketch.Ref { return copies[p] }))
		}
		if e.Shape.Scalar() != "" {
			d.SetScalar(copies[r], s.Scalar(r))
		} else if e.Shape == sketch.Line && e.Start == e.End {
			return fmt.Errorf("line %s has one end", e.ID)
		}
	}
	for _, c := range s.Constraints() {
		c.On = slices.Clone(c.On)
		for i, r := range c.On {
			c.On[i] = copies[r]
		}
		d.Constrain(c)
	}
	_, err := d.Done()
	return err
}

func drawsOrModifies(step string) bool {
	return slices.ContainsFunc(Commands(), func(c Command) bool {
		return c.Name == step && (c.Group == DrawGroup || c.Group == ModifyGroup)
	})
}

func clean(r *engine.Report) bool {
	return r != nil && r.Status == engine.Solved && r.Excess == 0 && r.Special == engine.Ordinary
}

func walk(t *testing.T, start *sketch.Sketch, seed uint64, events int) {
	const crowded = 30 // points: beyond this the walk would test the engine's speed, not the editor
	w := &walker{user: sit(t, start), Rand: rand.New(rand.NewPCG(seed, 0))}
	steps, revision := map[string]bool{}, w.History().Revision()
	for checked := start; w.events < events; {
		before, latest := w.Report(), revision
		w.step()
		if w.Status() == "" || w.Fault() != nil {
			t.Fatalf("event %d: status %q, fault %v", w.events, w.Status(), w.Fault())
		}
		if w.Sketch() == checked {
			continue
		}
		checked = w.Sketch()
		name, _ := w.History().UndoName()
		if steps[name] = true; validate(checked) != nil {
			t.Fatalf("event %d, %s: %v", w.events, name, validate(checked))
		}
		revision = max(revision, w.History().Revision())
		if now := w.Report(); revision == latest+1 && drawsOrModifies(name) && clean(before) && now != nil && (now.Excess > 0 || now.Status != engine.Solved) {
			t.Errorf("event %d: %s leaves %s with excess %d: %s", w.events, name, now.Status, now.Excess, w.listing())
		}
		if checked.Count(sketch.Point) > crowded {
			w.run(SelectAll)
			w.run(Delete)
		}
	}
	t.Logf("%d revisions of %d kinds", w.History().Revision(), len(steps))
	w.hasty = true
	for w.Enabled(Undo) {
		w.Run(Undo)
	}
	if changes := sketch.Diff(start, w.Sketch()); len(changes.Entities)+len(changes.Moved)+len(changes.Constraints) > 0 || w.Sketch().Unit() != start.Unit() || len(steps) < 8 {
		t.Errorf("after %d kinds of step, undo leaves %+v", len(steps), changes)
	}
}

func TestRandomWalk(t *testing.T) {
	t.Run("plane", func(t *testing.T) { walk(t, sketch.New(sketch.Millimetre), 1, 10_000) })
	t.Run("space", func(t *testing.T) { walk(t, sketch.NewSpace(sketch.Metre), 2, 1_500) })
}

// BenchmarkHover moves the pointer over 10,000 entities, all in view.
func BenchmarkHover(b *testing.B) {
	d := sketch.New(sketch.Millimetre).Edit()
	for i := range 1250 {
		at := func(x, y float64) sketch.Ref {
			return d.AddPoint(r2.Vec{X: float64(i%40*10) + x, Y: float64(i/40*10) + y})
		}
		a, corner, c := at(0, 0), at(6, 0), at(6, 6)
		d.AddLine(a, corner)
		d.AddLine(corner, c)
		d.AddArc(corner, c, a)
		d.AddCircle(at(4, 2), 1)
	}
	s, err := d.Done()
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct {
		name, keys string
		zoom       bool
	}{{"select", "s", false}, {"select_after_zoom", "s", true}, {"line", "l", false}, {"trim", "T", false}, {"dimension", "d", false}} {
		b.Run(c.name, func(b *testing.B) {
			u := sit(b, s)
			u.keys(c.keys)
			if c.name == "line" {
				u.click(100, 100)
			}
			u.paint()
			random := rand.New(rand.NewPCG(1, 0))
			for notch := 0.1; b.Loop(); notch = -notch {
				if at := u.screen(400*random.Float64(), 310*random.Float64()); c.zoom {
					u.Wheel(at, notch)
				} else {
					u.Move(at, 0)
				}
			}
		})
	}
}
