package catalogue

import (
	"math/rand/v2"
	"slices"

	"strut/sketch"
)

// Hurried returns a sketch with some careless relations added, on entities drawn at
// random; nil if it offers too few operands. Few of them hold, and many cannot.
func Hurried(s *sketch.Sketch, relations int, random *rand.Rand) *sketch.Sketch {
	const maxDraws = 2000
	kinds := []sketch.Kind{sketch.Parallel, sketch.Perpendicular, sketch.Equal, sketch.On, sketch.Midpoint, sketch.Tangent}
	var refs []sketch.Ref
	for r := range s.Entities() {
		refs = append(refs, r)
	}
	d := s.Edit()
	for draws := 0; relations > 0; draws++ {
		if draws == maxDraws || len(refs) < 2 {
			return nil
		}
		pair := random.Perm(len(refs))
		kind := kinds[random.IntN(len(kinds))]
		// The window offers no relation between a curve and its own point.
		if on, fits := s.Fit(kind, []sketch.Ref{refs[pair[0]], refs[pair[1]]}); fits && !slices.Contains(slices.Collect(s.Entity(on[1]).Points()), on[0]) {
			d.Relate(kind, on...)
			relations--
		}
	}
	hurried, _ := d.Done()
	return hurried
}

// HurriedCorpus returns each sketch with so many careless relations, the same on every call.
func HurriedCorpus(corpus []Known, relations int, seed uint64) (all []Known) {
	for i, known := range corpus {
		if s := Hurried(known.Sketch, relations, rand.New(rand.NewPCG(seed, uint64(100*i+relations)))); s != nil {
			all = append(all, Known{Name: known.Name, Sketch: s})
		}
	}
	return all
}
