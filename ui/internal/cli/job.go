package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/export"
)

// job is one run of a command on one file. What it prints is held back until the progress line is gone.
type job struct {
	*files.Opened
	ctx          context.Context
	path, output string
	options      files.Options
	warnings     []string // printed with the remarks
	asJSON       bool
	progress     *progress
	started      time.Time
	elapsed      time.Duration // from the parsed sketch to the last verdict
	printed      bytes.Buffer
}

// outputRule is what a command asks of -o.
type outputRule struct {
	help       string // empty if the command has no -o
	optional   bool
	extensions []string // nil for any name
}

var sketchOutput = outputRule{help: "write the sketch to `OUT` (.strut, or a drawing: .dxf, .svg, .pdf, .png)"}

// onFile completes a command that reads one sketch.
func onFile(c *cobra.Command, rule outputRule, work func(*job) error) *cobra.Command {
	j := new(job)
	c.Flags().SortFlags = false
	c.Flags().BoolVar(&j.asJSON, "json", false, "print the result as JSON")
	c.Flags().StringVar(&j.options.Sketch, "sketch", "", "of a FreeCAD or SolveSpace file, take the sketch with this `NAME` or label")
	c.Flags().StringVar((*string)(&j.options.Unit), "unit", "", "take the numbers of a DXF or SVG in this `UNIT`: "+strings.Trim(fmt.Sprint(files.DrawingUnits()), "[]"))
	if rule.help != "" {
		c.Flags().StringVarP(&j.output, "output", "o", "", rule.help)
	}
	c.Args = func(c *cobra.Command, args []string) error {
		switch {
		case len(args) != 1:
			return usageError(c, "%s takes one FILE, and was given %d", c.Name(), len(args))
		case j.output == "" && rule.help != "" && (!rule.optional || c.Flags().Changed("output")):
			return usageError(c, "%s needs a file to write: -o OUT", c.Name())
		case rule.extensions != nil && j.output != "" && !slices.Contains(rule.extensions, files.Ext(j.output)):
			return usageError(c, "%s: the name must end in %s", j.output, strings.Join(rule.extensions, " or "))
		}
		return nil
	}
	c.RunE = func(c *cobra.Command, args []string) error {
		j.path, j.progress = args[0], startProgress(c.ErrOrStderr())
		err := j.run(c.Context(), work)
		if j.progress.stop(); j.Opened != nil {
			for _, remark := range slices.Concat(j.Remarks(), j.warnings) {
				fmt.Fprintln(c.ErrOrStderr(), printable(j.path+": "+remark))
			}
		}
		if _, failed := j.printed.WriteTo(c.OutOrStdout()); err == nil {
			return failed
		}
		return err
	}
	return c
}

func (j *job) run(ctx context.Context, work func(*job) error) (err error) {
	deferFirstCollection()
	j.progress.show("Reading")
	if j.Opened, err = files.OpenWith(j.path, j.options); err != nil {
		return err
	} else if err := j.NothingLeft(); err != nil {
		return j.fault("%w", err)
	}
	if sameFile(j.path, j.output) && (j.Format != files.Strut || files.Ext(j.output) != files.Ext(j.path)) {
		return fmt.Errorf("%s: this would overwrite the file that was read, and lose what the new one cannot hold; choose another name", j.output)
	}
	var release context.CancelFunc
	j.ctx, release = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer release()
	context.AfterFunc(j.ctx, release) // a second Ctrl+C ends the process at once
	j.started = time.Now()
	return work(j)
}

// deferFirstCollection lets the heap reach 32 MB before the collector first runs,
// and then leaves it its usual pace. Collecting a young heap doubles a small job's time.
var deferFirstCollection = sync.OnceFunc(func() {
	usual := debug.SetGCPercent(800)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
})

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// fault names the file in an error about its sketch.
func (j *job) fault(format string, args ...any) error {
	return &files.Error{File: j.path, Cause: fmt.Errorf(format, args...)}
}

func (j *job) check(s *sketch.Sketch) (*engine.Report, error) {
	j.progress.show("Solving")
	r, err := engine.Check(j.ctx, s)
	if j.elapsed = time.Since(j.started); err != nil {
		return nil, j.fault("%w", err)
	}
	return r, nil
}

func (j *job) explain(r *engine.Report) (*engine.Details, error) {
	j.progress.show("Explaining")
	d, err := r.Explain(j.ctx)
	if err != nil {
		return nil, j.fault("%w", err)
	}
	return d, nil
}

// solved checks a sketch that must have a figure. If it has none, the report is printed and the command ends.
func (j *job) solved(s *sketch.Sketch) (*engine.Report, error) {
	r, err := j.check(s)
	if err == nil && r.Status != engine.Solved {
		return nil, j.report(r, additions{})
	}
	return r, err
}

// report prints the diagnosis, and returns the error that gives its exit status.
func (j *job) report(r *engine.Report, more additions) error {
	d, err := j.explain(r)
	if err != nil {
		return err
	}
	if !j.asJSON {
		j.describe(d, more.Changes)
	} else if err := j.printJSON(j.newReport(d, more)); err != nil {
		return err
	}
	if r.Status != engine.Solved && j.output != "" {
		return unsolvedError{fmt.Sprintf("%s was not written, because the sketch has no figure (%s)", j.output, r.Status)}
	} else if r.Status != engine.Solved {
		return unsolvedError{}
	}
	return nil
}

// say prints a line of the readable result.
func (j *job) say(format string, args ...any) {
	if !j.asJSON {
		j.printed.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
	}
}

// printable keeps a file's names from sending commands to the terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

func (j *job) printJSON(result any) error {
	encoder := json.NewEncoder(&j.printed)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// write saves the figure as the name of the output asks; a name of no known format gets a .strut file.
// It is a command's last step, so that no file is touched if another step fails.
func (j *job) write(figure *sketch.Sketch, o export.Options) error {
	j.progress.show("Writing")
	if export.CheckName(j.output) == nil {
		return j.wrote(export.File(j.ctx, j.output, figure, o))
	}
	if err := j.ctx.Err(); err != nil {
		return j.wrote(err)
	}
	_, err := files.Save(j.output, figure)
	return j.wrote(err)
}

// writeLines saves sketches one a line.
func (j *job) writeLines(figures []*sketch.Sketch) error {
	return j.wrote(files.WriteAtomic(j.output, func(w io.Writer) error {
		for i, figure := range figures {
			j.progress.count("Writing", i+1, len(figures))
			if _, err := w.Write(files.EncodeLine(measured(figure))); err != nil {
				return err
			}
			if err := j.ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	}))
}

// wrote ends the result with the file's name, or withdraws it if the file was not written.
func (j *job) wrote(err error) error {
	if err != nil {
		j.printed.Reset()
		return err
	}
	j.say("Wrote %s.", j.output)
	return nil
}
