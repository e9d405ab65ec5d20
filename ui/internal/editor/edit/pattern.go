package edit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// MostCopies bounds the count of a pattern.
const MostCopies = 1000

// marker changes the pattern in the fields of many items, which go on sharing them.
func marker(change func(*sketch.Pattern)) func(*sketch.Extra) *sketch.Extra {
	known := map[*sketch.Extra]*sketch.Extra{}
	return func(old *sketch.Extra) *sketch.Extra {
		if known[old] == nil {
			pattern := old.Pattern()
			change(&pattern)
			known[old] = old.WithPattern(pattern)
		}
		return known[old]
	}
}

func (p *Plan) mark(r sketch.Ref, marked func(*sketch.Extra) *sketch.Extra) {
	if e := p.Entity(r); e.Shape != 0 && !r.BuiltIn() {
		e.Extra = marked(e.Extra)
		p.SetEntity(r, e)
	}
}

func (p *Plan) freshPattern() int {
	highest, known := 0, sketch.Patterns{}
	for _, e := range p.Entities() {
		pattern := known.Of(e.Extra)
		highest = slices.Max(slices.Concat([]int{highest, pattern.Of, pattern.Counts}, pattern.Source, pattern.Center))
	}
	return highest + 1
}

// AsPattern records as one pattern all that build adds. Of the head it needs the kind; the centre is that of a ring.
func (p *Plan) AsPattern(head sketch.Pattern, count Amount, subject []sketch.Ref, center sketch.Ref, build func() error) error {
	firstRef, firstKey, number := sketch.Ref(p.RefLimit()), sketch.Key(p.KeyLimit()), p.freshPattern()
	if err := build(); err != nil {
		return err
	}
	made, source := marker(func(m *sketch.Pattern) { *m = sketch.Pattern{Of: number} }), marker(func(m *sketch.Pattern) { m.Source = append(m.Source, number) })
	for r := firstRef; int(r) < p.RefLimit(); r++ {
		p.mark(r, made)
	}
	for _, r := range subject {
		p.mark(r, source)
	}
	p.mark(center, marker(func(m *sketch.Pattern) { m.Center = append(m.Center, number) }))
	head.Of, head.Count = number, int(count.Number)
	p.markConstraints(firstKey, head)
	p.countBy(number, 0, count)
	return nil
}

// markConstraints gives those from one on to a pattern. If it has a kind, the first relation stands for it.
func (p *Plan) markConstraints(first sketch.Key, head sketch.Pattern) {
	member := (*sketch.Extra)(nil).WithPattern(sketch.Pattern{Of: head.Of})
	for k := first; int(k) < p.KeyLimit(); k++ {
		if c := p.Constraint(k); c.Kind != 0 {
			if c.Extra = member; head.Kind != "" && c.Kind.IsRelation() {
				c.Extra, head.Kind = c.Extra.WithPattern(head), ""
			}
			p.SetConstraint(k, c)
		}
	}
}

// countBy keeps a count that is a formula in a variable, which may be there already.
func (p *Plan) countBy(pattern int, variable sketch.Ref, count Amount) {
	if variable != 0 {
		p.SetValue(p.Entity(variable).ID, count.Value)
	} else if count.Value.Expr != nil {
		p.Add(sketch.Entity{ID: p.FreshID("count", pattern), Shape: sketch.Variable, Value: count.Value, Extra: (*sketch.Extra)(nil).WithPattern(sketch.Pattern{Counts: pattern})})
	}
}

// Group is the members of a pattern.
type Group struct {
	sketch.Pattern
	Head             sketch.Key
	Made, Subject    []sketch.Ref
	Keys             []sketch.Key
	Center, Variable sketch.Ref
}

// GroupOf returns the pattern for which a relation stands; its Kind is empty if there is none.
func GroupOf(s *sketch.Sketch, head sketch.Key) Group {
	g, known := Group{Pattern: s.Constraint(head).Extra.Pattern(), Head: head, Center: sketch.Origin}, sketch.Patterns{}
	if g.Kind == "" || g.Of == 0 {
		return Group{}
	}
	for r, e := range s.Entities() {
		m := known.Of(e.Extra)
		if m.Of == g.Of {
			g.Made = append(g.Made, r)
		} else if slices.Contains(m.Source, g.Of) {
			g.Subject = append(g.Subject, r)
		} else if m.Counts == g.Of && e.Shape == sketch.Variable {
			g.Variable = r
		}
		if slices.Contains(m.Center, g.Of) && e.Shape == sketch.Point {
			g.Center = r
		}
	}
	for k, c := range s.Constraints() {
		if known.Of(c.Extra).Of == g.Of {
			g.Keys = append(g.Keys, k)
		}
	}
	return g
}

// Size is the dimension that spaces a ring or an offset; zero if it has none.
func (g Group) Size(s *sketch.Sketch) sketch.Key {
	if i := slices.IndexFunc(g.Keys, func(k sketch.Key) bool { return s.Constraint(k).Kind.IsDimension() }); i >= 0 {
		return g.Keys[i]
	}
	return 0
}

// rebuilt returns a plan in which a row or ring is made afresh, beside the old one.
func (p *Plan) rebuilt(g Group, count int) (*Plan, error) {
	now, err := p.Done()
	if err != nil {
		return nil, err
	}
	fresh := Start(now)
	if g.Kind == sketch.RowPattern {
		lead := slices.IndexFunc(g.Made, func(r sketch.Ref) bool { return p.Shape(r) == sketch.Line && p.Entity(r).Construction })
		if lead < 0 {
			return nil, errors.New("the line that spaced this pattern is gone: delete it, and make it again")
		}
		from, to := p.Ends(g.Made[lead])
		_, err = fresh.Row(g.Subject, r2.Sub(to, from), count)
		return fresh, err
	}
	step := Exactly(360 / float64(count))
	if size := p.Constraint(g.Size(now)); !g.Whole && size.Kind != 0 {
		if step = (Amount{size.Value, p.Target(size), true}); math.Abs(step.Number)*float64(count-1) >= 360 {
			return nil, errors.New("so many copies do not fit within one turn at this angle")
		}
	}
	return fresh, fresh.Ring(g.Subject, g.Center, step, count)
}

// Recount gives a row or a ring another count. The copies that remain keep their names, and whatever is tied to them.
func (p *Plan) Recount(g Group, count Amount) error {
	if n := count.Number; n != math.Round(n) || n < 2 || n > MostCopies {
		return fmt.Errorf("a pattern's count must be a whole number from 2 to %d, not %s", MostCopies, sketch.FormatNumber(n))
	}
	fresh, err := p.rebuilt(g, int(count.Number))
	if err != nil {
		return err
	}
	own, spare := p.adoptEntities(g, fresh)
	g.Count = int(count.Number)
	p.adoptConstraints(g, fresh, own)
	before := p.ConstraintCount()
	p.Remove(spare...)
	p.Dropped += before - p.ConstraintCount()
	p.countBy(g.Of, g.Variable, count)
	return nil
}

// adoptEntities brings a pattern to the fresh one. Copies are made in order, so the old ones of each shape are the first of the new.
// It returns the map from the fresh entities, and the old ones that are left over.
func (p *Plan) adoptEntities(g Group, fresh *Plan) (own func(sketch.Ref) sketch.Ref, spare []sketch.Ref) {
	olds, matched := map[sketch.Shape][]sketch.Ref{}, map[sketch.Ref]sketch.Ref{}
	for _, r := range g.Made {
		olds[p.Shape(r)] = append(olds[p.Shape(r)], r)
	}
	own = func(r sketch.Ref) sketch.Ref {
		if int(r) < fresh.Base.RefLimit() {
			return r
		}
		return matched[r]
	}
	made := marker(func(m *sketch.Pattern) { *m = sketch.Pattern{Of: g.Of} })
	for r := sketch.Ref(fresh.Base.RefLimit()); int(r) < fresh.RefLimit(); r++ {
		e := fresh.Entity(r).WithPoints(own)
		if old := olds[e.Shape]; len(old) > 0 && p.Entity(old[0]).SameStructure(e) {
			matched[r], olds[e.Shape] = old[0], old[1:]
		} else {
			e.ID, e.Extra = "", made(e.Extra)
			matched[r] = p.Add(e)
		}
		if e.Shape == sketch.Point {
			p.Move(matched[r], fresh.At(r))
		} else if e.Shape.Scalar() != "" {
			p.SetScalar(matched[r], fresh.Scalar(r))
		}
	}
	for _, rest := range olds {
		spare = append(spare, rest...)
	}
	return own, spare
}

func (p *Plan) adoptConstraints(g Group, fresh *Plan, own func(sketch.Ref) sketch.Ref) {
	olds, first := g.Keys, sketch.Key(p.KeyLimit())
	for k := sketch.Key(fresh.Base.KeyLimit()); int(k) < fresh.KeyLimit(); k++ {
		c := fresh.Constraint(k)
		c.ID, c.On = "", slices.Clone(c.On)
		for i, r := range c.On {
			c.On[i] = own(r)
		}
		if len(olds) == 0 || p.Constraint(olds[0]).Kind != c.Kind || !slices.Equal(p.Constraint(olds[0]).On, c.On) {
			p.Constrain(c)
			continue
		}
		kept := p.Constraint(olds[0])
		if kept.Value = c.Value; olds[0] == g.Head {
			kept.Extra, g.Kind = kept.Extra.WithPattern(g.Pattern), ""
		}
		p.SetConstraint(olds[0], kept)
		olds = olds[1:]
	}
	p.Unconstrain(olds...)
	p.markConstraints(first, g.Pattern)
}

// FollowCounts returns the sketch with each pattern that a variable counts brought to that count.
func FollowCounts(s *sketch.Sketch) (_ *sketch.Sketch, dropped int, err error) {
	wanted, known := map[int]sketch.Ref{}, sketch.Patterns{}
	for r := sketch.Ref(0); s.Count(sketch.Variable) > 0 && int(r) < s.RefLimit(); r++ {
		if s.Shape(r) == sketch.Variable && known.Of(s.Entity(r).Extra).Counts != 0 {
			wanted[known.Of(s.Entity(r).Extra).Counts] = r
		}
	}
	if len(wanted) == 0 {
		return s, 0, nil
	}
	p, changed := Start(s), false
	for k, c := range s.Constraints() {
		if head := known.Of(c.Extra); head.Count > 0 && wanted[head.Of] != 0 && s.Scalar(wanted[head.Of]) != float64(head.Count) {
			if err := p.Recount(GroupOf(&p.Sketch, k), Amount{s.Entity(wanted[head.Of]).Value, s.Scalar(wanted[head.Of]), true}); err != nil {
				return s, 0, err
			}
			changed = true
		}
	}
	if !changed {
		return s, 0, nil
	}
	followed, err := p.Done()
	if err != nil {
		return s, 0, err
	}
	return followed, p.Dropped, nil
}
