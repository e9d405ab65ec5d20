package explain

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/engine/internal/outline"
	"strut/engine/internal/plan"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

var automaticID = regexp.MustCompile(`^[kd]\d+$`)

// call names a constraint in a sentence: a dimension by the name that it was given, or else a length by its line.
func call(s *sketch.Sketch, k sketch.Key) string {
	c := s.Constraint(k)
	if c.Kind.IsDimension() && !automaticID.MatchString(string(c.ID)) {
		return string(c.ID)
	} else if c.Kind == sketch.Length {
		return string(s.Entity(c.On[0]).ID)
	}
	return s.Describe(c)
}

func amount(s *sketch.Sketch, k sketch.Key, value float64) string {
	return s.Unit().Format(value, s.Constraint(k).Kind.Quantity())
}

// apart writes two values with enough digits to tell them apart.
func apart(s *sketch.Sketch, k sketch.Key, a, b float64) (string, string) {
	first, second := amount(s, k, a), amount(s, k, b)
	if first != second {
		return first, second
	}
	unit := strings.TrimPrefix(amount(s, k, 1), "1")
	return fmt.Sprintf("%.8g%s", a, unit), fmt.Sprintf("%.8g%s", b, unit)
}

// theOthers counts the rest of a set: "the other two".
func theOthers(count int) string {
	if words := [...]string{1: "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"}; count < len(words) {
		return "the other " + words[count]
	}
	return fmt.Sprintf("the other %d", count)
}

// these names a set by what its members have in common: "These 3 lengths".
func these(s *sketch.Sketch, keys []sketch.Key) string {
	all := func(is func(sketch.Kind) bool) bool {
		return !slices.ContainsFunc(keys, func(k sketch.Key) bool { return !is(s.Constraint(k).Kind) })
	}
	noun := "constraints"
	switch {
	case all(func(k sketch.Kind) bool { return k == sketch.Length || k == sketch.Distance }):
		noun = "lengths"
	case all(func(k sketch.Kind) bool { return k == sketch.Angle }):
		noun = "angles"
	case all(func(k sketch.Kind) bool { return k == sketch.Equation }):
		noun = "equations"
	case all(sketch.Kind.IsDimension):
		noun = "dimensions"
	}
	return fmt.Sprintf("These %d %s", len(keys), noun)
}

func describe(ctx context.Context, r *incremental.Report, e *Explanation, kind diagnose.Kind) {
	s, others := r.Figure, len(e.Constraints)-1
	noun := s.Constraint(e.Culprit).Kind.Noun()
	switch {
	case others < 0 && kind == diagnose.Redundant:
		e.Sentence = "These arcs share their centre and ends, so each repeats that the ends are equally far from the centre"
	case others < 0:
		e.Sentence = "No figure puts both ends of every arc equally far from its centre"
	case kind == diagnose.Collapsing && others == 0:
		e.Sentence = "This " + noun + " holds only if a line or a radius shrinks to nothing"
	case kind == diagnose.Collapsing:
		e.Sentence = these(s, e.Constraints) + " hold together only if a line or a radius shrinks to nothing"
	case kind == diagnose.Unreachable:
		e.Sentence = unreachableSentence(r, e)
	case kind == diagnose.Conflicting:
		e.Sentence = conflictSentence(r, e)
	case others == 0:
		e.Sentence = "This " + noun + " holds anyway"
	case e.Kind == incremental.Partial:
		e.Sentence = "Part of this " + noun + " already follows from " + theOthers(others) + ", but the rest of it is needed"
	case !r.PieceFor(e.Problem).FollowsWhole(ctx, e.Culprit, e.Constraints):
		e.Sentence = "Part of this " + noun + " already follows from " + theOthers(others) + ", and the rest from other constraints"
	case s.Constraint(e.Culprit).Kind == sketch.On:
		e.Sentence = "That " + strings.Replace(call(s, e.Culprit), " on ", " lies on ", 1) + " already follows from " + theOthers(others)
	default:
		e.Sentence = "This " + noun + " already follows from " + theOthers(others)
	}
	e.Note = note(ctx, r, e, kind)
}

func conflictSentence(r *incremental.Report, e *Explanation) string {
	s, others := r.Figure, len(e.Constraints)-1
	c := s.Constraint(e.Culprit)
	if !c.Kind.IsDimension() {
		if others == 0 {
			return "This " + c.Kind.Noun() + " is off by " + shortfall(r, e.Culprit) + ", and nothing can move to meet it"
		}
		return fmt.Sprintf("This %s contradicts %s, and is off by %s", c.Kind.Noun(), theOthers(others), shortfall(r, e.Culprit))
	}
	asked, implied := s.Target(c), s.Measure(c)
	if total, count, adds := addsUp(s, e.Bearings); adds && asked != 0 {
		is, needed := apart(s, e.Culprit, total, total+(implied-asked)*math.Copysign(1, asked))
		return fmt.Sprintf("These %d %s add up to %s, not %s", count, map[expr.Quantity]string{expr.Angle: "angles", expr.Length: "lengths"}[c.Kind.Quantity()], is, needed)
	}
	is, wanted := apart(s, e.Culprit, implied, asked)
	if others == 0 {
		return fmt.Sprintf("This %s can only be %s, not %s", c.Kind.Noun(), is, wanted)
	}
	// The dimensions disagree; the relations only carry the disagreement.
	disagreeing := slices.DeleteFunc(slices.Clone(e.Constraints), func(k sketch.Key) bool { return s.Constraint(k).Kind.IsRelation() })
	if len(disagreeing) < 2 {
		disagreeing = e.Constraints
	}
	// "Make distance p2 to p4 58 mm" would run two numbers together.
	name, verb := call(s, e.Culprit), "make"
	if strings.Contains(name, " ") {
		name, verb = name+" at", "put"
	}
	rest := "the others " + verb
	if len(disagreeing) == 2 {
		rest = "the other " + verb + "s"
	}
	return fmt.Sprintf("%s disagree by %s: %s %s %s, not %s", these(s, disagreeing), amount(s, e.Culprit, math.Abs(asked-implied)), rest, name, is, wanted)
}

// addsUp reports whether a conflict only asks for the plain sum of its dimensions to be something else.
func addsUp(s *sketch.Sketch, bearings []Bearing) (total float64, count int, adds bool) {
	const sameCoefficient = 1e-6 // they come from a figure that is solved, not exact
	if len(bearings) < 2 {
		return 0, 0, false
	}
	signed := func(b Bearing) float64 { return b.Coefficient * math.Copysign(1, s.Target(s.Constraint(b.Dimension))) }
	quantity := s.Constraint(bearings[0].Dimension).Kind.Quantity()
	for _, b := range bearings {
		c := s.Constraint(b.Dimension)
		if c.Kind.Quantity() != quantity || quantity == expr.Ratio || math.Abs(signed(b)-signed(bearings[0])) > sameCoefficient {
			return 0, 0, false
		}
		total += math.Abs(s.Target(c))
	}
	return total, len(bearings), true
}

// shortfall says how far an unmet relation or equation is from holding.
func shortfall(r *incremental.Report, k sketch.Key) string {
	p, c := r.PieceWith(k), r.Figure.Constraint(k)
	values := p.NewValues()
	values.Evaluate(p.Pose)
	from, to := p.RowsOf(k)
	var length, angle, bend float64
	for i := from; i < to; i++ {
		if math.Abs(values.Residual[i]) <= solve.Met(p.Pose) {
			continue
		}
		if p.Row[i].IsAngle() || c.Kind == sketch.EqualAngle || c.Kind == sketch.Parallel || c.Kind == sketch.Perpendicular {
			angle = math.Hypot(angle, values.Raw(i))
		} else if c.Kind == sketch.Curvature && i == to-1 {
			bend = math.Abs(values.Raw(i))
		} else {
			length = math.Hypot(length, values.Raw(i))
		}
	}
	switch {
	case c.Kind == sketch.Equation:
		return sketch.FormatNumber(length)
	case angle > 0:
		return r.Figure.Unit().Format(angle*180/math.Pi, expr.Angle)
	case bend > 0 && length == 0:
		return "a curvature of " + sketch.FormatNumber(bend/p.Scale) + " per " + string(r.Figure.Unit())
	}
	return r.Figure.Unit().Format(length*p.Scale, expr.Length)
}

func unreachableSentence(r *incremental.Report, e *Explanation) string {
	s, c := r.Figure, r.Figure.Constraint(e.Culprit)
	with := ""
	if others := len(e.Constraints) - 1; others > 0 {
		with = " together with " + theOthers(others)
	}
	if e.Range == nil {
		return "No figure meets this " + c.Kind.Noun() + with
	}
	low, high := amount(s, e.Culprit, e.Range.Min), amount(s, e.Culprit, e.Range.Max)
	works := "between " + low + " and " + high
	if low == high {
		works = "only " + low
	} else if math.IsInf(e.Range.Max, 1) {
		works = "at least " + low
	} else if math.IsInf(e.Range.Min, -1) || e.Range.Min == 0 && c.Kind.Quantity() == expr.Length {
		works = "at most " + high
	}
	return fmt.Sprintf("No figure has %s at %s%s: it can be %s", call(s, e.Culprit), amount(s, e.Culprit, s.Target(c)), with, works)
}

// inversion says what would pass through zero.
func inversion(r *incremental.Report, sign *equations.Sign) string {
	what := map[equations.SignKind]string{
		equations.Side:    "%s would shrink to nothing, and the figure turn inside out there",
		equations.Radius:  "The radius of %s would shrink to nothing, and the figure turn inside out there",
		equations.Sweep:   "%s would shrink to nothing, and come back as a loop",
		equations.Opening: "%s would close to a full circle, and run over its own start",
		equations.Handle:  "The handle of %s would shrink to nothing, and the smooth joint there become a cusp",
		equations.Breadth: "The three points of %s would fall into one line, and span no plane",
	}
	return fmt.Sprintf(what[sign.Kind], r.Figure.Entity(sign.Of).ID)
}

func note(ctx context.Context, r *incremental.Report, e *Explanation, kind diagnose.Kind) string {
	switch {
	case kind == diagnose.Unreachable:
		if sign := r.Diagnosis(e.Problem).Sign; sign != nil {
			return inversion(r, sign)
		}
		if why := plan.Why(ctx, r.Figure, e.Constraints); why != "" {
			return "The construction fails: " + why
		}
		return "The constraints are independent; it is the values that do not fit"
	case kind == diagnose.Collapsing:
		return "Strut keeps the figure rather than collapse it"
	case e.Cause == Count:
		ids := make([]string, 0, 6)
		for _, ref := range e.OverRigid[:min(len(e.OverRigid), 6)] {
			ids = append(ids, string(r.Figure.Entity(ref).ID))
		}
		if more := len(e.OverRigid) - len(ids); more > 0 {
			return fmt.Sprintf("%s and %d more have more constraints than freedoms", strings.Join(ids, ", "), more)
		}
		return "There are more constraints than freedoms on " + strings.Join(ids, ", ")
	case r.Figure.Space() == 3:
		return "Counting constraints finds nothing wrong here, yet the geometry ties these together"
	case e.Cause == Identity:
		return "These are tied together in every position"
	}
	return "The sketch's relations tie these together"
}

// Obstacle says why a sketch whose first problem blocks has no plan.
func Obstacle(ctx context.Context, r *incremental.Report) string {
	const most = 8
	problem := r.Problems[0]
	var names []string
	for _, k := range problem.Constraints[:min(most, len(problem.Constraints))] {
		c := r.Figure.Constraint(k)
		names = append(names, fmt.Sprintf("%s (%s)", c.ID, r.Figure.Describe(c)))
	}
	if rest := len(problem.Constraints) - most; rest > 0 {
		names = append(names, fmt.Sprintf("and %d more", rest))
	}
	text := "first repair the conflict among " + strings.Join(names, ", ")
	if problem.Kind == incremental.Unreachable {
		text = "no figure meets " + strings.Join(names, ", ")
		if why := plan.Why(ctx, r.Figure, problem.Constraints); why != "" {
			text += ": " + why
		}
	}
	return text
}

// FaultSentence says where an outline crosses or overlaps itself.
func FaultSentence(s *sketch.Sketch, f outline.Fault) string {
	place := func(i int) string {
		p, least := f.Places[i], geom.Rounding*s.Length(f.Curves[0])
		coordinate := func(x float64) string {
			if math.Abs(x) < least {
				return "0"
			}
			return sketch.FormatNumber(x)
		}
		return "(" + coordinate(p.X) + ", " + coordinate(p.Y) + ")"
	}
	subject := "An outline runs back over itself"
	if f.Crosses {
		subject = "An outline crosses itself"
	}
	switch count := len(f.Places); {
	case f.More:
		return fmt.Sprintf("%s in at least %d places, such as %s", subject, count, place(0))
	case count > 2:
		return fmt.Sprintf("%s in %d places, such as %s", subject, count, place(0))
	case count == 2:
		return fmt.Sprintf("%s at %s and %s", subject, place(0), place(1))
	}
	return subject + " at " + place(0)
}
