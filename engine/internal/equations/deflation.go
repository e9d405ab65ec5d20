package equations

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Stress is a combination of rows whose gradients cancel at a pose although the rows
// do not follow from one another: a flat triangle, a point on two circles that touch.
//
// What is left of the combination is a quadratic form on the first-order motions.
// Where that is semi-definite, every solution nearby has the stress too, and the form's
// gradient gives regular equations in place of the double root. That is deflation.
type Stress struct {
	// Keys are the constraints that carry it, and Points those at which the figure gives most.
	Keys   []sketch.Key
	Points []sketch.Ref
	// Definite says that the form is semi-definite. If not, branches cross here.
	Definite bool

	row      int      // the one that the others cancel; it is the last of rows
	rows     [][]term // weighted, with their slots in one dense row
	operands []operand
	cols     []int32     // ascending
	step     float64     // of a finite difference
	give     [][]float64 // the motions on which the form does not vanish
}

// Equations is the number of regular equations that a definite stress gives.
func (s *Stress) Equations() int { return len(s.give) }

// SharesRow reports whether two stresses would deflate the same row.
func (s *Stress) SharesRow(other *Stress) bool { return s.row == other.row }

// IsGeometric reports whether the row is a plain sum of terms, as those of a Stress must be.
func (r Row) IsGeometric() bool {
	return r.formula == 0 && r.deflation == 0 && r.form != watched && r.form != tracing
}

// StressOf examines a dependency among the rows, which were evaluated at x. Rows with no load only restrain it.
// It returns nil for one that holds to second order too: a redundancy.
func (v *Values) StressOf(x Pose, dependency sparse.Vector[float64]) *Stress {
	const (
		negligible  = 1e-4 // curvature, over the smallest detail
		significant = 1e-2 // share of the largest
	)
	s := v.gatherStress(x, dependency)
	if s == nil {
		return nil
	}
	w, n := s.newWork(v.System), len(s.cols)
	w.balance(x)
	probe := make([]float64, n)
	if w.curve(probe, x, w.generic); floats.Norm(probe, 2)*s.step/finiteStep < negligible {
		return nil
	}
	form, unit := mat.NewSymDense(n, nil), make([]float64, n)
	for i := range n {
		clear(unit)
		unit[i] = 1
		w.curve(form.RawSymmetric().Data[i*n:][:n], x, unit)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(form, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	floor := significant * max(-values[0], values[n-1])
	for i, value := range values {
		if math.Abs(value) > floor {
			s.give = append(s.give, mat.Col(nil, i, &vectors))
		}
	}
	s.Definite, s.Points = values[0] >= -floor || values[n-1] <= floor, s.giving(v.System)
	return s
}

// finiteStep is the step of a central difference, as a share of the smallest detail.
const finiteStep = 1e-5

// gatherStress copies the rows of a dependency; nil if it has no curved one, or a formula.
// It takes whole constraints, because the load shifts among their rows as the figure turns.
func (v *Values) gatherStress(x Pose, dependency sparse.Vector[float64]) *Stress {
	s, load := &Stress{row: -1, step: finiteStep}, 0.0
	var rows []int
	for _, e := range dependency {
		from, to := int(e.Index), int(e.Index)+1
		row := v.Row[from]
		if !row.IsGeometric() {
			return nil
		}
		if row.form != linear && math.Abs(e.Value) > load {
			s.row, load = from, math.Abs(e.Value)
		}
		if row.Key != 0 {
			from, to = v.RowsOf(row.Key)
		}
		if row.Key != 0 && e.Value != 0 {
			s.Keys = append(s.Keys, row.Key)
		}
		for i := from; i < to; i++ {
			rows = append(rows, i)
		}
	}
	if s.row < 0 {
		return nil
	}
	slices.Sort(rows)
	rows = append(slices.DeleteFunc(slices.Compact(rows), func(i int) bool { return i == s.row }), s.row)
	s.Keys = slices.Compact(s.Keys)
	for _, i := range rows {
		s.rows = append(s.rows, slices.Clone(v.termsOf(i)))
		for _, t := range v.termsOf(i) {
			on := t.of(v.operands)
			for _, o := range on {
				for part := int32(0); o.at >= Fixed && part < v.widthOf(t.op); part++ {
					s.cols = append(s.cols, o.at-Fixed+part)
				}
			}
			if turningPairs[t.op] > 0 {
				if length := v.Length(x, Span{from: on[0].at, to: on[1].at}); length > degenerate {
					s.step = min(s.step, finiteStep*length)
				}
			}
		}
	}
	slices.Sort(s.cols)
	s.cols = slices.Compact(s.cols)
	for r, terms := range s.rows {
		for i := range terms {
			t := &terms[i]
			t.factor *= v.Weight[rows[r]]
			from := int32(len(s.operands))
			for _, o := range t.of(v.operands) {
				slot, _ := slices.BinarySearch(s.cols, o.at-Fixed)
				if o.at < Fixed {
					slot = len(s.cols) // a spare place
				} else if t.op == coordinate {
					slot += int(t.axis)
				}
				s.operands = append(s.operands, operand{o.at, int32(slot)})
			}
			t.from, t.to = from, int32(len(s.operands))
		}
	}
	if len(s.cols) == 0 {
		return nil
	}
	return s
}

// giving lists the points that the form's motions move nearly as fast as any.
func (s *Stress) giving(system *System) (points []sketch.Ref) {
	owners, speeds, fastest := system.Owners(), map[sketch.Ref]float64{}, 0.0
	for _, motion := range s.give {
		for i, c := range s.cols {
			if system.Sketch.Shape(owners[c]) == sketch.Point {
				speeds[owners[c]] += motion[i] * motion[i]
				fastest = max(fastest, speeds[owners[c]])
			}
		}
	}
	for point, speed := range speeds {
		if speed > 0.7*fastest {
			points = append(points, point)
		}
	}
	slices.Sort(points)
	return points
}

// AddGive adds to v a multiple of one of the motions on which the form does not vanish.
func (s *Stress) AddGive(v Pose, motion int, amount float64) {
	for i, c := range s.cols {
		v[Fixed+c] += amount * s.give[motion][i]
	}
}

// stressWork follows a stress from pose to pose.
type stressWork struct {
	*Stress
	system *System
	// basis spans the gradients of all rows but the last, and recipe gives each of its vectors in those rows.
	basis, recipe [][]float64
	load          []float64 // by row
	imbalance     []float64 // what the loads leave of the gradients
	tracked       [][]float64
	generic       []float64 // a vector that lies along nothing in particular
	row, turned   []float64
	shifted       Pose
}

func (s *Stress) newWork(system *System) *stressWork {
	m, n := len(s.rows), len(s.cols)
	w := &stressWork{Stress: s, system: system, row: make([]float64, n+3), turned: make([]float64, n)}
	for range m {
		w.basis, w.recipe = append(w.basis, make([]float64, n)), append(w.recipe, make([]float64, m))
	}
	w.imbalance, w.load, w.basis = w.basis[m-1], w.recipe[m-1], w.basis[:m-1]
	for _, motion := range s.give {
		w.tracked = append(w.tracked, slices.Clone(motion))
	}
	random := rand.New(rand.NewPCG(6, 6))
	for range n {
		w.generic = append(w.generic, random.NormFloat64())
	}
	return w
}

// balance finds the loads that cancel the last row best at x, by Gram–Schmidt.
func (w *stressWork) balance(x Pose) {
	const dependent = 1e-7
	for i, terms := range w.rows {
		clear(w.row)
		for j := range terms {
			terms[j].add(w.system, w.operands, x, w.row, 1)
		}
		rest, recipe := w.row[:len(w.cols)], w.recipe[i]
		clear(recipe)
		recipe[i] = 1
		for j, unit := range w.basis[:i] {
			along := floats.Dot(rest, unit)
			floats.AddScaled(rest, -along, unit)
			floats.AddScaled(recipe, -along, w.recipe[j])
		}
		if i == len(w.basis) {
			copy(w.imbalance, rest)
		} else if size := floats.Norm(rest, 2); size > dependent {
			floats.ScaleTo(w.basis[i], 1/size, rest)
			floats.Scale(1/size, recipe)
		} else {
			clear(w.basis[i])
		}
	}
}

func (w *stressWork) project(v []float64) {
	for _, unit := range w.basis {
		floats.AddScaled(v, -floats.Dot(v, unit), unit)
	}
}

// bend returns the loaded rows' Hessian times v, by a central difference of their gradients.
func (w *stressWork) bend(x Pose, v []float64) []float64 {
	if len(w.shifted) != len(x) {
		w.shifted = slices.Clone(x)
	}
	clear(w.row)
	for _, by := range [...]float64{w.step, -w.step} {
		for i, c := range w.cols {
			w.shifted[Fixed+c] = x[Fixed+c] + by*v[i]
		}
		for i, terms := range w.rows {
			for j := range terms {
				terms[j].add(w.system, w.operands, w.shifted, w.row, w.load[i]/(2*by))
			}
		}
	}
	return w.row[:len(w.cols)]
}

// curve applies the quadratic form to v.
func (w *stressWork) curve(to []float64, x Pose, v []float64) {
	copy(to, v)
	w.project(to)
	copy(to, w.bend(x, to))
	w.project(to)
}

// track turns one of the form's motions with the figure, by the power method. It keeps
// its sense, or Newton's method would step backward with the factors of the pose before.
func (w *stressWork) track(x Pose, motion int) []float64 {
	last := w.tracked[motion]
	for round := range 3 {
		if round == 1 {
			floats.AddScaled(last, 0.1, w.generic) // it has turned far, perhaps squarely
		}
		w.curve(w.turned, x, last)
		for _, earlier := range w.tracked[:motion] {
			floats.AddScaled(w.turned, -floats.Dot(w.turned, earlier), earlier)
		}
		size, along := floats.Norm(w.turned, 2), floats.Dot(w.turned, last)
		if !(size > 0) {
			break
		}
		if floats.ScaleTo(last, math.Copysign(1/size, along), w.turned); math.Abs(along) > 0.8*size {
			break
		}
	}
	return last
}

// deflation is one regular equation of a stress: the imbalance along one of its motions vanishes.
type deflation struct {
	stress *Stress
	motion int
}

// MaxDeflations is the number of such equations that a system can take.
const MaxDeflations = math.MaxUint8

func (v *Values) evaluateDeflation(i int, x Pose) (value, size float64) {
	d := v.deflations[v.Row[i].deflation-1]
	w := v.stresses[d.stress]
	if w == nil {
		if w = d.stress.newWork(v.System); v.stresses == nil {
			v.stresses = map[*Stress]*stressWork{}
		}
		v.stresses[d.stress] = w
	}
	if d.motion == 0 {
		w.balance(x)
	}
	motion := w.track(x, d.motion)
	gradient := w.bend(x, motion)
	copy(v.Jacobian.Value[v.Start[i]:], gradient)
	return floats.Dot(motion, w.imbalance), sparse.MaxAbs(gradient)
}

// Deflated returns the system with the equations of definite stresses added, built at x.
// The singular rows no longer steer, but must still hold: another value may end a stress.
func (s *System) Deflated(x Pose, stresses []*Stress) *System {
	return s.Extend(x, func(b *Builder) {
		b.deflations = slices.Clone(b.deflations)
		for _, stress := range stresses {
			b.Row[stress.row].form = watched
			for motion := range stress.give {
				b.deflations = append(b.deflations, deflation{stress, motion})
				b.Index = append(b.Index, stress.cols...)
				b.end(0, noWrap)
				row := &b.Row[len(b.Row)-1]
				row.form, row.deflation = curved, uint8(len(b.deflations))
			}
		}
	})
}

// Regular returns the system with the one equation of each stress in place of its
// singular row, stored at x. That suits stresses among relations, which no value can end.
func (s *System) Regular(x Pose, stresses []*Stress) *System {
	return s.Extend(x, func(b *Builder) {
		b.deflations, b.Stresses = slices.Clone(b.deflations), stresses
		for _, stress := range stresses {
			from, to := b.Start[stress.row], b.Start[stress.row+1]
			shift := int32(len(stress.cols)) - (to - from)
			b.Index = slices.Replace(b.Index, int(from), int(to), stress.cols...)
			for i := stress.row + 1; i < len(b.Start); i++ {
				b.Start[i] += shift
			}
			row := &b.Row[stress.row]
			if int(row.terms) < len(b.terms) {
				shiftSlots(b.operands[b.terms[row.terms].from:], shift)
			}
			b.deflations = append(b.deflations, deflation{stress, 0})
			row.form, row.wrap, row.constant, row.deflation = curved, noWrap, 0, uint8(len(b.deflations))
		}
	})
}
