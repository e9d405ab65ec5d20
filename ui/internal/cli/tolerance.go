package cli

import (
	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/words"
)

type stackUpJSON struct {
	Status        engine.Status         `json:"status"`
	Unit          sketch.Unit           `json:"unit"`
	Nominal       number                `json:"nominal"`
	WorstCase     [2]number             `json:"worst_case"`
	RSS           number                `json:"rss"`
	Contributions []contributionJSON    `json:"contributions"`
	EveryCorner   bool                  `json:"every_corner"`
	NoFigure      map[sketch.ID]float64 `json:"no_figure,omitzero"`
	importJSON
}

type contributionJSON struct {
	Constraint  sketch.ID `json:"constraint"`
	Sensitivity number    `json:"sensitivity"`
	Share       number    `json:"share"`
}

func toleranceCommand() *cobra.Command {
	var of string
	c := onFile(&cobra.Command{
		Use:     "tolerance FILE --of ID",
		Short:   "Find how far a reference dimension varies within the tolerances",
		Long:    "Tolerance gives the worst case by solving, the root sum square, and each toleranced dimension's share of that.",
		Example: "  strut tolerance stack-up.strut --of play",
	}, outputRule{}, func(j *job) error { return runTolerance(j, of) })
	c.Flags().StringVar(&of, "of", "", "study the reference dimension `ID`")
	c.PreRunE = func(c *cobra.Command, _ []string) error {
		if of == "" {
			return usageError(c, "tolerance needs a reference dimension: --of ID")
		}
		return nil
	}
	return c
}

func runTolerance(j *job, of string) error {
	k, err := dimensionNamed(j.Sketch, of)
	if err != nil {
		return j.fault("--of: %w", err)
	} else if !j.Sketch.Constraint(k).Reference {
		return j.fault("--of: %q constrains the sketch, so it is what its value says; choose a reference dimension", of)
	}
	r, err := j.solved(j.Sketch)
	if err != nil {
		return err
	}
	j.progress.show("Solving the corners")
	stack, err := r.StackUp(j.ctx, k)
	if err != nil {
		return j.refusal(err)
	}
	s := r.Figure
	if !j.asJSON {
		j.describeStackUp(s, s.Constraint(k), stack)
	} else if err := j.printJSON(j.newStackUp(r, stack)); err != nil {
		return err
	}
	if stack.NoFigure != nil {
		corner := words.Corner(s, stack.NoFigure, func(c sketch.Constraint) string { return string(c.ID) })
		return j.refusal(&engine.UndeterminedError{Sentence: "a corner of the tolerances has no figure, so there is no worst case: " + corner})
	}
	return nil
}

func (j *job) newStackUp(r *engine.Report, stack *engine.StackUp) stackUpJSON {
	s := r.Figure
	out := stackUpJSON{
		Status: r.Status, Unit: s.Unit(), Nominal: number(stack.Nominal), WorstCase: [2]number{number(stack.Least), number(stack.Most)},
		RSS: number(stack.RSS), EveryCorner: stack.EveryCorner, importJSON: j.imported(),
		Contributions: each(stack.Contributions, func(c engine.Contribution) contributionJSON {
			return contributionJSON{s.Constraint(c.Dimension).ID, number(c.Sensitivity), number(c.Share)}
		}),
	}
	if stack.NoFigure != nil {
		out.NoFigure = map[sketch.ID]float64{}
	}
	for _, off := range stack.NoFigure {
		c := s.Constraint(off.Dimension)
		out.NoFigure[c.ID] = s.Target(c) + off.By
	}
	return out
}

func (j *job) describeStackUp(s *sketch.Sketch, of sketch.Constraint, stack *engine.StackUp) {
	amount := func(value float64) string { return words.Fine(s.Unit(), value, of.Kind.Quantity(), stack.RSS) }
	j.say("%s: %s = %s", of.ID, s.Describe(of), amount(stack.Nominal))
	if len(stack.Contributions) == 0 {
		j.say("No dimension with a tolerance bears on it.")
		return
	}
	if stack.NoFigure == nil {
		j.say("  worst case: %s to %s", amount(stack.Least), amount(stack.Most))
	}
	j.say("  root sum square: ±%s", amount(stack.RSS))
	j.list("  ", len(stack.Contributions), func(i int) {
		part := stack.Contributions[i]
		c := s.Constraint(part.Dimension)
		j.say("  %5.1f%% %s = %s%s, sensitivity %s", 100*part.Share, c.ID, c.Kind.Spell(s.Target(c)), c.ToleranceText(), words.Rounded(part.Sensitivity))
	})
	if !stack.EveryCorner && stack.NoFigure == nil {
		j.say("There are too many corners to solve them all. The search set out from the two that the sensitivities point to, and may have missed one with no figure.")
	}
}
