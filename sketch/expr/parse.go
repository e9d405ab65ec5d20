package expr

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

var functions = map[string]Op{
	"sqrt": Sqrt, "abs": Abs, "sin": Sin, "cos": Cos, "tan": Tan, "asin": Asin, "acos": Acos, "atan": Atan,
}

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
}

func parse(text string, equation bool) (*Expr, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, errors.New("the value is empty")
	}
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	p := parser{text: text, tokens: tokens}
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

func (p *parser) unexpected(wanted string) {
	if t := p.peek(0); t.kind == endToken {
		p.fail("expected %s at the end", wanted)
	} else {
		p.fail("expected %s at character %d, found %.40q", wanted, utf8.RuneCountInString(p.text[:t.offset])+1, t.text)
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

func (p *parser) sum() { p.chain(p.product, "+", Add, "-", Subtract) }

func (p *parser) product() { p.chain(p.signed, "*", Multiply, "/", Divide) }

func (p *parser) chain(operand func(), sign string, op Op, inverseSign string, inverse Op) {
	for operand(); ; {
		next := op
		if p.take(inverseSign) {
			next = inverse
		} else if !p.take(sign) {
			return
		}
		operand()
		p.emit(next)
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
		// Feet and inches written side by side add up: 5' 6".
		if p.literal() == units["ft"] && p.peek(0).kind == numberToken {
			if p.literal() != units["in"] {
				p.fail("inches must follow feet, as in 5' 6\"")
			}
			p.emit(Add)
		}
		return
	case t.kind == wordToken && p.peek(1).text == "(":
		op, known := functions[strings.ToLower(t.text)]
		if !known {
			p.fail("unknown function %.40q", t.text)
		}
		p.at += 2
		p.sum()
		p.expect(")")
		p.emit(op)
	case t.kind == wordToken && isPi(t.text):
		p.at++
		p.steps = append(p.steps, Step{Op: Number, Number: math.Pi, Name: t.text})
	case t.kind == wordToken:
		p.at++
		p.steps = append(p.steps, Step{Op: Name, Name: t.text, offset: t.offset})
	case p.take("("):
		p.sum()
		p.expect(")")
	default:
		p.unexpected("a number, a name or a bracket")
	}
	p.unit()
}

// literal reads 2, 2 cm, 1/2" or 1 1/2", and returns the unit.
// A unit applies to a whole fraction: 1/2" is half an inch.
func (p *parser) literal() Step {
	fractionAt := func(i int) bool { return p.peek(i).whole() && p.peek(i+1).text == "/" && p.peek(i+2).whole() }
	number := func(i int) { p.steps = append(p.steps, Step{Op: Number, Number: p.peek(i).number}) }
	_, hasUnit := units[strings.ToLower(p.peek(3).text)]
	bound := p.at > 0 && (p.tokens[p.at-1].text == "/" || p.tokens[p.at-1].text == "^")
	number(0)
	switch {
	case p.peek(0).whole() && fractionAt(1):
		number(1)
		number(3)
		p.emit(Divide)
		p.emit(Add)
		p.at += 4
	case fractionAt(0) && hasUnit && !bound:
		number(2)
		p.emit(Divide)
		p.at += 3
	default:
		p.at++
	}
	return p.unit()
}

func (p *parser) unit() Step {
	step, found := units[strings.ToLower(p.peek(0).text)]
	if found {
		p.at++
		p.steps = append(p.steps, step)
	}
	return step
}
