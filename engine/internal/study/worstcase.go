package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/sketch"
	"strut/sketch/expr"
)

// Deviation is how far a dimension is from its value.
type Deviation struct {
	Dimension sketch.Key
	By        float64
}

// WorstCase is the extremes of a dimension within the tolerances, found by solving.
type WorstCase struct {
	// Least is negative if a distance can close and open on its other side. Both are NaN if there is a place with NoFigure.
	Least, Most float64
	// NoFigure is a corner of the tolerances at which the constraints cannot be met, less what plays no part in that; or nil.
	NoFigure []Deviation
	// EveryCorner is false if there were too many to solve, and the search set out from the two that the sensitivities point to.
	EveryCorner bool
}

// searchBudget is the unknowns times the solves that each stage of the search may take: about a tenth of a second.
const searchBudget = 50_000

// search solves at places in the box of the tolerances. A place has a number from −1 to 1 for each dimension.
type search struct {
	ctx     context.Context
	report  *incremental.Report
	of      sketch.Constraint
	gauged  *equations.System // whose last row holds that dimension
	nominal float64
	parts   []Contribution
	solves  int // that a stage may take
	// best and extreme are the places and the values of the least and the most so far.
	best    [2][]float64
	extreme [2]float64
	failed  []float64
}

func findWorstCase(ctx context.Context, r *incremental.Report, of sketch.Key, parts []Contribution, gauged *equations.System) WorstCase {
	const overhead = 20 // of one solve, in unknowns
	s := search{ctx: ctx, report: r, of: r.Figure.Constraint(of), gauged: gauged, parts: parts, solves: searchBudget / (gauged.Cols + overhead)}
	s.nominal = r.Figure.Measure(s.of)
	place := make([]float64, len(parts))
	s.best, s.extreme = [2][]float64{slices.Clone(place), slices.Clone(place)}, [2]float64{s.nominal, s.nominal}
	for _, way := range [...]float64{-1, 1} {
		for i, part := range parts {
			place[i] = way * math.Copysign(1, part.Sensitivity)
		}
		s.try(place)
	}
	every := len(parts) <= 1 || math.Exp2(float64(len(parts))) <= float64(s.solves)
	for corner := 0; every && corner < 1<<len(parts); corner++ {
		for i := range place {
			place[i] = float64(2*(corner>>i&1) - 1)
		}
		s.try(place)
	}
	s.refine(0)
	s.refine(1)
	if s.failed != nil {
		return WorstCase{Least: math.NaN(), Most: math.NaN(), NoFigure: s.blame(), EveryCorner: every}
	}
	return WorstCase{Least: s.extreme[0], Most: s.extreme[1], EveryCorner: every}
}

func (s *search) deviations(place []float64) (list []Deviation) {
	for i, part := range s.parts {
		if place[i] != 0 {
			list = append(list, Deviation{part.Dimension, place[i] * s.report.Figure.Constraint(part.Dimension).Tolerance})
		}
	}
	return list
}

// solve returns the result at a place, or NaN if it has no figure.
func (s *search) solve(place []float64) float64 {
	r, err := s.report.Tried(s.ctx, diagnose.GivenUp{}, func(d *sketch.Draft) {
		for _, off := range s.deviations(place) {
			deviate(d, off.Dimension, off.By)
		}
	})
	if err != nil || r.Waiting > 0 {
		return math.NaN()
	}
	value := r.Figure.Measure(s.of)
	if s.of.Kind.Quantity() == expr.Angle {
		value = s.nominal + math.Remainder(value-s.nominal, 360)
	} else if s.of.Kind.Is(sketch.RemembersSide) && s.crossed(r.Figure) {
		value = -value
	}
	return value
}

// crossed reports whether a distance has closed, and opened on its other side. As a clearance it is then an overlap.
func (s *search) crossed(figure *sketch.Sketch) bool {
	const opposite = -0.999
	if from, to, betweenPoints := figure.Spanned(s.of); betweenPoints {
		return r3.Cos(r3.Sub(figure.At3(to), figure.At3(from)), r3.Sub(s.report.Figure.At3(to), s.report.Figure.At3(from))) < opposite
	}
	return s.nominal+s.gauged.Scale*s.gauged.Miss(len(s.gauged.Row)-1, s.gauged.Read(figure)) < 0
}

// try is solve that notes an extreme or a failure. After a failure it solves no more.
func (s *search) try(place []float64) float64 {
	if s.failed != nil {
		return math.NaN()
	}
	value := s.solve(place)
	if math.IsNaN(value) {
		s.failed = slices.Clone(place)
	}
	for end, beyond := range [...]bool{value < s.extreme[0], value > s.extreme[1]} {
		if beyond {
			s.best[end], s.extreme[end] = slices.Clone(place), value
		}
	}
	return value
}

// refine looks for a better extreme along one dimension at a time, since one need not lie at a corner:
// L·cos(0° ±1°) is largest in the middle. The least sensitive dimensions are the likeliest to turn round.
func (s *search) refine(end int) {
	const passes, solvesEach, gained = 4, 3, 1e-9
	left := s.solves
	for range passes {
		before := s.extreme[end]
		for i := len(s.parts) - 1; i >= 0 && left >= solvesEach && s.failed == nil; i, left = i-1, left-solvesEach {
			place, start, known := slices.Clone(s.best[end]), s.best[end][i], s.extreme[end]
			at := func(share float64) float64 {
				if place[i] = share; share == start {
					return known
				}
				return s.try(place)
			}
			low, middle, high := at(-1), at(0), at(1)
			if vertex := (low - high) / (2 * (low - 2*middle + high)); math.Abs(vertex) < 1 {
				at(vertex)
			}
		}
		if math.Abs(s.extreme[end]-before) <= gained*(s.extreme[1]-s.extreme[0]) {
			return
		}
	}
}

// blame puts back at their values the dimensions without which the failed place still has no figure.
func (s *search) blame() []Deviation {
	const costlier = 8 // a solve that fails, than one that does not
	for i := len(s.parts) - 1; i >= max(0, len(s.parts)-s.solves/costlier); i-- {
		was := s.failed[i]
		if s.failed[i] = 0; was != 0 && !math.IsNaN(s.solve(s.failed)) {
			s.failed[i] = was
		}
	}
	return s.deviations(s.failed)
}
