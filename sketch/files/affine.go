package files

import (
	"math"

	"strut/sketch/geom"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

// affine is a coordinate system: its axes and origin in the system around it.
type affine struct{ x, y, z, origin r3.Vec }

var world = affine{x: r3.Vec{X: 1}, y: r3.Vec{Y: 1}, z: r3.Vec{Z: 1}}

func (a affine) vector(v r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(v.X, a.x), r3.Scale(v.Y, a.y)), r3.Scale(v.Z, a.z))
}

func (a affine) point(p r3.Vec) r3.Vec { return r3.Add(a.vector(p), a.origin) }

// nest places a system that is given in a's coordinates.
func (a affine) nest(inner affine) affine {
	return affine{a.vector(inner.x), a.vector(inner.y), a.vector(inner.z), a.point(inner.origin)}
}

// along gives a vector of the system around a in the axes of a, which must be orthonormal.
func (a affine) along(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(v, a.x), Y: r3.Dot(v, a.y), Z: r3.Dot(v, a.z)}
}

// local is the inverse of point, for orthonormal axes.
func (a affine) local(p r3.Vec) r3.Vec { return a.along(r3.Sub(p, a.origin)) }

// inverse undoes a system of any invertible axes.
func (a affine) inverse() affine {
	volume := r3.Dot(a.x, r3.Cross(a.y, a.z))
	rows := affine{x: r3.Scale(1/volume, r3.Cross(a.y, a.z)), y: r3.Scale(1/volume, r3.Cross(a.z, a.x)), z: r3.Scale(1/volume, r3.Cross(a.x, a.y))}
	return affine{rows.along(world.x), rows.along(world.y), rows.along(world.z), r3.Scale(-1, rows.along(a.origin))}
}

// turned is the system that a quaternion of any length turns the world's into.
func turned(q quat.Number) affine {
	if quat.Abs(q) < geom.Rounding {
		return world
	}
	turn := r3.Rotation(quat.Scale(1/quat.Abs(q), q))
	return affine{x: turn.Rotate(world.x), y: turn.Rotate(world.y), z: turn.Rotate(world.z)}
}

// heading is the unit vector at an angle in degrees, exact at right angles.
func heading(degrees float64) r3.Vec {
	sin, cos := math.Sincos(math.Mod(degrees, 360) * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	return r3.Vec{X: cos, Y: sin}
}
