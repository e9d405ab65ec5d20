package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"strut/engine"
)

func sharedFault(t *testing.T, name string) string {
	path := filepath.Join("../../../../shared/faults", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip(path, " is absent")
	}
	return path
}

// byEzdxf runs Python on a drawing that has passed its audit, as doc.
func byEzdxf(t *testing.T, script string, paths ...string) string {
	const python, start = "/usr/bin/python3", "import sys, ezdxf, ezdxf.bbox\ndoc = ezdxf.readfile(sys.argv[1])\naudit = doc.audit()\nassert not audit.errors and not audit.fixes\n"
	if exec.Command(python, "-c", "import ezdxf").Run() != nil {
		t.Skip("python3-ezdxf is not installed")
	}
	out, err := exec.Command(python, append([]string{"-c", start + script}, paths...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestTheBracketIsCutInEightContours(t *testing.T) {
	for _, c := range [][2]string{{"0", "42.3"}, {"0.2", "42.5"}} {
		out := scratch(t, "cut.dxf")
		stdout, _ := strut(t, 0, "convert", sharedFault(t, "nema.strut"), "--cut", "--kerf", c[0], "-o", out)
		wantText(t, stdout, "8 closed contours, "+c[1]+" × "+c[1]+" mm")
		got := byEzdxf(t, `all = list(doc.modelspace())
print(len(all), {(e.dxftype(), e.closed) for e in all}, round(ezdxf.bbox.extents(all[-1:]).size.x, 3))`, out)
		if want := "8 {('LWPOLYLINE', True)} " + c[1]; got != want {
			t.Errorf("ezdxf reads %s, want %s", got, want)
		}
	}
	out := scratch(t, "cut.svg")
	strut(t, 0, "convert", sharedFault(t, "nema.strut"), "--cut", "-o", out)
	if r := strutJSON[convertJSON](t, 0, "convert", out, "--cut", "-o", scratch(t, "again.pdf")); r.Cut.Closed != 8 || r.Cut.Open != 0 || len(r.Cut.Warnings) > 0 {
		t.Errorf("the SVG comes back as %+v", r.Cut)
	}
}

func TestADrawingHasItsSheetAndRealDimensions(t *testing.T) {
	svg, dxf := scratch(t, "a.svg"), scratch(t, "a.dxf")
	strut(t, 0, "convert", "../../../assets/examples/bracket.strut", "--paper", "A3", "--scale", "1:2", "-o", svg)
	text := string(read(t, svg))
	wantText(t, text, `width="420mm" height="297mm" viewBox="0 0 1560 `, `font-size="13"`, ">bracket<", ">Scale 1:2<") // 13 of 1560 is 3.5 mm
	_, stderr := strut(t, 2, "convert", "../../../assets/examples/bracket.strut", "--paper", "a4", "--scale", "50:1", "-o", svg)
	wantText(t, stderr, "at 50:1 the drawing does not fit on A4; the largest standard scale that does is")

	strut(t, 0, "convert", sharedFault(t, "rocker.strut"), "--paper", "a4", "-o", dxf)
	got := byEzdxf(t, `print(*sorted(round(d.get_measurement(), 3) for d in doc.modelspace().query("DIMENSION") if len(d.get_geometry_block()) > 1))`, dxf)
	if want := "3.0 3.0 10.0 15.0 17.271 30.0 37.5 60.0 70.0 71.0 75.0"; got != want {
		t.Errorf("ezdxf measures %s, want %s", got, want)
	}
	if before, after := sketches(t, sharedFault(t, "rocker.strut"))[0], sketches(t, dxf)[0]; after.Size() > 1.01*before.Size() {
		t.Error("the sheet comes back as geometry")
	}
}

func TestLooksComeOutAsTheyWentIn(t *testing.T) {
	source, saved, out := sharedFault(t, "colours-hidden-layers.dxf"), scratch(t, "a.strut"), scratch(t, "a.dxf")
	strut(t, 0, "convert", source, "-o", saved)
	strut(t, 0, "convert", saved, "-o", out)
	got := byEzdxf(t, `
def looks(doc):
    for e in doc.modelspace():
        l = doc.layers.get(e.dxf.layer)
        yield e.dxf.color, e.rgb, e.dxf.linetype.upper(), l.dxf.name.replace("GEOMETRY", "0"), l.dxf.color, l.is_frozen(), l.dxf.linetype.upper()
print(set(looks(doc)) == set(looks(ezdxf.readfile(sys.argv[2]))) or list(looks(doc)))`, out, source)
	if got != "True" {
		t.Errorf("they come out as %s", got)
	}
}

func TestLaterSolveSpaceSketchesFollow(t *testing.T) {
	for _, name := range []string{"offset-plane.slvs", "closed-arc.slvs"} {
		if r := strutJSON[reportJSON](t, 0, "check", sharedFault(t, name)); r.Status != engine.Solved || r.Excess != 0 {
			t.Errorf("%s: %s with excess %d", name, r.Status, r.Excess)
		}
	}
	out := scratch(t, "a.strut")
	strut(t, 0, "solve", sharedFault(t, "offset-plane.slvs"), "--set", "d3=25", "-o", out)
	if s := sketches(t, out)[0]; s.At(s.Entity(s.Ref("c1")).Center).X != 25 {
		t.Errorf("the circle is at %v", s.At(s.Entity(s.Ref("c1")).Center))
	}
	if r := strutJSON[convertJSON](t, 0, "convert", sharedFault(t, "offset-plane.slvs"), "--sketch", "top", "-o", out); r.Counts["circles"] != 1 || r.Counts["lines"] != 0 {
		t.Errorf("the later sketch has %v", r.Counts)
	}
}

func TestAHugePageStaysWithinWhatReadersOpen(t *testing.T) {
	out := scratch(t, "a.pdf")
	strut(t, 0, "convert", created(t, "long.svg", `<svg><path d="M0 0H10"/></svg>`), "--unit", "m", "--cut", "-o", out)
	if page := regexp.MustCompile(`MediaBox \[0 0 14176\.06 |/UserUnit 2 `).FindAll(read(t, out), -1); len(page) < 2 {
		t.Errorf("its page has %q", page)
	}
}

func TestExchangeFaults(t *testing.T) {
	plain, out := cases+"four-bar.strut", scratch(t, "a.dxf")
	for want, args := range map[string][]string{
		"everything was left out": {"check", created(t, "words.svg", "<svg><text>Hello</text></svg>")},
		"nothing to cut":          {"convert", created(t, "dot.strut", `{"strut": 1}`), "--cut", "-o", out},
		"cannot be negative":      {"convert", plain, "--cut", "--kerf", "-1", "-o", out},
		"--kerf needs --cut":      {"convert", plain, "--kerf", "1", "-o", out},
		"must end in":             {"convert", plain, "--cut", "-o", scratch(t, "a.png")},
		`unknown --paper "a9"`:    {"convert", plain, "--paper", "a9", "-o", out},
		"two positive numbers":    {"convert", plain, "--paper", "a4", "--scale", "1:0", "-o", out},
		"sketches to choose from": {"check", plain, "--sketch", "Top"},
	} {
		_, stderr := strut(t, 2, args...)
		wantText(t, stderr, want)
	}
}
