package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/export"
	"strut/ui/internal/words"
)

func checkCommand() *cobra.Command {
	return onFile(&cobra.Command{
		Use:     "check FILE",
		Short:   "Solve in memory, and report problems, repairs and motions",
		Example: "  strut check bracket.strut\n  strut check bracket.strut --json",
	}, outputRule{}, func(j *job) error {
		r, err := j.check(j.Sketch)
		if err != nil {
			return err
		}
		return j.report(r, additions{})
	})
}

type solveFlags struct {
	edits                  []edit
	repairs, locks         []string
	share, removeRedundant bool
	method                 string
}

func solveCommand() *cobra.Command {
	var f solveFlags
	rule := sketchOutput
	rule.optional = true
	c := onFile(&cobra.Command{
		Use:   "solve FILE [-o OUT]",
		Short: "Edit or repair a sketch, solve it, and write the result",
		Long: `Solve applies --set, --remove and --reference in the order given, then --repair,
--share and --remove-redundant. It reports like check. Without -o it writes nothing.`,
		Example: `  strut solve plate.strut --set width=2in --set 'height=width/2' -o plate.strut
  strut solve plate.strut --repair 1.2 -o repaired.strut
  strut solve frame.txt --share --lock l1,l2 -o shared.strut`,
	}, rule, f.run)
	flags := c.Flags()
	flags.Var(editFlag{"set", setValue, &f.edits}, "set", "give a dimension or variable a value, as `ID=VALUE` (12.5, 0,5, 1in + 2 mm, w/2); repeatable")
	flags.Var(editFlag{"remove", remove, &f.edits}, "remove", "remove the constraint or entity `ID`; repeatable")
	flags.Var(editFlag{"reference", makeReference, &f.edits}, "reference", "make the dimension `ID` measure without constraining; repeatable")
	flags.StringArrayVar(&f.repairs, "repair", nil, "apply repair `P.N`: number N of problem P, as check lists them; repeatable")
	flags.BoolVar(&f.share, "share", false, "end the conflicts by sharing their gaps among their dimensions")
	flags.StringArrayVar(&f.locks, "lock", nil, "keep the dimension `ID` as it is while sharing (implies --share); repeatable")
	flags.BoolVar(&f.removeRedundant, "remove-redundant", false, "remove all redundant constraints, keeping the DOF")
	flags.StringVar(&f.method, "method", "newton", fmt.Sprintf("solve by `METHOD`: newton, or gram for up to %d lengths and angles", engine.MaxGramSize))
	return c
}

func (f *solveFlags) run(j *job) error {
	method := strings.ToLower(f.method)
	if method != "newton" && method != "gram" {
		return fmt.Errorf("unknown method %q (use newton or gram)", f.method)
	}
	edited, err := applyEdits(j.Sketch, f.edits)
	if err != nil {
		return j.fault("%w", err)
	}
	for _, e := range f.edits {
		if strings.Contains(e.argument, " +-") {
			j.warnings = append(j.warnings, fmt.Sprintf("--%s %s subtracts; for a tolerance write ± or +/-", e.name, e.argument))
		}
	}
	r, err := j.check(edited)
	if err != nil {
		return err
	}
	if r, err = f.mend(j, r); err != nil {
		return err
	}
	if method == "gram" {
		if r, err = j.solveByGram(r); err != nil {
			return err
		}
	}
	if err := j.report(r, additions{Changes: changes(j.Sketch, r.Figure)}); err != nil {
		return err
	}
	if j.output == "" {
		j.say("\nNothing was written: add -o OUT to keep the result.")
		return nil
	}
	return j.write(measured(r.Figure), export.Options{})
}

// mend applies the repairs, trade-offs and removals that the flags ask for.
func (f *solveFlags) mend(j *job, r *engine.Report) (*engine.Report, error) {
	locked, err := lookUp(r.Figure, f.locks, dimensionNamed)
	if err != nil {
		return nil, j.fault("--lock: %w", err)
	}
	for _, choice := range f.repairs {
		if r, err = j.repair(r, choice); err != nil {
			return nil, err
		}
	}
	var conflicts []engine.Problem
	for _, p := range r.Problems {
		if p.Kind == engine.Conflicting {
			conflicts = append(conflicts, p)
		}
	}
	if (f.share || locked != nil) && conflicts != nil {
		shared, err := r.Share(j.ctx, conflicts, locked)
		if r, err = j.adopt(r, "--share", shared, err); err != nil {
			return nil, err
		}
	}
	if f.removeRedundant && r.Excess > 0 {
		lean, err := r.RemoveRedundant(j.ctx)
		return j.adopt(r, "--remove-redundant", lean, err)
	}
	return r, nil
}

// adopt checks the result of a step. If the step failed, it prints the report that stands.
func (j *job) adopt(before *engine.Report, step string, result *sketch.Sketch, err error) (*engine.Report, error) {
	switch {
	case err == nil:
		return j.check(result)
	case errors.Is(err, context.Canceled):
		return nil, err
	}
	if failed := j.report(before, additions{}); errors.Is(failed, context.Canceled) {
		return nil, failed
	}
	return nil, unsolvedError{j.fault("%s: %w", step, err).Error()}
}

func (j *job) repair(r *engine.Report, choice string) (*engine.Report, error) {
	problem, repair, err := parseRepair(choice)
	if err != nil {
		return nil, j.fault("--repair %s: %w", choice, err)
	}
	if problem > len(r.Problems) {
		return nil, j.fault("--repair %s: the sketch has %s at this step", choice, words.Counted(len(r.Problems), "problem"))
	}
	d, err := j.explain(r)
	if err != nil {
		return nil, err
	}
	repairs := d.Problems[problem-1].Repairs
	if chosen := r.Problems[problem-1]; len(repairs) == 0 && chosen.Culprit != 0 {
		// Among hundreds of redundancies the report proves repairs for the first ones only.
		if repairs, err = r.RepairsOf(j.ctx, chosen, chosen.Culprit); err != nil {
			return nil, err
		}
	}
	if repair > len(repairs) {
		return nil, j.fault("--repair %s: problem %d has %s", choice, problem, words.Counted(len(repairs), "repair"))
	}
	return j.check(repairs[repair-1].Result)
}

// solveByGram finds the figure again, from the positions that the default method started from.
func (j *job) solveByGram(r *engine.Report) (*engine.Report, error) {
	j.progress.show("Solving by Gram matrices")
	figure, err := engine.SolveGram(j.ctx, r.Input)
	switch unmet := errors.Is(err, engine.ErrGramNotMet); {
	case unmet && r.Status != engine.Solved:
		return r, nil
	case unmet:
		return nil, unsolvedError{j.fault("%w; the default method, newton, finds one", err).Error()}
	case err != nil:
		return nil, j.fault("%w", err)
	}
	return j.check(figure)
}

func completeCommand() *cobra.Command {
	return onFile(&cobra.Command{
		Use:     "complete FILE -o OUT",
		Short:   "Add constraints at the present values until no DOF is left",
		Example: "  strut convert part.dxf --infer -o part.strut\n  strut complete part.strut -o part.strut",
	}, sketchOutput, func(j *job) error {
		r, err := j.solved(j.Sketch)
		if err != nil {
			return err
		}
		j.progress.show("Constraining")
		completed, err := r.Complete(j.ctx)
		if r, err = j.adopt(r, "complete", completed, err); err != nil {
			return err
		}
		if err := j.report(r, additions{Changes: changes(j.Sketch, r.Figure)}); err != nil {
			return err
		}
		return j.write(measured(r.Figure), export.Options{})
	})
}
