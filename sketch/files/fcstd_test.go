package files_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

// zipped packs names and contents, given in turn.
func zipped(t testing.TB, members ...string) []byte {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for pair := range slices.Chunk(members, 2) {
		member, err := w.CreateHeader(&zip.FileHeader{Name: pair[0]})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(member, pair[1])
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

// lever is a document with one of nearly everything, after some replacements.
func lever(t testing.TB, oldNew ...string) string {
	return string(zipped(t, "Document.xml", strings.NewReplacer(oldNew...).Replace(string(read(t, "testdata/lever.xml"))), "pad.brp", string(read(t, "testdata/pad.brp"))))
}

func checked(t *testing.T, s *sketch.Sketch) *engine.Report {
	r, err := engine.Check(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFreeCADLever(t *testing.T) {
	opened := decode(t, "lever.FCStd", lever(t))
	s := opened.Sketch
	if r := checked(t, s); r.Status != engine.Solved || r.DOF != 0 || r.Excess != 0 || len(sketch.Diff(s, r.Figure).Moved) > 0 {
		t.Errorf("%s with %d DOF and excess %d, moving %v", r.Status, r.DOF, r.Excess, sketch.Diff(s, r.Figure).Moved)
	}
	var formulas []string
	for _, e := range s.Entities() {
		if e.Shape == sketch.Variable {
			formulas = append(formulas, fmt.Sprint(e.ID, " = ", e.Value))
		}
	}
	for _, c := range s.Constraints() {
		if c.Value.Expr != nil {
			formulas = append(formulas, fmt.Sprint(c.ID, " = ", c.Value))
		}
	}
	if diff := cmp.Diff([]string{
		"half = 20", "length = half * 2", "Tall = 3", "bore = 8", "Other_d1 = 4",
		"width = length", "d5 = width / (-2)^2", "d8 = if(Tall > 1; 2 cm; 1.5)", "d10 = bore", "d20 = -Other_d1",
	}, formulas); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if diff := cmp.Diff([]string{
		"Left out: 2 × constraint that acts on nothing, 1 × constraint among fixed geometry, 1 × constraint of type 21, " +
			"1 × constraint that is switched off, 1 × external geometry that could not be found.",
		"Of its 2 sketches, this is Hebel groß (Sketch). The others: Other.",
		"1 × expression that Strut cannot follow: its last value was kept.",
		"1 × arc of a hyperbola or parabola: it is a spline of the same shape.",
	}, opened.Remarks()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if !s.Constraint(s.Key("span")).Reference || !slices.Contains(outline(s), "spline 2,76 -4,82 8,88") {
		t.Errorf("span is no reference, or the parabola is not among %q", outline(s))
	}
}

func TestFreeCADSketchInConflictOpensAndSparesItsExternals(t *testing.T) {
	s := decode(t, "a.FCStd", lever(t, `<Constrain Type="21"`, `<Constrain Type="7" Value="21" First="3" FirstPos="3"/><Constrain Type="21"`)).Sketch
	details, err := checked(t, s).Explain(t.Context())
	if err != nil || len(details.Problems) != 1 || len(details.Problems[0].Repairs) == 0 {
		t.Fatalf("%v, %v", details, err)
	}
	problem := details.Problems[0]
	external := func(k sketch.Key) bool { return s.Constraint(k).External() }
	if !slices.ContainsFunc(problem.Constraints, external) || slices.ContainsFunc(problem.Repairs, func(r engine.Repair) bool { return external(r.Constraint) }) {
		t.Errorf("the conflict of %v has the repairs %v", problem.Constraints, problem.Repairs)
	}
}

func TestFreeCADAnglesAtAPoint(t *testing.T) {
	const last = `<Constrain Type="21"`
	for _, c := range []struct {
		constraint string
		excess     int
	}{
		{`Type="9" Value="0" First="0" Second="1" Third="0" ThirdPos="2"`, 1},
		{`Type="9" Value="0" First="2" Second="12" Third="2" ThirdPos="2"`, 1},
		{`Type="10" First="0" Second="2"`, 1},
		{`Type="9" Value="1.5707963267948966" First="1"`, 1},
		{`Type="6" Value="-16" First="3" Second="-2"`, 1},
	} {
		r := checked(t, decode(t, "a.FCStd", lever(t, last, "<Constrain "+c.constraint+"/>"+last)).Sketch)
		if r.Status != engine.Solved || r.DOF != 0 || r.Excess != c.excess {
			t.Errorf("%s: %s with %d DOF and excess %d", c.constraint, r.Status, r.DOF, r.Excess)
		}
	}
}

func TestChoosingASketch(t *testing.T) {
	first := decode(t, "a.FCStd", lever(t))
	for name, want := range map[string]string{"Other": "Other", "hebel GROß": "Sketch", "Sketch": "Sketch"} {
		if opened, err := first.With(files.Options{Sketch: name}); err != nil || opened.Chosen != want || strings.Contains(fmt.Sprint(opened.Notes), "Of its") {
			t.Errorf("%s: %v, %v", name, opened, err)
		}
	}
	for options, want := range map[files.Options]string{
		{Sketch: "Pad"}: `a.FCStd: there is no sketch "Pad"; the file has Hebel groß (Sketch), Other`,
		{Unit: "in"}:    "only a DXF or SVG",
		{Unit: "ell"}:   `unknown unit "ell"`,
	} {
		if _, err := first.With(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", options, err)
		}
	}
}

func TestBadFreeCADFiles(t *testing.T) {
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "Document.xml", Method: zip.Deflate, UncompressedSize64: 1 << 31}); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for data, want := range map[string]string{
		lever(t)[:900]:                         "damaged or cut off",
		bomb.String():                          "limit of 256 MB",
		"words":                                "no zip archive",
		string(zipped(t, "other.xml", "<a/>")): "has no Document.xml",
		lever(t, "Sketcher::", "Other::"):      "has no sketches",
		lever(t, `EndX="40"`, `EndX="forty"`):  `Document.xml, line 15: LineSegment: EndX: expected a number, not "forty"`,
		lever(t, "</ObjectData>", ""):          "malformed XML",
	} {
		wantError(t, "a.FCStd", data, want)
	}
}

func TestExpressionsInACircleKeepTheirValues(t *testing.T) {
	opened := decode(t, "a.FCStd", lever(t, "&lt;&lt;Sizes&gt;&gt;.length", ".Constraints[4] * 4", `content="20 mm"`, `content="=length / 2"`))
	if c := opened.Sketch.Constraint(opened.Sketch.Key("width")); c.Value != sketch.Number(40) || !strings.Contains(fmt.Sprint(opened.Notes), "cannot follow") {
		t.Errorf("the width is %v, with the notes %q", c.Value, opened.Notes)
	}
}

// BenchmarkOpenFreeCAD opens each real document, and reports the time and the allocations of the median one and of the worst.
func BenchmarkOpenFreeCAD(b *testing.B) {
	paths := sharedFiles(b, "real/fcstd/*.FCStd")
	times, sizes := slices.Repeat([]float64{math.Inf(1)}, len(paths)), make([]float64, len(paths))
	for b.Loop() {
		for i, path := range paths {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			start := time.Now()
			open(b, path)
			times[i] = min(times[i], time.Since(start).Seconds()*1e3)
			runtime.ReadMemStats(&after)
			sizes[i] = float64(after.TotalAlloc-before.TotalAlloc) / 1e6
		}
	}
	for unit, values := range map[string][]float64{"ms": times, "MB": sizes} {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], "median-"+unit)
		b.ReportMetric(values[len(values)-1], "worst-"+unit)
	}
}
