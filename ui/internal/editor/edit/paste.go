package edit

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// Clip is copied entities, in the snapshot that they came from.
type Clip struct {
	Source *sketch.Sketch
	Handle sketch.Ref // the point that goes under the cursor
	refs   []sketch.Ref
}

// Copy takes entities with their points, and the constraints among them.
func Copy(s *sketch.Sketch, refs []sketch.Ref, handle sketch.Ref) Clip {
	curves := slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool { return !HasPoints(s, r) })
	slices.Sort(curves)
	return Clip{s, handle, append(PointsOf(s, Drawn(s, refs)), curves...)}
}

// Sample is the clip with no more than so many of its curves and lone points.
func (c Clip) Sample(most int) Clip {
	if len(c.refs) <= most {
		return c
	}
	return Copy(c.Source, append([]sketch.Ref{c.Handle}, c.refs[len(c.refs)-most:]...), c.Handle)
}

// For returns the clip in the unit of another sketch.
func (c Clip) For(s *sketch.Sketch) (Clip, error) {
	if c.Source.Space() != s.Space() {
		return c, errors.New("a plane sketch and a space frame cannot be pasted into each other")
	}
	var err error
	c.Source, err = c.Source.Convert(s.Unit())
	return c, err
}

// Paste adds a clip with its handle at a place, and returns the handle's copy.
func (p *Plan) Paste(clip Clip, at r3.Vec) sketch.Ref {
	from := clip.Source
	shift, copies := r3.Sub(at, from.At3(clip.Handle)), map[sketch.Ref]sketch.Ref{}
	for _, r := range clip.refs {
		e := from.Entity(r).WithPoints(func(point sketch.Ref) sketch.Ref { return copies[point] })
		e.ID, e.Extra = "", e.Extra.WithPattern(sketch.Pattern{})
		if copies[r] = p.Add(e); e.Shape == sketch.Point {
			p.Move3(copies[r], r3.Add(from.At3(r), shift))
		} else if e.Shape.Scalar() != "" {
			p.SetScalar(copies[r], from.Scalar(r))
		}
	}
	names := map[string]string{}
	var formulas [][2]sketch.Key
	for k, c := range from.Constraints() {
		on, inside := copiedOperands(c, copies)
		if !inside {
			continue
		}
		pasted := sketch.Constraint{Kind: c.Kind, On: on, Reference: c.Reference, Flip: c.Flip, Label: c.Label, Value: c.Value}
		if c.Value.Expr != nil {
			pasted.Value = sketch.Number(from.Target(c))
		}
		key := p.Constrain(pasted)
		if names[string(c.ID)] = string(p.Constraint(key).ID); c.Value.Expr != nil {
			formulas = append(formulas, [2]sketch.Key{k, key})
		}
	}
	for _, pair := range formulas {
		p.pasteFormula(from, pair[0], pair[1], names)
	}
	return copies[clip.Handle]
}

// copiedOperands maps a constraint's operands to their copies, if it still holds wherever those go.
func copiedOperands(c sketch.Constraint, copies map[sketch.Ref]sketch.Ref) (on []sketch.Ref, inside bool) {
	direction := c.Kind == sketch.Angle || c.Kind == sketch.Parallel || c.Kind == sketch.Perpendicular
	for _, r := range c.On {
		switch {
		case copies[r] != 0:
			on, inside = append(on, copies[r]), true
		case direction && r.BuiltIn():
			on = append(on, r)
		default:
			return nil, false
		}
	}
	return on, inside && c.Kind != sketch.Fix
}

// pasteFormula gives a pasted dimension its formula back, if each name in that
// was pasted too or has the same value here. Otherwise it keeps its number.
func (p *Plan) pasteFormula(from *sketch.Sketch, original, pasted sketch.Key, names map[string]string) {
	value := func(s *sketch.Sketch, name string) (float64, bool) {
		if r := s.Ref(sketch.ID(name)); s.Shape(r) == sketch.Variable {
			return s.Scalar(r), true
		}
		c := s.Constraint(s.Key(sketch.ID(name)))
		return s.Target(c), c.Kind.IsDimension()
	}
	known := true
	formula, err := from.Constraint(original).Value.Expr.Rewrite(func(name string) string {
		if names[name] != "" {
			return names[name]
		}
		there, _ := value(from, name)
		here, found := value(p.Base, name)
		known = known && found && here == there
		return name
	})
	if c := p.Constraint(pasted); known && err == nil && c.Kind != 0 {
		c.Value = sketch.Value{Expr: formula}
		p.SetConstraint(pasted, c)
	}
}
