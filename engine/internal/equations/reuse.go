package equations

import (
	"math"
	"slices"

	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
)

// Revalued returns the system for a sketch that differs from the solved one only
// in the numbers of some dimensions. It reports false if compiling afresh is called for.
func (s *System) Revalued(next *sketch.Sketch, solved Pose, changed []sketch.Key) (*System, bool) {
	if s.doubted != nil || s.curveTerms != nil { // a contact is followed from where it was stored
		return nil, false
	}
	revalued := *s
	revalued.Sketch, revalued.Stored, revalued.Row = next, solved, slices.Clone(s.Row)
	for _, k := range changed {
		c := next.Constraint(k)
		i, _ := s.RowsOf(k)
		row, target := &revalued.Row[i], c.Value.Number*s.PerUnit(c.Kind)
		// A length that has doubled or halved may call for another scale.
		if isLength := c.Kind.Quantity() == expr.Length; row.formula != 0 || isLength && !(target/row.constant > 0.5 && target/row.constant < 2) {
			return nil, false
		} else if row.constant = target; isLength {
			revalued.Least = min(revalued.Least, math.Abs(target))
		}
	}
	return &revalued, true
}

// Spliced returns the system for a sketch that differs from the solved one only in
// some constraints, given ascending; keys are all that it now has. It reports false
// if compiling afresh is called for.
func (s *System) Spliced(next *sketch.Sketch, solved Pose, changed, keys []sketch.Key) (*System, bool) {
	added := slices.DeleteFunc(slices.Clone(changed), func(k sketch.Key) bool {
		_, present := slices.BinarySearch(keys, k)
		return !present
	})
	// Rows stand in the order of their keys, and a relation can change the form of a tangency, or the signs.
	if len(s.formulas)+len(s.owned)+len(s.deflations)+len(s.sides)+len(s.doubted)+len(s.curveTerms) > 0 || !slices.Equal(added, keys[len(keys)-len(added):]) || s.readsRelations && slices.ContainsFunc(changed, func(k sketch.Key) bool {
		return s.Sketch.Constraint(k).Kind.IsRelation() || next.Constraint(k).Kind.IsRelation()
	}) {
		return nil, false
	}
	spliced, room := *s, 4*len(added)
	spliced.Sketch, spliced.Stored, spliced.Keys, spliced.guides, spliced.axes = next, solved, keys, slices.Clip(s.guides), slices.Clip(s.axes)
	spliced.Row, spliced.terms = make([]Row, 0, len(s.Row)+room), make([]term, 0, len(s.terms)+3*room)
	spliced.operands = make([]operand, 0, len(s.operands)+6*room)
	spliced.Start, spliced.Index = make([]int32, 1, len(s.Start)+room), make([]int32, 0, len(s.Index)+12*room)
	b, kept := Builder{System: &spliced}, 0
	for _, k := range changed {
		from, to := s.RowsOf(k)
		b.copyRows(s, kept, from)
		kept = to
	}
	b.copyRows(s, kept, len(s.Row))
	for _, k := range added {
		b.own(k)
	}
	if b.smooth != nil || b.curveTerms != nil || b.fixes != nil {
		return nil, false // the first tangency brings signs, and the fix of a curve needs its rows
	}
	return b.finish(0), true
}

func (b *Builder) copyRows(s *System, from, to int) {
	if from == to {
		return
	}
	firstTerm := int32(0)
	if from > 0 {
		firstTerm = s.Row[from-1].terms
	}
	termShift, slotShift := int32(len(b.terms))-firstTerm, int32(len(b.Index))-s.Start[from]
	b.terms, b.Index = append(b.terms, s.terms[firstTerm:s.Row[to-1].terms]...), append(b.Index, s.Index[s.Start[from]:s.Start[to]]...)
	copied, known := b.terms[b.open:], len(b.operands)
	first := copied[0].from
	b.operands = append(b.operands, s.operands[first:copied[len(copied)-1].to]...)
	shiftSlots(b.operands[known:], slotShift)
	for i, shift := 0, int32(known)-first; i < len(copied) && shift != 0; i++ {
		copied[i].from, copied[i].to = copied[i].from+shift, copied[i].to+shift
	}
	for i, row := range s.Row[from:to] {
		row.terms += termShift
		b.Row, b.Start = append(b.Row, row), append(b.Start, s.Start[from+i+1]+slotShift)
	}
	b.open = len(b.terms)
}

func shiftSlots(operands []operand, by int32) {
	for i := 0; i < len(operands) && by != 0; i++ {
		operands[i].slot += by
	}
}

// HoldsTogether reports whether the piece is still one without some constraints, given ascending.
func (s *System) HoldsTogether(without []sketch.Key) bool {
	sets := structure.NewSets(Fixed + s.Cols)
	for _, at := range s.Points {
		for part := range int32(s.Space) {
			sets.Join(at, at+part)
		}
	}
	for _, span := range s.Spans {
		if span.to < 0 {
			span.to = s.At(s.Sketch.Entity(span.Of).Center)
		}
		if min(span.from, span.to) >= Fixed {
			sets.Join(span.from, span.to)
		}
	}
	for i, row := range s.Row {
		if _, gone := slices.BinarySearch(without, row.Key); !gone && sets.Count() > Fixed+1 {
			for _, c := range s.Columns(i) {
				sets.Join(Fixed+c, Fixed+s.Index[s.Start[i]])
			}
		}
	}
	return sets.Count() == Fixed+1
}
