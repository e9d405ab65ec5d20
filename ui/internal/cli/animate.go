package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/chart"
	"strut/ui/internal/render"
	"strut/ui/internal/words"
)

const maxFrames = 100_000

type animationJSON struct {
	Description string                    `json:"description"`
	Frames      int                       `json:"frames"`
	Traces      map[sketch.ID][][]float64 `json:"traces"`
}

type animateFlags struct {
	motion, frames        int
	sweep                 string
	hold, trace           []string
	dimensions, diagnosis bool
	motionGiven           bool
}

func animateCommand() *cobra.Command {
	var f animateFlags
	c := onFile(&cobra.Command{
		Use:   "animate FILE [--motion N] [--frames N] -o OUT",
		Short: "Play a motion, or sweep a dimension, into a .gif, .csv or .jsonl file",
		Long:  "Animate writes one whole cycle. 'strut check' lists the motions with their numbers.",
		Example: `  strut animate four-bar.strut --trace C -o four-bar.gif
  strut animate frame.strut --motion 7 --hold A,B --frames 200 -o poses.jsonl
  strut animate slider-crank.strut --trace B -o piston.csv
  strut animate plate.strut --sweep width=40:80 --dimensions -o width.gif`,
	}, outputRule{help: "write `OUT`: a .gif, a .csv of values and derivatives, or a .jsonl with a whole sketch a line", extensions: []string{".csv", ".gif", ".jsonl"}}, f.run)
	flags := c.Flags()
	flags.IntVar(&f.motion, "motion", 1, "play motion `N`, from 1")
	flags.IntVar(&f.frames, "frames", 60, "write `N` frames")
	flags.StringVar(&f.sweep, "sweep", "", "sweep a dimension instead, as `ID=FROM:TO`")
	flags.StringArrayVar(&f.hold, "hold", nil, "keep the two points `A,B` still, to show what moves relative to them")
	flags.StringArrayVar(&f.trace, "trace", nil, "trace the point `ID`, besides those that the file traces; repeatable")
	lookFlags(c, &f.dimensions, &f.diagnosis)
	c.MarkFlagsMutuallyExclusive("motion", "sweep")
	c.PreRun = func(*cobra.Command, []string) { f.motionGiven = flags.Changed("motion") }
	return c
}

func (f *animateFlags) run(j *job) error {
	if f.frames < 1 || f.frames > maxFrames {
		return fmt.Errorf("--frames must be from 1 to %d, not %d", maxFrames, f.frames)
	}
	traced, err := lookUp(j.Sketch, f.trace, pointNamed)
	if err != nil {
		return j.fault("--trace: %w", err)
	}
	held, err := lookUp(j.Sketch, f.hold, pointNamed)
	if err != nil {
		return j.fault("--hold: %w", err)
	} else if held != nil && (len(held) != 2 || held[0] == held[1]) {
		return j.fault("--hold takes two different points, as A,B")
	} else if held != nil && files.Ext(j.output) == ".csv" {
		return errors.New("--hold does not apply to a .csv, whose derivatives are against the sketch's own axes")
	}
	for _, point := range j.Sketch.Traced() {
		if !slices.Contains(traced, point) {
			traced = append(traced, point)
		}
	}
	r, err := j.solved(j.Sketch)
	if err != nil {
		return err
	}
	player, driver, description, err := f.player(j, r)
	if err != nil {
		return j.fault("%w", err)
	}
	var poses []*sketch.Sketch
	var stations []engine.Station
	err = player.Cycle(j.ctx, f.frames, func(pose *sketch.Sketch) error {
		if held != nil {
			pose = engine.Hold(pose, r.Figure, held[0], held[1])
		}
		poses, stations = append(poses, pose), append(stations, engine.Station{Pose: pose, Value: player.Value()})
		j.progress.count("Frame", len(poses), f.frames)
		return nil
	})
	if err != nil {
		return j.fault("%w", err)
	}
	var plot *engine.Plot
	if files.Ext(j.output) == ".csv" {
		if plot, err = j.plot(player, stations, driver, traced); err != nil {
			return err
		}
	}
	if j.say("%s: %s.", words.Counted(len(poses), "frame"), description); player.CutShort() {
		j.say("The motion is too long to follow to its end, so the frames show only a part.")
	}
	if j.asJSON {
		if err := j.report(r, additions{Animation: &animationJSON{description, len(poses), traces(poses, traced)}}); err != nil {
			return err
		}
	}
	if plot != nil {
		return j.wrote(files.WriteAtomic(j.output, func(w io.Writer) error { return chart.CSV(w, plot, driver) }))
	} else if files.Ext(j.output) == ".jsonl" {
		return j.writeLines(poses)
	}
	return f.writeGIF(j, r, poses, traced)
}

// player starts what the flags ask for. With neither flag, that is the sketch's own sweep, or else its first motion.
func (f *animateFlags) player(j *job, r *engine.Report) (player *engine.Player, driver engine.Parameter, description string, err error) {
	saved, sweeps := r.Figure.Swept()
	dimension, over := saved.Dimension, engine.Range{Min: min(saved.From, saved.To), Max: max(saved.From, saved.To)}
	if f.sweep != "" {
		if dimension, over, err = parseSweep(r.Figure, f.sweep); err != nil {
			return nil, driver, "", fmt.Errorf("--sweep %s: %w", f.sweep, err)
		}
	}
	if f.sweep != "" || sweeps && !f.motionGiven {
		c, unit := r.Figure.Constraint(dimension), r.Figure.Unit()
		driver = engine.Parameter{Name: string(c.ID), Quantity: c.Kind.Quantity()}
		player, err = r.Sweep(dimension, over)
		return player, driver, fmt.Sprintf("%s goes from %s to %s", c.ID, unit.Format(over.Min, driver.Quantity), unit.Format(over.Max, driver.Quantity)), err
	}
	d, err := r.Explain(j.ctx)
	switch {
	case err != nil:
		return nil, driver, "", err
	case len(d.Motions) == 0:
		return nil, driver, "", errors.New("it is fully constrained, so there is no motion to play; --sweep varies a dimension")
	case f.motion < 1 || f.motion > len(d.Motions):
		return nil, driver, "", fmt.Errorf("there is no motion %d: the sketch has %s, numbered from 1", f.motion, words.Counted(len(d.Motions), "motion"))
	}
	m := d.Motions[f.motion-1]
	player, err = r.Play(m)
	return player, m.Parameter, m.Description, err
}

// plot finds the columns of a .csv, and warns of those that stay empty.
func (j *job) plot(player *engine.Player, stations []engine.Station, driver engine.Parameter, traced []sketch.Ref) (*engine.Plot, error) {
	j.progress.show("Differentiating")
	figure := stations[0].Pose
	plot, err := player.Plot(j.ctx, stations, false, chart.Channels(figure, traced))
	if err != nil {
		return nil, j.refusal(err)
	}
	var open []string
	for _, series := range plot.Series {
		if series.Undetermined {
			open = append(open, chart.Column(figure, series.Channel, driver))
		}
	}
	if len(plot.Series) == 0 {
		j.warnings = append(j.warnings, "with no reference dimension, traced point or load, the table has only the driver; --trace adds a point")
	}
	if open == nil {
		return plot, nil
	}
	sentence := fmt.Sprintf("%s does not determine %s, since the sketch can move in other ways too", driver.Name, strings.Join(open[:min(len(open), listLimit)], ", "))
	if len(open) == len(plot.Series) {
		return nil, j.refusal(&engine.UndeterminedError{Sentence: sentence})
	}
	j.warnings = append(j.warnings, sentence+"; those columns are empty")
	return plot, nil
}

func parseSweep(s *sketch.Sketch, text string) (sketch.Key, engine.Range, error) {
	name, limits, _ := strings.Cut(text, "=")
	first, second, found := strings.Cut(strings.Replace(limits, "..", ":", 1), ":")
	if !found {
		return 0, engine.Range{}, errors.New("write it as ID=FROM:TO")
	}
	k, err := dimensionNamed(s, name)
	if err != nil {
		return 0, engine.Range{}, err
	}
	from, err := evaluate(s, first, s.Constraint(k).Kind.Quantity())
	if err != nil {
		return 0, engine.Range{}, err
	}
	to, err := evaluate(s, second, s.Constraint(k).Kind.Quantity())
	if err == nil && from == to {
		err = errors.New("the two values must differ")
	}
	return k, engine.Range{Min: min(from, to), Max: max(from, to)}, err
}

func traces(poses []*sketch.Sketch, points []sketch.Ref) map[sketch.ID][][]float64 {
	paths := map[sketch.ID][][]float64{}
	for _, p := range points {
		paths[poses[0].Entity(p).ID] = each(poses, func(pose *sketch.Sketch) []float64 { return coordinates(pose, p) })
	}
	return paths
}

func (f *animateFlags) writeGIF(j *job, r *engine.Report, poses []*sketch.Sketch, traced []sketch.Ref) error {
	a := render.Animation{Poses: poses, Trace: traced, Progress: func(done, total int) { j.progress.count("Drawing frame", done, total) }}
	if a.Dimensions = f.dimensions; f.diagnosis {
		a.Report = r
	}
	return j.wrote(files.WriteAtomic(j.output, func(w io.Writer) error { return render.GIF(j.ctx, w, a) }))
}
