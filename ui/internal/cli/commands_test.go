package cli

import (
	"bytes"
	"fmt"
	"image/gif"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

func TestCheckReadsWell(t *testing.T) {
	stdout, _ := strut(t, 1, "check", cases+"chain-sum.strut")
	wantText(t, stdout, "chain-sum.strut: conflict, 0 DOF, 1 equation in excess", "Problem 1 (conflict): ", "= 35 mm (not met)", "1.1  ")
	stdout, _ = strut(t, 0, "check", cases+"three-cranks.strut")
	wantText(t, stdout, "let it move", "1. ", "(only at these very values)")
	if report := strutJSON[reportJSON](t, 0, "check", cases+"three-cranks.strut"); len(report.Motions) != 0 || len(report.ExtraMotions) != 1 {
		t.Errorf("motions %v, special motions %v", report.Motions, report.ExtraMotions)
	}
}

func TestSetTakesValuesAsTyped(t *testing.T) {
	for text, want := range map[string]float64{"0,5": 0.5, ".5": 0.5, "1e1": 10, "2 CM": 20, "1in + 2 mm": 27.4, `1 1/2"`: 38.1, " bc/4 ": 5} {
		report := strutJSON[reportJSON](t, 0, "solve", cases+"chain-sum.strut", "--set", "ab ="+text, "--reference", "ac")
		wantNear(t, text, report.Values["ac"], want+20, 1e-8)
	}
}

func TestEditsApplyInOrderAndInPlace(t *testing.T) {
	path := created(t, "a.strut", string(read(t, cases+"chain-sum.strut")))
	before := read(t, path)
	stdout, _ := strut(t, 0, "solve", path, "--remove", "ac")
	if wantText(t, stdout, "Removed ac: ", "Nothing was written"); !bytes.Equal(read(t, path), before) {
		t.Error("solve changed its input unasked")
	}
	strut(t, 1, "solve", path, "--reference", "ab", "--set", "ab=11")
	strut(t, 0, "solve", path, "--set", "ab=11", "--reference", "ab", "-o", path)
	s := sketches(t, path)[0]
	wantNear(t, "the stored reference", s.Constraint(s.Key("ab")).Value.Number, 15, 1e-8)
}

func TestEveryListedRepairSolves(t *testing.T) {
	for _, name := range []string{"chain-sum.strut", "three-angles-conflict.strut", "double-banana.txt"} {
		before := strutJSON[reportJSON](t, 1, "check", cases+name)
		if len(before.Problems[0].Repairs) == 0 {
			t.Errorf("%s has no repair", name)
		}
		for i, repair := range before.Problems[0].Repairs {
			after := strutJSON[reportJSON](t, 0, "solve", cases+name, "--repair", fmt.Sprint("1.", i+1))
			if after.DOF != before.DOF || len(after.Changes) != 1 || !strings.Contains(after.Changes[0], string(repair.Constraint)) {
				t.Errorf("%s: %s gives %d DOF and %q", name, repair.Label, after.DOF, after.Changes)
			}
		}
	}
}

func TestShareAndRemoveRedundant(t *testing.T) {
	values := strutJSON[reportJSON](t, 0, "solve", cases+"chain-sum.strut", "--lock", "ac").Values
	if wantNear(t, "ac", values["ac"], 35, 1e-8); values["ab"] <= 10.1 || values["bc"] <= 20.1 {
		t.Errorf("the gap was not shared: %v", values)
	}
	if report := strutJSON[reportJSON](t, 0, "solve", cases+"two-redundancies.strut", "--remove-redundant"); report.Excess != 0 || report.DOF != 4 {
		t.Errorf("excess %d, %d DOF", report.Excess, report.DOF)
	}
}

func TestDoubleBanana(t *testing.T) {
	const banana = cases + "double-banana.txt"
	r := strutJSON[reportJSON](t, 1, "check", banana)
	if got := fmt.Sprint(r.Rank, r.DOF, r.Placement, len(r.Problems), len(r.Problems[0].Constraints), len(r.Problems[0].Bearings)); got != "17 7 6 1 18 18" {
		t.Errorf("rank, dof, placement, problems, members, bearings: %s", got)
	}
	for _, method := range []string{"newton", "gram"} {
		for id, want := range map[sketch.ID]float64{"l18": 27.622761, "l9": 45.528160} {
			wantNear(t, method+" "+string(id), strutJSON[reportJSON](t, 0, "solve", banana, "--reference", string(id), "--method", method).Values[id], want, 1e-6)
		}
	}
}

func TestDrag(t *testing.T) {
	out := scratch(t, "out.strut")
	for _, to := range []string{"-3,12.5", "-3;12,5", "(-3, 1.25 cm)", "-3 12.5",
		"min(-3; 1),max(1, 12.5)", "(min(-3, 1); if(1 < 2; 12,5; 0))", "min(-3; 1) max(1, 12.5)", "(-3),(12500 um)"} {
		drag := strutJSON[reportJSON](t, 0, "drag", cases+"elbow.strut", "--point", "C", "--to", to, "-o", out).Drag
		if s := sketches(t, out)[0]; !drag.Reached || r3.Norm(r3.Sub(s.At3(s.Ref("C")), r3.Vec{X: -3, Y: 12.5})) > 1e-6 {
			t.Errorf("to %s: %+v", to, drag)
		}
	}
	stdout, _ := strut(t, 0, "drag", cases+"elbow.strut", "--point", "C", "--to", "40,0", "-o", out)
	wantText(t, stdout, "the nearest it reaches: 20 mm")
	stdout, _ = strut(t, 0, "drag", cases+"wall.strut", "--point", "C", "--to", "1,1", "-o", out)
	wantText(t, stdout, "cannot move", "inner: ")
	strut(t, 0, "solve", cases+"double-banana.txt", "--remove", "l18", "-o", out)
	if drag := strutJSON[reportJSON](t, 0, "drag", out, "--point", "Pt1", "--to", "1,-2,3", "-o", out).Drag; !drag.Reached || len(drag.At) != 3 {
		t.Errorf("in space: %+v", drag)
	}
}

func TestAnimate(t *testing.T) {
	out := scratch(t, "frames.jsonl")
	animation := strutJSON[reportJSON](t, 0, "animate", cases+"four-bar.strut", "--frames", "12", "--hold", "B,C", "--trace", "A", "-o", out).Animation
	frames := sketches(t, out)
	if len(frames) != 12 || len(animation.Traces["A"]) != 12 {
		t.Fatalf("%d frames, %+v", len(frames), animation)
	}
	for i, frame := range frames[1:] {
		moved := func(id sketch.ID) float64 {
			return r3.Norm(r3.Sub(frame.At3(frame.Ref(id)), frames[i].At3(frame.Ref(id))))
		}
		if moved("B")+moved("C") > 1e-6 || moved("A") < 0.1 {
			t.Errorf("frame %d: A, B and C moved by %v, %v and %v", i+1, moved("A"), moved("B"), moved("C"))
		}
	}
	strut(t, 0, "animate", cases+"wall.strut", "--sweep", "inner=5:2cm", "--frames", "40", "-o", out)
	values := each(sketches(t, out), func(s *sketch.Sketch) float64 { return s.Measure(s.Constraint(s.Key("inner"))) })
	wantNear(t, "least", slices.Min(values), 5, 0.8)
	wantNear(t, "greatest", slices.Max(values), 20, 0.8)

	out = scratch(t, "frames.GIF")
	strut(t, 0, "animate", cases+"four-bar.strut", "--frames", "5", "--trace", "C", "--dimensions", "--diagnosis", "-o", out)
	if film, err := gif.DecodeAll(bytes.NewReader(read(t, out))); err != nil || len(film.Image) != 5 {
		t.Errorf("not a GIF of 5 frames: %v", err)
	}
}

func TestPlanAndSolutions(t *testing.T) {
	stdout, _ := strut(t, 0, "plan", cases+"lever.strut")
	wantText(t, stdout, "all of them formulas", "  1. ")
	if p := strutJSON[planJSON](t, 0, "plan", cases+"lever.strut"); !p.Exact || len(p.Steps) == 0 || len(p.Subfigures) < 2 {
		t.Errorf("%+v", p)
	}
	frame, out := scratch(t, "frame.strut"), scratch(t, "figures.jsonl")
	strut(t, 0, "solve", cases+"double-banana.txt", "--remove", "l18", "-o", frame)
	_, stderr := strut(t, 2, "plan", frame)
	wantText(t, stderr, "2D sketches only")
	stdout, _ = strut(t, 0, "solutions", cases+"parallelogram-rule.strut", "--max", "3", "-o", out)
	if wantText(t, stdout, "there are more"); len(sketches(t, out)) != 3 {
		t.Error("--max was not kept")
	}
}

func TestConvertWritesEveryFormat(t *testing.T) {
	for extension, mark := range map[string]string{".strut": `"strut": 1`, ".DXF": "AcDbLine", ".svg": "<svg", ".pdf": "%PDF-", ".png": "\x89PNG"} {
		plain, full := scratch(t, "plain"+extension), scratch(t, "full"+extension)
		strut(t, 0, "convert", cases+"chain-sum.strut", "--as-drawn", "-o", plain)
		strut(t, 0, "convert", cases+"chain-sum.strut", "--dimensions", "--diagnosis", "-o", full)
		if a, b := read(t, plain), read(t, full); !bytes.Contains(a, []byte(mark)) || bytes.Equal(a, b) != (extension == ".strut") {
			t.Errorf("%s: %d bytes plain, %d with dimensions", extension, len(a), len(b))
		}
	}
	out := scratch(t, "a.dxf")
	strut(t, 0, "convert", cases+"braced-and-loose-conflict.strut", "--dimensions", "--diagnosis", "-o", out)
	wantText(t, string(read(t, out)), "AcDbText", " 62\r\n1\r\n", " 62\r\n5\r\n")
}

func TestDeadDrawingBecomesParametric(t *testing.T) {
	drawing := created(t, "bracket.dxf", string(read(t, "../../../sketch/files/testdata/bracket.dxf")))
	_, stderr := strut(t, 2, "convert", drawing, "-o", drawing)
	wantText(t, stderr, "would overwrite")
	out := scratch(t, "bracket.strut")
	stdout, stderr := strut(t, 0, "convert", drawing, "--infer", "-o", out)
	wantText(t, stdout+stderr, "3 horizontal", "2 tangent", "Left out: 1 × TEXT")
	if r := strutJSON[reportJSON](t, 0, "complete", out, "-o", out); r.DOF != 0 || r.Excess != 0 || r.Status != engine.Solved {
		t.Errorf("%s, %d DOF, excess %d", r.Status, r.DOF, r.Excess)
	}
	wantUnmoved(t, sketches(t, drawing)[0], sketches(t, out)[0])
}

func wantUnmoved(t *testing.T, before, after *sketch.Sketch) {
	t.Helper()
	for r, e := range before.Entities() {
		wantNear(t, "the move of "+string(e.ID), r3.Norm(r3.Sub(before.At3(r), after.At3(after.Ref(e.ID)))), 0, 1e-6)
	}
}

func TestImportsOpenSolvedWithoutMoving(t *testing.T) {
	samples, _ := filepath.Glob(shared + "samples/slvs/*.slvs")
	if samples == nil {
		t.Log("../shared/samples is absent")
	}
	out := scratch(t, "out.strut")
	for _, path := range append(samples, "../../../sketch/files/testdata/hook.slvs", "../../../testdata/version1.strut", "../../../testdata/version1-space.strut") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			if opened, err := files.Open(path); err == nil && opened.Sketch.Count(sketch.Point) == 0 && !strings.Contains(path, "comment") && len(opened.LeftOut) > 0 {
				_, stderr := strut(t, 2, "solve", path, "-o", out)
				wantText(t, stderr, "everything was left out")
				return
			}
			if r := strutJSON[reportJSON](t, 0, "solve", path, "-o", out); r.Excess != 0 {
				t.Errorf("excess %d", r.Excess)
			}
			wantUnmoved(t, sketches(t, path)[0], sketches(t, out)[0])
		})
	}
}
