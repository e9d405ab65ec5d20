package sketch

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Strokes is a symbol: polylines in a square from -1 to 1, with y down.
type Strokes [][]r2.Vec

// Polyline takes the x and y of each corner in turn.
func Polyline(xy ...float64) []r2.Vec {
	points := make([]r2.Vec, len(xy)/2)
	for i := range points {
		points[i] = r2.Vec{X: xy[2*i], Y: xy[2*i+1]}
	}
	return points
}

// bow is an arc, counter-clockwise as seen between two angles in degrees.
func bow(x, y, radius, from, to float64) []r2.Vec {
	points := make([]r2.Vec, 21)
	for i := range points {
		sin, cos := math.Sincos((from + (to-from)*float64(i)/float64(len(points)-1)) * math.Pi / 180)
		points[i] = r2.Vec{X: x + radius*cos, Y: y - radius*sin}
	}
	return points
}

func ring(x, y, radius float64) []r2.Vec { return bow(x, y, radius, 0, 360) }

// dot is a spiral tight enough for the stroke to fill it.
func dot(x, y float64) []r2.Vec { return append(ring(x, y, 0.33), ring(x, y, 0.11)...) }
