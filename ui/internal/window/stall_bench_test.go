package window

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/files/recovery"
	"strut/ui/internal/editor"
	"strut/ui/internal/scene"
)

// zigzags draws closed outlines with so many corners each, and every side dimensioned.
func zigzags(outlines, corners int) *sketch.Sketch {
	d := sketch.New(sketch.Millimetre).Edit()
	radius, columns := 2*float64(corners), int(math.Ceil(math.Sqrt(float64(outlines))))
	for n := range outlines {
		center := r2.Scale(2*radius+30, r2.Vec{X: float64(n%columns + 1), Y: float64(n/columns + 1)})
		points := make([]sketch.Ref, corners)
		for i := range points {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
			points[i] = d.AddPoint(r2.Add(center, r2.Scale(radius+float64(6*(i%2)), r2.Vec{X: cos, Y: sin})))
		}
		for i, point := range points {
			line := d.AddLine(point, points[(i+1)%corners])
			d.Dimension(sketch.Length, d.Length(line), line)
		}
	}
	s, _ := d.Done()
	return s
}

// watch times each stretch of work on the window's thread: an input, a posted function or a frame.
type watch struct {
	*user
	event, drawing time.Duration // the longest
}

func (w *watch) do(input func()) {
	began := time.Now()
	input()
	w.event = max(w.event, time.Since(began))
	began = time.Now()
	w.canvas.draw(int(w.canvas.Size().Width), 0)
	w.drawing = max(w.drawing, time.Since(began))
}

// act gives an input, and waits for what follows as far as the verdict.
func (w *watch) act(input func()) {
	w.do(input)
	w.loop.Until("the verdict", func() bool {
		return !w.syncing && !w.saver.busy && w.tasks.Awaited() == nil && (!w.editor.Busy() || w.editor.Report() != nil && !w.editor.Waiting())
	})
}

func (w *watch) command(id editor.ID) { w.act(func() { w.editor.Run(id) }) }

func (w *watch) point(at r2.Vec) { w.act(func() { w.editor.Move(at, 0) }) }

func (w *watch) click(at r2.Vec) {
	w.point(at)
	w.act(func() { w.editor.Press(at, editor.Left, 0) })
	w.act(func() { w.editor.Release(at, editor.Left, 0) })
}

func (w *watch) line(text string) {
	for _, r := range text {
		w.act(func() { w.editor.Type(r, 0) })
	}
	w.act(func() { w.editor.Key(editor.KeyEnter, 0) })
}

// aside is an empty place on the canvas.
var aside = r2.Vec{X: 12, Y: 12}

var stalls = []struct {
	name    string
	changes bool // it acts on everything, and must leave an undo step
	do      func(w *watch, path string)
}{
	{"open", false, func(w *watch, path string) {
		w.act(func() { w.open(path) })
		w.settle()
	}},
	{"save", false, func(w *watch, _ string) {
		w.act(func() { w.save(nil) })
		w.settle()
	}},
	{"recover", false, func(w *watch, path string) {
		w.act(w.offerRecovery)
		w.act(w.target("Recover").Tap)
	}},
	{"export", false, func(w *watch, path string) {
		w.act(func() { w.export(path+".dxf", exportChoice{use: asItIs, dimensions: true}) })
	}},
	{"select-all", false, func(w *watch, _ string) { w.command(editor.SelectAll) }},
	{"unit", true, func(w *watch, _ string) { w.act(func() { w.editor.SetUnit(sketch.Inch) }) }},
	{"construction", true, func(w *watch, _ string) { w.command(editor.Construction) }},
	{"delete-undo", false, func(w *watch, _ string) {
		for _, id := range []editor.ID{editor.SelectAll, editor.Delete, editor.Undo} {
			w.command(id)
		}
	}},
	{"paste", true, func(w *watch, _ string) {
		w.command(editor.Copy)
		w.command(editor.Paste)
		w.click(aside)
	}},
	{"mirror", true, func(w *watch, _ string) {
		w.command("mirror")
		w.click(w.editor.View().ToScreen(r2.Vec{Y: w.editor.Sketch().Size() / 3}))
	}},
	{"linear-pattern", true, func(w *watch, _ string) {
		w.command("linear_pattern")
		w.point(aside)
		w.line("2")
		w.click(aside)
	}},
	{"circular-pattern", true, func(w *watch, _ string) {
		w.command("circular_pattern")
		w.point(aside)
		w.line("3")
		w.click(aside)
	}},
	{"offset", true, func(w *watch, _ string) {
		w.command(editor.Offset)
		w.point(aside)
		w.line("1")
	}},
	{"fillet", true, func(w *watch, _ string) {
		w.command(editor.Fillet)
		w.line("1")
	}},
	{"fillet-select-all", true, func(w *watch, _ string) {
		w.command(editor.Fillet)
		w.line("1")
		w.command(editor.SelectAll)
		w.command(editor.Delete)
	}},
	{"tabs", false, func(w *watch, _ string) {
		w.command(editor.SelectAll)
		for _, tab := range []string{"Constraints tab", "Variables tab", "Diagnosis tab"} {
			w.act(w.target(tab).Tap)
		}
	}},
}

// leaveOrphan leaves unsaved work as a window that crashed does.
func leaveOrphan(t testing.TB, s *sketch.Sketch) {
	dir, err := recovery.DefaultDir()
	if err != nil {
		t.Fatal(err)
	}
	other, err := recovery.Start(dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	other.Keep(recovery.Work{Sketch: s, Name: untitled})
	if err := other.Close(); err != nil {
		t.Fatal(err)
	}
}

// BenchmarkStall reports the longest that the window's thread is held by an event, and by
// a frame, while a command acts on all of a sketch with 10,000 corners.
func BenchmarkStall(b *testing.B) {
	for _, drawing := range []struct {
		name              string
		outlines, corners int
	}{{"parts", 1000, 10}, {"outlines", 10, 1000}} {
		s := zigzags(drawing.outlines, drawing.corners)
		for _, stall := range stalls {
			b.Run(drawing.name+"/"+stall.name, func(b *testing.B) {
				var event, frame time.Duration
				for b.Loop() {
					w := &watch{user: newUser(b, "")}
					w.frame.Resize(fyne.NewSize(1280, 800))
					path := filepath.Join(w.folder, "large.strut")
					stamp, err := files.Save(path, s)
					if err != nil {
						b.Fatal(err)
					}
					if stall.name == "recover" {
						leaveOrphan(b, s)
					}
					w.act(func() { w.load(s, origin{name: "large.strut", path: path, stamp: stamp}) })
					if w.editor.SetView(scene.Fit(w.editor.View(), withOrigin(s))); stall.changes {
						w.command(editor.SelectAll)
					}
					w.event, w.drawing, w.loop.Run = 0, 0, w.do
					if stall.do(w, path); stall.changes && !w.editor.History().Modified() {
						b.Fatal("nothing changed: ", w.editor.Status(), w.editor.Notice().Text)
					}
					event, frame = event+w.event, frame+w.drawing
					w.editor.Close()
				}
				b.ReportMetric(event.Seconds()*1e3/float64(b.N), "event-ms")
				b.ReportMetric(frame.Seconds()*1e3/float64(b.N), "frame-ms")
			})
		}
	}
}

// withOrigin adds a point there, so that a view that fits it shows the axes.
func withOrigin(s *sketch.Sketch) *sketch.Sketch {
	d := s.Edit()
	d.AddPoint(r2.Vec{})
	s, _ = d.Done()
	return s
}
