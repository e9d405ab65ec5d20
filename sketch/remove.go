package sketch

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
)

// Unconstrain removes constraints. Formulas that used a removed dimension get its number instead.
func (d *Draft) Unconstrain(keys ...Key) { d.discard(nil, keys) }

// Remove removes entities, the curves that they define, and the constraints and loads on
// any of them. Formulas that used a removed name get its number instead.
func (d *Draft) Remove(refs ...Ref) {
	gone := map[Ref]bool{}
	for _, r := range refs {
		if !r.BuiltIn() && d.Shape(r) != 0 {
			gone[r] = true
		}
	}
	isGone := func(r Ref) bool { return gone[r] }
	var entities []Ref
	for r, e := range d.Entities() {
		if gone[r] || e.HasAny(isGone) {
			gone[r], entities = true, append(entities, r)
		}
	}
	var keys []Key
	for k, c := range d.Constraints() {
		if slices.ContainsFunc(c.On, isGone) {
			keys = append(keys, k)
		}
	}
	d.discard(entities, keys)
}

func (d *Draft) discard(refs []Ref, keys []Key) {
	if d.formulas > 0 {
		d.freeze(refs, keys)
	}
	for _, k := range keys {
		if c := d.Constraint(k); c.Kind != 0 {
			d.counts[0]--
			d.countFormula(c.Value, Value{})
			d.names.remove(d.owner, c.ID)
			d.constraints.Set(d.owner, int(k), nil)
		}
	}
	for _, r := range refs {
		e := d.Entity(r)
		d.counts[e.Shape]--
		d.countFormula(e.Value, Value{})
		d.names.remove(d.owner, e.ID)
		d.entities.Set(d.owner, int(r), nil)
		d.places.Set(d.owner, int(r), r3.Vec{})
	}
	if refs != nil && d.study != nil {
		d.pruneStudy()
	}
}

// freeze writes the present numbers of variables and dimensions into the formulas that name them.
func (d *Draft) freeze(refs []Ref, keys []Key) {
	leaving := map[string]bool{}
	for _, r := range refs {
		leaving[string(d.Entity(r).ID)] = true
	}
	for _, k := range keys {
		leaving[string(d.Constraint(k).ID)] = true
	}
	numbers := d.newEvaluator()
	d.rewriteFormulas(func(name string) string {
		if !leaving[name] {
			return name
		}
		number, err := numbers.lookup(name)
		d.fail(ID(name), err)
		text := strconv.FormatFloat(number, 'g', -1, 64)
		if number < 0 {
			return "(" + text + ")"
		}
		return text
	})
}
