package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/expr"
)

// Effort is what a dimension bears: newtons along a length, and newtons times the unit at an angle or a ratio.
// It is positive where the loads would make the dimension larger, as tension does.
type Effort struct {
	Dimension sketch.Key
	Value     float64
}

// Bar is two points that a length keeps apart, whether by a dimension of its own or by an equality.
type Bar struct {
	From, To sketch.Ref
	Line     sketch.Ref // zero if none joins them
	Tension  float64
}

// Reaction is the force that a relation, or a coordinate from the origin, puts on one of its points.
type Reaction struct {
	Relation sketch.Key
	Point    sketch.Ref
	Force    r3.Vec
}

// Statics is the forces in a frame. One that equilibrium does not decide is NaN.
type Statics struct {
	Efforts []Effort
	Bars    []Bar
	// Reactions has those of every fix, and those of other relations that bear anything.
	Reactions []Reaction
}

// maxSelfStresses bounds those that are listed, each of which is as long as its frame.
const maxSelfStresses = 8

// Forces is how a sketch bears its loads.
type Forces struct {
	// Statics leaves out the pieces that cannot bear theirs.
	Statics
	// Unbalanced lists the loaded points of those pieces.
	Unbalanced []sketch.Ref
	// Indeterminacy counts the independent self-stresses: sets of forces that balance with no load.
	Indeterminacy int
	// SelfStresses has the first few, without their zeros. The largest force in each is one.
	SelfStresses []Statics
	// Unsized lists the lines of loaded pieces that are no Bar, and so bear nothing.
	Unsized []sketch.Ref
}

// Balance finds the forces in a solved sketch.
func Balance(ctx context.Context, r *incremental.Report) *Forces {
	s, forces := r.Figure, new(Forces)
	loads := map[sketch.Ref]r3.Vec{}
	for _, l := range s.Loads() {
		loads[l.Point] = r3.Add(loads[l.Point], l.Force)
	}
	for p := range r.AllPieces() {
		if ctx.Err() != nil {
			break
		}
		// The rows as they are stated, and none that stand in for a double root: such a figure cannot bear a load across it.
		f := newFrame(ctx, p.Recompiled(s))
		load, loaded := f.NewPose(), []sketch.Ref(nil)
		for _, point := range f.Refs {
			if force := loads[point]; force != (r3.Vec{}) {
				f.SetPoint(load, f.At(point), force)
				loaded = append(loaded, point)
			}
		}
		if multipliers, found := balance(f.Solver, load.Unknowns()); found {
			forces.add(f.decided(multipliers))
		} else {
			forces.Unbalanced = append(forces.Unbalanced, loaded...)
		}
		if loaded != nil {
			forces.Unsized = append(forces.Unsized, f.unsized...)
		}
		count := len(f.Linear.Dependent())
		for i := range min(count, maxSelfStresses-len(forces.SelfStresses)) {
			forces.SelfStresses = append(forces.SelfStresses, f.selfStress(i))
		}
		forces.Indeterminacy += count
	}
	return forces
}

func (s *Statics) add(more Statics) {
	s.Efforts, s.Bars, s.Reactions = append(s.Efforts, more.Efforts...), append(s.Bars, more.Bars...), append(s.Reactions, more.Reactions...)
}

// frame is a factorised piece, with what turns the multipliers of its rows into forces.
type frame struct {
	*solve.Solver
	bars    []Bar
	pulls   []pull
	efforts []effortRow
	// others are the rows of relations that do more than pull along bars, and those of coordinates, which are supports too.
	others  []int
	pointAt []sketch.Ref // by place in a pose, for each coordinate
	unsized []sketch.Ref
}

// pull is the tension that a unit of a row's force puts in a bar.
type pull struct {
	row, bar int32
	own      bool // the row is that bar's length
	rate     float64
}

type effortRow struct {
	row, bar int32 // bar is negative unless the dimension is the length of one
	perForce float64
}

func newFrame(ctx context.Context, system *equations.System) *frame {
	f := &frame{Solver: solve.New(ctx, system, nil), pointAt: make([]sketch.Ref, len(system.Stored))}
	f.FactorAt(system.Stored)
	f.pointAt[0] = sketch.Origin
	lines := make(map[[2]int32]sketch.Ref, len(system.Spans))
	for _, r := range system.Refs {
		switch e := system.Sketch.Entity(r); e.Shape {
		case sketch.Point:
			for axis := range int32(system.Space) {
				f.pointAt[system.At(r)+axis] = r
			}
		case sketch.Line:
			if ends := pair(system.Ends(r)); lines[ends] == 0 {
				lines[ends] = r
			}
		}
	}
	barOf := f.findBars(lines)
	for ends, line := range lines {
		if _, sized := barOf[ends]; !sized && !system.Sketch.Entity(line).Construction {
			f.unsized = append(f.unsized, line)
		}
	}
	slices.Sort(f.unsized)
	return f
}

func pair(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

// findBars sorts the rows, and returns each bar by its ends.
func (f *frame) findBars(lines map[[2]int32]sketch.Ref) map[[2]int32]int32 {
	s, barOf, scratch := f.Sketch, make(map[[2]int32]int32, len(lines)), f.NewValues()
	f.bars, f.pulls, f.efforts = make([]Bar, 0, len(lines)), make([]pull, 0, len(f.Row)), make([]effortRow, 0, len(f.Row))
	for i, row := range f.Row {
		if row.Key == 0 {
			continue
		}
		c := s.Constraint(row.Key)
		own, ownBar := [2]int32{}, int32(-1)
		if from, to, isBar := s.Spanned(c); isBar {
			own = pair(f.At(from), f.At(to))
		}
		scratch.Distances(i, f.Stored, func(from, to int32, rate float64) {
			ends := pair(from, to)
			bar, known := barOf[ends]
			if !known && (lines[ends] != 0 || ends == own) {
				bar, known = int32(len(f.bars)), true
				barOf[ends], f.bars = bar, append(f.bars, Bar{From: f.pointAt[from], To: f.pointAt[to], Line: lines[ends]})
			}
			if known {
				f.pulls = append(f.pulls, pull{int32(i), bar, ends == own, rate})
			}
			if ends == own {
				ownBar = bar
			}
		})
		if c.Kind.IsDimension() {
			perForce := f.Scale
			if c.Kind.Quantity() == expr.Length {
				perForce = 1
			}
			f.efforts = append(f.efforts, effortRow{int32(i), ownBar, perForce})
		}
		if c.Kind.IsRelation() && !(c.Kind == sketch.Equal && s.Shape(c.On[0]) == sketch.Line) || c.IsCoordinate() {
			f.others = append(f.others, i)
		}
	}
	return barOf
}

// statics reads the forces off some multipliers. Its lists have the same members whatever those are.
func (f *frame) statics(multipliers []float64) Statics {
	force := func(row int32) float64 { return multipliers[row] * f.Weight[row] }
	out := Statics{Bars: slices.Clone(f.bars), Efforts: make([]Effort, len(f.efforts))}
	// A length that others copy would otherwise seem to bear their forces too.
	lent := make([]float64, len(f.bars))
	for _, p := range f.pulls {
		if out.Bars[p.bar].Tension += p.rate * force(p.row); !p.own {
			lent[p.bar] += p.rate * force(p.row)
		}
	}
	for i, e := range f.efforts {
		if out.Efforts[i] = (Effort{f.Row[e.row].Key, force(e.row) * e.perForce}); e.bar >= 0 {
			out.Efforts[i].Value += lent[e.bar]
		}
	}
	placeOf := map[sketch.Ref]int{}
	for n, row := range f.others {
		if n > 0 && f.Row[row].Key != f.Row[f.others[n-1]].Key {
			clear(placeOf)
		}
		for at := f.Start[row]; at < f.Start[row+1]; at++ {
			place := f.Index[at] + equations.Fixed
			point := f.pointAt[place]
			if point == 0 {
				continue
			} else if _, listed := placeOf[point]; !listed {
				placeOf[point], out.Reactions = len(out.Reactions), append(out.Reactions, Reaction{Relation: f.Row[row].Key, Point: point})
			}
			*parts(&out.Reactions[placeOf[point]].Force)[place-f.At(point)] -= multipliers[row] * f.Jacobian.Value[at]
		}
	}
	return out
}

func parts(v *r3.Vec) [3]*float64 { return [3]*float64{&v.X, &v.Y, &v.Z} }

// each visits every number, with how much of it makes a newton.
func (f *frame) each(s Statics, visit func(value *float64, perForce float64)) {
	for i := range s.Efforts {
		visit(&s.Efforts[i].Value, f.efforts[i].perForce)
	}
	for i := range s.Bars {
		visit(&s.Bars[i].Tension, 1)
	}
	for i := range s.Reactions {
		for _, part := range parts(&s.Reactions[i].Force) {
			visit(part, 1)
		}
	}
}

// cleaned is statics with zeros for what is below a share of the largest multiplier.
func (f *frame) cleaned(multipliers []float64, share float64) Statics {
	out, noise := f.statics(multipliers), share*sparse.MaxAbs(multipliers)
	f.each(out, func(value *float64, perForce float64) {
		if math.Abs(*value) <= noise*perForce {
			*value = 0
		}
	})
	return out
}

// decided returns the forces, with NaN for those that a self-stress could change.
func (f *frame) decided(multipliers []float64) Statics {
	out := f.cleaned(multipliers, rounding)
	if stress := anyStress(f.Solver); stress != nil {
		var open []bool
		f.each(f.cleaned(stress, stressed), func(value *float64, _ float64) { open = append(open, *value != 0) })
		f.each(out, func(value *float64, _ float64) {
			if open[0] {
				*value = math.NaN()
			}
			open = open[1:]
		})
	}
	out.Reactions = slices.DeleteFunc(out.Reactions, func(r Reaction) bool {
		return r.Force == r3.Vec{} && f.Sketch.Constraint(r.Relation).Kind != sketch.Fix
	})
	return out
}

func (f *frame) selfStress(i int) Statics {
	multipliers := make([]float64, len(f.Row))
	for _, e := range f.Linear.Dependency(i, 0) {
		multipliers[e.Index] = e.Value
	}
	out, largest := f.cleaned(multipliers, stressed), 0.0
	f.each(out, func(value *float64, perForce float64) {
		if force := *value / perForce; math.Abs(force) > math.Abs(largest)*(1+stressed) {
			largest = force
		}
	})
	f.each(out, func(value *float64, _ float64) {
		if *value != 0 {
			*value /= largest
		}
	})
	out.Efforts = slices.DeleteFunc(out.Efforts, func(e Effort) bool { return e.Value == 0 })
	out.Bars = slices.DeleteFunc(out.Bars, func(b Bar) bool { return b.Tension == 0 })
	out.Reactions = slices.DeleteFunc(out.Reactions, func(r Reaction) bool { return r.Force == r3.Vec{} })
	return out
}
