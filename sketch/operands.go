package sketch

import (
	"slices"
	"strings"
)

// Forms lists choices of entities: a word for each, and in it a letter for each entity.
// P is a point, L a line or axis, S a line with ends, C a circle or arc, A an arc, M an S or an A.
type Forms string

// operand is what a letter of [Forms] stands for.
type operand struct {
	words  string
	shapes []Shape
	// bounded says that it matters where the curve ends, which rules out an axis.
	bounded bool
}

var operands = [...]operand{
	'P': {"a point", []Shape{Point}, false},
	'L': {"a line", []Shape{Line}, false},
	'S': {"a line with ends", []Shape{Line}, true},
	'C': {"a circle or arc", []Shape{Circle, Arc}, false},
	'A': {"an arc", []Shape{Arc}, true},
	'M': {"a line or arc", []Shape{Line, Arc}, true},
}

// maxOperands is the length of the longest form.
const maxOperands = 4

// seat gives each entity a free place of a form, the earliest that leaves room for the rest.
func (s *Sketch) seat(on []Ref, form string, places *[maxOperands]Ref) bool {
	if len(on) == 0 {
		return true
	}
	for i := range len(form) {
		if o := &operands[form[i]]; places[i] == 0 && slices.Contains(o.shapes, s.Shape(on[0])) && !(o.bounded && on[0].BuiltIn()) {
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
		if len(form) == len(on) && s.seat(on, form, &places) {
			return form, places
		}
	}
	return "", places
}

// Fit reports whether a kind applies to these entities, and returns them in the
// order that it takes. Entities of one shape keep their order.
func (s *Sketch) Fit(k Kind, on []Ref) ([]Ref, bool) {
	if form, places := s.fit(k, on); form != "" {
		return slices.Clone(places[:len(on)]), true
	}
	return nil, k == Equation && len(on) == 0
}

// Awaits reports whether more entities could make some into one of the forms.
func (s *Sketch) Awaits(forms Forms, on []Ref) bool {
	for form := range strings.FieldsSeq(string(forms)) {
		if len(form) > len(on) && s.seat(on, form, new([maxOperands]Ref)) {
			return true
		}
	}
	return false
}

// UsesEnds reports whether a constraint depends on where one of its curves ends.
func (s *Sketch) UsesEnds(c Constraint, curve Ref) bool {
	form, places := s.fit(c.Kind, c.On)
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
