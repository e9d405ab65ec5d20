// Package camera maps a sketch to the screen.
package camera

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/geom"
)

// The limits of [View.Zoom], wide enough for any valid sketch.
const (
	MinZoom = 1e-14
	MaxZoom = 1e14
)

// View maps the world to the screen. Screen positions are in logical pixels
// from the top left corner. The projection is orthographic, with y up. Methods
// that change the view return the new one.
type View struct {
	Size   r2.Vec  // of the canvas, in logical pixels
	Scale  float64 // device pixels to a logical pixel
	Zoom   float64 // logical pixels to a unit of the document
	Center r3.Vec  // the point in the middle of the canvas, and the pivot of an orbit
	// Yaw and Pitch turn the camera, in radians. Both are zero for a plane sketch.
	Yaw, Pitch float64
}

// NewView returns a view of the origin on a canvas of that many logical pixels.
func NewView(width, height float64) View {
	return View{Size: r2.Vec{X: width, Y: height}, Scale: 1, Zoom: 4}
}

// Resize keeps the centre and the zoom on a canvas of another size and device scale.
func (v View) Resize(width, height, scale float64) View {
	v.Size, v.Scale = r2.Vec{X: width, Y: height}, scale
	return v
}

// Pixels is the size of the canvas in device pixels.
func (v View) Pixels() (width, height int) {
	return max(1, int(math.Round(v.Size.X*v.Scale))), max(1, int(math.Round(v.Size.Y*v.Scale)))
}

// Project returns where a point in space is on the screen.
func (v View) Project(p r3.Vec) r2.Vec {
	c := v.Camera()
	return c.Project(p)
}

// Depth is how much nearer to the viewer than the centre a point is, in document units.
func (v View) Depth(p r3.Vec) float64 {
	c := v.Camera()
	return c.Depth(p)
}

// Unproject returns the point under a screen position that is as deep as the given one.
func (v View) Unproject(at r2.Vec, asDeepAs r3.Vec) r3.Vec {
	c := v.Camera()
	across := r3.Add(r3.Scale((at.X-v.Size.X/2)/v.Zoom, c.Right), r3.Scale((v.Size.Y/2-at.Y)/v.Zoom, c.Up))
	return r3.Add(v.Center, r3.Add(across, r3.Scale(c.Depth(asDeepAs), c.toward)))
}

// ToScreen returns where a point of a plane sketch is on the screen.
func (v View) ToScreen(p r2.Vec) r2.Vec { return v.Project(geom.Lift(p)) }

// ToWorld returns the point of a plane sketch under a screen position.
func (v View) ToWorld(at r2.Vec) r2.Vec {
	return geom.Flat(v.Unproject(at, v.Center))
}

// Pan moves the picture by so many logical pixels.
func (v View) Pan(by r2.Vec) View {
	v.Center = v.Unproject(r2.Sub(r2.Scale(0.5, v.Size), by), v.Center)
	return v
}

// ZoomAt magnifies by a factor and keeps still what is under the cursor.
func (v View) ZoomAt(cursor r2.Vec, factor float64) View {
	if !(factor > 0) {
		return v
	}
	held := v.Unproject(cursor, v.Center)
	// Beyond this a pixel is finer than the coordinates near the cursor can tell apart.
	finest := max(v.Zoom, MaxZoom/max(1, r3.Norm(held)))
	v.Zoom = min(max(v.Zoom*factor, MinZoom), finest)
	return v.Pan(r2.Sub(cursor, v.Project(held)))
}

// Orbit turns a space frame as a drag of so many logical pixels would.
func (v View) Orbit(by r2.Vec) View {
	const radiansAPixel = 0.008
	v.Yaw = math.Remainder(v.Yaw-by.X*radiansAPixel, 2*math.Pi)
	v.Pitch = geom.Clamp(v.Pitch+by.Y*radiansAPixel, -math.Pi/2, math.Pi/2)
	return v
}

// GridStep is the spacing of the grid in document units: 1, 2 or 5 times a power of ten.
func (v View) GridStep() float64 {
	const leastPixels = 14
	return RoundUp(leastPixels / v.Zoom)
}

// RoundUp returns the next of 1, 2 or 5 times a power of ten.
func RoundUp(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range [...]float64{1, 2, 5} {
		if m*decade >= x {
			return m * decade
		}
	}
	return 10 * decade
}

// Usable replaces the fields of a view that were never set or are not finite.
func (v View) Usable() View {
	positive := func(x, otherwise float64) float64 {
		if x > 0 && !math.IsInf(x, 1) {
			return x
		}
		return otherwise
	}
	v.Size = r2.Vec{X: positive(v.Size.X, 1), Y: positive(v.Size.Y, 1)}
	v.Scale, v.Zoom = positive(v.Scale, 1), geom.Clamp(positive(v.Zoom, 1), MinZoom, MaxZoom)
	if !(r3.Norm(v.Center)+math.Abs(v.Yaw)+math.Abs(v.Pitch) < 1e100) {
		v.Center, v.Yaw, v.Pitch = r3.Vec{}, 0, 0
	}
	return v
}
