package study

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// Turns reports whether the driver is an angle that comes round, and so has no limits.
func (p *Plot) Turns() bool {
	return p.Closed && p.Stations[0].Value != p.Stations[len(p.Stations)-1].Value
}

// Between interpolates a series a share of the way from one station to the next: by a cubic where its slope is known.
func (p *Plot) Between(series, order, station int, share float64) float64 {
	values := p.Series[series].Orders[order]
	if share == 0 {
		return values[station]
	}
	from, rise := values[station], values[station+1]-values[station]
	if first, last, known := p.slopes(series, order, station); known {
		return from + share*(first+share*(3*rise-2*first-last+share*(first+last-2*rise)))
	}
	return from + share*rise
}

// slopes returns those at both ends of the stretch after a station, for the whole of its width.
func (p *Plot) slopes(series, order, station int) (first, last float64, known bool) {
	if order+1 == len(p.Series[series].Orders) || p.Dead(station) || p.Dead(station+1) {
		return 0, 0, false
	}
	slopes, width := p.Series[series].Orders[order+1], p.Stations[station+1].Value-p.Stations[station].Value
	first, last = width*slopes[station], width*slopes[station+1]
	return first, last, !math.IsNaN(first + last)
}

// Dead reports whether a station lies at, or next to, a dead point of the driver. Derivatives by the driver grow without bound there.
func (p *Plot) Dead(station int) bool {
	const sudden = 2 // the rise in speed from one station to the next
	last := len(p.Stations) - 1
	step := func(from int) float64 { // on to the next station
		if p.Closed {
			from = (from + last) % last
		} else if from < 0 || from >= last {
			return 0
		}
		return p.Stations[from+1].Value - p.Stations[from].Value
	}
	switch {
	case last < 1:
		return false
	case !p.Closed && (station == 0 || station == last):
		return !(p.speeds[station] <= sudden*p.speeds[min(max(station, 1), last-1)])
	}
	return step(station-2)*step(station-1) < 0 || step(station-1)*step(station) < 0 || step(station)*step(station+1) < 0
}

// Extreme is the least or the most of a series, and the driver's value there.
type Extreme struct {
	Value, At float64
	// Unbounded says that the series grows without bound at a dead point, so that Value is only as far as it was followed.
	Unbounded bool
}

// Extremes finds those of a series, also between its stations. They are NaN if it has no values.
func (p *Plot) Extremes(series, order int) (least, most Extreme) {
	s := p.Series[series]
	least, most = Extreme{Value: math.NaN()}, Extreme{Value: math.NaN()}
	isRate := order > 0 || s.Reading >= Speed
	unsigned := order == 0 && (s.Reading == Speed || p.Stations[0].Pose.Constraint(s.Dimension).Kind.Is(sketch.RemembersSide))
	note := func(e Extreme) {
		if e.Unbounded {
			e.At = p.limitNear(e.At)
		}
		if !math.IsNaN(e.Value) && !(e.Value >= least.Value) {
			least = e
		}
		if !math.IsNaN(e.Value) && !(e.Value <= most.Value) {
			most = e
		}
	}
	for n, value := range s.Orders[order] {
		note(Extreme{value, p.Stations[n].Value, isRate && p.Dead(n) && p.soars(s.Orders[order], n)})
		if n+1 == len(p.Stations) {
			break
		}
		first, last, known := p.slopes(series, order, n)
		if !known && n > 0 && !p.Dead(n) {
			note(p.vertex(s.Orders[order], n))
		}
		if !known || first*last >= 0 {
			continue
		}
		// The cubic's slope is a parabola with one root in the stretch.
		const bisections = 40
		rise, low, high := s.Orders[order][n+1]-value, 0.0, 1.0
		for range bisections {
			if t := (low + high) / 2; (first+t*(6*rise-4*first-2*last+3*t*(first+last-2*rise)))*first > 0 {
				low = t
			} else {
				high = t
			}
		}
		between := p.Between(series, order, n, low)
		if next := value + rise; unsigned && first < 0 {
			// What cannot be negative has a corner at zero, where its slopes alone account for both values.
			const fits = 0.1
			if fall := (last - first) / 2; between < 0 || math.Abs(value+next-fall) <= fits*fall {
				between, low = 0, value/(value+next)
			}
		}
		note(Extreme{Value: between, At: p.Stations[n].Value + low*(p.Stations[n+1].Value-p.Stations[n].Value)})
	}
	return least, most
}

// limitNear returns the limit of the driver that is close to a value, or else the value.
func (p *Plot) limitNear(value float64) float64 {
	const near = 0.02 // of the range
	for _, limit := range [...]float64{p.Limits.Min, p.Limits.Max} {
		if !p.Turns() && math.Abs(value-limit) <= near*(p.Limits.Max-p.Limits.Min) {
			return limit
		}
	}
	return value
}

// vertex is that of the parabola through a station and its neighbours, if the values turn there; else it is NaN.
func (p *Plot) vertex(values []float64, n int) Extreme {
	x := p.Stations[n].Value
	before, after := x-p.Stations[n-1].Value, p.Stations[n+1].Value-x
	in, out := (values[n]-values[n-1])/before, (values[n+1]-values[n])/after
	if !(in*out < 0) {
		return Extreme{Value: math.NaN()}
	}
	slope, bend := (in*after+out*before)/(before+after), 2*(out-in)/(before+after)
	return Extreme{Value: values[n] - slope*slope/(2*bend), At: x - slope/bend}
}

// soars reports whether a value is much larger than one a few stations away. What moves with the driver stays finite at its dead point.
func (p *Plot) soars(values []float64, station int) bool {
	const away, larger = 4, 2
	return math.Abs(values[station]) > larger*min(math.Abs(values[max(0, station-away)]), math.Abs(values[min(len(values)-1, station+away)]))
}

// Locate returns the place of a pose on the plot, given its driver's value: a station, and a share of the way to the next.
// Where the driver has that value more than once, the pose decides.
func (p *Plot) Locate(pose *sketch.Sketch, value float64, isAngle bool) (station int, share float64, found bool) {
	const compared, past = 32, 1e-6
	if len(p.Stations) < 2 {
		return 0, 0, false
	}
	moved := sketch.Diff(p.Stations[0].Pose, p.Stations[len(p.Stations)/2].Pose).Moved
	nearest := math.Inf(1)
	for n, next := range p.Stations[1:] {
		offset, width := value-p.Stations[n].Value, next.Value-p.Stations[n].Value
		if isAngle {
			offset = math.Remainder(offset, 360)
		}
		// At a dead point the driver goes a little beyond the stations on either side.
		t := offset / width
		if !(t >= -past && t <= 1+past) && !(len(p.speeds) > 0 && p.Dead(n) && math.Abs(t) < 2) {
			continue
		}
		t = min(max(t, 0), 1)
		apart := 0.0
		for i := 0; i < len(moved); i += 1 + len(moved)/compared {
			there := r3.Add(r3.Scale(1-t, p.Stations[n].Pose.At3(moved[i])), r3.Scale(t, next.Pose.At3(moved[i])))
			apart += r3.Norm2(r3.Sub(pose.At3(moved[i]), there))
		}
		if apart < nearest {
			station, share, found, nearest = n, t, true, apart
		}
	}
	return station, share, found
}
