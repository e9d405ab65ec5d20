package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
	"strut/sketch/files"
)

const corpusFolder = "../shared/corpus"

// mistakes times the sketches that people drew, with careless relations added.
func (b bench) mistakes() error {
	paths, _ := filepath.Glob(filepath.Join(corpusFolder, "*.strut"))
	if paths == nil {
		fmt.Printf("%s is absent, so no real sketches are timed.\n\n", corpusFolder)
		return nil
	}
	var corpus []catalogue.Known
	for _, path := range paths {
		opened, err := files.Open(path)
		if err != nil {
			return err
		}
		corpus = append(corpus, catalogue.Known{Name: filepath.Base(path), Sketch: opened.Sketch})
	}
	fmt.Println("| Relations added | What | Sketches | Median, ms | 90% | 99% | Worst |\n|--:|---|--:|--:|--:|--:|--:|")
	for _, relations := range []int{0, 1, 4} {
		if err := b.careless(relations, catalogue.HurriedCorpus(corpus, relations, 0)); err != nil {
			return err
		}
	}
	fmt.Println()
	return nil
}

func (b bench) careless(relations int, sketches []catalogue.Known) error {
	var paths []string
	for _, known := range sketches {
		paths = append(paths, filepath.Join(b.folder, known.Name))
		if err := os.WriteFile(paths[len(paths)-1], files.Encode(known.Sketch), 0o644); err != nil {
			return err
		}
	}
	peer, sooner := solveSpaceOn(paths), 0
	var verdicts, reports, shared, peers []float64
	for i, known := range sketches {
		verdict, report, err := timeReport(known.Sketch)
		if err != nil {
			return fmt.Errorf("%s: %w", known.Name, err)
		}
		verdicts, reports = append(verdicts, verdict), append(reports, report)
		if ms, taken := peer[paths[i]]; taken {
			if shared, peers = append(shared, verdict), append(peers, ms); ms < verdict {
				sooner++
			}
		}
	}
	printSpread(relations, "Verdict", verdicts)
	printSpread(relations, "Whole report", reports)
	printSpread(relations, "Verdict, on those that SolveSpace can take", shared)
	printSpread(relations, fmt.Sprintf("SolveSpace (sooner in %d)", sooner), peers)
	return nil
}

// timeReport returns the milliseconds to the verdict and to the whole report, as the best of a few runs, like a peer's.
func timeReport(s *sketch.Sketch) (verdict, report float64, err error) {
	const runs = 3
	verdict, report = math.Inf(1), math.Inf(1)
	for range runs {
		began := time.Now()
		r, err := engine.Check(context.Background(), s)
		if err != nil {
			return 0, 0, err
		}
		verdict = min(verdict, time.Since(began).Seconds()*1e3)
		if _, err := r.Explain(context.Background()); err != nil {
			return 0, 0, err
		}
		report = min(report, time.Since(began).Seconds()*1e3)
	}
	return verdict, report, nil
}

// solveSpaceOn returns the milliseconds for each file that the peer can express.
func solveSpaceOn(paths []string) map[string]float64 {
	ctx, cancel := context.WithTimeout(context.Background(), 10*peerTimeout)
	defer cancel()
	out, _ := exec.CommandContext(ctx, python, append([]string{filepath.Join(peersFolder, "solvespace.py")}, paths...)...).Output()
	times := map[string]float64{}
	for line := range bytes.Lines(out) {
		var result timing
		if json.Unmarshal(line, &result) == nil && result.MS > 0 {
			times[result.File] = result.MS
		}
	}
	return times
}

func printSpread(relations int, what string, ms []float64) {
	if len(ms) == 0 {
		return
	}
	ms = slices.Sorted(slices.Values(ms))
	at := func(percent int) string { return figure(ms[min(len(ms)*percent/100, len(ms)-1)]) }
	fmt.Printf("| %d | %s | %d | %s | %s | %s | %s |\n", relations, what, len(ms), at(50), at(90), at(99), at(100))
}
