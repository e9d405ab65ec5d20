package display

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// Region is some polygons, filled by the even-odd rule.
type Region struct {
	Points []r2.Vec
	Ends   []int // in Points, of each polygon
}

// Polygons yields the corners of each polygon.
func (r *Region) Polygons() iter.Seq[[]r2.Vec] {
	return func(yield func([]r2.Vec) bool) {
		start := 0
		for _, end := range r.Ends {
			if end > start && !yield(r.Points[start:end]) {
				return
			}
			start = end
		}
	}
}

// Scanner cuts regions into rows of cells. The zero Scanner is ready, and reuses its memory.
type Scanner struct{ crossings [][]int32 }

// Scan calls span for each run of cells, from x0 up to x1, whose centres are in the
// region. There are scale cells to a pixel, width in a row, and rows from top up to bottom.
func (s *Scanner) Scan(r *Region, scale float64, width, top, bottom int, span func(y, x0, x1 int)) {
	for len(s.crossings) < bottom-top {
		s.crossings = append(s.crossings, nil)
	}
	row := func(y float64) int { return int(math.Ceil(geom.Clamp(y-0.5, float64(top), float64(bottom)))) }
	first, last := bottom, top
	for polygon := range r.Polygons() {
		a := r2.Scale(scale, polygon[len(polygon)-1])
		for _, corner := range polygon {
			b := r2.Scale(scale, corner)
			low, high := geom.Ordered(a.Y, b.Y)
			if from, to := row(low), row(high); from < to {
				first, last = min(first, from), max(last, to)
				slope := (b.X - a.X) / (b.Y - a.Y)
				for y := from; y < to; y++ {
					x := geom.Clamp(a.X+(float64(y)+0.5-a.Y)*slope+0.5, 0, float64(width))
					s.crossings[y-top] = append(s.crossings[y-top], int32(x))
				}
			}
			a = b
		}
	}
	for y := first; y < last; y++ {
		xs := s.crossings[y-top]
		slices.Sort(xs)
		for i := 1; i < len(xs); i += 2 {
			span(y, int(xs[i-1]), int(xs[i]))
		}
		s.crossings[y-top] = xs[:0]
	}
}
