package window

import (
	"bytes"
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

// drawChain clicks out lines through the corners, and returns the names of the points there.
func (p *program) drawChain(corners ...spot) []sketch.ID {
	p.t.Helper()
	p.xdotool("key", "l")
	for _, corner := range corners {
		p.click(corner)
	}
	p.xdotool("key", "Escape", "key", "Escape", "key", "s")
	names := make([]sketch.ID, len(corners))
	p.settle("the lines", func(s screenState) bool {
		for i, corner := range corners {
			for id, at := range s.Points {
				if near(at, corner) {
					names[i] = id
				}
			}
		}
		return !slices.Contains(names, "")
	})
	return names
}

func near(a, b spot) bool { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) < 3 }

// dimension gives the line between two points a length, with its label some way to the left of it, seen from the first.
func (p *program) dimension(from, to sketch.ID, away float64, value string) {
	p.t.Helper()
	before, a, b := p.state.Constraints, p.state.Points[from], p.state.Points[to]
	scale := away / math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y))
	p.xdotool("key", "d")
	p.click(between(a, between(a, b)))
	p.click(between(a, b).plus(int(scale*float64(b.Y-a.Y)), int(scale*float64(a.X-b.X))))
	p.await("the value field", func(s screenState) bool { return s.Typing })
	p.xdotool("type", value)
	p.xdotool("key", "Return")
	p.settle("the dimension", func(s screenState) bool { return !s.Typing && s.Constraints == before+1 })
}

func TestRealWindowDrawsRepairsDragsAndSaves(t *testing.T) {
	d := newDesktop(t)
	path := filepath.Join(d.home, "new part.strut")
	p := d.open(path)

	a := p.onCanvas(-220, 110)
	corners := p.drawChain(a, p.onCanvas(-60, -150), p.onCanvas(70, 70), a)
	p.dimension(corners[0], corners[1], 40, "60")
	p.dimension(corners[1], corners[2], 40, "50")
	p.dimension(corners[2], corners[0], 40, "5,5 cm")

	p.dimension(corners[0], corners[1], 90, "66")
	p.settle("the conflict", func(s screenState) bool { return strings.HasPrefix(s.Verdict, "1 conflict") })
	p.press("problem 0: Remove")
	p.settle("the repair", func(s screenState) bool { return s.Verdict == "3 motions left" && s.Constraints == 3 })

	// A loose arm, whose end is dragged.
	p.xdotool("key", "Escape", "key", "Escape")
	tip := p.drawChain(p.state.Points[corners[2]], p.onCanvas(250, -40))[1]
	goal := p.onCanvas(200, 220)
	p.moveTo(p.state.Points[tip])
	p.xdotool("mousedown", "1")
	p.moveTo(between(p.state.Points[tip], goal))
	p.moveTo(goal)
	p.xdotool("mouseup", "1")
	p.settle("the drag", func(s screenState) bool { return near(s.Points[tip], goal) })

	p.xdotool("key", "ctrl+s")
	p.settle("the save", func(s screenState) bool { return s.Title == "new part.strut - Strut" })
	checkSaved(t, path, corners, tip)

	p.xdotool("key", "ctrl+q")
	d.until("the window to close", p.hasEnded)
}

func checkSaved(t *testing.T, path string, corners []sketch.ID, tip sketch.ID) {
	opened, err := files.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	s := opened.Sketch
	report, err := engine.Check(context.Background(), s)
	if err != nil || report.Status != engine.Solved || report.DOF != 5 || report.Excess != 0 {
		t.Errorf("the saved sketch gives %+v, %v; want it solved with 5 DOF", report, err)
	}
	for i, want := range []float64{60, 50, 55} {
		from, to := s.At(s.Ref(corners[i])), s.At(s.Ref(corners[i+1]))
		if got := math.Hypot(to.X-from.X, to.Y-from.Y); math.Abs(got-want) > 1e-6 {
			t.Errorf("side %d is %v long, want %v", i, got, want)
		}
	}
	if s.At(s.Ref(tip)).Y >= s.At(s.Ref(corners[2])).Y {
		t.Error("the arm was dragged below its corner, and saved above it")
	}
}

func TestRealWindowRecoversWorkAfterItIsKilled(t *testing.T) {
	d := newDesktop(t)
	path := filepath.Join(d.home, "part.strut")
	p := d.open(path)
	p.drawChain(p.onCanvas(-200, 100), p.onCanvas(-50, -120), p.onCanvas(150, 60))
	d.until("the autosave", func() bool {
		autosaves, _ := filepath.Glob(filepath.Join(d.home, ".config", "strut", "recovery", "*.autosave"))
		return slices.ContainsFunc(autosaves, func(path string) bool { return autosavedLines(path) == 2 })
	})
	p.kill()

	p = d.open()
	p.await("the offer", func(s screenState) bool { return s.Dialog == "Recover part.strut?" })
	p.press("Recover")
	p.settle("the work", func(s screenState) bool { return s.Title == "*part.strut - Strut" })
	p.xdotool("key", "ctrl+s")
	p.settle("the save", func(s screenState) bool { return s.Title == "part.strut - Strut" })
	if opened, err := files.Open(path); err != nil || opened.Sketch.Count(sketch.Line) != 2 {
		t.Errorf("the recovered work was not saved whole: %v", err)
	}
}

func TestRealWindowGivesTheKeyboardToADialogThatAClickOpened(t *testing.T) {
	d := newDesktop(t)
	p := d.open()
	p.press("Watch a linkage")
	p.press("Export GIF")
	p.await("the pause", func(s screenState) bool { return strings.HasPrefix(s.Status, "Paused") })
	p.xdotool("type", "turn")
	p.xdotool("key", "Return")
	p.await("the export", func(s screenState) bool { return strings.HasSuffix(s.Notice, "turn.gif") })
	if _, err := os.Stat(filepath.Join(d.home, "turn.gif")); err != nil {
		t.Error(err)
	}
}

func TestWithoutADisplayTheProgramPointsToItsCommands(t *testing.T) {
	if !usesX11() {
		t.Skip("this system always has a display")
	}
	cmd := exec.Command(binary(t))
	cmd.Env, cmd.Dir = []string{"LANG=C.UTF-8"}, t.TempDir()
	output, _ := cmd.CombinedOutput()
	if text := string(output); cmd.ProcessState.ExitCode() != 2 || strings.Count(text, "\n") != 1 ||
		!strings.Contains(text, "no display") || !strings.Contains(text, "strut --help") {
		t.Errorf("status %d and output %q", cmd.ProcessState.ExitCode(), text)
	}
}

// autosavedLines counts the lines in an autosave, which is a header line and then a sketch.
func autosavedLines(path string) int {
	data, _ := os.ReadFile(path)
	_, text, _ := bytes.Cut(data, []byte("\n"))
	opened, err := files.Decode("autosave.strut", text)
	if err != nil {
		return 0
	}
	return opened.Sketch.Count(sketch.Line)
}
