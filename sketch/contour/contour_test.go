package contour

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// polygon draws the sides of a regular polygon or of a flower on it, each with its own ends and in either direction.
func polygon(d *sketch.Draft, r *rand.Rand, place func(r2.Vec) r2.Vec, sides int, joined bool) (curves []sketch.Ref, area float64) {
	var ends [][2]sketch.Ref
	for i := range sides {
		a, b := place(geom.Polar(geom.Turn*float64(i)/float64(sides))), place(geom.Polar(geom.Turn*float64(i+1)/float64(sides)))
		p, q := d.AddPoint(a), d.AddPoint(b)
		ends, area = append(ends, [2]sketch.Ref{p, q}), area+r2.Cross(r2.Sub(a, place(r2.Vec{})), r2.Sub(b, a))/2
		switch r.IntN(3) {
		case 0:
			curves = append(curves, d.AddLine(p, q))
		case 1:
			curves = append(curves, d.AddLine(q, p))
		default:
			curves, area = append(curves, d.AddArc(d.AddPoint(geom.Middle(a, b)), p, q)), area+math.Pi*r2.Norm2(r2.Sub(b, a))/8
		}
	}
	for i := 0; joined && i < sides; i++ {
		d.Relate(sketch.Coincident, ends[i][1], ends[(i+1)%sides][0])
	}
	r.Shuffle(sides, func(i, j int) { curves[i], curves[j] = curves[j], curves[i] })
	return curves, area
}

func TestAllThreeFindersAgreeOnAnOutline(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		scale, turn, sides, joined := math.Pow(10, 12*r.Float64()-6), geom.Turn*r.Float64(), 3+r.IntN(9), r.IntN(2) == 0
		d := sketch.New(sketch.Millimetre).Edit()
		curves, want := polygon(d, r, func(p r2.Vec) r2.Vec { return r2.Scale(scale, r2.Rotate(p, turn, r2.Vec{X: 50})) }, sides, joined)
		s, err := d.Done()
		if err != nil {
			t.Fatal(err)
		}
		area := func(edges []Edge) (sum float64) {
			for _, e := range edges {
				sum += e.area(s, s.At(edges[0].From))
			}
			return sum / want
		}
		joints := NewJoints(s, nil)
		if paths := joints.Paths(s, Edges(s, curves)); joined && (len(paths) != 1 || !paths[0].Closed || math.Abs(area(paths[0].Edges)-1) > 1e-9) || !joined && len(paths) != sides {
			t.Fatalf("%d sides, joined %v, make the paths %v", sides, joined, paths)
		}
		var p Profile
		if p.Find(s, joints); len(p.Boundaries) != 1 || len(p.Open) > 0 || math.Abs(area(p.Boundaries[0])+1) > 1e-9 {
			t.Fatalf("%d sides make the profile %v", sides, p)
		}
		var areas []float64
		for loop := range NewGraph(s, nil, func(size float64, _ r2.Vec) float64 { return geom.Coincidence * size }).Loops() {
			areas = append(areas, math.Abs(area(loop)))
		}
		if len(areas) != 1 || math.Abs(areas[0]-1) > 1e-9 {
			t.Fatalf("%d sides make loops of the relative areas %v", sides, areas)
		}
	}
}
