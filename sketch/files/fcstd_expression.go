package files

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// fcTerm is part of an expression in Strut's syntax, with how tightly it binds.
type fcTerm struct {
	text  string
	binds int
}

const (
	bindsComparison = iota
	bindsSum
	bindsProduct
	bindsSign
	bindsPower
	bindsAtom
)

// within brackets the term unless it binds so tightly.
func (t fcTerm) within(binds int) string {
	if t.binds < binds {
		return "(" + t.text + ")"
	}
	return t.text
}

var (
	errUntranslated = errors.New("the expression has no counterpart")
	fcToken         = regexp.MustCompile(`^\s*(?:(\d+(?:[.,]\d+|\.)?(?:[eE][-+]?\d+)?|\.\d+(?:[eE][-+]?\d+)?)|(\.?` + fcName + `(?:[.#]` + fcName + `)*(?:\[\d+\])?)|([<>=!]=|\S))`)
	// fcUnits gives Strut's spelling. A bare number is in millimetres or degrees already.
	fcUnits     = map[string]string{"mm": "", "deg": "", "°": "", "um": "um", "µm": "um", "cm": "cm", "m": "m", "in": "in", `"`: "in", "ft": "ft", "'": "ft", "thou": "thou", "mil": "mil", "yd": "yd", "rad": "rad"}
	fcFunctions = []string{"abs", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "min", "max", "hypot", "mod", "round", "floor", "ceil"}
	fcOperators = map[string]int{"<": bindsComparison, ">": bindsComparison, "<=": bindsComparison, ">=": bindsComparison, "==": bindsComparison, "!=": bindsComparison,
		"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "%": bindsProduct, "^": bindsPower}
)

const fcName = `(?:<<.*?>>|[\pL_$][\pL\pN_$]*)`

// fcParser rewrites a FreeCAD expression in Strut's syntax. It only reads: nothing is executed.
type fcParser struct {
	rest, token      string
	isNumber, isPath bool
	resolve          func(path string) (fcTerm, error)
	depth            int
	err              error
}

func translateExpression(text string, resolve func(path string) (fcTerm, error)) (fcTerm, error) {
	const longest = 10_000
	if len(text) > longest {
		return fcTerm{}, errUntranslated
	}
	p := fcParser{rest: text, resolve: resolve}
	p.next()
	term := p.choice()
	p.expect("")
	return term, p.err
}

func (p *fcParser) next() (passed string) {
	passed = p.token
	match := fcToken.FindStringSubmatch(p.rest)
	if match == nil || p.err != nil {
		p.token, p.isNumber, p.isPath = "", false, false
		return passed
	}
	p.rest, p.token, p.isNumber, p.isPath = p.rest[len(match[0]):], strings.TrimSpace(match[0]), match[1] != "", match[2] != ""
	return passed
}

func (p *fcParser) expect(token string) {
	if p.next() != token && p.err == nil {
		p.err = errUntranslated
	}
}

func (p *fcParser) choice() fcTerm {
	condition := p.operation(bindsComparison)
	if p.token != "?" {
		return condition
	}
	p.next()
	yes := p.choice()
	p.expect(":")
	return fcTerm{"if(" + condition.text + "; " + yes.text + "; " + p.choice().text + ")", bindsAtom}
}

// operation reads operators that bind at least so tightly. In FreeCAD all go from the left, powers too.
func (p *fcParser) operation(least int) fcTerm {
	left := p.operand()
	for binds, is := fcOperators[p.token]; is && binds >= least; binds, is = fcOperators[p.token] {
		switch operator, right := p.next(), p.operation(binds+1); operator {
		case "%":
			left = fcTerm{"mod(" + left.text + "; " + right.text + ")", bindsAtom}
		case "^":
			left = power(left, right)
		default:
			left = fcTerm{left.within(max(binds, bindsSum)) + " " + operator + " " + right.within(binds+1), binds}
		}
	}
	return left
}

func power(base, exponent fcTerm) fcTerm {
	return fcTerm{base.within(bindsAtom) + "^" + exponent.within(bindsAtom), bindsPower}
}

// operand takes its sign along, which in FreeCAD binds more tightly than a power.
func (p *fcParser) operand() fcTerm {
	const deepest = 100
	if p.depth++; p.depth > deepest {
		p.err = errUntranslated
	}
	defer func() { p.depth-- }()
	isNumber, isPath := p.isNumber, p.isPath
	switch token := p.next(); {
	case p.err != nil:
	case token == "+":
		return p.operand()
	case token == "-":
		return fcTerm{"-" + p.operand().within(bindsAtom), bindsSign}
	case token == "(":
		inner := p.choice()
		p.expect(")")
		return inner
	case isNumber:
		number := fcTerm{strings.Replace(token, ",", ".", 1), bindsAtom}
		if unit, has := fcUnits[p.token]; has {
			if p.next(); unit != "" {
				number = fcTerm{number.text + " " + unit, bindsProduct}
			}
		}
		return number
	case isPath && p.token == "(":
		return p.call(token)
	case token == "pi":
		return fcTerm{token, bindsAtom}
	case isPath:
		term, err := p.resolve(token)
		p.err = err
		return term
	default:
		p.err = errUntranslated
	}
	return fcTerm{}
}

func (p *fcParser) call(function string) fcTerm {
	var arguments []fcTerm
	var texts []string
	for more := true; more; more = p.token == ";" || p.token == "," {
		p.next()
		arguments = append(arguments, p.choice())
		texts = append(texts, arguments[len(arguments)-1].text)
	}
	if p.expect(")"); function == "pow" && len(arguments) == 2 {
		return power(arguments[0], arguments[1])
	} else if !slices.Contains(fcFunctions, function) {
		p.err = errUntranslated
	}
	return fcTerm{function + "(" + strings.Join(texts, "; ") + ")", bindsAtom}
}
