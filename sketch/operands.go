package sketch

import (
	"slices"
	"strings"
)

// Forms lists choices of entities: a word for each, and in it a letter for each entity.
// P is a point, L a line or axis, S a line with ends, C a circle or arc, A an arc, M an S or an A.
// E is an ellipse, O a C or an E, N an E or a spline, F a plane. X is any drawn curve, T one
// with ends, K a T that is no line, and H an E with ends. A word that ends in + takes any number of its letter.
type Forms string

// operand is what a letter of [Forms] stands for.
type operand struct {
	words  string
	shapes []Shape
	// bounded says that it matters where the curve ends, which rules out an axis.
	bounded bool
	ended   bool // it must end at points
}

var operands = [...]operand{
	'P': {words: "a point", shapes: []Shape{Point}},
	'L': {words: "a line", shapes: []Shape{Line}},
	'S': {words: "a line with ends", shapes: []Shape{Line}, bounded: true},
	'C': {words: "a circle or arc", shapes: []Shape{Circle, Arc}},
	'A': {words: "an arc", shapes: []Shape{Arc}, bounded: true},
	'M': {words: "a line or arc", shapes: []Shape{Line, Arc}, bounded: true},
	'E': {words: "an ellipse", shapes: []Shape{Ellipse}},
	'O': {words: "a circle, arc or ellipse", shapes: []Shape{Circle, Arc, Ellipse}},
	'N': {words: "an ellipse or spline", shapes: []Shape{Ellipse, Spline}},
	'F': {words: "a plane", shapes: []Shape{Plane}},
	'X': {words: "a curve", shapes: []Shape{Line, Circle, Arc, Ellipse, Spline}, bounded: true},
	'T': {words: "a curve with ends", shapes: []Shape{Line, Arc, Ellipse, Spline}, bounded: true, ended: true},
	'K': {words: "an arc or an open spline", shapes: []Shape{Arc, Ellipse, Spline}, bounded: true, ended: true},
	'H': {words: "an elliptic arc", shapes: []Shape{Ellipse}, bounded: true, ended: true},
	'+': {words: "any more"},
}

func (s *Sketch) is(r Ref, letter byte) bool {
	o := &operands[letter]
	return slices.Contains(o.shapes, s.Shape(r)) && !(o.bounded && r.BuiltIn()) && (!o.ended || s.Entity(r).Start != 0)
}

// takesAll reports whether a form takes any number of entities, and these among them.
func (s *Sketch) takesAll(form string, on []Ref) bool {
	return form[len(form)-1] == '+' && !slices.ContainsFunc(on, func(r Ref) bool { return !s.is(r, form[0]) })
}

// maxOperands is the length of the longest form.
const maxOperands = 4

// seat gives each entity a free place of a form, the earliest that leaves room for the rest.
func (s *Sketch) seat(on []Ref, form string, places *[maxOperands]Ref) bool {
	if len(on) == 0 {
		return true
	}
	for i := range len(form) {
		if places[i] == 0 && s.is(on[0], form[i]) {
			if places[i] = on[0]; s.seat(on[1:], form, places) {
				return true
			}
			places[i] = 0
		}
	}
	return false
}

func (s *Sketch) forms(k Kind) Forms {
	if s.space == 3 {
		return kinds[k].space
	}
	return kinds[k].plane
}

// Applies reports whether a kind exists in the sketch's space.
func (s *Sketch) Applies(k Kind) bool { return k == Equation || s.forms(k) != "" }

func (s *Sketch) fit(k Kind, on []Ref) (form string, places [maxOperands]Ref) {
	for form := range strings.FieldsSeq(string(s.forms(k))) {
		if len(form) == len(on) && s.seat(on, form, &places) || len(on) > 0 && s.takesAll(form, on) {
			return form, places
		}
	}
	return "", places
}

// Fit reports whether a kind applies to these entities, and returns them in the
// order that it takes. Entities of one shape keep their order.
func (s *Sketch) Fit(k Kind, on []Ref) ([]Ref, bool) {
	if form, places := s.fit(k, on); strings.HasSuffix(form, "+") {
		return slices.Clone(on), true
	} else if form != "" {
		return slices.Clone(places[:len(on)]), true
	}
	return nil, k == Equation && len(on) == 0
}

// Awaits reports whether more entities could make some into one of the forms.
func (s *Sketch) Awaits(forms Forms, on []Ref) bool {
	for form := range strings.FieldsSeq(string(forms)) {
		if len(form) > len(on) && s.seat(on, form, new([maxOperands]Ref)) || s.takesAll(form, on) {
			return true
		}
	}
	return false
}

// UsesEnds reports whether a constraint depends on where one of its curves ends.
func (s *Sketch) UsesEnds(c Constraint, curve Ref) bool {
	form, places := s.fit(c.Kind, c.On)
	if strings.HasSuffix(form, "+") {
		return operands[form[0]].bounded && slices.Contains(c.On, curve)
	}
	i := slices.Index(places[:len(form)], curve)
	return i >= 0 && operands[form[i]].bounded
}

// Operands says in words what a kind applies to: "a line, or a point and a point".
func (s *Sketch) Operands(k Kind) string { return s.forms(k).words() }

func (f Forms) words() string {
	var choices []string
	for form := range strings.FieldsSeq(string(f)) {
		var words []string
		for _, letter := range form {
			words = append(words, operands[letter].words)
		}
		choices = append(choices, strings.Join(words, " and "))
	}
	if choices == nil {
		return "nothing"
	}
	return strings.Join(choices, ", or ")
}
