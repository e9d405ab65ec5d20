package expr

import (
	"slices"
	"strings"
)

const separatorHint = "part arguments with ; or with a comma and a space"

type function struct {
	name      string
	op        Op
	arguments int
	orMore    bool // further arguments fold from the left
}

var functions = []function{
	{"sqrt", Sqrt, 1, false}, {"abs", Abs, 1, false},
	{"sin", Sin, 1, false}, {"cos", Cos, 1, false}, {"tan", Tan, 1, false},
	{"asin", Asin, 1, false}, {"acos", Acos, 1, false}, {"atan", Atan, 1, false}, {"atan2", Atan2, 2, false},
	{"round", Round, 1, false}, {"floor", Floor, 1, false}, {"ceil", Ceil, 1, false}, {"mod", Mod, 2, false},
	// One argument is too few, so that max(1,2) cannot pass for 1.2.
	{"min", Min, 2, true}, {"max", Max, 2, true}, {"hypot", Hypot, 2, true},
	{"if", Else, 3, false},
}

var comparisons = map[string]Op{
	"<": Less, "<=": LessOrEqual, ">": Greater, ">=": GreaterOrEqual, "=": Equal, "==": Equal, "!=": Unequal, "<>": Unequal,
}

// function returns the name of the function that the step completes, if there is one.
func (op Op) function() string {
	for _, f := range functions {
		if f.op == op {
			return f.name
		}
	}
	return ""
}

// call reads a function's name and its arguments in brackets.
func (p *parser) call() {
	first, name := p.at, p.peek(0)
	known := slices.IndexFunc(functions, func(f function) bool { return f.name == strings.ToLower(name.text) })
	if known < 0 || p.version1 && functions[known].op > Atan {
		p.fail("unknown function %.40q at character %d", name.text, character(p.text, name.offset))
		return
	}
	f := functions[known]
	defer func(inCondition, inList bool) { p.inCondition, p.inList = inCondition, inList }(p.inCondition, p.inList)
	p.inList = p.inList || f.op > Atan
	p.at += 2
	count := 0
	for more := true; more; more = p.separator() {
		p.inCondition = f.op == Else && count == 0
		p.comparison()
		if count++; f.op == Else && count == 2 {
			p.emit(Then)
		} else if count >= f.arguments {
			p.steps = append(p.steps, Step{Op: f.op, offset: name.offset})
		}
	}
	if t := p.peek(0); strings.HasPrefix(t.text, ",") {
		p.fail("the comma at character %d has no space after it; %s", character(p.text, t.offset), separatorHint)
	}
	p.expect(")")
	switch wanted := [...]string{1: "one argument", 2: "two arguments", 3: "a condition and two values"}[f.arguments]; {
	case count < f.arguments && f.orMore:
		p.failAt(first, "needs %s or more; %s", wanted, separatorHint)
	case count < f.arguments:
		p.failAt(first, "needs %s; %s", wanted, separatorHint)
	case count > f.arguments && f.op >= Round && f.op <= Ceil:
		p.failAt(first, "takes %s, not %d; for steps of 5, write %s(x / 5) * 5", wanted, count, f.name)
	case count > f.arguments && !f.orMore:
		p.failAt(first, "takes %s, not %d", wanted, count)
	}
}

func (p *parser) separator() bool { return p.take(";") || p.peek(1).spaced && p.take(",") }

// comparison reads a sum, or within a condition two that are compared.
func (p *parser) comparison() {
	p.sum()
	sign := p.peek(0)
	if !p.inCondition || comparisons[sign.text] == 0 {
		return
	}
	p.at++
	p.sum()
	p.steps = append(p.steps, Step{Op: comparisons[sign.text], offset: sign.offset})
	if t := p.peek(0); comparisons[t.text] != 0 {
		p.fail("a second comparison follows at character %d; for both to hold, write (a < b) * (b < c)", character(p.text, t.offset))
	}
}
