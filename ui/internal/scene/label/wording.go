package label

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
)

// wording is the text of a dimension: "Ø8", "40 ±0.1", "(42.5)", "h = w/2 = 20", "35 (is 30)".
func (l *Layout) wording(c sketch.Constraint, unmet bool) string {
	value := c.Value.Number
	if c.Reference || c.Value.Live {
		value = l.Sketch.Measure(c)
	}
	if !unmet && c.Kind != sketch.Difference {
		value = math.Abs(value) // the arrows show the direction
	}
	text := c.Kind.Spell(value) + c.ToleranceText()
	if c.ToleranceText() != "" && c.Kind.Quantity() == expr.Angle {
		text += "°"
	}
	if formula := c.Value.Expr; formula != nil && !c.Reference && !l.restates(c) {
		text = shortened(formula.String()) + " = " + text
	}
	if c.ID != "" && (l.Cited[c.ID] || chosenName(c.ID) && !l.namedAfterOperands(c)) {
		text = shortened(string(c.ID)) + " = " + text
	}
	if effort, bears := l.Efforts[l.Sketch.Key(c.ID)]; bears {
		text += ": " + l.effortText(engine.Effort{Dimension: l.Sketch.Key(c.ID), Value: effort})
	}
	if c.Reference {
		return "(" + text + ")"
	} else if unmet && !c.Value.Live {
		return text + " (is " + c.Kind.Spell(l.Sketch.Measure(c)) + ")"
	}
	return text
}

// restates says whether a formula is only its number with the document's unit: "20 mm".
func (l *Layout) restates(c sketch.Constraint) bool {
	suffix := string(l.Sketch.Unit())
	if c.Kind.Quantity() == expr.Angle {
		suffix = "°"
	}
	number := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.TrimSpace(c.Value.String())), suffix))
	return strings.ReplaceAll(number, ",", ".") == sketch.FormatNumber(c.Value.Number)
}

// namedAfterOperands says whether a dimension's name only repeats theirs: "AB" between A and B, "len_AB".
func (l *Layout) namedAfterOperands(c sketch.Constraint) bool {
	var operands sketch.ID
	for _, r := range c.On {
		operands += l.Sketch.Entity(r).ID
	}
	return len(operands) > 1 && strings.HasSuffix(string(c.ID), string(operands))
}

// chosenName tells a name that someone chose from a serial one such as "d12".
func chosenName(id sketch.ID) bool {
	return len(id) < 2 || id[0] < 'a' || id[0] > 'z' || strings.ContainsFunc(string(id[1:]), func(r rune) bool { return !unicode.IsDigit(r) })
}

func shortened(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		return string([]rune(text)[:longest-1]) + "…"
	}
	return text
}
