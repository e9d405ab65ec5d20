package cli

import (
	"fmt"
	"math"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/words"
)

// listLimit keeps the text readable for large sketches; --json lists everything.
const listLimit = 20

// list prints the first items of a list under an indent, and says how many more there are.
func (j *job) list(indent string, count int, item func(i int)) {
	for i := range min(count, listLimit) {
		item(i)
	}
	if count > listLimit {
		j.say("%s... and %d more (--json lists all)", indent, count-listLimit)
	}
}

// describe prints the report as text.
func (j *job) describe(d *engine.Details, changes []string) {
	r := d.Report
	j.list("", len(changes), func(i int) { j.say("%s", changes[i]) })
	j.say("%s: %s", j.path, verdict(d))
	if place := d.Shaky.Place(r.Figure); r.Special == engine.Shaky && r.DOF == 0 {
		j.say("It is shaky%s: it cannot move, but it gives at the slightest play.", place)
	} else if r.Special == engine.Shaky {
		j.say("It is shaky%s: besides its motions, it gives at the slightest play.", place)
	}
	j.list("", len(d.Problems), func(i int) { j.describeProblem(i+1, r.Figure, d.Problems[i]) })
	j.list("", len(d.Warnings), func(i int) { j.describeWarning(r.Figure, d.Warnings[i]) })
	if len(d.Motions) > 0 {
		j.say("\nMotions:")
	}
	j.list("  ", len(d.Motions), func(i int) {
		if m := d.Motions[i]; m.Special {
			j.say("  %d. %s (only at these very values)", i+1, m.Description)
		} else {
			j.say("  %d. %s", i+1, m.Description)
		}
	})
	var determined []engine.Piece
	for _, piece := range d.Pieces {
		if piece.Group != engine.Articulated {
			determined = append(determined, piece)
		}
	}
	j.list("", len(determined), func(i int) { j.say("Determined up to %s: %s.", determined[i].Group, determined[i].Name) })
	j.describeResults(r.Figure)
}

func verdict(d *engine.Details) string {
	r := d.Report
	parts := []string{string(r.Status), "0 DOF"}
	switch {
	case r.DOF > 0 && d.Placement > 0:
		parts[1] = fmt.Sprintf("%d DOF (%d of placement)", r.DOF, d.Placement)
	case r.DOF > 0:
		parts[1] = fmt.Sprintf("%d DOF", r.DOF)
	case r.Special == engine.Moves:
		parts[1] = "0 DOF by count, yet these very values let it move"
	case r.Status == engine.Solved:
		parts[1] = "fully constrained (0 DOF)"
	}
	if r.Excess > 0 {
		parts = append(parts, words.Counted(r.Excess, "equation")+" in excess")
	}
	if len(d.Warnings) > 0 {
		parts = append(parts, words.Counted(len(d.Warnings), "warning"))
	}
	return strings.Join(parts, ", ")
}

func (j *job) describeProblem(n int, s *sketch.Sketch, p engine.Explanation) {
	j.say("\nProblem %d (%s): %s", n, p.Kind, p.Sentence)
	if p.Note != "" {
		j.say("  %s", p.Note)
	}
	j.list("    ", len(p.Constraints), func(i int) {
		line := stated(s, s.Constraint(p.Constraints[i]))
		if p.Kind.Blocks() && p.Constraints[i] == p.Culprit {
			line += " (not met)"
		}
		j.say("    %s", line)
	})
	if len(p.Repairs) > 0 {
		j.say("  Repairs (strut solve --repair):")
	}
	for i, repair := range p.Repairs {
		j.say("    %d.%d  %s", n, i+1, repair.Label)
	}
}

func (j *job) describeWarning(s *sketch.Sketch, w engine.Warning) {
	j.say("\nWarning: %s", w.Sentence)
	j.list("    ", len(w.Entities), func(i int) { j.say("    %v %s", s.Shape(w.Entities[i]), s.Entity(w.Entities[i]).ID) })
}

// describeResults prints the values that the solver finds: unknowns and reference dimensions.
func (j *job) describeResults(s *sketch.Sketch) {
	var lines []string
	for r, e := range s.Entities() {
		if e.Unknown {
			lines = append(lines, fmt.Sprintf("%s = %s", e.ID, sketch.FormatNumber(s.Scalar(r))))
		}
	}
	for _, c := range s.Constraints() {
		if c.Reference {
			lines = append(lines, stated(s, c))
		}
	}
	if lines != nil {
		j.say("\nMeasured:")
	}
	j.list("  ", len(lines), func(i int) { j.say("  %s", lines[i]) })
}

// stated gives a constraint with its id and value: "ac: length of AC = 35 mm".
func stated(s *sketch.Sketch, c sketch.Constraint) string {
	text := fmt.Sprintf("%s: %s", c.ID, s.Describe(c))
	if c.Kind.IsDimension() {
		text += " = " + s.Unit().Format(s.Target(c), c.Kind.Quantity())
	}
	return text
}

// changes says how the constraints of one snapshot differ from those of an earlier one.
func changes(before, after *sketch.Sketch) []string {
	lines := []string{}
	for _, k := range sketch.Diff(before, after).Constraints {
		switch old, now := before.Constraint(k), after.Constraint(k); {
		case old.Kind == 0:
			lines = append(lines, "Added "+stated(after, now))
		case now.Kind == 0:
			lines = append(lines, "Removed "+stated(before, old))
		case now.Reference && !old.Reference:
			lines = append(lines, "Made a reference of "+stated(after, now))
		case now.Kind != old.Kind:
			lines = append(lines, fmt.Sprintf("Replaced %s by %s", stated(before, old), after.Describe(now)))
		case now.Kind == sketch.Equation && now.Value.String() != old.Value.String():
			lines = append(lines, "Set "+stated(after, now))
		case now.Kind.IsDimension() && !now.Reference && (now.Value != old.Value || old.Reference):
			lines = append(lines, fmt.Sprintf("Set %s (was %s)", stated(after, now), before.Unit().Format(before.Target(old), old.Kind.Quantity())))
		}
	}
	return lines
}

// measured brings the numbers that reference dimensions store up to date, so that a written file does not mislead.
func measured(s *sketch.Sketch) *sketch.Sketch {
	d := s.Edit()
	for k, c := range s.Constraints() {
		if c.Reference && c.Value != (sketch.Value{}) && c.Value.Expr == nil {
			if now := s.Measure(c); math.Abs(now-c.Value.Number) > 1e-9*math.Abs(now) {
				c.Value = sketch.Number(now)
				d.SetConstraint(k, c)
			}
		}
	}
	if updated, err := d.Done(); err == nil {
		return updated
	}
	return s // a measurement out of range cannot be stored
}
