// Package window joins the editor, the canvas and the panel in Fyne's window, with its menus and files.
package window

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	_ "strut/ui/internal/locale" // must initialise before Fyne
)

const withoutDisplay = "The commands work without one: try \"strut check FILE\", or \"strut --help\" for them all"

// Run opens the window, on a file unless the path is empty, and returns when it has closed.
func Run(metadata fyne.AppMetadata, path string) error {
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
