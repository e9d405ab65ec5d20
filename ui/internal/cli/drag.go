package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/export"
)

type dragJSON struct {
	Point   sketch.ID   `json:"point"`
	At      []float64   `json:"at"`
	Reached bool        `json:"reached"`
	HeldBy  []sketch.ID `json:"held_by"`
}

type dragFlags struct{ point, to string }

func dragCommand() *cobra.Command {
	var f dragFlags
	c := onFile(&cobra.Command{
		Use:     "drag FILE --point ID --to X,Y -o OUT",
		Short:   "Pull a point along a straight path, as the mouse would",
		Long:    "Drag pulls a point within its constraints. If the target is out of reach, it gives the nearest pose.",
		Example: "  strut drag linkage.strut --point B --to -5,12.5 -o moved.strut\n  strut drag frame.strut --point top --to 0,2in,10 -o moved.strut",
	}, sketchOutput, f.run)
	c.Flags().StringVar(&f.point, "point", "", "the `ID` of the point to pull")
	c.Flags().StringVar(&f.to, "to", "", "the target `X,Y`, or X,Y,Z in a space frame; with decimal commas, write X;Y")
	c.PreRunE = func(c *cobra.Command, _ []string) error {
		if f.point == "" || f.to == "" {
			return usageError(c, "drag needs --point ID and --to X,Y")
		}
		return nil
	}
	return c
}

func (f *dragFlags) run(j *job) error {
	point, err := pointNamed(j.Sketch, f.point)
	if err != nil {
		return j.fault("--point: %w", err)
	}
	target, err := parsePosition(j.Sketch, f.to)
	if err != nil {
		return j.fault("--to %s: %w", f.to, err)
	}
	r, err := j.solved(j.Sketch)
	if err != nil {
		return err
	}
	j.progress.show("Dragging")
	pose, holders, cutShort, err := j.pull(r, point, target)
	if err != nil {
		return j.fault("%w", err)
	}
	miss := r3.Norm(r3.Sub(pose.At3(point), target))
	result := dragJSON{pose.Entity(point).ID, coordinates(pose, point), miss <= arrival(r.Figure, point, target), namer{pose}.constraints(holders)}
	switch at := strings.Join(each(result.At, sketch.FormatNumber), ", "); {
	case result.Reached:
		j.say("%s is at %s.", result.Point, at)
	case holders != nil:
		j.say("%s cannot move from %s. It is held by:", result.Point, at)
		j.list("  ", len(holders), func(i int) { j.say("  %s", stated(pose, pose.Constraint(holders[i]))) })
	case cutShort:
		j.say("%s is at %s, %s from the target. The drag reached the limit on its work; dragging again goes on from there.", result.Point, at, pose.Unit().Format(miss, expr.Length))
	default:
		j.say("%s is at %s, the nearest it reaches: %s from the target.", result.Point, at, pose.Unit().Format(miss, expr.Length))
	}
	if j.asJSON {
		if r, err = j.check(pose); err != nil {
			return err
		}
		if err := j.report(r, additions{Drag: &result}); err != nil {
			return err
		}
	}
	return j.write(measured(pose), export.Options{})
}

// arrival is how near a point must come to its target: a millionth of the way, or of the longest
// curve. The figure's size would not do, because the centre of a flat arc lies very far off.
func arrival(s *sketch.Sketch, point sketch.Ref, target r3.Vec) float64 {
	longest := r3.Norm(r3.Sub(target, s.At3(point)))
	for r, e := range s.Entities() {
		if e.Shape.IsCurve() {
			longest = max(longest, s.Length(r))
		}
	}
	return 1e-6 * longest
}

// pull returns the pose after the drag, what holds the point if it cannot budge, and whether the drag gave up.
func (j *job) pull(r *engine.Report, point sketch.Ref, target r3.Vec) (pose *sketch.Sketch, holders []sketch.Key, cutShort bool, err error) {
	grip := engine.Grip{Entities: []sketch.Ref{point}, At: r.Figure.At3(point)}
	drag, err := r.Drag(grip)
	if err != nil {
		return nil, nil, false, err
	}
	pose, err = drag.To(j.ctx, target)
	if err != nil || !drag.Stuck() {
		return pose, nil, drag.CutShort(), err
	}
	holders, err = r.Holders(j.ctx, grip.Entities)
	return pose, holders, false, err
}

func coordinates(s *sketch.Sketch, point sketch.Ref) []float64 {
	at := s.At3(point)
	return []float64{at.X, at.Y, at.Z}[:s.Space()]
}

// parsePosition reads coordinates separated by semicolons, or else by commas, or else by spaces.
func parsePosition(s *sketch.Sketch, text string) (r3.Vec, error) {
	text = strings.TrimSpace(text)
	if inner, opens := strings.CutPrefix(text, "("); opens {
		if parts := splitOutsideBrackets(inner, func(r rune) bool { return r == ')' }); len(parts) == 2 && parts[1] == "" {
			text = parts[0]
		}
	}
	parts := splitOutsideBrackets(text, func(r rune) bool { return r == ';' })
	if len(parts) == 1 {
		parts = splitOutsideBrackets(text, func(r rune) bool { return r == ',' })
	}
	if len(parts) == 1 {
		parts = slices.DeleteFunc(splitOutsideBrackets(text, unicode.IsSpace), func(part string) bool { return part == "" })
	}
	if len(parts) != s.Space() {
		return r3.Vec{}, fmt.Errorf("this sketch needs %d coordinates, not %d (with decimal commas, separate them by ;)", s.Space(), len(parts))
	}
	var xyz [3]float64
	for i, part := range parts {
		var err error
		if xyz[i], err = evaluate(s, part, expr.Length); err != nil {
			return r3.Vec{}, err
		}
	}
	return r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

// splitOutsideBrackets cuts text at each separator but those between a function's arguments.
func splitOutsideBrackets(text string, separates func(rune) bool) []string {
	var parts []string
	depth, start := 0, 0
	for at, r := range text {
		switch {
		case depth == 0 && separates(r):
			parts, start = append(parts, text[start:at]), at+utf8.RuneLen(r)
		case r == '(':
			depth++
		case r == ')':
			depth--
		}
	}
	return append(parts, text[start:])
}
