package ui_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheCommandsBuildAndRunWithoutCgo(t *testing.T) {
	folder := t.TempDir()
	program := filepath.Join(folder, "strut")
	build := exec.Command("go", "build", "-o", program, "strut")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	const fourBar = "../testdata/cases/four-bar.strut"
	for _, run := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"check", fourBar}, 0, "1 DOF"},
		{[]string{"animate", fourBar, "--frames", "3", "-o", filepath.Join(folder, "a.gif")}, 0, "3 frames"},
		{[]string{"convert", fourBar, "-o", filepath.Join(folder, "a.pdf")}, 0, "a.pdf"},
		{[]string{fourBar}, 2, "without the window"},
	} {
		command := exec.Command(program, run.args...)
		if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != run.status || !strings.Contains(string(output), run.says) {
			t.Errorf("%q ends with status %d:\n%s", run.args, command.ProcessState.ExitCode(), output)
		}
	}
}
