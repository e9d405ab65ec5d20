package files_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
)

// drawing builds a DXF file from groups separated by spaces.
func drawing(header, blocks, entities string) string {
	text := "0 SECTION 2 HEADER " + header + " 0 ENDSEC 0 SECTION 2 BLOCKS " + blocks + " 0 ENDSEC 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF"
	return strings.Join(strings.Fields(text), "\n") + "\n"
}

// binaryDXF converts a file that uses only the groups of these tests.
func binaryDXF(t testing.TB, text string, wideCodes bool) []byte {
	out := []byte("AutoCAD Binary DXF\r\n\x1a\x00")
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := 0; i < len(lines); i += 2 {
		code, err := strconv.Atoi(lines[i])
		if err != nil {
			t.Fatal(err)
		}
		if out = append(out, byte(code)); wideCodes {
			out = append(out, 0)
		}
		switch number, _ := strconv.ParseFloat(lines[i+1], 64); {
		case code < 10:
			out = append(append(out, lines[i+1]...), 0)
		case code == 90:
			out = binary.LittleEndian.AppendUint32(out, uint32(number))
		case code >= 60 && code < 80:
			out = binary.LittleEndian.AppendUint16(out, uint16(number))
		default:
			out = binary.LittleEndian.AppendUint64(out, math.Float64bits(number))
		}
	}
	return out
}

// outline lists the curves of a sketch, rounded.
func outline(s *sketch.Sketch) (curves []string) {
	round := func(v float64) float64 { return math.Round(v*1e4)/1e4 + 0 }
	for r, e := range s.Entities() {
		text := e.Shape.String()
		for p := range e.Points() {
			text += fmt.Sprint(" ", round(s.At(p).X), ",", round(s.At(p).Y))
		}
		if e.Shape == sketch.Circle {
			text += fmt.Sprint(" r", round(s.Scalar(r)))
		}
		if e.Shape != sketch.Point && e.Shape != sketch.Variable {
			curves = append(curves, text)
		}
	}
	return curves
}

func TestDXFBracket(t *testing.T) {
	text := string(read(t, "testdata/bracket.dxf"))
	want := []string{
		"line 0,0 40,0", "arc 40,10 40,0 40,20", "line 40,20 0,20", "line 0,20 0,0",
		"circle 10,10 r1.5", "circle 20,10 r1.5", "circle 30,10 r1.5",
		"arc -10,30 -10,35 -15,30", "line 0,-5 12.5,-5", "arc 4,37 8,40 0,40", "ellipse 0,0 4,0",
	}
	for form, data := range map[string]string{
		"ASCII": text, "binary": string(binaryDXF(t, text, true)), "binary R12": string(binaryDXF(t, text, false)),
		"decimal commas": strings.ReplaceAll(text, ".", ","), "lower case": strings.ToLower(text),
	} {
		opened := decode(t, "a.dxf", data)
		if diff := cmp.Diff(want, outline(opened.Sketch)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", form, diff)
		}
		if got := fmt.Sprint(opened.Sketch.Unit(), opened.Remarks()); got != "cm[Left out: 1 × TEXT, 1 × paper space entity.]" {
			t.Errorf("%s: %s", form, got)
		}
	}
}

func TestDXFTransforms(t *testing.T) {
	const block = "0 BLOCK 2 b 10 1 20 0 0 ARC 10 1 20 0 40 2 50 0 51 90 0 ENDBLK"
	for entity, want := range map[string]string{
		"0 INSERT 2 b 10 5 20 5 41 -1":                 "[arc 5,5 5,7 3,5] []",
		"0 INSERT 2 b 41 2 42 2 50 90":                 "[arc 0,0 0,4 -4,0] []",
		"0 INSERT 2 b 10 5 230 -1":                     "[arc -5,0 -5,2 -7,0] []",
		"0 INSERT 2 b 41 2 42 2 50 90 71 2 45 10":      "[arc 0,0 0,4 -4,0 arc -10,0 -10,4 -14,0] []",
		"0 INSERT 2 b 41 2":                            "[ellipse 0,0 4,0 4,0 0,2] []",
		"0 INSERT 2 other":                             "[] [{INSERT of a block that is not in the file 1}]",
		"0 CIRCLE 40 1 210 1 230 0":                    "[] [{ELLIPSE of no width 1}]",
		"0 ELLIPSE 10 1 20 1 11 0 21 3 40 1":           "[circle 1,1 r3] []",
		"0 LWPOLYLINE 10 0 42 1 10 4 230 -1":           "[arc -2,0 -4,0 0,0] []",
		"0 LINE 10 1 11 2 230 -1 0 LINE 60 1":          "[line 1,0 2,0] [{invisible entity 1}]",
		"0 POLYLINE 70 64 0 VERTEX 0 VERTEX 0 SEQEND ": "[] [{MESH 1}]",
	} {
		opened := decode(t, "a.dxf", drawing("", block, entity))
		if got := fmt.Sprint(outline(opened.Sketch), opened.LeftOut); got != want {
			t.Errorf("%s: got %s, want %s", entity, got, want)
		}
	}
}

func TestDXFUnitWithoutCounterpartKeepsTrueSize(t *testing.T) {
	opened := decode(t, "a.dxf", drawing("9 $INSUNITS 70 10", "", "0 LINE 11 2"))
	if got := fmt.Sprint(opened.Sketch.Unit(), outline(opened.Sketch), len(opened.Notes)); got != "ft[line 0,0 6,0] 1" {
		t.Errorf("two yards read as %s", got)
	}
}

func TestDXFCodePages(t *testing.T) {
	for _, c := range [][3]string{
		{"ANSI_1252", "Pi\xe8ce", "Pièce"}, {"ansi_1251", "\xd0\xe5\xe7", "Рез"}, {"ANSI_932", "\x90\x7d", "図"},
		{"ANSI_936", "\xcd\xbc", "图"}, {"DOS850", "\x82", "é"}, {"ANSI_1252", `\U+56F3`, "図"}, {"ANSI_1252", "図", "図"},
	} {
		s := decode(t, "a.dxf", drawing("9 $DWGCODEPAGE 3 "+c[0], "", "0 LINE 8 "+c[1]+" 11 1")).Sketch
		if want := `"layer": "` + c[2] + `"`; !strings.Contains(string(files.Encode(s)), want) {
			t.Errorf("%s: no %s in\n%s", c[0], want, files.Encode(s))
		}
	}
}

// nested returns blocks b1 to bN, each of which inserts the one before as given.
func nested(levels int, leaf, insert string) string {
	blocks := "0 BLOCK 2 b1 " + leaf + " 0 ENDBLK "
	for i := 2; i <= levels; i++ {
		blocks += fmt.Sprintf("0 BLOCK 2 b%d 0 INSERT 2 b%d %s 0 ENDBLK ", i, i-1, insert)
	}
	return drawing("", blocks, fmt.Sprintf("0 INSERT 2 b%d", levels))
}

func TestDXFLimitsAndErrors(t *testing.T) {
	const line, array = "0 LINE 11 1", "70 30000 71 30000 44 1 45 1"
	if s := decode(t, "a.dxf", nested(64, line, "")).Sketch; s.Count(sketch.Line) != 1 {
		t.Error("64 levels lost their line")
	}
	if s := decode(t, "a.dxf", nested(60, "", array)).Sketch; s.Count(sketch.Point) != 0 {
		t.Error("empty blocks drew something")
	}
	whole := drawing("", "", line)
	for text, want := range map[string]string{
		nested(65, line, ""):            "limit of 64 levels",
		nested(20, line, "70 2 44 1"):   "limit of 500,000 entities",
		nested(9, "0 TEXT", array):      "limit of 500,000 entities",
		nested(2, "0 INSERT 2 b2", ""):  "contains itself",
		nested(4, line, "41 1e9"):       "out of range",
		drawing("", "", "0 LINE 10 1x"): `line 20: expected a number, not "1x"`,

		drawing("", "", "0 ARC 10 inf"): "not a finite number",
		whole[:len(whole)-16]:           "cut off",
		whole[:27]:                      "cut off",
		"hello\nworld\n":                "line 1: expected a DXF group code",
	} {
		wantError(t, "a.dxf", text, want)
	}
	cut := binaryDXF(t, whole, true)
	wantError(t, "a.dxf", string(cut[:len(cut)-18]), "cut off")
}

func TestCorpusSurvivesDXF(t *testing.T) {
	for _, path := range append(sharedFiles(t, "corpus/*.strut"), testdata+"/version1.strut") {
		s := open(t, path).Sketch
		opened := decode(t, "a.dxf", string(files.EncodeDXF(s, files.Markup{})))
		back, tolerance := opened.Sketch, 1e-7*s.Size()
		if back.Unit() != s.Unit() || opened.Remarks() != nil {
			t.Errorf("%s: unit %s, remarks %v", path, back.Unit(), opened.Remarks())
		}
		for _, shape := range []sketch.Shape{sketch.Line, sketch.Circle, sketch.Arc} {
			before, after := all(s, shape), all(back, shape)
			if len(before) != len(after) {
				t.Fatalf("%s: %d of %d %vs came back", path, len(after), len(before), shape)
			}
			for i, r := range before {
				a, b := s.Entity(r), back.Entity(after[i])
				apart := math.Abs(s.Length(r) - back.Length(after[i]))
				for _, p := range [][2]sketch.Ref{{a.Start, b.Start}, {a.End, b.End}, {a.Center, b.Center}} {
					apart = max(apart, r2.Norm(r2.Sub(s.At(p[0]), back.At(p[1]))))
				}
				if apart > tolerance || a.Construction != b.Construction {
					t.Errorf("%s: %s moved by %g or changed its kind", path, a.ID, apart)
				}
			}
		}
	}
}

const audit = `
import sys, ezdxf
from ezdxf import recover
for path in sys.argv[1:]:
    doc = ezdxf.readfile(path)
    for auditor in doc.audit(), recover.readfile(path)[1]:
        assert not auditor.errors and not auditor.fixes, [e.message for e in auditor.errors + auditor.fixes]
    print(doc.units, sorted({(e.dxftype(), e.dxf.layer, e.dxf.color) for e in doc.modelspace()}), [t.plain_text() for t in doc.modelspace().query("TEXT")])
    doc.saveas(path + ".bin", fmt="bin")
`

func TestDXFAuditsCleanInEzdxf(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import ezdxf").Run() != nil {
		t.Skip("python3-ezdxf is not installed")
	}
	s := open(t, testdata+"/version1.strut").Sketch
	marked, plain := filepath.Join(t.TempDir(), "marked.dxf"), filepath.Join(t.TempDir(), "plain.dxf")
	write(t, plain, string(files.EncodeDXF(sketch.New(sketch.Inch), files.Markup{})))
	write(t, marked, string(files.EncodeDXF(s, files.Markup{
		Colors: map[sketch.Ref]files.Color{s.Ref("bend"): files.Red},
		Lines:  [][2]r2.Vec{{{}, {X: 1}}}, Arrowheads: [][3]r2.Vec{{{}, {X: 1}, {Y: 1}}}, Arcs: []files.MarkupArc{{Radius: 1, Sweep: 1}},
		Texts: []files.MarkupText{{Text: "図 a^2\n0\nEOF", Height: 2}},
	})))
	got, err := exec.Command(python, "-X", "utf8", "-c", audit, plain, marked).CombinedOutput()
	want := "1 [] []\n4 [('ARC', 'DIMENSIONS', 256), ('ARC', 'GEOMETRY', 1), ('CIRCLE', 'GEOMETRY', 256), ('LINE', 'CONSTRUCTION', 256), " +
		"('LINE', 'Cut', 256), ('LINE', 'DIMENSIONS', 256), ('LINE', 'GEOMETRY', 256), ('POINT', 'CONSTRUCTION', 256), ('POINT', 'GEOMETRY', 256), " +
		"('SOLID', 'DIMENSIONS', 256), ('TEXT', 'DIMENSIONS', 256)] ['図 a^2 0 EOF']\n"
	if err != nil || string(got) != want {
		t.Fatalf("%v\n%s", err, got)
	}
	for _, path := range []string{marked, marked + ".bin"} {
		if diff := cmp.Diff(outline(s), outline(open(t, path).Sketch)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", path, diff)
		}
	}
}
