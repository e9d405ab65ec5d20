package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"strut/sketch"
	"strut/sketch/files"
)

const (
	cases  = "../../../testdata/cases/"
	shared = "../../../../shared/"
)

// strut runs a command line, checks its exit status, and returns all that it printed on stdout and stderr.
func strut(t *testing.T, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	options := Options{Version: "1.2.3", OpenWindow: func(path string) error { return errors.New("no display for <" + path + ">") }}
	if got := Run(args, &out, &errs, options); got != status {
		t.Fatalf("strut %q: status %d, want %d\n%.2000s%s", args, got, status, &out, &errs)
	}
	return out.String(), errs.String()
}

// strutJSON is strut with --json.
func strutJSON[T any](t *testing.T, status int, args ...string) (result T) {
	t.Helper()
	stdout, _ := strut(t, status, append(args, "--json")...)
	if err := json.Unmarshal([]byte(stdout), &result); err != nil {
		t.Fatalf("%v in %s", err, stdout)
	}
	return result
}

func scratch(t *testing.T, name string) string { return filepath.Join(t.TempDir(), name) }

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func created(t *testing.T, name, content string) string {
	t.Helper()
	path := scratch(t, name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// sketches reads a .jsonl file, or any other as a list of one.
func sketches(t *testing.T, path string) (all []*sketch.Sketch) {
	t.Helper()
	texts := [][]byte{read(t, path)}
	if files.Ext(path) == ".jsonl" {
		texts = bytes.Split(bytes.TrimSpace(texts[0]), []byte("\n"))
	}
	for _, text := range texts {
		opened, err := files.Decode(path, text)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, opened.Sketch)
	}
	return all
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%s", part, got)
		}
	}
}

func TestHelpVersionAndWindow(t *testing.T) {
	help, _ := strut(t, 0, "--help")
	for _, command := range []string{"check", "solve", "drag", "animate", "complete", "plan", "solutions", "convert"} {
		own, _ := strut(t, 0, command, "--help")
		wantText(t, help, "\n  "+command+" ")
		wantText(t, own, "strut "+command+" FILE", "Examples:", "--json")
	}
	if version, _ := strut(t, 0, "--version"); version != "strut 1.2.3\n" {
		t.Errorf("version %q", version)
	}
	_, stderr := strut(t, 2)
	wantText(t, stderr, "no display for <>")
	_, stderr = strut(t, 2, "new.strut")
	wantText(t, stderr, "no display for <new.strut>")
}

func TestFailuresTouchNoFile(t *testing.T) {
	dir := t.TempDir()
	words := strings.NewReplacer("@", cases, "OUT", filepath.Join(dir, "out"), "BAD", created(t, "bad.strut", "{\"strut\": 1,\n\"points\": [}"))
	for _, c := range []struct {
		status     int
		line, want string
	}{
		{2, "chek @wall.strut", "did you mean check?"},
		{2, "check", "takes one FILE"},
		{2, "check @wall.strut --jsno", "unknown flag: --jsno"},
		{2, "check @nothing.strut", "nothing.strut: no such file"},
		{2, "solve BAD -o OUT.strut", "bad.strut: line 2: malformed JSON"},
		{2, "solve @wall.strut --set inner -o OUT.strut", "ID=VALUE"},
		{2, "solve @wall.strut --set nobody=3 -o OUT.strut", "no dimension or variable"},
		{2, "solve @wall.strut --set inner=1,234 -o OUT.strut", "ambiguous"},
		{2, "solve @wall.strut --set inner=1/0 -o OUT.strut", "division by zero"},
		{2, "solve @wall.strut --set inner=30° -o OUT.strut", "a length is needed"},
		{2, "solve @wall.strut --set inner=inner+1 -o OUT.strut", "cyclic"},
		{2, "solve @chain-sum.strut --set ab=-3 -o OUT.strut", "must be positive"},
		{2, "solve @wall.strut --remove nobody -o OUT.strut", "--remove nobody"},
		{2, "solve @wall.strut --reference C -o OUT.strut", `no dimension called "C"`},
		{2, "solve @wall.strut --repair 1 -o OUT.strut", "has 0 problems"},
		{2, "solve @chain-sum.strut --repair 1.9 -o OUT.strut", "problem 1 has"},
		{2, "solve @wall.strut --method magic -o OUT.strut", "newton or gram"},
		{2, "solve @oval.strut --method gram -o OUT.strut", "use the default method, newton"},
		{2, "solve @wall.strut -o OUT/nowhere/a.strut", "folder does not exist"},
		{2, "drag @elbow.strut --point C --to 1,2", "-o OUT"},
		{2, "drag @elbow.strut --point C -o OUT.strut", "--to X,Y"},
		{2, "drag @elbow.strut --point Z --to 1,2 -o OUT.strut", `no point called "Z"`},
		{2, "drag @elbow.strut --point C --to 1,2,3 -o OUT.strut", "needs 2 coordinates"},
		{2, "drag @elbow.strut --point C --to NaN,2 -o OUT.strut", "not a number"},
		{2, "animate @four-bar.strut -o OUT.strut", ".gif or .jsonl"},
		{2, "animate @four-bar.strut --motion 2 -o OUT.jsonl", "no motion 2"},
		{2, "animate @four-bar.strut --frames 0 -o OUT.jsonl", "--frames"},
		{2, "animate @four-bar.strut --hold A -o OUT.jsonl", "two different points"},
		{2, "animate @wall.strut -o OUT.jsonl", "no motion to play"},
		{2, "solutions @k33.strut --max 0 -o OUT.jsonl", "--max"},
		{2, "convert @wall.strut -o OUT.stl", ".strut or .dxf"},
		{1, "solve @chain-sum.strut -o OUT.strut", "was not written"},
		{1, "solve @too-long.strut --json -o OUT.strut", "unsolvable"},
		{1, "solve @chain-sum.strut --lock ab,bc,ac -o OUT.strut", "--share"},
		{1, "solve @double-banana.txt --method gram -o OUT.strut", "conflict"},
		{1, "drag @chain-sum.strut --point B --to 1,2 -o OUT.strut", "conflict"},
		{1, "animate @chain-sum.strut -o OUT.jsonl", "conflict"},
		{1, "complete @too-long.strut -o OUT.strut", "unsolvable"},
		{1, "plan @chain-sum.strut", "no plan"},
		{1, "solutions @chain-sum.strut -o OUT.jsonl", "no plan"},
		{1, "convert @chain-sum.strut -o OUT.svg", "--diagnosis or --as-drawn"},
	} {
		t.Run(c.line, func(t *testing.T) {
			_, stderr := strut(t, c.status, each(strings.Fields(c.line), words.Replace)...)
			wantText(t, stderr, c.want)
			if entries, _ := os.ReadDir(dir); len(entries) != 0 {
				t.Errorf("wrote %v", entries)
			}
		})
	}
}

func TestCancelledCommandWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for command, name := range map[string]string{"solve": "a.strut", "convert": "a.strut", "animate": "a.gif", "solutions": "a.jsonl"} {
		var printed bytes.Buffer
		out := created(t, name, "old")
		if status := run(ctx, []string{command, cases + "four-bar.strut", "-o", out}, &printed, &printed, Options{}); status != 130 || string(read(t, out)) != "old" {
			t.Errorf("%s: status %d, %s", command, status, &printed)
		}
	}
}

func TestNamesCannotControlTheTerminal(t *testing.T) {
	path := created(t, "a.strut", `{"strut": 1, "variables": [{"id": "\u001b[2J", "value": 1, "unknown": true}]}`)
	if stdout, _ := strut(t, 0, "check", path); strings.Contains(stdout, "\x1b") || !strings.Contains(stdout, "[2J = 1") {
		t.Errorf("printed %q", stdout)
	}
}

type channelWriter chan string

func (w channelWriter) Write(text []byte) (int, error) {
	w <- string(text)
	return len(text), nil
}

func TestProgressIsDrawnAndWiped(t *testing.T) {
	screen := make(channelWriter, 100)
	p := startProgress(screen)
	p.count("Frame", 3, 60)
	p.drawing.Go(func() { p.draw(screen) })
	wantText(t, <-screen, "\rFrame 3 of 60", "Ctrl+C")
	p.stop()
	close(screen)
	var last string
	for last = range screen {
	}
	if strings.TrimSpace(last) != "" || !strings.HasSuffix(last, " \r") {
		t.Errorf("it ended with %q", last)
	}
}
