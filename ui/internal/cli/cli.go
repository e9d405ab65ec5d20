// Package cli is Strut's command line. It needs no display, and does not import the window.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	statusSolved      = 0
	statusUnsolved    = 1
	statusBadInput    = 2
	statusInterrupted = 130
)

// Options connects the commands to the rest of the program.
type Options struct {
	Version string
	// OpenWindow runs the window until it closes. The path is empty if none was given.
	OpenWindow func(path string) error
}

// unsolvedError ends a command with status 1. Its text is empty if the report has said it all.
type unsolvedError struct{ text string }

func (e unsolvedError) Error() string { return e.text }

// Run carries out a command line, given without the program's name, and returns the exit status.
func Run(args []string, stdout, stderr io.Writer, options Options) int {
	return run(context.Background(), args, stdout, stderr, options)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer, options Options) int {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the window
	root := rootCommand(options)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	status := statusBadInput
	if _, unsolved := errors.AsType[unsolvedError](err); unsolved {
		status = statusUnsolved
	} else if errors.Is(err, context.Canceled) {
		status, err = statusInterrupted, errors.New("cancelled; nothing was written")
	} else if err == nil {
		return statusSolved
	}
	if err.Error() != "" {
		fmt.Fprintln(stderr, "strut:", printable(err.Error()))
	}
	return status
}

func rootCommand(options Options) *cobra.Command {
	root := &cobra.Command{
		Use:   "strut [FILE]",
		Short: "Draw, dimension, diagnose and animate sketches",
		Long: `Strut is a sketcher that says which constraints are redundant or conflict, offers
repairs, and shows what can still move.

With no command it opens the window, on FILE if one is given; a FILE that does not
exist yet is a new sketch. The commands need no display. They read .strut, .dxf,
.svg, .FCStd and .slvs files, and #!VERTICES listings.

Exit status: 0 solved, 1 conflict, unsolvable or not determined, 2 bad input or usage.
On 1 or 2 no output file is touched.`,
		Version:                    options.Version,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		Args: func(root *cobra.Command, args []string) error {
			if len(args) <= 1 {
				return nil
			}
			if like := root.SuggestionsFor(args[0]); len(like) > 0 {
				return usageError(root, "unknown command %q; did you mean %s?", args[0], strings.Join(like, " or "))
			}
			return usageError(root, "%q is not a command, and the window opens one file at a time", args[0])
		},
		RunE: func(_ *cobra.Command, args []string) error { return options.OpenWindow(strings.Join(args, "")) },
	}
	root.SetVersionTemplate("strut {{.Version}}\n")
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error { return usageError(c, "%v", err) })
	root.AddCommand(checkCommand(), solveCommand(), dragCommand(), animateCommand(), forcesCommand(), toleranceCommand(), completeCommand(), planCommand(), solutionsCommand(), convertCommand())
	return root
}

func usageError(c *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s\nRun '%s --help' for usage", fmt.Sprintf(format, args...), c.CommandPath())
}
