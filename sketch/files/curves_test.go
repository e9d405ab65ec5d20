package files_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
)

const freeFormEntities = `
	0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 10 10 20 0 10 10 20 10 10 0 20 10
	0 SPLINE 70 11 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 10 0 20 0 10 8 20 0 10 4 20 6 10 0 20 0 10 8 20 0
	0 SPLINE 71 3 12 1 22 0 11 0 21 0 11 3 21 4 11 9 21 12
	0 SPLINE 71 3 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 10 0 20 0 10 6 20 0 10 6 20 6 10 12 20 6
	0 ELLIPSE 10 0 20 0 11 0 21 5 40 0.6 41 0 42 1.5707963267948966 230 -1
	0 SPLINE 71 1 40 0 40 2 40 1 40 3 10 0 20 0 10 1 20 1`

func drawnLength(s *sketch.Sketch) (length float64) {
	for r, e := range s.Entities() {
		if e.Shape.IsCurve() {
			length += s.Length(r)
		}
	}
	return length
}

func TestDXFSplinesAndEllipses(t *testing.T) {
	opened := decode(t, "a.dxf", drawing("", "", freeFormEntities))
	s := opened.Sketch
	curves := append(all(s, sketch.Spline), all(s, sketch.Ellipse)...)
	for i, through := range [][]r2.Vec{
		{{X: 10}, {X: 6, Y: 8}, {Y: 10}},
		{{X: 4}, {X: 6, Y: 3}, {X: 4, Y: 4.5}},
		{{}, {X: 3, Y: 4}, {X: 9, Y: 12}},
		{{X: 5, Y: 1}, {X: 6, Y: 3}, {X: 7, Y: 5}},
		{{Y: 5}, {X: 1.8, Y: 4}, {X: 3}},
	} {
		for _, p := range through {
			if gap := geom.Gap(s.Curve(curves[i]), p); gap > 1e-9 {
				t.Errorf("curve %d misses %v by %g", i, p, gap)
			}
		}
	}
	if heading := geom.HeadingAt(s.Curve(curves[2]), 0); !s.Entity(curves[1]).Net.Closed || math.Abs(heading.Y) > 1e-9 {
		t.Errorf("the periodic spline is open, or the fitted one starts toward %v", heading)
	}
	if got := fmt.Sprint(opened.LeftOut); !strings.Contains(got, "knots are out of order") {
		t.Errorf("left out: %s", got)
	}
}

func TestRealDrawingsKeepTheirLength(t *testing.T) {
	var expected map[string]struct{ Length float64 }
	if err := json.Unmarshal(read(t, sharedFiles(t, "real/dxf/expected.json")[0]), &expected); err != nil {
		t.Fatal(err)
	}
	worst := 0.0
	for name, want := range expected {
		if want.Length == 0 {
			continue // a mesh
		}
		s := open(t, filepath.Join(shared, "real/dxf", name)).Sketch
		back := decode(t, name, string(files.EncodeDXF(s, files.Markup{}))).Sketch
		for _, got := range []float64{drawnLength(s), drawnLength(back)} {
			if worst = max(worst, math.Abs(got/want.Length-1)); !(math.Abs(got/want.Length-1) < 0.002) {
				t.Errorf("%s: a length of %g, want %g", name, got, want.Length)
			}
		}
	}
	t.Logf("%d drawings, off by %.2g at worst", len(expected), worst)
}

func TestEzdxfMeasuresExportedCurvesAlike(t *testing.T) {
	const python, measure = "/usr/bin/python3", `
import sys, ezdxf
doc = ezdxf.readfile(sys.argv[1])
assert not doc.audit().has_errors
for kind in "ELLIPSE", "SPLINE":
    for e in doc.modelspace().query(kind):
        points = list(e.flattening(1e-5))
        print(sum(a.distance(b) for a, b in zip(points, points[1:])))
`
	if exec.Command(python, "-c", "import ezdxf").Run() != nil {
		t.Skip("python3-ezdxf is not installed")
	}
	s, path := open(t, testdata+"/version2-curves.strut").Sketch, filepath.Join(t.TempDir(), "a.dxf")
	write(t, path, string(files.EncodeDXF(s, files.Markup{})))
	out, err := exec.Command(python, "-c", measure, path).CombinedOutput()
	curves, lengths := append(all(s, sketch.Ellipse), all(s, sketch.Spline)...), strings.Fields(string(out))
	if err != nil || len(lengths) != len(curves) {
		t.Fatalf("%v\n%s", err, out)
	}
	for i, r := range curves {
		if got, _ := strconv.ParseFloat(lengths[i], 64); math.Abs(got/s.Length(r)-1) > 1e-5 {
			t.Errorf("%s is %g long, and %g in ezdxf", s.Entity(r).ID, s.Length(r), got)
		}
	}
}

func TestSolveSpaceCubicsOpenWhole(t *testing.T) {
	for _, path := range sharedFiles(t, "samples/slvs/*cubic*.slvs") {
		opened := open(t, path)
		if s := opened.Sketch; len(opened.LeftOut) > 0 || s.Count(sketch.Spline) != 1 || s.ConstraintCount() != strings.Count(string(read(t, path)), "AddConstraint") {
			t.Errorf("%s: %d splines and %d constraints, less %v", filepath.Base(path), s.Count(sketch.Spline), s.ConstraintCount(), opened.LeftOut)
		}
	}
}

func TestBadCurvesAreNamed(t *testing.T) {
	const document = `{"strut": 2, "space": %d, "points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 1, "y": 1}, {"id": "C", "x": 2, "y": 2}, {"id": "D", "x": 3, "y": 0}],
		%q: [{"id": "bad", %s}]}`
	for _, c := range [][3]string{
		{"splines", `"points": ["A", "B", "C"]`, "too few points: it has 3, and a spline of degree 3 needs 4"},
		{"splines", `"points": ["A"], "through": true`, "too few points"},
		{"splines", `"points": ["A", "B"], "degree": 1, "knots": [0, 2, 1, 3]`, "its knots are out of order: knot 3 is 1, after 2"},
		{"splines", `"points": ["A", "B"], "degree": 1, "knots": [0, 1]`, "it has 2 knots"},
		{"splines", `"points": ["A", "B"], "degree": 1, "weights": [1, 0]`, "a weight must be positive, and weight 2 is 0"},
		{"splines", `"points": ["A", "B"], "degree": 0.5`, `"degree" must be a whole number`},
		{"splines", `"points": "A"`, `"points" must be a list`},
		{"ellipses", `"center": "A", "major": "B", "minor": 0`, "positive"},
		{"ellipses", `"center": "A", "major": "B", "minor": -1`, "positive"},
		{"ellipses", `"center": "A", "major": "A", "minor": 1`, "positive"},
		{"ellipses", `"center": "A", "major": "B", "minor": 1, "start": "C"`, `"end" is missing`},
		{"planes", `"points": ["A", "B", "C"]`, "collinear"},
		{"planes", `"points": ["A", "B"]`, "three points"},
	} {
		space := 2
		if c[0] == "planes" {
			space = 3
		}
		text := strings.ReplaceAll(fmt.Sprintf(document, space, c[0], c[1]), `"y"`, `"z": 0, "y"`)
		wantError(t, "a.strut", text, `line 2: "bad": `)
		wantError(t, "a.strut", text, c[2])
	}
}
