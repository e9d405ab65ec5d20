// Package ui is the program's face: its window, and its commands for a terminal.
package ui

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/BurntSushi/toml"

	"strut/assets"
	"strut/ui/internal/cli"
	_ "strut/ui/internal/locale" // must initialise before Fyne
)

const withoutDisplay = "The commands work without one: try \"strut check FILE\", or \"strut --help\" for them all"

// Main runs the command line and returns the exit status. manifest is the text of FyneApp.toml.
func Main(manifest string, args []string) int {
	metadata, err := readManifest(manifest)
	if err != nil {
		fmt.Fprintln(os.Stderr, "strut:", err)
		return 2
	}
	return cli.Run(args, os.Stdout, os.Stderr, cli.Options{
		Version:    metadata.Version,
		OpenWindow: func(path string) error { return runWindow(metadata, path) },
	})
}

func readManifest(text string) (fyne.AppMetadata, error) {
	var manifest struct {
		Details struct {
			ID, Name, Version string
			Build             int
		}
		Migrations map[string]bool
	}
	if _, err := toml.Decode(text, &manifest); err != nil {
		return fyne.AppMetadata{}, fmt.Errorf("FyneApp.toml: %w", err)
	}
	d := manifest.Details
	return fyne.AppMetadata{
		ID: d.ID, Name: d.Name, Version: d.Version, Build: d.Build, Migrations: manifest.Migrations,
		Icon: fyne.NewStaticResource("icon.png", assets.AppIconPNG()),
	}, nil
}

// runWindow returns when the window has closed.
func runWindow(metadata fyne.AppMetadata, path string) error {
	if usesX11() && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is not set). " + withoutDisplay)
	}
	app.SetMetadata(metadata)
	a := app.NewWithID(metadata.ID)
	frame, err := newFrame(a)
	if err != nil {
		return err
	}
	w := newWindow(a, frame, fyne.Do)
	// Also after SIGTERM, which skips the question about unsaved work: that work stays in the autosave.
	defer w.shutDown()
	a.Lifecycle().SetOnStarted(func() { w.begin(path) })
	frame.ShowAndRun()
	return nil
}

func usesX11() bool { return runtime.GOOS != "windows" && runtime.GOOS != "darwin" }

// newFrame turns the toolkit's panic over a display that does not answer into an error.
func newFrame(a fyne.App) (frame fyne.Window, err error) {
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("cannot reach the display %q. %s", os.Getenv("DISPLAY"), withoutDisplay)
		}
	}()
	return a.NewWindow("Strut"), nil
}
