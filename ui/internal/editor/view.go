package editor

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
)

// View is the camera.
func (e *Editor) View() camera.View { return e.view }

// SetView moves the camera.
func (e *Editor) SetView(v camera.View) {
	e.view, e.unmoved = v, false
	e.drain()
}

// Resize gives the canvas's size in logical pixels, and its device scale. A newly opened
// sketch is fitted again, until the user first touches the canvas.
func (e *Editor) Resize(width, height, scale float64) {
	if resized := e.view.Resize(width, height, scale); resized != e.view && width > 0 && height > 0 {
		if e.view = resized; e.unmoved {
			e.fit()
		}
		e.drain()
	}
}

// Wheel zooms at a position; positive notches zoom in.
func (e *Editor) Wheel(at r2.Vec, notches float64) {
	const factorANotch, most = 1.2, 10
	e.view, e.unmoved = e.view.ZoomAt(at, math.Pow(factorANotch, min(max(notches, -most), most))), false
	e.Move(at, e.mouse.mods)
}

func (e *Editor) fit() { e.view = scene.Fit(e.view, e.Sketch()) }

// reveal fits the view if a typed value has put any of the points off the canvas.
func (e *Editor) reveal(points []sketch.Ref) {
	for _, point := range points {
		if !(r2.Box{Max: e.view.Size}).Contains(e.view.Project(e.Sketch().At3(point))) {
			e.fit()
			return
		}
	}
}

// rescale is an enlargement of the whole sketch.
type rescale struct {
	about  r3.Vec
	factor float64
}

// rescaled notes that the current step enlarged everything, and keeps the picture as it was.
func (e *Editor) rescaled(r rescale) {
	e.rescales[e.history.Revision()] = r
	e.follow(r)
}

// follow moves the camera with an enlargement, and so too the views of the input that waits.
func (e *Editor) follow(r rescale) {
	views := []*camera.View{&e.view, &e.pointer.view}
	for i := range e.queue {
		views = append(views, &e.queue[i].view)
	}
	for _, v := range views {
		v.Center, v.Zoom = r3.Add(r.about, r3.Scale(r.factor, r3.Sub(v.Center, r.about))), v.Zoom/r.factor
	}
}
