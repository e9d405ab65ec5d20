package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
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

// tariff is the cost of crossing a cell, for each combination of uses.
type tariff [byMargin << 1]float32

func tariffOf(costs map[use]float32) *tariff {
	var t tariff
	for uses := range t {
		for u, cost := range costs {
			if use(uses)&u != 0 {
				t[uses] += cost
			}
		}
	}
	return &t
}

// without returns a tariff in which a use is free.
func (t *tariff) without(u use) *tariff {
	var rest tariff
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
	scanner       Scanner
}

func (o *occupancy) reset(screen r2.Box) {
	o.width, o.height = int(screen.Max.X/cellSize)+1, int(screen.Max.Y/cellSize)+1
	o.area, o.cells = screen, sized(o.cells, o.width*o.height)
}

// cell is the index of the cell at a place, or -1 off the screen.
func (o *occupancy) cell(p r2.Vec) int {
	if !holds(o.area, p) {
		return -1
	}
	return int(p.Y*(1/cellSize))*o.width + int(p.X*(1/cellSize))
}

// steps returns evenly spaced samples of a piece, about one to a cell.
func (o *occupancy) steps(s stretch) (first, step r2.Vec, n int) {
	s, ok := s.clipped(o.area)
	if !ok {
		return first, step, 0
	}
	n = int(s.length()/cellSize) + 1
	step = r2.Scale(1/float64(n), r2.Sub(s.b, s.a))
	return along(s.a, step, 0.5), step, n
}

func (o *occupancy) markLine(s stretch, u use) {
	for p, step, n := o.steps(s); n > 0; p, n = r2.Add(p, step), n-1 {
		if i := o.cell(p); i >= 0 {
			o.cells[i] |= u
		}
	}
}

func (o *occupancy) lineCost(s stretch, t *tariff) float64 {
	var sum float32
	for p, step, n := o.steps(s); n > 0; p, n = r2.Add(p, step), n-1 {
		if i := o.cell(p); i >= 0 {
			sum += t[o.cells[i]]
		}
	}
	return float64(sum)
}

// chords calls each for straight pieces that follow an arc where it is on the screen.
func (o *occupancy) chords(r round, each func(stretch)) {
	parts, n := r.clipped(o.area)
	for _, part := range parts[:n] {
		pieces := clamp(math.Ceil(part.sweep*math.Sqrt(part.radius/8)), 1, 200)
		a := part.at(part.from)
		for i := 1.0; i <= pieces; i++ {
			b := part.at(part.from + part.sweep*i/pieces)
			each(stretch{a, b})
			a = b
		}
	}
}

func (o *occupancy) markArc(r round, u use) { o.chords(r, func(s stretch) { o.markLine(s, u) }) }

func (o *occupancy) arcCost(r round, t *tariff) (sum float64) {
	o.chords(r, func(s stretch) { sum += o.lineCost(s, t) })
	return sum
}

// block returns the cells whose centres are in a box.
func (o *occupancy) block(b r2.Box) (x0, y0, x1, y1 int) {
	if !meets(b, o.area) {
		return 0, 0, 0, 0
	}
	index := func(x float64, limit int) int { return int(clamp(x*(1/cellSize)+0.5, 0, float64(limit))) }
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

func (o *occupancy) markRegion(r *Region, u use) {
	o.scanner.Scan(r, 1/cellSize, o.width, 0, o.height, func(y, x0, x1 int) { o.markRow(y, x0, x1, u) })
}

// boxCost also returns every use that the box covers.
func (o *occupancy) boxCost(b r2.Box, t *tariff) (cost float64, covered use) {
	x0, y0, x1, y1 := o.block(b)
	var sum float32
	for y := y0; y < y1; y++ {
		for _, u := range o.cells[y*o.width+x0 : y*o.width+x1] {
			sum, covered = sum+t[u], covered|u
		}
	}
	return float64(sum), covered
}
