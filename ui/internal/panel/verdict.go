package panel

import (
	"fmt"
	"image/color"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/words"
)

// Tone is how a verdict should feel.
type Tone uint8

// The tones.
const (
	Neutral Tone = iota
	Settled
	Movable
	Wary
	Broken
)

// Look is the icon and the colour of a tone.
func (t Tone) Look(p *board.Palette) (icon string, ink color.NRGBA) {
	switch t {
	case Settled:
		return board.Tick, p.Good
	case Movable:
		return "play", p.Accent
	case Wary:
		return board.Warning, p.Warning
	case Broken:
		return board.Alarm, p.Alarm
	}
	return board.Info, p.Muted
}

// Verdict is the state of the sketch in two lines.
type Verdict struct {
	Headline, Detail string
	Tone             Tone
}

// Blank reports whether a sketch has nothing in it.
func Blank(s *sketch.Sketch) bool {
	return s.Count(sketch.Point)+s.ScalarCount()+s.Count(sketch.Variable)+s.ConstraintCount() == 0
}

// Verdict sums up the document as it stands.
func (p *Panel) Verdict() Verdict {
	switch report := p.editor.Report(); {
	case Blank(p.editor.Sketch()):
		return Verdict{"Nothing drawn yet", "Pick a tool, or open an example.", Neutral}
	case p.editor.Details() != nil:
		return VerdictOn(report, p.editor.Details()).warned(p.editor.Details().Warnings)
	case report != nil && (report.Status != engine.Solved || !p.warnings.standing):
		return VerdictOn(report, nil)
	case p.editor.Fault() != nil:
		return Verdict{"Not checked", "The check did not finish.", Wary}
	}
	return Verdict{"Checking…", "You can go on working.", Neutral}
}

// VerdictOn sums up a report. The details are nil while they are being worked out.
func VerdictOn(r *engine.Report, details *engine.Details) Verdict {
	kinds := map[engine.ProblemKind]int{}
	for _, problem := range r.Problems {
		kinds[problem.Kind]++
	}
	var parts []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, count(n, one, many))
		}
	}
	add(kinds[engine.Conflicting], "conflict", "conflicts")
	add(kinds[engine.Unreachable], "impossible value", "impossible values")
	add(r.DOF, "motion", "motions")
	headline, place := strings.Join(parts, " · "), ""
	if details != nil {
		place = words.Of(r.Figure).Plain(details.Shaky.Place(r.Figure))
	}
	switch {
	case r.Status != engine.Solved:
		return Verdict{headline, "Point at a repair to preview it, and click to apply it.", Broken}
	case r.Special == engine.Moves && r.DOF == 0:
		return Verdict{"It can still move", "These very values free it; most others would lock it.", Wary}
	case r.Special == engine.Moves:
		return Verdict{headline + ", and more", "These very values free it further than most would.", Wary}
	case r.Special == engine.Shaky && r.DOF == 0:
		return Verdict{"Constrained, but shaky", "It gives a little under load" + place + ".", Wary}
	case r.Special == engine.Shaky:
		return Verdict{headline + " · shaky", "It moves, and also gives a little under load" + place + ".", Wary}
	case r.DOF > 0 && details != nil && details.Placement == r.DOF:
		return Verdict{headline + " left", "Drag it into place, or fix a point.", Movable}
	case r.DOF > 0:
		return Verdict{headline + " left", "Drag what is blue, or press Space to watch it move.", Movable}
	}
	return Verdict{"Fully constrained", "Nothing can move, and nothing disagrees.", Settled}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
