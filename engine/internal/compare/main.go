// Command compare times Strut from cold beside SolveSpace and FreeCAD, on the
// same files in one run, and prints the tables of docs/performance.md. Where
// ../shared/peers or a peer is absent, it prints Strut's own figures.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"strut/engine/internal/catalogue"
	"strut/sketch/files"
)

const (
	python      = "/usr/bin/python3" // Debian's, which sees the peers' packages
	peersFolder = "../shared/peers"
	peerTimeout = 30 * time.Second
	runs        = 7
)

type task string

const (
	edit     task = "edit"
	conflict task = "conflict"
)

// bench is a scratch folder with the strut binary in it.
type bench struct{ folder, binary string }

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	folder, err := os.MkdirTemp("", "strut-compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	b := bench{folder, filepath.Join(folder, "strut")}
	if out, err := exec.Command("go", "build", "-o", b.binary, ".").CombinedOutput(); err != nil {
		return fmt.Errorf("building strut: %v\n%s", err, out)
	}
	if err := b.mistakes(); err != nil {
		return err
	}
	fmt.Println("| Task | Family | Strut, ms | SolveSpace, ms | FreeCAD, ms | Times faster |\n|---|---|--:|--:|--:|--:|")
	for _, row := range []struct {
		task   task
		points int
	}{{edit, 1000}, {conflict, 400}, {edit, 100}, {conflict, 100}, {edit, 25}, {conflict, 25}} {
		if err := b.compare(row.task, row.points); err != nil {
			return err
		}
	}
	return b.growth()
}

func (b bench) compare(task task, points int) error {
	logs, counted := 0.0, 0
	for _, family := range catalogue.Families() {
		path, args, err := b.prepare(family, points, task)
		if err != nil {
			return err
		}
		own, err := b.strut(args...)
		if err != nil {
			return err
		}
		solveSpace, freeCAD := peer("solvespace.py", task, path), peer("planegcs.py", task, path)
		ratio := min(solveSpace, freeCAD) / own.engine
		if !math.IsInf(ratio, 1) {
			logs, counted = logs+math.Log(ratio), counted+1
		}
		fmt.Printf("| %s, %d points | %s | %s | %s | %s | %s |\n", task, points, family, figure(own.engine), figure(solveSpace), figure(freeCAD), figure(ratio))
	}
	if counted > 0 {
		fmt.Printf("| %s, %d points | geometric mean | | | | **%s** |\n", task, points, figure(math.Exp(logs/float64(counted))))
	}
	return nil
}

func (b bench) growth() error {
	fmt.Println("\n| Family | 1,000 points | 10,000 points | Growth in time | Growth in memory | Conflict blamed at 10,000, ms |\n|---|--:|--:|--:|--:|--:|")
	for _, family := range catalogue.Families() {
		var costs []cost
		for i, points := range []int{1000, 10000, 10000} {
			path, _, err := b.prepare(family, points, []task{edit, edit, conflict}[i])
			if err != nil {
				return err
			}
			c, err := b.strut("check", path, "--json")
			if costs = append(costs, c); err != nil {
				return err
			}
		}
		small, large := costs[0], costs[1]
		fmt.Printf("| %s | %s ms, %.0f MB | %s ms, %.0f MB | %.1f | %.1f | %s |\n", family, figure(small.process), small.megabytes,
			figure(large.process), large.megabytes, large.process/small.process, large.megabytes/small.megabytes, figure(costs[2].engine))
	}
	return nil
}

// prepare writes a sketch, by the peers' own generator if it is there, and returns the command that does the task.
func (b bench) prepare(family catalogue.Family, points int, task task) (path string, args []string, err error) {
	generate, id := []string{filepath.Join(peersFolder, "generate.py"), string(family), strconv.Itoa(points)}, "edit"
	if task == conflict {
		generate = append(generate, "--conflict")
	}
	text, err := exec.Command(python, generate...).Output()
	if err != nil {
		own := family.Make(points)
		if text, id = files.Encode(own.Sketch), string(own.Edit); task == conflict {
			text = files.Encode(own.InConflict())
		}
	}
	path = filepath.Join(b.folder, "sketch.strut")
	opened, err := files.Decode(path, text)
	if err != nil {
		return "", nil, err
	}
	if args = []string{"check", path, "--json"}; task == edit {
		for _, c := range opened.Sketch.Constraints() {
			if string(c.ID) == id {
				args = []string{"solve", path, "--json", "-o", filepath.Join(b.folder, "solved.strut"), "--set", fmt.Sprintf("%s=%v", id, 1.01*c.Value.Number)}
			}
		}
	}
	return path, args, os.WriteFile(path, text, 0o644)
}

// cost is the median of several runs: the report's `ms`, the whole process in ms, and its peak memory.
type cost struct{ engine, process, megabytes float64 }

type timing struct {
	File string
	MS   float64
}

func (b bench) strut(args ...string) (cost, error) {
	var engine, process, memory []float64
	for range runs {
		out, took, megabytes, err := measure(b.binary, args...)
		var report timing
		if json.Unmarshal(out, &report) != nil {
			return cost{}, fmt.Errorf("strut %v gave no report: %v", args, err)
		}
		engine, process, memory = append(engine, report.MS), append(process, took.Seconds()*1e3), append(memory, megabytes)
	}
	median := func(v []float64) float64 { return slices.Sorted(slices.Values(v))[len(v)/2] }
	return cost{median(engine), median(process), median(memory)}, nil
}

// peer returns the milliseconds that a peer's script reports; infinity if it gives none.
func peer(script string, task task, path string) float64 {
	ctx, cancel := context.WithTimeout(context.Background(), peerTimeout)
	defer cancel()
	args := []string{filepath.Join(peersFolder, script), path}
	if task == edit {
		args = append(args, "--edit")
	}
	out, _ := exec.CommandContext(ctx, python, args...).Output()
	var result timing
	if start := slices.Index(out, '{'); start < 0 || json.Unmarshal(out[start:], &result) != nil || result.MS == 0 {
		return math.Inf(1)
	}
	return result.MS
}

func figure(value float64) string {
	switch {
	case math.IsInf(value, 1):
		return "–"
	case value < 99.5:
		return strconv.FormatFloat(value, 'g', 2, 64)
	}
	return strconv.FormatFloat(value, 'f', 0, 64)
}
