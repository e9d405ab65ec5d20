package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/files"
	"strut/ui/internal/cutting"
	"strut/ui/internal/export"
	"strut/ui/internal/scene/compose"
)

type convertJSON struct {
	Format   files.Format   `json:"format"`
	Unit     sketch.Unit    `json:"unit"`
	Counts   map[string]int `json:"counts"`
	Inferred map[string]int `json:"inferred"`
	Cut      *cutJSON       `json:"cut,omitempty"`
	importJSON
}

type cutJSON struct {
	Closed   int      `json:"closed"`
	Open     int      `json:"open"`
	Warnings []string `json:"warnings"`
}

type convertFlags struct {
	infer, asDrawn, dimensions, diagnosis, cut    bool
	tolerance, angleTolerance, kerf, paper, scale string
}

// lookFlags adds the flags that say what a picture shows.
func lookFlags(c *cobra.Command, dimensions, diagnosis *bool) {
	c.Flags().BoolVar(dimensions, "dimensions", false, "draw the dimensions")
	c.Flags().BoolVar(diagnosis, "diagnosis", false, "colour what moves, what is redundant and what conflicts")
}

func convertCommand() *cobra.Command {
	var f convertFlags
	c := onFile(&cobra.Command{
		Use:   "convert FILE -o OUT [--infer] [--cut | --paper PAPER]",
		Short: "Write a sketch as .strut, .dxf, .svg, .pdf or .png",
		Long: `Convert takes the format from the name of OUT. A .strut file gets the sketch as it
was read. A drawing shows the solved figure, at true scale; if there is none it is
written only with --diagnosis or --as-drawn.

--cut writes what a cutter follows: joined contours in hairlines, holes first.
--paper writes a dimensioned drawing on a standard sheet, with a title block.`,
		Example: `  strut convert plan.dxf --infer -o plan.strut
  strut convert bracket.strut --cut --kerf 0.15 -o cut.dxf
  strut convert part.FCStd --sketch Flange --paper a4 -o flange.pdf`,
	}, outputRule{help: "write `OUT`: .strut, .dxf, .svg, .pdf or .png", extensions: export.Extensions()}, f.run)
	flags := c.Flags()
	flags.BoolVar(&f.infer, "infer", false, "join ends and add the relations that the geometry shows")
	flags.StringVar(&f.tolerance, "tolerance", "", "infer within this `LENGTH` (default: a ten-thousandth of the drawing's size)")
	flags.StringVar(&f.angleTolerance, "angle-tolerance", "", "infer within this `ANGLE` (default 0.02°)")
	lookFlags(c, &f.dimensions, &f.diagnosis)
	flags.BoolVar(&f.asDrawn, "as-drawn", false, "draw the stored positions, without solving")
	flags.BoolVar(&f.cut, "cut", false, "write joined contours for a cutter, and nothing else")
	flags.StringVar(&f.kerf, "kerf", "", "with --cut, keep the part's size for a cut of this `WIDTH`")
	flags.StringVar(&f.paper, "paper", "", "draw on a sheet of `PAPER`: a4, a3 or letter")
	flags.StringVar(&f.scale, "scale", "", "with --paper, draw at this `SCALE`, such as 1:2 (default: the largest standard one that fits)")
	c.PreRunE = f.check
	for _, other := range []string{"paper", "dimensions", "diagnosis"} {
		c.MarkFlagsMutuallyExclusive("cut", other)
	}
	c.MarkFlagsMutuallyExclusive("as-drawn", "infer")
	c.MarkFlagsMutuallyExclusive("as-drawn", "diagnosis")
	return c
}

func (f *convertFlags) check(c *cobra.Command, _ []string) error {
	f.paper = strings.ToLower(f.paper)
	switch out := c.Flag("output").Value.String(); {
	case f.kerf != "" && !f.cut:
		return usageError(c, "--kerf needs --cut")
	case f.scale != "" && f.paper == "":
		return usageError(c, "--scale needs --paper")
	case f.cut && !slices.Contains(export.CutExtensions(), files.Ext(out)):
		return usageError(c, "%s: with --cut the name must end in %s", out, strings.Join(export.CutExtensions(), " or "))
	case c.Flags().Changed("paper") && !slices.Contains(compose.Papers(), compose.Paper(f.paper)):
		return usageError(c, "unknown --paper %q; use a4, a3 or letter", f.paper)
	case f.paper != "" && files.Ext(out) == ".strut":
		return usageError(c, "%s: --paper is for a drawing: .pdf, .svg, .dxf or .png", out)
	}
	f.dimensions = f.dimensions || f.paper != "" && !c.Flags().Changed("dimensions")
	return nil
}

// planCut joins the contours, and reports on them.
func (f *convertFlags) planCut(j *job, s *sketch.Sketch) (plan *cutting.Job, _ *cutJSON, err error) {
	kerf := 0.0
	if f.kerf != "" {
		if kerf, err = evaluate(s, f.kerf, expr.Length); err != nil {
			return nil, nil, fmt.Errorf("--kerf %s: %w", f.kerf, err)
		}
	}
	j.progress.show("Joining contours")
	if plan, err = cutting.Plan(s, kerf); err != nil {
		return nil, nil, j.fault("%w", err)
	}
	j.say("%s", plan.Summary())
	j.warnings = plan.Warnings()
	return plan, &cutJSON{len(plan.Contours) - plan.Open(), plan.Open(), append([]string{}, j.warnings...)}, nil
}

func (f *convertFlags) run(j *job) (err error) {
	s, look := j.Sketch, export.Options{Dimensions: f.dimensions, Page: export.Titled(compose.Page{Paper: compose.Paper(f.paper)}, j.path)}
	if f.scale != "" {
		if look.Page.Scale, err = compose.ParseScale(f.scale); err != nil {
			return fmt.Errorf("--scale %s: %w", f.scale, err)
		}
	}
	result := convertJSON{j.Format, s.Unit(), map[string]int{}, map[string]int{}, nil, j.imported()}
	if f.infer || f.tolerance != "" || f.angleTolerance != "" {
		inference, err := f.inferred(j)
		if err != nil {
			return err
		}
		j.say("%s", inference.Summary())
		s = inference.Sketch
		for kind, count := range inference.Added {
			result.Inferred[kind.String()] = count
		}
	}
	// A DXF or SVG drawing has no constraints to solve, however large it is.
	if files.Ext(j.output) != ".strut" && !f.asDrawn && (f.diagnosis || !j.Format.IsDrawing()) {
		r, err := j.check(s)
		if err != nil {
			return err
		}
		if s = r.Figure; f.diagnosis {
			look.Diagnosis = r
		} else if r.Status != engine.Solved {
			return fmt.Errorf("%w; --diagnosis or --as-drawn draws it anyway", j.report(r, additions{}))
		}
	}
	if f.cut {
		if look.Cut, result.Cut, err = f.planCut(j, s); err != nil {
			return err
		}
	}
	if j.asJSON {
		for _, shape := range sketch.Shapes() {
			result.Counts[shape.String()+"s"] = s.Count(shape)
		}
		result.Counts["constraints"] = s.ConstraintCount()
		if err := j.printJSON(result); err != nil {
			return err
		}
	}
	return j.write(s, look)
}

func (f *convertFlags) inferred(j *job) (*engine.Inference, error) {
	var within engine.Tolerance
	var err error
	if f.tolerance != "" {
		if within.Length, err = evaluate(j.Sketch, f.tolerance, expr.Length); err != nil {
			return nil, fmt.Errorf("--tolerance %s: %w", f.tolerance, err)
		}
	}
	if f.angleTolerance != "" {
		if within.Angle, err = evaluate(j.Sketch, f.angleTolerance, expr.Angle); err != nil {
			return nil, fmt.Errorf("--angle-tolerance %s: %w", f.angleTolerance, err)
		}
	}
	s := j.Sketch
	if !j.Format.IsDrawing() {
		r, err := j.solved(s)
		if err != nil {
			return nil, err
		}
		s = r.Figure
	}
	j.progress.show("Inferring relations")
	inference, err := engine.Infer(j.ctx, s, within)
	if err != nil {
		return nil, j.fault("%w", err)
	}
	return inference, nil
}
