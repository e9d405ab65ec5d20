package dialogs

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// systemCommand returns the desktop's own chooser, or nil if it has none that Strut knows.
func (c *chooser) systemCommand() *exec.Cmd {
	var patterns []string
	for _, extension := range c.extensions {
		var pattern strings.Builder // in any case: part.FCStd
		for _, letter := range extension[1:] {
			fmt.Fprintf(&pattern, "[%c%c]", letter, unicode.ToUpper(letter))
		}
		patterns = append(patterns, "*."+pattern.String())
	}
	start, filter := c.folder+string(filepath.Separator)+c.name, strings.Join(patterns, " ")
	zenity, kdialog := []string{"--file-selection", "--title", c.title, "--filename", start, "--file-filter", "Sketches and drawings | " + filter}, "--getopenfilename"
	if c.saveAs != "" {
		zenity, kdialog = append(zenity, "--save"), "--getsavefilename"
	}
	commands := []*exec.Cmd{exec.Command("zenity", zenity...), exec.Command("kdialog", "--title", c.title, kdialog, start, filter)}
	desktop := os.Getenv("XDG_CURRENT_DESKTOP")
	if strings.Contains(desktop, "KDE") {
		slices.Reverse(commands)
	}
	if i := slices.IndexFunc(commands, func(command *exec.Cmd) bool { return command.Err == nil }); i >= 0 && desktop != "" {
		return commands[i]
	}
	return nil
}

// chooseBySystem reports whether the desktop's chooser has been started. If that fails, Strut's own takes over.
func (s *Stack) chooseBySystem(c *chooser) bool {
	const cancelled = 1 // the exit status of both
	command := c.systemCommand()
	var answer bytes.Buffer
	if command == nil {
		return false
	} else if command.Stdout = &answer; command.Start() != nil {
		return false
	}
	waiting := &Dialog{Title: c.title, Text: "Choose the file in the window that has opened.", Choices: []Choice{{Label: "Cancel", Do: func() { _ = command.Process.Kill() }}}}
	s.Show(waiting)
	go func() {
		_ = command.Wait() // the exit status says it all
		s.post(func() {
			if !slices.Contains(s.open, waiting) {
				return
			}
			switch waiting.Close(); command.ProcessState.ExitCode() {
			case 0:
				s.confirm(c, typedPath(c.folder, strings.TrimSuffix(answer.String(), "\n"), c.saveAs))
			case cancelled:
			default:
				s.chooseHere(c)
			}
		})
	}()
	return true
}
