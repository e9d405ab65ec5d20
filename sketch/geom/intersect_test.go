package geom

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

// through returns a random segment or arc that passes a point along a heading.
func through(r *rand.Rand, p, heading r2.Vec, size float64) Curve {
	if r.IntN(2) == 0 {
		return Join(Along(p, heading, -size*r.Float64()), Along(p, heading, size*r.Float64()))
	}
	radius := size * (0.1 + r.Float64())
	center := Along(p, Left(heading), radius)
	return Arc{center, radius, Bearing(center, p) - r.Float64(), 1 + 4*r.Float64()}
}

func TestCurvesMeetWhereTheyWereMadeTo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		size, angle := math.Pow(10, 12*r.Float64()-6), Turn*r.Float64()
		p, touching := r2.Scale(size, Polar(Turn*r.Float64())), r.IntN(2) == 0
		turn := 0.1 + 2.9*r.Float64()
		if touching {
			turn = math.Pi
		}
		a, b := through(r, p, Polar(angle), size), through(r, p, Polar(angle+turn), size)
		points := Intersect(a, b)
		if touching && Straight(a) && Straight(b) {
			if len(points) > 0 {
				t.Fatalf("%+v and %+v run together, yet meet at %v", a, b, points)
			}
		} else if q, found := Closest(points, p); !found || Distance(p, q) > 1e-9*size || touching && len(points) != 1 {
			t.Fatalf("%+v and %+v meet at %v, want %v", a, b, points, p)
		}
		left := 0.05 * size
		if beside, _ := Offset(a, left); math.Abs(Leftward(a, beside.At(0.3))-left) > 1e-9*size || Distance(a.At(a.Param(p)), p) > 1e-9*size {
			t.Fatalf("offset or parameter of %+v is wrong", a)
		}
	}
}
