// Package expr reads and evaluates the values that people type: arithmetic,
// units, fractions, decimal commas, names, conditions and trigonometry in degrees.
package expr

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxDepth is how deeply brackets, signs and powers may nest.
const MaxDepth = 200

// Step is an Op with its argument.
type Step struct {
	Op     Op
	Number float64
	Name   string
	offset int // of a name, function or comparison in the text
}

// Expr is a parsed, immutable expression. An equation is held as left minus right.
type Expr struct {
	text     string
	steps    []Step
	equation bool
}

// String returns the text as it was typed.
func (e *Expr) String() string { return e.text }

// Steps returns the expression in postfix order. The caller must not change it.
func (e *Expr) Steps() []Step { return e.steps }

// IsEquation reports whether the text has the form "left = right".
func (e *Expr) IsEquation() bool { return e.equation }

// Literal returns the value of an expression that is a bare number.
func (e *Expr) Literal() (float64, bool) {
	switch s := e.steps; {
	case s[0].Op != Number || s[0].Name != "":
	case len(s) == 1:
		return s[0].Number, true
	case len(s) == 2 && s[1].Op == Negate:
		return -s[0].Number, true
	}
	return 0, false
}

// Names returns the names used, in order, with repeats.
func (e *Expr) Names() []string {
	var names []string
	for _, s := range e.steps {
		if s.Op == Name {
			names = append(names, s.Name)
		}
	}
	return names
}

// Rewrite returns the expression with each name replaced by the value whose text replace gives for it.
func (e *Expr) Rewrite(replace func(name string) string) (*Expr, error) {
	var text strings.Builder
	var meant []Step
	done := 0
	for _, s := range e.steps {
		if s.Op != Name {
			meant = append(meant, s)
			continue
		}
		replacement := replace(s.Name)
		value, err := Parse(replacement)
		if err != nil {
			return nil, err
		}
		meant = append(meant, value.steps...)
		text.WriteString(e.text[done:s.offset])
		text.WriteString(replacement)
		done = s.offset + len(s.Name)
	}
	text.WriteString(e.text[done:])
	if typed, err := parse(text.String(), e.equation); err == nil && sameSteps(typed.steps, meant) {
		return typed, nil
	}
	// A number can fuse with its neighbours: with 2 for w, w-3/4" would be a mixed number.
	return Compose(meant, e.equation)
}

func sameSteps(a, b []Step) bool {
	return slices.EqualFunc(a, b, func(a, b Step) bool { return a.Op == b.Op && a.Number == b.Number && a.Name == b.Name })
}

// character counts from 1 up to a byte offset, for messages.
func character(text string, offset int) int { return utf8.RuneCountInString(text[:offset]) + 1 }

// faultAt places an error at the function or comparison that a step stands for.
func (e *Expr) faultAt(s Step, cause error) error {
	name := s.Op.function()
	if name == "" {
		name = "the comparison"
	}
	return fmt.Errorf("%s at character %d %w", name, character(e.text, s.offset), cause)
}
