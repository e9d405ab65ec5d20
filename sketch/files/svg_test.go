package files_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"strut/sketch"
	"strut/sketch/files"
)

func svg(content string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 -100 100 100">` + "\n" + content + "</svg>"
}

func TestSVGPlate(t *testing.T) {
	opened := open(t, "testdata/plate.svg")
	s := opened.Sketch
	want := []string{
		"line 15,45 35,45", "arc 35,35 45,35 35,45", "arc 35,35 35,25 45,35", "line 35,25 15,25", "arc 15,35 5,35 15,25", "arc 15,35 15,45 5,35",
		"circle 15,35 r2", "ellipse 35,35 39,35",
		"line 50,5 60,5", "line 60,5 60,15", "arc 60,5 60,15 50,5",
		"spline 70,5 75,15 80,5", "spline 80,5 85,-5 90,5", "spline 90,5 90,10 95,10 95,15", "spline 95,15 95,20 100,20 95,25",
		"line 50,45 55,40", "line 85,115 85,110", "line 85,110 80,110", "line 80,110 85,115",
	}
	if diff := cmp.Diff(want, outline(s)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	for id, style := range map[sketch.ID]sketch.Style{"c1": {Layer: "Außen", Color: sketch.RGB(255, 0, 0)}, "s1": {Color: sketch.RGB(0, 0, 255)}, "l8": {Color: sketch.RGB(0, 255, 0)}} {
		if got := s.Entity(s.Ref(id)).Extra.Style(); got != style {
			t.Errorf("%s has the style %v, want %v", id, got, style)
		}
	}
	if got := fmt.Sprint(opened.Remarks()); got != "[Left out: 1 × hidden shape, 1 × text.]" {
		t.Error(got)
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(read(t, "testdata/plate.svg")); err != nil || w.Close() != nil || !cmp.Equal(outline(decode(t, "a.svgz", packed.String()).Sketch), want) {
		t.Errorf("compressed, it reads differently: %v", err)
	}
}

func TestSVGSizes(t *testing.T) {
	for _, c := range []struct {
		root string
		unit files.DrawingUnit
		want float64 // millimetres
	}{
		{``, "", 25.4}, {`width="2in" viewBox="0 0 96 96"`, "", 50.8}, {`width="100%" height="100%" viewBox="0 0 9 9"`, "", 25.4},
		{`width="72pt" height="999pt" viewBox="0 0 96 96"`, "", 25.4}, {`width="9,6cm" height="9,6cm" viewBox="0,0,96,96"`, "", 96},
		{`width="96mm" height="1mm" viewBox="0 0 96 96" preserveAspectRatio="none"`, "", 96},
		{`width="1in" height="1in" viewBox="0 0 96 96"`, "pt", 96 * 25.4 / 72}, {``, "IN", 96 * 25.4},
	} {
		opened, err := files.DecodeWith("a.svg", []byte(`<svg `+c.root+`><path d="M0 0H96"/></svg>`), files.Options{Unit: c.unit})
		if err != nil || math.Abs(drawnLength(opened.Sketch)*opened.Sketch.Unit().Millimetres()-c.want) > 1e-9 {
			t.Errorf("%s in %q: %v, %v", c.root, c.unit, outline(opened.Sketch), err)
		}
	}
}

func TestSVGArcsTakeEachOfTheirFourWays(t *testing.T) {
	for path, want := range map[string]string{
		"A10 10 0 0 0 10 -10": "arc 0,10 0,0 10,10", "A10 10 0 0 1 10 -10": "arc 10,0 10,10 0,0",
		"A10 10 0 1 0 10 -10": "arc 10,0 0,0 10,10", "A10 10 0 1 1 10 -10": "arc 0,10 10,10 0,0",
		"A1 1 0 0 0 10 0": "arc 5,0 0,0 10,0", "A0 5 0 0 0 10 0": "line 0,0 10,0", "A10 5 90 0 0 5 -10": "ellipse 0,10 0,20 0,0 5,10",
	} {
		got := outline(decode(t, "a.svg", svg(`<path d="M0 0`+path+`"/>`)).Sketch)
		if text := strings.Replace(fmt.Sprint(got), "0,10 0,0 0,0", "0,10 0,20 0,0", 1); text != "["+want+"]" { // either end of an axis serves
			t.Errorf("%s: %s, want %s", path, got, want)
		}
	}
}

func TestRealSVGsHaveTheirLength(t *testing.T) {
	var expected map[string]struct {
		Length float64 `json:"length_mm"`
	}
	if err := json.Unmarshal(read(t, sharedFiles(t, "real/svg/expected.json")[0]), &expected); err != nil {
		t.Fatal(err)
	}
	worst := 0.0
	for name, want := range expected {
		if name == "bpod-bpodenclosure-r2-0-0.svg" {
			want.Length -= 2 * (156.97771 + 29.698484) // the index counts the rect in a flowRegion, which only bounds a text and is never drawn
		}
		got := drawnLength(open(t, filepath.Join(shared, "real/svg", name)).Sketch)
		if worst = max(worst, math.Abs(got/want.Length-1)); !(math.Abs(got/want.Length-1) < 0.002) {
			t.Errorf("%s: a length of %g, want %g", name, got, want.Length)
		}
	}
	t.Logf("%d drawings, off by %.2g at worst", len(expected), worst)
}

func TestBadSVGs(t *testing.T) {
	doubling := `<defs><path id="u0" d="M0 0h1"/>`
	for i := range 40 {
		doubling += fmt.Sprintf(`<g id="u%d"><use href="#u%d"/><use href="#u%[2]d"/></g>`, i+1, i)
	}
	for text, want := range map[string]string{
		svg(`<path id="rim" d="M0 0L1"/>`):                            `line 2: path "rim": "d": it ends where a number should be`,
		svg(`<path d="M0 0 X"/>`):                                     `expected a command at "X"`,
		svg(`<path d="L1 1"/>`):                                       "must begin with M",
		svg(`<circle r="-1"/>`):                                       "cannot be negative",
		svg(`<circle r="1furlong"/>`):                                 `"1furlong" is no length`,
		svg(`<g transform="spin(3)"/>`):                               "is no transform",
		svg(`<g id="a"><use href="#a"/></g>`):                         "it uses itself",
		svg(`<g>`):                                                    "line 2: malformed XML",
		svg(doubling + `</defs><use href="#u40"/>`):                   "limit of 500,000",
		svg(strings.Repeat("<g>", 300)):                               "limit of 256 levels",
		`<html></html>`:                                               "not an SVG",
		`<!DOCTYPE svg [<!ENTITY x SYSTEM "part.txt">]>` + svg("&x;"): "malformed XML",
		`<!DOCTYPE svg [<!ENTITY x "` + strings.Repeat("x", 30_000) + `">]>` + svg(strings.Repeat("&x;", 30_000)): "limit of 256 MB",
	} {
		wantError(t, "a.svg", text, want)
	}
}
