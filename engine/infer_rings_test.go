package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
)

// ring draws a closed outline as separate curves, with the six decimals of a DXF file.
type ring struct {
	*sketch.Draft
	curves int
}

// at is the place so many curves along the ring, and so far out from its circle.
func (r ring) at(along int, out float64) r2.Vec {
	return r2.Rotate(r2.Vec{X: float64(r.curves) + out}, 2*math.Pi*float64(along)/float64(r.curves), r2.Vec{})
}

func (r ring) point(at r2.Vec) sketch.Ref {
	const digits = 1e6
	return r.AddPoint(r2.Vec{X: math.Round(at.X*digits) / digits, Y: math.Round(at.Y*digits) / digits})
}

func (r ring) line(from, to r2.Vec)        { r.AddLine(r.point(from), r.point(to)) }
func (r ring) arc(center, from, to r2.Vec) { r.AddArc(r.point(center), r.point(from), r.point(to)) }

// ringStyle draws a ring four curves at a time, from the i-th on.
type ringStyle struct {
	name  string
	equal int // how many of the four are equal to an earlier curve, without excess
	draw  func(r ring, i int)
}

var ringStyles = []ringStyle{
	{"polygon", 0, func(r ring, i int) {
		for j := i; j < i+4; j++ {
			r.line(r.at(j, 0), r.at(j+1, 0))
		}
	}},
	{"island", 0, func(r ring, i int) {
		shore := func(j int) r2.Vec { return r.at(j, 20*rand.New(rand.NewPCG(uint64(j%r.curves), 1)).Float64()) }
		for j := i; j < i+4; j++ {
			r.line(shore(j), shore(j+1))
		}
	}},
	{"saw", 4, func(r ring, i int) {
		for j := i; j < i+4; j += 2 {
			r.line(r.at(j, 0), r.at(j+1, 5))
			r.line(r.at(j+1, 5), r.at(j+2, 0))
		}
	}},
	{"gear", 4, func(r ring, i int) {
		r.arc(r2.Vec{}, r.at(i, 0), r.at(i+1, 0))
		r.line(r.at(i+1, 0), r.at(i+2, 5))
		r.arc(r2.Vec{}, r.at(i+2, 5), r.at(i+3, 5))
		r.line(r.at(i+3, 5), r.at(i+4, 0))
	}},
	{"ratchet", 3, func(r ring, i int) {
		// The two arcs make a tangency and an equal radius redundant in every tooth.
		r.arc(r2.Vec{}, r.at(i, 0), r.at(i+1, 0))
		r.arc(r2.Vec{}, r.at(i+1, 0), r.at(i+2, 0))
		r.line(r.at(i+2, 0), r.at(i+3, 5))
		r.line(r.at(i+3, 5), r.at(i+4, 0))
	}},
	{"sprocket", 4, func(r ring, i int) {
		// Each line is the inner common tangent of the arcs at its ends.
		const radius = 3
		contact := func(from, to r2.Vec, side float64) r2.Vec {
			between := r2.Sub(to, from)
			return r2.Add(from, r2.Rotate(r2.Scale(radius, r2.Unit(between)), side*math.Acos(2*radius/r2.Norm(between)), r2.Vec{}))
		}
		last, tip, root, next := r.at(i-2, 0), r.at(i, 5), r.at(i+2, 0), r.at(i+4, 5)
		r.arc(tip, contact(tip, last, 1), contact(tip, root, -1))
		r.line(contact(tip, root, -1), contact(root, tip, -1))
		r.arc(root, contact(root, next, 1), contact(root, tip, -1))
		r.line(contact(root, next, 1), contact(next, root, 1))
	}},
}

func drawRing(style string, curves int) *sketch.Sketch {
	r := ring{sketch.New(sketch.Millimetre).Edit(), curves}
	chosen := ringStyles[slices.IndexFunc(ringStyles, func(s ringStyle) bool { return s.name == style })]
	for i := 0; i < curves; i += 4 {
		chosen.draw(r, i)
	}
	return need(r.Done())
}

// The rings are large enough for every way of choosing among many relations.
func TestInferRings(t *testing.T) {
	const curves = 1200
	for _, style := range ringStyles {
		t.Run(style.name, func(t *testing.T) {
			inference, _ := inferChecked(t, drawRing(style.name, curves), 0.01)
			if added := inference.Added; added[sketch.Coincident] != curves || added[sketch.Equal] < style.equal*curves/4-5 {
				t.Error(inference.Summary())
			}
		})
	}
}

func TestInferLeavesOutWhatAgreesByChance(t *testing.T) {
	const curves = 4000
	inference, _ := inferChecked(t, drawRing("island", curves), 0.01)
	if added := inference.Added; added[sketch.Parallel]+added[sketch.Perpendicular]+added[sketch.Equal] > curves/10 {
		t.Error(inference.Summary())
	}
}

func BenchmarkInferRing(b *testing.B) {
	for _, style := range ringStyles {
		for _, curves := range []int{2000, 8000} {
			b.Run(fmt.Sprint(style.name, "-", curves), func(b *testing.B) {
				for s := drawRing(style.name, curves); b.Loop(); {
					need(engine.Infer(b.Context(), s, engine.Tolerance{}))
				}
			})
		}
	}
}
