package equations

import (
	"math"
	"slices"

	"strut/engine/internal/sparse"
	"strut/sketch/expr"
)

// undefined stands for the residual of a formula outside its domain.
const undefined = 1e9

// Values holds the residuals and Jacobian of a System at one pose. Each row is
// weighted so that its gradient is about one, which makes every residual a length.
type Values struct {
	*System
	Residual []float64
	Jacobian sparse.Matrix
	Weight   []float64
	// Offset, if not nil, is subtracted from each row before it is weighted.
	Offset []float64
	// Frozen keeps the weights as they are, so that residuals compare across poses.
	Frozen bool

	tape     []tapeValue
	tracer   *tracer
	stresses map[*Stress]*stressWork
	pose     Pose // evaluated last
	at       Pose // of the last plain evaluation, which is not repeated
}

// NewValues makes room for evaluating the system.
func (s *System) NewValues() *Values {
	// Derivatives by the constants land in spare places after the last value.
	room := make([]float64, 2*len(s.Row)+len(s.Index)+3)
	rows := len(s.Row)
	return &Values{System: s, Residual: room[:rows:rows], Weight: room[rows : 2*rows : 2*rows], Jacobian: sparse.Matrix{Pattern: &s.Pattern, Value: room[2*rows:]}}
}

// Evaluate computes the residuals and the Jacobian at x.
func (v *Values) Evaluate(x Pose) {
	v.pose = x
	plain := v.Offset == nil && !v.Frozen
	if plain && slices.Equal(v.at, x) {
		return
	}
	if v.at = v.at[:0]; plain {
		v.at = append(v.at, x...)
	}
	s, jacobian := v.System, v.Jacobian.Value
	clear(jacobian)
	if s.curveTerms != nil {
		v.startTracing(x)
	}
	first := int32(0)
	for i := range s.Row {
		row := &s.Row[i]
		terms := s.terms[first:row.terms]
		first = row.terms
		value, size := -row.constant, 0.0
		if row.form == linear {
			for j := range terms {
				t := &terms[j]
				on := s.operands[t.from]
				jacobian[on.slot] += t.factor
				value += t.factor * x[on.at+int32(t.axis)]
			}
		} else if row.deflation != 0 {
			value, size = v.evaluateDeflation(i, x)
		} else if row.formula != 0 {
			value, size = v.evaluateFormula(row, x)
			if entries := jacobian[s.Start[i]:s.Start[i+1]]; !(math.Abs(value)+size+sparse.MaxAbs(entries) < math.MaxFloat64) {
				clear(entries)
				value, size = undefined, 1
			}
		} else if row.form == tracing {
			sum, sumSize := v.evaluateTracing(terms, x)
			value, size = value+sum, sumSize
		} else {
			for j := range terms {
				part, partSize := terms[j].add(s, s.operands, x, jacobian, 1)
				if value += part; partSize > size {
					size = partSize
				}
			}
			if row.form == watched {
				clear(jacobian[s.Start[i]:s.Start[i+1]])
			}
		}
		if v.Offset != nil {
			value -= v.Offset[i]
		}
		if row.wrap != noWrap {
			period := math.Pi * float64(row.wrap)
			if value -= period * math.RoundToEven(value/period); size == 0 {
				value = 0 // lines of no length make any angle
			}
		}
		if !v.Frozen {
			if v.Weight[i] = 1; size != 0 {
				v.Weight[i] = 1 / size
			}
		}
		if weight := v.Weight[i]; weight != 1 {
			value *= weight
			for at := s.Start[i]; at < s.Start[i+1]; at++ {
				jacobian[at] *= weight
			}
		}
		v.Residual[i] = value
	}
	if s.curveTerms != nil {
		v.keepContacts()
	}
}

func (v *Values) startTracing(x Pose) {
	if v.tracer == nil {
		v.tracer = &tracer{gradient: v.NewPose(), found: make([]contact, len(v.curveTerms))}
		for _, c := range v.curveTerms {
			v.tracer.met = append(v.tracer.met, c.stored)
		}
	}
	v.tracer.moveTo(x)
}

func (v *Values) evaluateTracing(terms []term, x Pose) (value, size float64) {
	for i := range terms {
		var part, partSize float64
		if t := &terms[i]; t.op == traced {
			part, partSize = v.tracer.add(v.System, t, t.of(v.operands), v.Jacobian.Value, t.factor)
			part, partSize = t.factor*part, math.Abs(t.factor)*partSize
		} else {
			part, partSize = t.add(v.System, v.operands, x, v.Jacobian.Value, 1)
		}
		value, size = value+part, max(size, partSize)
	}
	return value, size
}

// keepContacts starts later searches from the contacts of the rows that hold. Those of a trial that failed may have run far off.
func (v *Values) keepContacts() {
	for i, row := range v.Row {
		if row.form != tracing || !(math.Abs(v.Residual[i]) <= touching) {
			continue
		}
		for _, t := range v.termsOf(i) {
			if t.op == traced {
				v.tracer.met[t.guide-1] = v.tracer.found[t.guide-1]
			}
		}
	}
}

// Miss is the residual of one row at x, unweighted, for a caller that takes its own derivatives.
// The row must be a plain sum of terms. A curve may touch wherever it comes nearest to doing so.
func (s *System) Miss(row int, x Pose) float64 {
	miss := s.sum(s.termsOf(row), &tracer{x: x, anywhere: true}) - s.Row[row].constant
	if wrap := s.Row[row].wrap; wrap != noWrap {
		return math.Remainder(miss, math.Pi*float64(wrap))
	}
	return miss
}

// sum is what some terms add up to at a tracer's pose.
func (s *System) sum(terms []term, at *tracer) (sum float64) {
	var spare [3]float64
	for _, t := range terms {
		if t.op == traced {
			value, _ := at.add(s, &t, nil, nil, 0)
			sum += t.factor * value
			continue
		}
		on := make([]operand, 0, 4)
		for _, o := range t.of(s.operands) {
			on = append(on, operand{at: o.at})
		}
		t.from, t.to = 0, int32(len(on))
		value, _ := t.add(s, on, at.x, spare[:], 0)
		sum += value
	}
	return sum
}

// Distances visits each distance between two places that a row depends on, with the rate at which the unweighted
// row changes with it at x. It leaves the Jacobian meaningless.
func (v *Values) Distances(i int, x Pose, visit func(from, to int32, rate float64)) {
	each := func(terms []term, rate float64) {
		for _, t := range terms {
			if on := t.of(v.operands); t.op == distance {
				visit(on[0].at, on[1].at, rate*t.factor)
			}
		}
	}
	row := &v.Row[i]
	if row.formula == 0 {
		each(v.termsOf(i), 1)
		return
	}
	v.at = v.at[:0]
	v.evaluateFormula(row, x)
	for at, n := range v.formulas[row.formula-1].nodes {
		if n.op == expr.Name {
			each(v.terms[n.a:n.b], v.tape[at].adjoint*n.number)
		}
	}
}

// Raw is the residual of row i before it is weighted: in radians for an angle, else in the units of a Pose.
func (v *Values) Raw(i int) float64 { return v.Residual[i] / v.Weight[i] }

// IsAngle reports whether the row compares directions in the plane.
func (r Row) IsAngle() bool { return r.wrap != noWrap }

// Defined reports whether every formula had a value at the pose evaluated last.
func (v *Values) Defined() bool { return sparse.MaxAbs(v.Residual) < undefined/2 }

// Worst is the largest residual among the rows not marked in skip.
func (v *Values) Worst(skip []bool) float64 {
	if skip == nil {
		return sparse.MaxAbs(v.Residual)
	}
	worst := 0.0
	for i, r := range v.Residual {
		if r = math.Abs(r); !skip[i] && !(r <= worst) {
			if worst = r; r != r {
				return math.Inf(1)
			}
		}
	}
	return worst
}

// Agrees reports whether row i, which was not solved for, holds all the same:
// to a part in a million of its own value, which forgives six typed decimals.
func (v *Values) Agrees(i int, noise float64) bool {
	row := v.Row[i]
	own := math.Abs(row.constant)
	if row.wrap != noWrap {
		own = 0.1
	} else if row.Class == Relation {
		own = 0
	}
	return math.Abs(v.Residual[i]) <= 1e-6*own*v.Weight[i]+noise
}
