package screen

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// Arc is a [geom.Arc] about a centre on the screen, whose angles run counter-clockwise as seen.
type Arc geom.Arc

// NewArc returns the arc from one angle over another.
func NewArc(center r2.Vec, radius, from, sweep float64) Arc { return Arc{center, radius, from, sweep} }

// At is the point at an angle.
func (r Arc) At(angle float64) r2.Vec { return geom.Along(r.Center, Polar(angle), r.Radius) }

// Covers reports whether the arc passes an angle.
func (r Arc) Covers(angle float64) bool { return geom.Arc(r).Covers(angle) }

// Full reports whether the arc goes all the way round.
func (r Arc) Full() bool { return geom.Arc(r).Full() }

// upright is the arc's mirror image, in which y runs up.
func (r Arc) upright() geom.Arc {
	r.Center = Flip(r.Center)
	return geom.Arc(r)
}

// Bounds is the smallest box round the arc.
func (r Arc) Bounds() r2.Box {
	box := r.upright().Bounds()
	return geom.BoxOf(Flip(box.Min), Flip(box.Max))
}

// Cubics is a path that keeps within a distance of the arc.
func (r Arc) Cubics(tolerance float64) []geom.Cubic {
	path := r.upright().Cubics(tolerance)
	for i, b := range path {
		path[i] = geom.Cubic{Flip(b[0]), Flip(b[1]), Flip(b[2]), Flip(b[3])}
	}
	return path
}

// Clipped returns the parts of the arc near a box. However large the radius, they are short.
func (r Arc) Clipped(box r2.Box) (parts [2]Arc, n int) {
	center, near := box.Center(), geom.Diagonal(box)/2
	apart := geom.Distance(r.Center, center)
	if !(math.Abs(apart-r.Radius) <= near) || !(r.Sweep >= 0) || math.IsNaN(r.From-r.From) {
		return parts, 0
	}
	if apart <= near*1.5 || r.Radius <= near {
		return [2]Arc{r}, 1
	}
	half := math.Asin(near / apart)
	start := geom.Positive(Angle(r2.Sub(center, r.Center)) - half - r.From)
	for _, start := range [...]float64{start, start - geom.Turn} {
		if from, to := max(start, 0), min(start+2*half, r.Sweep); from < to {
			parts[n] = NewArc(r.Center, r.Radius, r.From+from, to-from)
			n++
		}
	}
	return parts, n
}

// Flatten appends the corners, from start to end, of a polygon that follows the arc closely where it is in a box.
func (r Arc) Flatten(points []r2.Vec, box r2.Box) []r2.Vec {
	quarters := max(1, math.Ceil(r.Sweep/(geom.Turn/4)-geom.Rounding))
	step := r.Sweep / quarters
	points = append(points, r.At(r.From))
	for i := 1.0; i <= quarters; i++ {
		points = r.bisect(points, points[len(points)-1], r.At(r.From+i*step), r.Radius*step*step/8, box)
	}
	return points
}

func (r Arc) bisect(points []r2.Vec, a, b r2.Vec, sag float64, box r2.Box) []r2.Vec {
	if !(sag > Flatness) || r.Radius > coarseRadius || !geom.Meets(geom.Grown(geom.BoxOf(a, b), sag), box) {
		return append(points, b)
	}
	mid := geom.Along(r.Center, Toward(r.Center, geom.Middle(a, b)), r.Radius)
	return r.bisect(r.bisect(points, a, mid, sag/4, box), mid, b, sag/4, box)
}

const (
	// HugeRadius is that beyond which an arc across any screen is straight to the eye.
	HugeRadius   = 1e8
	coarseRadius = 2e15 // beyond it rounding errors are as large as pixels
)
