package dimension

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// angular is an angle, or the length of an arc of radius rim. A spot's along is the
// label's place from -1 to 1 between the arrows, or ±2 outside them, and its away
// the radius, less the rim. An angle may be shown in the opposite sector.
type angular struct {
	vertex        r2.Vec
	from, sweep   float64
	first, second geom.Segment
	rim           float64
	bare          bool // its sides are the spokes of an arc, which nothing else draws
}

func (f angular) Anchor() (anchor, axis r2.Vec) { return f.vertex, screen.Polar(f.from + f.sweep/2) }

// start is the least radius at which the lines that bound a sector are there to point at.
func (f angular) start() float64 {
	if f.rim > 0 {
		return f.rim
	}
	return max(geom.Distance(f.first.Nearest(f.vertex), f.vertex), geom.Distance(f.second.Nearest(f.vertex), f.vertex))
}

// missing is the cost of the sector turned by an angle, for each of its sides that is only an extension line.
func (f angular) missing(turned float64) (cost float64) {
	for i, side := range [...]geom.Segment{f.first, f.second} {
		ray := screen.Polar(f.from + float64(i)*f.sweep + turned)
		if f.rim == 0 && max(r2.Dot(r2.Sub(side.A, f.vertex), ray), r2.Dot(r2.Sub(side.B, f.vertex), ray)) < 1 {
			cost += 60
		}
	}
	return cost
}

func (f angular) Spots(to []Spot, half r2.Vec) []Spot {
	here, across := f.missing(0), f.missing(math.Pi)
	width := 2 * screen.Reach(half, screen.Left(screen.Polar(f.from+f.sweep/2)))
	for ring := range 9 {
		away := firstRow + rowPitch*float64(ring)
		if f.rim == 0 {
			away += 14
		}
		inside, outside := 0.0, 90.0
		if room := (f.start() + away) * min(f.sweep, 1.5); room < width+2*display.ArrowLength+6 {
			inside, outside = 60, 45
		}
		for _, slide := range [...]Spot{{Cost: inside}, {Along: -0.5, Cost: 8 + inside}, {Along: 0.5, Cost: 8 + inside}, {Along: 2, Cost: outside}, {Along: -2, Cost: outside}} {
			slide.Away, slide.Cost = away, slide.Cost+5*float64(ring)
			other := slide
			if slide.Cost, other.Cost = slide.Cost+here, other.Cost+across+1; f.rim == 0 {
				other.Opposite = true
			} else {
				other.Away = -away
			}
			if to = append(to, slide); f.start()+other.Away > firstRow && (f.rim > 0 || f.sweep <= math.Pi) {
				to = append(to, other)
			}
		}
	}
	return to
}

func (f angular) Place(at Spot, half r2.Vec) r2.Vec {
	radius := max(1, f.start()+at.Away)
	angle := f.from + f.sweep/2 + at.Along*f.sweep/2
	if math.Abs(at.Along) > 1 {
		edge := f.from + f.sweep/2 + math.Copysign(f.sweep/2, at.Along)
		angle = edge + math.Copysign((arrowTail+screen.Reach(half, screen.Left(screen.Polar(edge))))/radius, at.Along)
	}
	if at.Opposite {
		angle += math.Pi
	}
	if at.Away > 0 { // a wide label must clear the vertex
		radius += max(0, screen.Reach(half, screen.Polar(angle))-firstRow)
	}
	return geom.Along(f.vertex, screen.Polar(angle), radius)
}

func (f angular) Draw(w *Linework, label r2.Box) {
	center := label.Center()
	radius, heading := max(1, geom.Distance(center, f.vertex)), screen.Angle(r2.Sub(center, f.vertex))
	off := math.Remainder(f.from+f.sweep/2-heading, geom.Turn) // from the label to the middle of the sector
	if f.rim == 0 && f.sweep <= math.Pi && math.Abs(off) > math.Pi/2+geom.Rounding && !f.nearerThanOpposite(off, radius) {
		off = math.Remainder(off+math.Pi, geom.Turn)
	}
	low, high := off-f.sweep/2, off+f.sweep/2
	circle := screen.NewArc(f.vertex, radius, 0, geom.Turn)
	if f.bare {
		w.Extensions = append(w.Extensions, f.first, f.second)
	}
	w.extend(f.first, circle.At(heading+low))
	w.extend(f.second, circle.At(heading+high))

	clear := screen.Exit(r2.Sub(label.Max, center), screen.Left(screen.Polar(heading)))
	from, to, outward := arrowsBetween(low*radius, high*radius, clear)
	for _, part := range [...][2]float64{{from, -clear}, {clear, to}} {
		if part[1] > part[0] {
			w.Arcs = append(w.Arcs, screen.NewArc(f.vertex, radius, heading+part[0]/radius, min(geom.Turn, (part[1]-part[0])/radius)))
		}
	}
	for _, end := range [...][2]float64{{low, -outward}, {high, outward}} {
		tip, base := circle.At(heading+end[0]), circle.At(heading+end[0]-end[1]*min(1, display.ArrowLength/radius))
		w.Arrows = append(w.Arrows, Arrow{tip, screen.Toward(base, tip)})
	}
}

// nearerThanOpposite says whether a label is just outside the arrows, rather than across the vertex.
func (f angular) nearerThanOpposite(off, radius float64) bool {
	return (math.Abs(off)-f.sweep/2)*radius < 3*arrowTail && math.Pi-math.Abs(off) > f.sweep/2
}
