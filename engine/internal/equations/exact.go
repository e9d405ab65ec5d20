package equations

import (
	"math"
	"math/rand/v2"

	"strut/engine/internal/sparse"
	"strut/sketch/expr"
)

// ExactJacobian returns the Jacobian's values, up to a factor a row, at a random
// pose x modulo a prime that keeps every relation: an exact witness. It reports
// false unless the relations are linear and the other rows are bars, linear, or
// rational formulas in variables.
func (s *System) ExactJacobian(random *rand.Rand) (values, x []sparse.Residue, possible bool) {
	for _, row := range s.Row {
		if row.form != linear && (row.Class == Relation || row.form != bar && !s.rational(row)) {
			return nil, nil, false
		}
	}
	values = make([]sparse.Residue, len(s.Index)+3)
	s.eachRow(func(_ int, row Row, terms []term) {
		for _, t := range terms {
			if row.form == linear {
				slot := s.operands[t.from].slot
				values[slot] = values[slot].Add(halves(t.factor))
			}
		}
	})
	x = s.exactWitness(values, random)
	s.eachRow(func(_ int, row Row, terms []term) {
		if row.formula != 0 {
			s.exactGradient(s.formulas[row.formula-1], x, values)
		} else if t := terms[0]; row.form == bar {
			on := t.of(s.operands)
			for axis := range int32(s.Space) {
				part := x[on[1].at+axis].Sub(x[on[0].at+axis])
				values[on[0].slot+axis] = values[on[0].slot+axis].Sub(part)
				values[on[1].slot+axis] = values[on[1].slot+axis].Add(part)
			}
		}
	})
	// A bar between points that the relations unite has no gradient here; the
	// floating-point rows give it a direction, and so can tell whom it opposes.
	for i, row := range s.Row {
		if first := s.Start[i]; row.form == bar && first < s.Start[i+1] && values[first] == 0 && values[first+1] == 0 {
			return nil, nil, false
		}
	}
	return values, x, true
}

func (s *System) eachRow(visit func(i int, row Row, terms []term)) {
	first := int32(0)
	for i, row := range s.Row {
		visit(i, row, s.terms[first:row.terms])
		first = row.terms
	}
}

// halves is the residue of a factor of a linear row, which is a multiple of a half.
func halves(factor float64) sparse.Residue {
	const half = 1 << 60
	twice, _ := sparse.ResidueOf(2 * factor)
	return twice.Mul(half)
}

// exactWitness draws a random solution of the linear relations. Their constants form one more column.
func (s *System) exactWitness(values []sparse.Residue, random *rand.Rand) []sparse.Residue {
	one := int32(s.Cols)
	relations := sparse.NewExact(s.Cols+1, 0)
	var cols []int32
	var entries []sparse.Residue
	for i, row := range s.Row {
		if row.Class == Relation {
			constant, _ := sparse.ResidueOf(-row.constant * s.Scale)
			cols = append(append(cols[:0], s.Columns(i)...), one)
			entries = append(append(entries[:0], values[s.Start[i]:s.Start[i+1]]...), constant)
			relations.Add(int32(i), cols, entries, -1, one)
		}
	}
	x := make([]sparse.Residue, Fixed+s.Cols+1)
	for i := range s.Cols {
		x[Fixed+i] = sparse.RandomResidue(random)
	}
	x[Fixed+one] = 1
	relations.Complete(x[Fixed:])
	return x
}

// rational reports whether a row is a formula in unknown variables alone, with
// typed constants, the four operations and whole powers.
func (s *System) rational(row Row) bool {
	if row.formula == 0 {
		return false
	}
	nodes := s.formulas[row.formula-1].nodes
	for _, n := range nodes {
		switch n.op {
		case expr.Add, expr.Subtract, expr.Multiply, expr.Divide, expr.Negate:
		case expr.Number:
			if _, typed := sparse.ResidueOf(n.number); !typed {
				return false
			}
		case expr.Name:
			if n.b != n.a+1 || s.terms[n.a].op != scalar || s.terms[n.a].factor != 1 {
				return false
			}
		case expr.Power:
			if power := nodes[n.b]; power.op != expr.Number || power.number != math.Trunc(power.number) || math.Abs(power.number) > 1e6 {
				return false
			}
		default:
			return false
		}
	}
	return true
}

func (s *System) exactGradient(f formula, x, jacobian []sparse.Residue) {
	type residues struct{ value, byA, byB, adjoint sparse.Residue }
	tape, minus := make([]residues, len(f.nodes)), sparse.Residue(0).Sub(1)
	for i, n := range f.nodes {
		var a, b sparse.Residue
		if n.op != expr.Number && n.op != expr.Name {
			a, b = tape[n.a].value, tape[n.b].value
		}
		switch n.op {
		case expr.Number:
			tape[i].value, _ = sparse.ResidueOf(n.number)
		case expr.Name:
			tape[i].value = x[s.operands[s.terms[n.a].from].at]
		case expr.Add:
			tape[i] = residues{value: a.Add(b), byA: 1, byB: 1}
		case expr.Subtract:
			tape[i] = residues{value: a.Sub(b), byA: 1, byB: minus}
		case expr.Negate:
			tape[i] = residues{value: minus.Mul(a), byA: minus}
		case expr.Multiply:
			tape[i] = residues{value: a.Mul(b), byA: b, byB: a}
		case expr.Divide:
			over := b.Inverse()
			tape[i] = residues{value: a.Mul(over), byA: over, byB: minus.Mul(a).Mul(over).Mul(over)}
		case expr.Power:
			power := int(f.nodes[n.b].number)
			tape[i] = residues{value: a.Pow(power), byA: b.Mul(a.Pow(power - 1))}
		}
	}
	tape[len(tape)-1].adjoint = 1
	for i := len(tape) - 1; i >= 0; i-- {
		if n, here := f.nodes[i], tape[i]; n.op == expr.Name {
			slot := s.operands[s.terms[n.a].from].slot
			jacobian[slot] = jacobian[slot].Add(here.adjoint)
		} else if n.op != expr.Number {
			tape[n.a].adjoint = tape[n.a].adjoint.Add(here.adjoint.Mul(here.byA))
			tape[n.b].adjoint = tape[n.b].adjoint.Add(here.adjoint.Mul(here.byB))
		}
	}
}
