package label

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// use is what lies in a cell of the screen.
type use uint8

const (
	byGeometry use = 1 << iota
	byLabel
	byLine      // a dimension line
	byExtension // an extension line
	byAxis
	byShading
	byMargin // beside a dimension line
)

// costTable is the cost of crossing a cell, for each combination of uses.
type costTable [byMargin << 1]float32

func costsOf(costs map[use]float32) *costTable {
	var t costTable
	for uses := range t {
		for u, cost := range costs {
			if use(uses)&u != 0 {
				t[uses] += cost
			}
		}
	}
	return &t
}

// without returns a table in which a use is free.
func (t *costTable) without(u use) *costTable {
	var rest costTable
	for uses := range rest {
		rest[uses] = t[use(uses)&^u]
	}
	return &rest
}

const cellSize = 3.0

// occupancy is a coarse map of the screen, by which labels find free places.
type occupancy struct {
	width, height int
	area          r2.Box
	cells         []use
	scanner       display.Scanner
}

func (o *occupancy) reset(area r2.Box) {
	o.width, o.height = int(area.Max.X/cellSize)+1, int(area.Max.Y/cellSize)+1
	o.area, o.cells = area, append(o.cells[:0], make([]use, o.width*o.height)...)
}

// cell is the index of the cell at a place, or -1 off the screen.
func (o *occupancy) cell(p r2.Vec) int {
	if !geom.Holds(o.area, p) {
		return -1
	}
	return int(p.Y*(1/cellSize))*o.width + int(p.X*(1/cellSize))
}

// steps returns evenly spaced samples of a segment, about one to a cell.
func (o *occupancy) steps(s geom.Segment) (first, step r2.Vec, n int) {
	s, ok := screen.Clip(s, o.area)
	if !ok {
		return first, step, 0
	}
	n = int(s.Length()/cellSize) + 1
	step = r2.Scale(1/float64(n), r2.Sub(s.B, s.A))
	return geom.Along(s.A, step, 0.5), step, n
}

func (o *occupancy) markLine(s geom.Segment, u use) {
	for p, step, n := o.steps(s); n > 0; p, n = r2.Add(p, step), n-1 {
		if i := o.cell(p); i >= 0 {
			o.cells[i] |= u
		}
	}
}

func (o *occupancy) lineCost(s geom.Segment, t *costTable) float64 {
	var sum float32
	for p, step, n := o.steps(s); n > 0; p, n = r2.Add(p, step), n-1 {
		if i := o.cell(p); i >= 0 {
			sum += t[o.cells[i]]
		}
	}
	return float64(sum)
}

// chords calls each for segments that follow an arc where it is on the screen.
func (o *occupancy) chords(r screen.Arc, each func(geom.Segment)) {
	parts, n := r.Clipped(o.area)
	for _, part := range parts[:n] {
		count := geom.Clamp(math.Ceil(part.Sweep*math.Sqrt(part.Radius/8)), 1, 200)
		a := part.At(part.From)
		for i := 1.0; i <= count; i++ {
			b := part.At(part.From + part.Sweep*i/count)
			each(geom.Join(a, b))
			a = b
		}
	}
}

func (o *occupancy) markArc(r screen.Arc, u use) {
	o.chords(r, func(s geom.Segment) { o.markLine(s, u) })
}

func (o *occupancy) arcCost(r screen.Arc, t *costTable) (sum float64) {
	o.chords(r, func(s geom.Segment) { sum += o.lineCost(s, t) })
	return sum
}

// block returns the cells whose centres are in a box.
func (o *occupancy) block(b r2.Box) (x0, y0, x1, y1 int) {
	if !geom.Meets(b, o.area) {
		return 0, 0, 0, 0
	}
	index := func(x float64, limit int) int { return int(geom.Clamp(x*(1/cellSize)+0.5, 0, float64(limit))) }
	return index(b.Min.X, o.width), index(b.Min.Y, o.height), index(b.Max.X, o.width), index(b.Max.Y, o.height)
}

func (o *occupancy) markRow(y, x0, x1 int, u use) {
	row := o.cells[y*o.width+x0 : y*o.width+x1]
	for i := range row {
		row[i] |= u
	}
}

func (o *occupancy) markBox(b r2.Box, u use) {
	x0, y0, x1, y1 := o.block(b)
	for y := y0; y < y1; y++ {
		o.markRow(y, x0, x1, u)
	}
}

func (o *occupancy) markRegion(r *display.Region, u use) {
	o.scanner.Scan(r, 1/cellSize, o.width, 0, o.height, func(y, x0, x1 int) { o.markRow(y, x0, x1, u) })
}

// boxCost also returns every use that the box covers.
func (o *occupancy) boxCost(b r2.Box, t *costTable) (cost float64, covered use) {
	x0, y0, x1, y1 := o.block(b)
	var sum float32
	for y := y0; y < y1; y++ {
		for _, u := range o.cells[y*o.width+x0 : y*o.width+x1] {
			sum, covered = sum+t[u], covered|u
		}
	}
	return float64(sum), covered
}
