package words

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
)

// Problem returns the sentence of a card, and the note under it.
func (n *Names) Problem(e engine.Explanation) (sentence, note string) {
	c := n.Constraint(e.Culprit)
	if note = n.Plain(e.Note, e.Constraints...); e.Kind != engine.Conflicting || !c.Kind.IsDimension() || len(e.Constraints) < 2 || len(e.Bearings) == 0 {
		return n.Plain(e.Sentence, e.Constraints...), note
	}
	implied := n.Amount(c, math.Abs(n.Measure(c)))
	if implied == n.Amount(c, math.Abs(n.Target(c))) { // the engine's sentence has the digits that tell them apart
		return n.Plain(e.Sentence, e.Constraints...), note
	}
	return Sentence(n.Rule(c)) + " does not fit: the others make it " + implied, n.sum(e)
}

// sum shows how the other dimensions give the culprit's size, if they do so by a plain sum: "(42.3 − 31) / 2 = 5.65".
func (n *Names) sum(e engine.Explanation) string {
	const mostTerms, mostDivisor, within = 6, 12, 1e-5
	own, culprit := slices.IndexFunc(e.Bearings, func(b engine.Bearing) bool { return b.Dimension == e.Culprit }), n.Constraint(e.Culprit)
	if own < 0 || len(e.Bearings) < 2 || len(e.Bearings) > mostTerms+1 {
		return ""
	}
	type term struct{ times, size float64 }
	implied := n.Measure(culprit)
	rest, terms := math.Abs(implied), []term(nil)
	for i, b := range e.Bearings {
		if c := n.Constraint(b.Dimension); c.Kind.Quantity() != culprit.Kind.Quantity() {
			return ""
		} else if i != own {
			t := term{-b.Coefficient / e.Bearings[own].Coefficient * math.Copysign(1, implied*n.Target(c)), math.Abs(n.Target(c))}
			rest, terms = rest-t.times*t.size, append(terms, t)
		}
	}
	if quarters := math.Round(rest / 90); culprit.Kind.Quantity() == expr.Angle && quarters != 0 {
		rest, terms = rest-90*quarters, append(terms, term{math.Copysign(1, quarters), 90 * math.Abs(quarters)})
	}
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(b.times*b.size, a.times*a.size) })
	for divisor := 1.0; divisor <= mostDivisor && math.Abs(rest) <= within*math.Abs(implied); divisor++ {
		if slices.ContainsFunc(terms, func(t term) bool {
			return math.Abs(math.Remainder(t.times*divisor, 1)) > within || math.Round(t.times*divisor) == 0
		}) {
			continue
		}
		text := ""
		for _, t := range terms {
			if text += map[bool]string{false: " + ", true: " − "}[t.times < 0]; math.Abs(math.Round(t.times*divisor)) > 1 {
				text += fmt.Sprint(math.Abs(math.Round(t.times*divisor)), " × ")
			}
			text += sketch.FormatNumber(t.size)
		}
		if text = strings.TrimSpace(strings.TrimPrefix(text, " + ")); divisor > 1 && len(terms) > 1 {
			text = "(" + text + ")"
		}
		if divisor > 1 {
			text += fmt.Sprint(" / ", divisor)
		}
		if result := sketch.FormatNumber(math.Abs(implied)); text != result {
			return text + " = " + result
		}
	}
	return ""
}

// Repairs labels some, so that no two read alike.
func (n *Names) Repairs(repairs []engine.Repair) (labels []string) {
	for _, repair := range repairs {
		c := n.Constraint(repair.Constraint)
		label := "Remove " + n.Rule(c)
		switch repair.Action {
		case engine.MakeReference:
			label = fmt.Sprintf("Make %s a reference (%s)", n.Rule(c), n.Amount(c, math.Abs(repair.Result.Measure(c))))
		case engine.Set:
			label = fmt.Sprintf("Set %s to %s", n.Rule(c), n.Amount(c, repair.Value))
		case engine.Replace:
			repair.With.ID = ""
			label = fmt.Sprintf("Replace %s by %s", n.Rule(c), n.Rule(repair.With))
		}
		labels = append(labels, label)
	}
	return distinct(labels)
}
