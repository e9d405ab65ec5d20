package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/files"
	"strut/ui/internal/export"
)

type convertJSON struct {
	Format   files.Format   `json:"format"`
	Unit     sketch.Unit    `json:"unit"`
	Counts   map[string]int `json:"counts"`
	Inferred map[string]int `json:"inferred"`
	importJSON
}

type convertFlags struct {
	infer, asDrawn, dimensions, diagnosis bool
	tolerance, angleTolerance             string
}

// lookFlags adds the flags that say what a picture shows.
func lookFlags(c *cobra.Command, dimensions, diagnosis *bool) {
	c.Flags().BoolVar(dimensions, "dimensions", false, "draw the dimensions")
	c.Flags().BoolVar(diagnosis, "diagnosis", false, "colour what moves, what is redundant and what conflicts")
}

func convertCommand() *cobra.Command {
	var f convertFlags
	c := onFile(&cobra.Command{
		Use:   "convert FILE -o OUT [--infer]",
		Short: "Write a sketch as .strut, .dxf, .svg, .pdf or .png",
		Long: `Convert takes the format from the name of OUT. A .strut file gets the sketch as it
was read. A drawing shows the solved figure, at true scale; if there is none it is
written only with --diagnosis or --as-drawn.`,
		Example: `  strut convert plan.dxf --infer -o plan.strut
  strut convert bracket.strut -o cut.dxf
  strut convert bracket.strut --dimensions --diagnosis -o bracket.pdf`,
	}, outputRule{help: "write `OUT`: .strut, .dxf, .svg, .pdf or .png", extensions: export.Extensions()}, f.run)
	flags := c.Flags()
	flags.BoolVar(&f.infer, "infer", false, "join ends and add the relations that the geometry shows")
	flags.StringVar(&f.tolerance, "tolerance", "", "infer within this `LENGTH` (default: a ten-thousandth of the drawing's size)")
	flags.StringVar(&f.angleTolerance, "angle-tolerance", "", "infer within this `ANGLE` (default 0.02°)")
	lookFlags(c, &f.dimensions, &f.diagnosis)
	flags.BoolVar(&f.asDrawn, "as-drawn", false, "draw the stored positions, without solving")
	c.MarkFlagsMutuallyExclusive("as-drawn", "infer")
	c.MarkFlagsMutuallyExclusive("as-drawn", "diagnosis")
	return c
}

func (f *convertFlags) run(j *job) error {
	s, look := j.Sketch, export.Options{Dimensions: f.dimensions}
	result := convertJSON{j.Format, s.Unit(), map[string]int{}, map[string]int{}, j.imported()}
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
	// A DXF drawing has no constraints to solve, however large it is.
	if files.Ext(j.output) != ".strut" && !f.asDrawn && (f.diagnosis || j.Format != files.DXF) {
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
	if j.asJSON {
		for shape := sketch.Point; shape <= sketch.Variable; shape++ {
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
	if j.Format != files.DXF {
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
