package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// NoBox holds nothing, and is neutral in a union. The methods of [r2.Box] take any box of
// no area for empty, such as that of a level line; the functions here do not.
var NoBox = r2.Box{Min: r2.Vec{X: math.Inf(1), Y: math.Inf(1)}, Max: r2.Vec{X: math.Inf(-1), Y: math.Inf(-1)}}

// BoxOf is the box with two opposite corners.
func BoxOf(a, b r2.Vec) (box r2.Box) {
	box.Min.X, box.Max.X = Ordered(a.X, b.X)
	box.Min.Y, box.Max.Y = Ordered(a.Y, b.Y)
	return box
}

// BoxAt is the box of a half-size about a centre.
func BoxAt(center, half r2.Vec) r2.Box {
	return r2.Box{Min: r2.Sub(center, half), Max: r2.Add(center, half)}
}

// Square is the box that reaches so far from a centre along both axes.
func Square(center r2.Vec, half float64) r2.Box { return BoxAt(center, r2.Vec{X: half, Y: half}) }

// Grown adds a margin on every side.
func Grown(b r2.Box, by float64) r2.Box {
	return r2.Box{Min: r2.Vec{X: b.Min.X - by, Y: b.Min.Y - by}, Max: r2.Vec{X: b.Max.X + by, Y: b.Max.Y + by}}
}

// Union is the smallest box round two.
func Union(a, b r2.Box) r2.Box {
	a.Min.X, _ = Ordered(a.Min.X, b.Min.X)
	a.Min.Y, _ = Ordered(a.Min.Y, b.Min.Y)
	_, a.Max.X = Ordered(a.Max.X, b.Max.X)
	_, a.Max.Y = Ordered(a.Max.Y, b.Max.Y)
	return a
}

// Cover widens a box to hold a point.
func Cover(b r2.Box, p r2.Vec) r2.Box { return Union(b, r2.Box{Min: p, Max: p}) }

// Meets reports whether two boxes have a point in common.
func Meets(a, b r2.Box) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

// Holds reports whether a point is in a box or on its edge.
func Holds(b r2.Box, p r2.Vec) bool {
	return p.X >= b.Min.X && p.X <= b.Max.X && p.Y >= b.Min.Y && p.Y <= b.Max.Y
}

// Diagonal is the size of a box.
func Diagonal(b r2.Box) float64 { return Distance(b.Min, b.Max) }
