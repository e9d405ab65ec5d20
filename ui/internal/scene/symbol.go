package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// Symbol is a sign made of strokes: that of a relation, by its kind, or of a problem.
type Symbol uint8

const (
	symbolConflict = Symbol(sketch.Equation) + 1 + iota
	symbolRepeated
)

// Strokes returns the symbol as polylines in a square from -1 to 1, with y down.
func (s Symbol) Strokes() [][]r2.Vec { return symbols[s] }

func path(xy ...float64) []r2.Vec {
	points := make([]r2.Vec, len(xy)/2)
	for i := range points {
		points[i] = r2.Vec{X: xy[2*i], Y: xy[2*i+1]}
	}
	return points
}

// bow is an arc, counter-clockwise between two angles in degrees.
func bow(x, y, radius, from, to float64) []r2.Vec {
	points := make([]r2.Vec, 21)
	for i := range points {
		degrees := from + (to-from)*float64(i)/float64(len(points)-1)
		points[i] = along(r2.Vec{X: x, Y: y}, polar(degrees*math.Pi/180), radius)
	}
	return points
}

func ring(x, y, radius float64) []r2.Vec { return bow(x, y, radius, 0, 360) }

// blob is a dot: a spiral tight enough for the stroke to fill it.
func blob(x, y float64) []r2.Vec { return append(ring(x, y, 0.33), ring(x, y, 0.11)...) }

var symbols = map[Symbol][][]r2.Vec{
	Symbol(sketch.Coincident):    {blob(0, -0.35), path(-1, 0.75, 0, -0.35, 1, 0.75)},
	Symbol(sketch.Fix):           {path(-0.55, 0.3, 0, -0.9, 0.55, 0.3), path(-1, 0.3, 1, 0.3), path(-0.5, 0.3, -0.9, 0.9), path(0.15, 0.3, -0.25, 0.9), path(0.8, 0.3, 0.4, 0.9)},
	Symbol(sketch.Horizontal):    {path(-0.9, 0, 0.9, 0)},
	Symbol(sketch.Vertical):      {path(0, -0.9, 0, 0.9)},
	Symbol(sketch.On):            {path(-0.9, 0.9, 0.9, -0.9), blob(0, 0)},
	Symbol(sketch.Midpoint):      {path(-1, 0, 1, 0), path(-1, -0.45, -1, 0.45), path(1, -0.45, 1, 0.45), blob(0, 0)},
	Symbol(sketch.Parallel):      {path(-0.85, 0.85, -0.05, -0.85), path(0.05, 0.85, 0.85, -0.85)},
	Symbol(sketch.Perpendicular): {path(-0.9, 0.8, 0.9, 0.8), path(0, 0.8, 0, -0.9)},
	Symbol(sketch.Collinear):     {path(-0.95, 0.95, -0.28, 0.28), path(0.28, -0.28, 0.95, -0.95)},
	Symbol(sketch.Concentric):    {ring(0, 0, 1), ring(0, 0, 0.42)},
	Symbol(sketch.Equal):         {path(-0.8, -0.4, 0.8, -0.4), path(-0.8, 0.4, 0.8, 0.4)},
	Symbol(sketch.Tangent):       {ring(0.3, 0.3, 0.72), path(-1.1, 0.55, 0.55, -1.1)},
	Symbol(sketch.Symmetric):     {path(0, -1, 0, 1), path(-1.05, -0.5, -0.5, 0, -1.05, 0.5), path(1.05, -0.5, 0.5, 0, 1.05, 0.5)},
	Symbol(sketch.EqualLength):   {bow(0, 0.2, 1.1, 35, 145), path(-0.8, 0.2, 0.8, 0.2), path(-0.8, 0.8, 0.8, 0.8)},
	Symbol(sketch.EqualAngle):    {path(0.1, -1, -1, 0.8, 1, 0.8), path(0.2, -0.2, 1, -0.2), path(0.2, 0.25, 1, 0.25)},
	Symbol(sketch.EqualDistance): {path(-1, -0.9, -1, 0.9), path(1, -0.9, 1, 0.9), path(-0.45, -0.3, 0.45, -0.3), path(-0.45, 0.3, 0.45, 0.3)},
	symbolConflict:               {path(0, -1, 1.05, 0.9, -1.05, 0.9, 0, -1), path(0, -0.2, 0, 0.2), path(0, 0.55, 0, 0.56)},
	symbolRepeated:               {path(-0.9, -0.3, 0.3, -0.3, 0.3, 0.9, -0.9, 0.9, -0.9, -0.3), path(-0.3, -0.9, 0.9, -0.9, 0.9, 0.3)},
}
