package expr

import (
	"math"
	"slices"
	"strings"
)

var (
	inch   = Step{Op: LengthUnit, Number: 25.4}
	foot   = Step{Op: LengthUnit, Number: 304.8}
	yard   = Step{Op: LengthUnit, Number: 914.4}
	degree = Step{Op: AngleUnit, Number: 1}
	radian = Step{Op: AngleUnit, Number: 180 / math.Pi}

	// These mean feet and inches, or after degrees minutes and seconds.
	primes       = []string{"'", "′", "’"}
	doublePrimes = []string{`"`, "″", "”"}
)

// units lists the spellings of each unit in lower case, the usual one first.
var units = []struct {
	step       Step
	inVersion1 bool
	spellings  []string
}{
	{Step{Op: LengthUnit, Number: 0.001}, false, []string{"um", "\u00b5m", "\u03bcm", "micron", "microns"}},
	{Step{Op: LengthUnit, Number: 1}, true, []string{"mm"}},
	{Step{Op: LengthUnit, Number: 10}, true, []string{"cm"}},
	{Step{Op: LengthUnit, Number: 1000}, true, []string{"m"}},
	{Step{Op: LengthUnit, Number: 0.0254}, false, []string{"thou", "mil", "mils"}},
	{inch, true, append([]string{"in", "inch", "inches"}, doublePrimes...)},
	{foot, true, append([]string{"ft", "foot", "feet"}, primes...)},
	{yard, false, []string{"yd", "yard", "yards"}},
	{degree, true, []string{"°", "º", "deg", "degree", "degrees"}},
	{radian, true, []string{"rad"}},
}

func (s Step) isUnit() bool { return s.Op == LengthUnit || s.Op == AngleUnit }

// unitAt returns the unit that a token ahead spells, or the zero Step. Only its
// place after a value makes a word a unit, so a variable may have the same name.
func (p *parser) unitAt(ahead int) Step {
	word := strings.ToLower(p.peek(ahead).text)
	for _, u := range units {
		if (u.inVersion1 || !p.version1) && slices.Contains(u.spellings, word) {
			return u.step
		}
	}
	return Step{}
}

// unit reads a unit if one comes next.
func (p *parser) unit() Step {
	step := p.unitAt(0)
	if step.isUnit() {
		p.at++
		p.steps, p.afterUnit = append(p.steps, step), p.at
	}
	return step
}

// contents says what a run of steps holds besides digits.
type contents struct{ name, pi, unit bool }

func (c *contents) add(steps []Step) {
	for _, s := range steps {
		c.name = c.name || s.Op == Name
		c.pi = c.pi || s.Op == Number && s.Name != ""
		c.unit = c.unit || s.isUnit()
	}
}

// divide ends a quotient that began at token first, and whose divisor is the steps from the
// given one. A unit at its end is the quotient's in pi/4 rad, but the divisor's in w/5 mm.
func (p *parser) divide(first int, dividend contents, from int) {
	last := len(p.steps) - 1
	for last > from && p.steps[last].Op == Negate {
		last--
	}
	p.emit(Divide)
	if p.err != nil || p.version1 || p.afterUnit != p.at || !p.steps[last].isUnit() {
		return
	}
	unit := p.steps[last]
	var divisor contents
	divisor.add(p.steps[from:last])
	switch {
	case !dividend.name && !dividend.unit:
	case unit != radian, dividend.unit && !dividend.pi:
		return
	case last == from+1 && p.steps[from].Number == 1: // a / 1 rad counts the radians in a
		return
	case !dividend.pi || dividend.unit || divisor.pi:
		p.failAt(first, "is ambiguous: use brackets, as in (a / 2) rad or a / (2 rad)")
	}
	p.steps = append(slices.Delete(p.steps, last, last+1), unit)
}
