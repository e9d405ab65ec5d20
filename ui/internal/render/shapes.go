package render

// Shapes are smoothed by distance: a pixel is covered by how far its centre is
// inside the edge, plus a half. Each row visits only the pixels that may be touched.

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// dashes calls each for the dashes of a stroke of that length, less their round ends. The stroke starts so far into their pattern. All is in device pixels.
func (b *band) dashes(phase, length, half float64, each func(from, to float64)) {
	dash, period := max(0, display.DashLength*b.scale-half), display.DashPeriod*b.scale
	for from := -math.Mod(phase, period); from < length; from += period {
		if from+dash >= 0 {
			each(max(0, from), min(length, from+dash))
		}
	}
}

func (b *band) line(from, to r2.Vec, half float64, dashed bool, p paint) {
	if from.Y > to.Y && !dashed {
		from, to = to, from
	}
	if dashed {
		run := r2.Sub(to, from)
		length := r2.Norm(run) + geom.Rounding
		b.dashes(0, length, half, func(start, end float64) {
			b.line(geom.Along(from, run, start/length), geom.Along(from, run, end/length), half, false, p)
		})
		return
	}
	edge := half + 0.5
	first, end := b.rows(from.Y-edge, to.Y+edge)
	if first == end {
		return
	}
	dx, dy := to.X-from.X, to.Y-from.Y
	length := math.Sqrt(dx*dx + dy*dy)
	ux, uy := 1.0, 0.0
	if length > screen.Unseen {
		ux, uy = dx/length, dy/length
	}
	leftmost, rightmost := from.X-edge, to.X+edge
	if dx < 0 {
		leftmost, rightmost = to.X-edge, from.X+edge
	}
	if length > 16 && (math.Abs(dx) < screen.Unseen || dy < screen.Unseen) {
		b.straight(from, to, half, p)
		return
	}
	slope, spread := 0.0, math.Inf(1)
	if uy > screen.Level {
		slope, spread = ux/uy, edge/uy
	}
	for y := first; y < end; y++ {
		py := float64(y) + 0.5 - from.Y
		low, high := from.X+py*slope-spread, from.X+py*slope+spread
		if low < leftmost {
			low = leftmost
		}
		if high > rightmost {
			high = rightmost
		}
		x0, x1 := b.columns(low, high)
		px := float64(x0) + 0.5 - from.X
		along, across := px*ux+py*uy, px*uy-py*ux
		run := b.pixels[y*b.width+x0 : y*b.width+x1]
		for i := range run {
			d := math.Abs(across)
			if along < 0 {
				d = math.Sqrt(across*across + along*along)
			} else if past := along - length; past > 0 {
				d = math.Sqrt(across*across + past*past)
			}
			p.cover(&run[i], edge-d)
			along, across = along+ux, across+uy
		}
	}
}

// straight draws a level or upright line, whose coverage is the same all along it. From is not below to.
func (b *band) straight(from, to r2.Vec, half float64, p paint) {
	edge, overhang := half+0.5, half
	if half > 1.5 { // wide enough for round ends to show
		b.line(from, from, half, false, p)
		b.line(to, to, half, false, p)
		overhang = 0
	}
	part := func(offset float64) paint {
		return paint{p.pixel, uint32(float64(p.opacity) * max(0, min(1, edge-math.Abs(offset))))}
	}
	if to.Y-from.Y < screen.Unseen {
		x0, x1 := b.columns(min(from.X, to.X)-overhang, max(from.X, to.X)+overhang)
		for y, end := b.rows(from.Y-edge, from.Y+edge); y < end; y++ {
			if q := part(float64(y) + 0.5 - from.Y); q.opacity > 0 {
				q.fill(b.row(y)[x0:x1])
			}
		}
		return
	}
	y0, y1 := b.rows(from.Y-overhang, to.Y+overhang)
	for x, end := b.columns(from.X-edge, from.X+edge); x < end; x++ {
		q := part(float64(x) + 0.5 - from.X)
		for i := y0*b.width + x; q.opacity > 0 && i < y1*b.width; i += b.width {
			b.pixels[i] = q.over(b.pixels[i], q.opacity)
		}
	}
}

func (b *band) arc(center r2.Vec, it *display.Item, p paint) {
	if !it.Dashed {
		b.solidArc(center, it, p)
		return
	}
	radius := max(geom.Rounding, it.Radius*b.scale)
	b.dashes(0, radius*it.Sweep, it.Width*b.scale/2, func(from, to float64) {
		dash := *it
		dash.From, dash.Sweep = it.From+from/radius, (to-from)/radius
		if radius > 30 { // so short a dash is straight
			b.line(r2.Scale(b.scale, dash.Arc().At(dash.From)), r2.Scale(b.scale, dash.Arc().At(dash.From+dash.Sweep)), it.Width*b.scale/2, false, p)
		} else {
			b.solidArc(center, &dash, p)
		}
	})
}

func (b *band) solidArc(center r2.Vec, it *display.Item, p paint) {
	radius, edge, bounds := it.Radius*b.scale, it.Width*b.scale/2+0.5, it.Bounds()
	first, last := b.rows(bounds.Min.Y*b.scale-1, bounds.Max.Y*b.scale+1)
	if first == last {
		return
	}
	least, most := b.columns(bounds.Min.X*b.scale-1, bounds.Max.X*b.scale+1)
	whole, major := it.Arc().Full(), it.Sweep > math.Pi
	var start, end r2.Vec
	if !whole {
		start, end = r2.Scale(b.scale, r2.Sub(it.Arc().At(it.From), it.A)), r2.Scale(b.scale, r2.Sub(it.Arc().At(it.From+it.Sweep), it.A))
	}
	span := func(y int, low, high float64) {
		x0, x1 := cut(center.X+low, center.X+high, least, most)
		at, run := r2.Vec{X: float64(x0) + 0.5 - center.X, Y: float64(y) + 0.5 - center.Y}, b.row(y)[x0:x1]
		for i := range run {
			d := math.Abs(math.Sqrt(r2.Norm2(at)) - radius)
			if !whole {
				afterStart, beforeEnd := r2.Cross(at, start) > 0, r2.Cross(end, at) > 0
				if !(afterStart && beforeEnd || major && (afterStart || beforeEnd)) {
					d = math.Sqrt(min(r2.Norm2(r2.Sub(at, start)), r2.Norm2(r2.Sub(at, end))))
				}
			}
			p.cover(&run[i], edge-d)
			at.X++
		}
	}
	for y := first; y < last; y++ {
		dy := math.Abs(float64(y) + 0.5 - center.Y)
		outer, inner := radius+edge, radius-edge
		if dy >= outer {
			continue
		}
		far := math.Sqrt((outer - dy) * (outer + dy))
		if dy >= inner {
			span(y, -far, far)
			continue
		}
		near := math.Sqrt((inner - dy) * (inner + dy))
		span(y, -far, -near)
		span(y, near, far)
	}
}

// cubic draws a Bézier curve, given in logical pixels, as short lines.
func (b *band) cubic(curve geom.Cubic, it *display.Item, p paint) {
	half, start := it.Width*b.scale/2, it.From*b.scale
	corners := curve.Flatten([]r2.Vec{curve[0]}, 0.1/b.scale, it.Bounds())
	for i, corner := range corners[1:] {
		side := geom.Join(r2.Scale(b.scale, corners[i]), r2.Scale(b.scale, corner))
		if it.Dashed {
			b.dashes(start, side.Length(), half, func(from, to float64) {
				b.line(geom.Along(side.A, side.Direction(), from), geom.Along(side.A, side.Direction(), to), half, false, p)
			})
		} else {
			b.line(side.A, side.B, half, false, p)
		}
		start += side.Length()
	}
}

// box fills a rounded box, or strokes it if half, the half-width of the stroke, is not zero.
func (b *band) box(low, high r2.Vec, corner, half float64, p paint) {
	center, size := geom.Middle(low, high), r2.Scale(0.5, r2.Sub(high, low))
	corner = min(corner, size.X, size.Y)
	x0, x1 := b.columns(low.X-half-0.5, high.X+half+0.5)
	m0, m1 := cut(low.X+corner+half+1, high.X-corner-half-1, x0, x1) // where only the row matters
	coverage := func(x, y int) float64 {
		qx, qy := math.Abs(float64(x)+0.5-center.X)-size.X+corner, math.Abs(float64(y)+0.5-center.Y)-size.Y+corner
		outside := max(qx, qy) - corner
		if qx > 0 && qy > 0 {
			outside = math.Sqrt(qx*qx+qy*qy) - corner
		}
		if half > 0 {
			return half + 0.5 - math.Abs(outside)
		}
		return 0.5 - outside
	}
	for y, end := b.rows(low.Y-half-0.5, high.Y+half+0.5); y < end; y++ {
		row := b.row(y)
		for x := x0; x < x1; x++ {
			if x == m0 && m0 < m1 {
				paint{p.pixel, uint32(float64(p.opacity) * max(0, min(1, coverage(x, y))))}.fill(row[m0:m1])
				x = m1 - 1
			} else {
				p.cover(&row[x], coverage(x, y))
			}
		}
	}
}

// triangle fills a small triangle, given in logical pixels.
func (b *band) triangle(corners [3]r2.Vec, p paint) {
	var inward [3]r2.Vec
	for i := range corners {
		corners[i] = r2.Scale(b.scale, corners[i])
	}
	sense := math.Copysign(1, r2.Cross(r2.Sub(corners[1], corners[0]), r2.Sub(corners[2], corners[0])))
	for i, corner := range corners {
		inward[i] = r2.Scale(sense, geom.Left(geom.Direction(corner, corners[(i+1)%3])))
	}
	u, v, w := corners[0], corners[1], corners[2]
	x0, x1 := b.columns(min(u.X, v.X, w.X)-0.5, max(u.X, v.X, w.X)+0.5)
	for y, end := b.rows(min(u.Y, v.Y, w.Y)-0.5, max(u.Y, v.Y, w.Y)+0.5); y < end; y++ {
		for x := x0; x < x1; x++ {
			at := r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}
			p.cover(&b.row(y)[x], 0.5+min(r2.Dot(r2.Sub(at, u), inward[0]), r2.Dot(r2.Sub(at, v), inward[1]), r2.Dot(r2.Sub(at, w), inward[2])))
		}
	}
}
