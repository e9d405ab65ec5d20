package expr

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

func isPi(word string) bool { return word == "pi" || word == "π" }

// Parse reads a value.
func Parse(text string) (*Expr, error) { return parse(text, false) }

// ParseEquation reads "left = right".
func ParseEquation(text string) (*Expr, error) { return parse(text, true) }

type parser struct {
	text   string
	tokens []token
	at     int
	depth  int
	steps  []Step
	err    error
	// version1 reads as version 1 of the file format does: see [Upgrade].
	version1    bool
	inCondition bool // comparisons may stand in brackets here
	inList      bool // a comma here may have been meant to part arguments
	afterUnit   int  // the token that follows the latest unit
}

func parse(text string, equation bool) (*Expr, error) { return new(parser).read(text, equation) }

func (p *parser) read(text string, equation bool) (*Expr, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, errors.New("the value is empty")
	}
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	p.text, p.tokens = text, tokens
	p.sum()
	if equation {
		p.expect("=")
		p.sum()
		p.emit(Subtract)
	}
	if t := p.peek(0); t.kind == wordToken && p.tokens[p.at-1].kind == numberToken {
		p.fail("unknown unit %.40q (use mm, cm, m, in, ft or °; write * to multiply)", t.text)
	} else if t.kind != endToken {
		p.unexpected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Expr{text, p.steps, equation}, nil
}

// peek shows only the end once an error is recorded, which unwinds every loop.
func (p *parser) peek(ahead int) token {
	if p.err != nil || p.at+ahead >= len(p.tokens) {
		return token{}
	}
	return p.tokens[p.at+ahead]
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

// failAt records an error about the text from one token up to the present one.
func (p *parser) failAt(first int, format string, args ...any) {
	if p.err == nil {
		from := p.tokens[first].offset
		passage := strings.TrimSpace(p.text[from:p.tokens[p.at].offset])
		p.fail("%.60s at character %d %s", passage, character(p.text, from), fmt.Sprintf(format, args...))
	}
}

func (p *parser) unexpected(wanted string) {
	if t := p.peek(0); t.kind == endToken {
		p.fail("expected %s at the end", wanted)
	} else if comparisons[t.text] != 0 && t.text != "=" && !p.inCondition {
		p.fail("expected %s at character %d, found %q; a comparison belongs in if(condition; value; value)", wanted, character(p.text, t.offset), t.text)
	} else {
		p.fail("expected %s at character %d, found %.40q", wanted, character(p.text, t.offset), t.text)
	}
}

func (p *parser) take(sign string) bool {
	if t := p.peek(0); t.kind != signToken || t.text != sign {
		return false
	}
	p.at++
	return true
}

func (p *parser) expect(sign string) {
	if !p.take(sign) {
		p.unexpected(`"` + sign + `"`)
	}
}

func (p *parser) emit(op Op) { p.steps = append(p.steps, Step{Op: op}) }

func (p *parser) sum() {
	for p.product(); ; {
		op := Add
		if p.take("-") {
			op = Subtract
		} else if !p.take("+") {
			return
		}
		p.product()
		p.emit(op)
	}
}

func (p *parser) product() {
	first, from := p.at, len(p.steps)
	var dividend contents
	for p.signed(); ; {
		op := Multiply
		if p.take("/") {
			op = Divide
		} else if !p.take("*") {
			return
		}
		dividend.add(p.steps[from:])
		from = len(p.steps)
		if p.signed(); op == Divide {
			p.divide(first, dividend, from)
		} else {
			p.emit(op)
		}
	}
}

func (p *parser) signed() {
	if p.depth > MaxDepth {
		p.fail("the expression is nested more than %d levels deep", MaxDepth)
		return
	}
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.take("-"):
		p.signed()
		p.emit(Negate)
	case p.take("+"):
		p.signed()
	default:
		if p.operand(); p.take("^") {
			p.signed()
			p.emit(Power)
		}
	}
}

func (p *parser) operand() {
	t := p.peek(0)
	switch {
	case t.kind == numberToken:
		p.measurement()
		return
	case t.kind == wordToken && p.peek(1).text == "(":
		p.call()
	case t.kind == wordToken && isPi(t.text):
		p.at++
		p.steps = append(p.steps, Step{Op: Number, Number: math.Pi, Name: t.text})
	case t.kind == wordToken:
		p.at++
		p.steps = append(p.steps, Step{Op: Name, Name: t.text, offset: t.offset})
	case p.take("("):
		p.comparison()
		p.expect(")")
	default:
		p.unexpected("a number, a name or a bracket")
	}
	p.unit()
}
