package files_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"strut/sketch"
	"strut/sketch/files"
)

func styles(s *sketch.Sketch) (all []sketch.Style) {
	for _, e := range s.Entities() {
		if e.Shape.IsCurve() {
			all = append(all, e.Extra.Style())
		}
	}
	return all
}

func TestDXFKeepsItsLooksThroughASave(t *testing.T) {
	const tables = `9 $LTSCALE 40 2 0 ENDSEC 0 SECTION 2 TABLES 0 LTYPE 2 Score 49 3 49 -1 0 LTYPE 2 Unused 49 1 49 -1
		0 LAYER 2 Cut 62 1 0 LAYER 2 Notes 62 -5 6 Score 290 0 0 LAYER 2 Old 70 5 62 4 420 1193046`
	opened := decode(t, "a.dxf", drawing(tables, "0 BLOCK 2 B 0 LINE 62 0 11 1 0 LINE 8 Old 62 0 11 2 0 LINE 11 3 0 ENDBLK",
		"0 LINE 8 Cut 11 4 0 LINE 8 Notes 62 30 6 Continuous 11 5 0 LINE 62 256 420 255 6 Score 11 6 0 INSERT 2 B 8 Cut"))
	s := opened.Sketch
	want := []sketch.Style{{Layer: "Cut"}, {Layer: "Notes", Color: 30, LineType: "Continuous"}, {Layer: sketch.DefaultLayer, Color: sketch.RGB(0, 0, 255), LineType: "Score"},
		{Layer: "Cut", Color: 1}, {Layer: "Old", Color: 1}, {Layer: "Cut"}}
	saved := decode(t, "a.strut", string(files.Encode(s))).Sketch
	back := decode(t, "a.dxf", string(files.EncodeDXF(saved, files.Markup{}))).Sketch
	if diff := cmp.Diff(want, styles(back)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	layers := []sketch.Layer{{Name: "Cut", Color: 1}, {Name: "Notes", Color: 5, LineType: "Score", Off: true, NoPlot: true}, {Name: "Old", Color: sketch.RGB(0x12, 0x34, 0x56), Frozen: true, Locked: true}}
	if diff := cmp.Diff(layers, back.Layers()); diff != "" || fmt.Sprint(back.LineTypes()) != "[{Score [6 -2]}]" {
		t.Errorf("the line types are %v, and the layers (-want +got):\n%s", back.LineTypes(), diff)
	}
	if shown := back.Shown(); shown.Count(sketch.Line) != 4 || shown.Count(sketch.Point) != 8 {
		t.Errorf("%d lines and %d points are shown", shown.Count(sketch.Line), shown.Count(sketch.Point))
	}
	if inCentimetres, err := back.Convert(sketch.Centimetre); err != nil || inCentimetres.LineTypes()[0].Pattern[1] != -0.2 {
		t.Errorf("converted, its line types are %v: %v", inCentimetres.LineTypes(), err)
	}
}

func TestForeignLooksAreKeptAndIgnored(t *testing.T) {
	const text = `{"strut": 1, "layers": {"a": 1}, "points": [{"id": "P", "x": 1, "y": 2, "color": [1, 2], "layer": 7}]}`
	s := decode(t, "a.strut", text).Sketch
	if written := string(files.Encode(s)); s.Layers() != nil || s.Entity(s.Ref("P")).Extra.Style() != (sketch.Style{}) || !strings.Contains(written, `"layer": 7`) {
		t.Errorf("it has the layers %v, and is written as %s", s.Layers(), written)
	}
}

func TestPaletteColors(t *testing.T) {
	for index, hex := range map[sketch.Color]string{1: "#ff0000", 7: "#000000", 11: "#ff7f7f", 30: "#ff7f00", 92: "#00cc00", 150: "#007fff", 253: "#828282"} {
		rgb := index.OnPaper()
		if index.Hex() != hex || sketch.RGB(rgb.R, rgb.G, rgb.B).Index() != index {
			t.Errorf("%d is %s, want %s", index, index.Hex(), hex)
		}
	}
}

func TestDXFForgivesAndSaysSo(t *testing.T) {
	text := drawing("9 $INSUNITS 70 4", "", "0 CIRCLE 40 -2 0 LINE 10 1 11 1 0 LWPOLYLINE 70 1 10 0 20 0 10 5 20 0 10 5 20 0 10 5 20 5 10 0 20 0")
	opened := decode(t, "a.dxf", text)
	if got := outline(opened.Sketch); !slices.Equal(got, []string{"circle 0,0 r2", "line 0,0 5,0", "line 5,0 5,5", "line 5,5 0,0"}) ||
		fmt.Sprint(opened.Remarks()) != "[Left out: 3 × LINE of no length. 1 × negative radius: its size was taken.]" {
		t.Errorf("read as %q with %q", got, opened.Remarks())
	}
	if inches, err := opened.With(files.Options{Unit: "in"}); err != nil || inches.Sketch.Unit() != sketch.Inch || !slices.Equal(outline(inches.Sketch), outline(opened.Sketch)) {
		t.Errorf("in inches: %v, %v", inches, err)
	}
}
