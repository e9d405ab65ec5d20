package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// reportMedian times work on each sketch, and reports the median, the 99th percentile and the slowest.
func reportMedian(b *testing.B, sketches []*sketch.Sketch, work func(s *sketch.Sketch)) {
	totals := make([]time.Duration, len(sketches))
	for b.Loop() {
		for i, s := range sketches {
			began := time.Now()
			work(s)
			totals[i] += time.Since(began)
		}
	}
	slices.Sort(totals)
	b.ReportMetric(totals[len(totals)/2].Seconds()*1e3/float64(b.N), "median-ms")
	b.ReportMetric(totals[len(totals)*99/100].Seconds()*1e3/float64(b.N), "p99-ms")
	b.ReportMetric(totals[len(totals)-1].Seconds()*1e3/float64(b.N), "slowest-ms")
}

func BenchmarkCorpus(b *testing.B) {
	var stored, conflicting []*sketch.Sketch
	for _, known := range catalogue.Corpus(b) {
		if stored = append(stored, known.Sketch); planted(known.Sketch) != nil {
			conflicting = append(conflicting, planted(known.Sketch))
		}
	}
	b.Run("verdict", func(b *testing.B) { reportMedian(b, stored, func(s *sketch.Sketch) { verdictOn(b, s) }) })
	b.Run("report", func(b *testing.B) { reportMedian(b, stored, func(s *sketch.Sketch) { detailsOn(b, s) }) })
	b.Run("report-with-conflict", func(b *testing.B) { reportMedian(b, conflicting, func(s *sketch.Sketch) { detailsOn(b, s) }) })
}

func eachSpecimen(b *testing.B, sizes []int, run func(b *testing.B, s catalogue.Specimen)) {
	for _, points := range sizes {
		for _, family := range catalogue.Families() {
			b.Run(fmt.Sprintf("%s-%d", family, points), func(b *testing.B) {
				b.ReportAllocs()
				run(b, family.Make(points))
			})
		}
	}
}

func BenchmarkColdEdit(b *testing.B) {
	eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
		for edited := s.Edited(1.01); b.Loop(); {
			verdictOn(b, edited)
		}
	})
}

func BenchmarkColdConflict(b *testing.B) {
	eachSpecimen(b, []int{400, 10000}, func(b *testing.B, s catalogue.Specimen) {
		for conflicting := s.InConflict(); b.Loop(); {
			verdictOn(b, conflicting)
		}
	})
}

func BenchmarkExplain(b *testing.B) {
	eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
		for r := verdictOn(b, s.Sketch); b.Loop(); {
			need(r.Explain(b.Context()))
		}
	})
}

// warmEdits times edits as the window makes them: each on the last figure.
// With a second edit to take the first back, only the one that timed names is timed.
func warmEdits(b *testing.B, s *sketch.Sketch, timed int, edits ...func(d *sketch.Draft)) {
	r := verdictOn(b, s)
	var total time.Duration
	for b.Loop() {
		for i, edit := range edits {
			began := time.Now()
			if r = need(r.Recheck(b.Context(), after(r.Figure, edit))); i == timed {
				total += time.Since(began)
			}
		}
	}
	b.ReportMetric(float64(total.Nanoseconds())/float64(b.N), "ns/op")
}

func warmValueEdits(b *testing.B, s catalogue.Specimen) {
	value, factor := s.Constraint(s.Key(s.Edit)).Value.Number, 1.0
	warmEdits(b, s.Sketch, 0, func(d *sketch.Draft) {
		factor = 2.01 - factor
		d.SetValue(s.Edit, sketch.Number(value*factor))
	})
}

func BenchmarkWarmEdit(b *testing.B) { eachSpecimen(b, []int{1000, 10000}, warmValueEdits) }

func BenchmarkWarmEditAmongRectangles(b *testing.B) {
	for _, count := range []int{10, 2000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) { warmValueEdits(b, catalogue.Rectangles(count)) })
	}
}

func BenchmarkWarmStructure(b *testing.B) {
	for timed, name := range []string{"remove", "add"} {
		b.Run(name, func(b *testing.B) {
			eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
				// Another length each time: the one added last is the cheapest to remove.
				lengths := slices.DeleteFunc(dimensionsOf(s.Sketch), func(c sketch.Constraint) bool { return c.Kind != sketch.Length })
				random := rand.New(rand.NewPCG(1, 1))
				var c sketch.Constraint
				warmEdits(b, s.Sketch, timed, func(d *sketch.Draft) {
					c = lengths[random.IntN(len(lengths))]
					d.Unconstrain(d.Key(c.ID))
				}, func(d *sketch.Draft) { d.Constrain(c) })
			})
		})
	}
	b.Run("add-conflict", func(b *testing.B) {
		eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
			c := s.InConflict().Constraint(sketch.Key(s.KeyLimit()))
			warmEdits(b, s.Sketch, 0, func(d *sketch.Draft) { d.Constrain(c) }, func(d *sketch.Draft) { d.Unconstrain(d.Key(c.ID)) })
		})
	})
}

// loosened returns the specimen with one DOF, its motion, and the point that this moves fastest.
func loosened(b *testing.B, s catalogue.Specimen) (*engine.Report, engine.Motion, sketch.Ref) {
	loose := s.Sketch
	if verdictOn(b, loose).DOF == 0 {
		loose = after(loose, func(d *sketch.Draft) { d.Unconstrain(d.Key(s.Edit)) })
	}
	details := detailsOn(b, loose)
	m := details.Motions[0]
	return details.Report, m, m.Points[slices.IndexFunc(m.Velocities, func(v r3.Vec) bool { return r3.Norm(v) > 0.999 })]
}

func BenchmarkDragStep(b *testing.B) {
	eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
		r, _, point := loosened(b, s)
		at := r.Figure.At3(point)
		drag := need(r.Drag(engine.Grip{Entities: []sketch.Ref{point}, At: at}))
		// The cursor circles at 1 mm a step, mostly where the point cannot follow.
		for turn := 0.0; b.Loop(); turn += 0.2 {
			need(drag.To(b.Context(), r3.Add(at, r3.Vec{X: 5 * math.Sin(turn), Y: 5 - 5*math.Cos(turn)})))
		}
	})
}

func BenchmarkAnimationStep(b *testing.B) {
	eachSpecimen(b, []int{1000, 10000}, func(b *testing.B, s catalogue.Specimen) {
		r, m, _ := loosened(b, s)
		player, distance := need(r.Play(m)), r.Figure.Size()/500
		for need(player.Step(b.Context(), distance)); b.Loop(); {
			need(player.Step(b.Context(), distance))
		}
	})
}

func BenchmarkTower(b *testing.B) {
	tower := catalogue.Tower(1000)
	for name, s := range map[string]*sketch.Sketch{"sound": tower.Sketch, "edited": tower.Edited(1.01), "conflict": tower.InConflict()} {
		benchmarkReport(b, name, s)
	}
}

func benchmarkReport(b *testing.B, name string, s *sketch.Sketch) {
	b.Run(name+"-verdict", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			verdictOn(b, s)
		}
	})
	b.Run(name+"-report", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			detailsOn(b, s)
		}
	})
}

func BenchmarkBracedGrid(b *testing.B) {
	grid := catalogue.BracedGrid(100)
	for name, s := range map[string]*sketch.Sketch{"sound": grid.Sketch, "edited": grid.Edited(1.01), "conflict": grid.InConflict()} {
		benchmarkReport(b, name, s)
	}
}

// BenchmarkHistory reports what one undo step keeps alive, in a small sketch and a large one.
func BenchmarkHistory(b *testing.B) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for _, count := range []int{10, 2500} {
		b.Run(fmt.Sprint(4*count), func(b *testing.B) {
			const steps = 1000
			s, kept := catalogue.Rectangles(count), 0.0
			for b.Loop() {
				r := verdictOn(b, s.Sketch)
				history := sketch.NewHistory(r.Figure)
				before := heap()
				for i := range steps {
					r = need(r.Recheck(b.Context(), withValue(r.Figure, s.Edit, float64(30+i%7))))
					history.Push("edit", r.Figure)
				}
				kept = heap() - before
				runtime.KeepAlive(history)
				runtime.KeepAlive(r)
			}
			b.ReportMetric(kept/steps, "B/step")
		})
	}
}
