package expr

import (
	"slices"
	"strings"
)

// measurement reads a number as drawings write it: 2 cm, 2-3/4", 5'-6 1/2" or 30°15'20".
func (p *parser) measurement() {
	first := p.at
	unit := p.literal()
	whole := p.at == first+2 && p.tokens[first].whole()
	switch {
	case unit == foot && p.peek(0).kind == numberToken:
		if p.literal() != inch {
			p.failAt(first, `is incomplete: inches must follow feet, as in 5' 6"`)
		}
		p.emit(Add)
	case p.version1:
	case unit == foot && whole && p.hyphenAt(0):
		p.hyphenatedInches(first)
	case unit == degree:
		p.minutesAndSeconds(first, whole)
	}
}

// hyphenAt reports whether a token ahead is a hyphen that touches what precedes it and a number after it.
func (p *parser) hyphenAt(ahead int) bool {
	hyphen, next := p.peek(ahead), p.peek(ahead+1)
	return hyphen.text == "-" && !hyphen.spaced && !next.spaced && next.kind == numberToken
}

func (p *parser) fractionAt(ahead int) bool {
	return p.peek(ahead).whole() && p.peek(ahead+1).text == "/" && p.peek(ahead+2).whole()
}

// behind returns an earlier token: 1 is the one just read.
func (p *parser) behind(count int) token {
	if count > p.at {
		return token{}
	}
	return p.tokens[p.at-count]
}

// number pushes the number that lies ahead.
func (p *parser) number(ahead int) {
	t := p.peek(ahead)
	// In round(2.567,2) and max(1; 5',6") the comma was hardly meant as part of a number.
	if comma := strings.Index(t.text, ","); p.inList && (comma == 0 || comma > 0 && strings.Count(t.text, ",")+strings.Count(t.text, ".") > 1) {
		p.fail("%.40s at character %d is ambiguous: write a plain number, or %s", t.text, character(p.text, t.offset), separatorHint)
	}
	p.steps = append(p.steps, Step{Op: Number, Number: t.number})
}

// literal reads 2, 2 cm, 1/2", 1 1/2" or 1-1/2", and returns the unit.
// A unit applies to a whole fraction: 1/2" is half an inch.
func (p *parser) literal() Step {
	// A divisor or an exponent begins no fraction: w/2-1/4" is a difference.
	bound := p.behind(1).text == "/" || p.behind(1).text == "^"
	p.number(0)
	switch {
	case p.peek(0).whole() && p.fractionAt(1):
		p.at++
		p.fraction()
	case p.peek(0).whole() && p.hyphenAt(1) && p.fractionAt(2) && p.unitAt(5).isUnit() && !bound && !p.version1:
		return p.hyphenatedFraction()
	case p.fractionAt(0) && p.unitAt(3).isUnit() && !bound:
		p.number(2)
		p.emit(Divide)
		p.at += 3
	default:
		p.at++
	}
	return p.unit()
}

// fraction adds the fraction that comes next to a whole number.
func (p *parser) fraction() {
	p.number(0)
	p.number(2)
	p.emit(Divide)
	p.emit(Add)
	p.at += 3
}

// hyphenatedFraction reads 2-3/4" or 22-1/2°. It refuses what is as likely a
// difference: 10-1/2 mm, 10-3/2" and w*2-1/4".
func (p *parser) hyphenatedFraction() Step {
	first, proper := p.at, p.peek(2).number < p.peek(4).number
	factor := p.behind(1).text == "*" && p.behind(2).kind != numberToken
	p.at += 2
	p.fraction()
	unit := p.unit()
	if customary := unit == inch || unit == foot || unit == yard || unit == degree; !customary || !proper || factor {
		p.failAt(first, "is ambiguous: put spaces round the hyphen to subtract, or a space in its place for a mixed number")
	}
	return unit
}

// hyphenatedInches reads the rest of 5'-6", and leaves a difference such as 5'-6 mm or 5'-2*w alone.
func (p *parser) hyphenatedInches(first int) {
	at, steps := p.at, len(p.steps)
	p.at++
	unit := p.literal()
	if unit == inch {
		p.emit(Add)
		return
	}
	if next := p.peek(0).text; !unit.isUnit() && (p.fractionAt(-1) || next != "*" && next != "/" && next != "^") {
		p.failAt(first, `is ambiguous: mark the inches, as in 5'-6", or put spaces round the hyphen to subtract`)
	}
	p.at, p.steps = at, p.steps[:steps]
}

// minutesAndSeconds reads what may follow the degrees in 30°15'20" or 30°-15'-20".
func (p *parser) minutesAndSeconds(first int, whole bool) {
	p.steps = p.steps[:len(p.steps)-1] // the degree sign goes on the sum
	for _, part := range [...]struct {
		marks     []string
		perDegree float64
	}{{primes, 60}, {doublePrimes, 3600}} {
		ahead := 0
		if p.hyphenAt(0) {
			ahead = 1
		}
		t := p.peek(ahead)
		if t.kind != numberToken || !slices.Contains(part.marks, p.peek(ahead+1).text) {
			continue
		}
		p.number(ahead)
		p.steps = append(p.steps, Step{Op: Number, Number: part.perDegree}, Step{Op: Divide}, Step{Op: Add})
		if p.at += ahead + 2; t.number >= 60 {
			p.failAt(first, "is no angle: minutes and seconds must be less than 60")
		} else if !whole {
			p.failAt(first, "is no angle: only its last part may have a fraction")
		}
		whole, p.afterUnit = t.whole(), p.at
	}
	p.steps = append(p.steps, degree)
	if t := p.peek(0); t.kind == numberToken && t.text[0] != ',' {
		p.at++
		p.failAt(first, `is incomplete: mark minutes and then seconds, as in 30°15'20"`)
	}
}
