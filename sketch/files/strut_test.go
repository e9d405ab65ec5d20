package files_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"strut/sketch"
	"strut/sketch/files"
)

func TestFrozenFilesHaveEveryKindAndAreWrittenBackExactly(t *testing.T) {
	seen := map[sketch.Kind]bool{}
	for _, name := range []string{"version1.strut", "version1-space.strut", "version2.strut", "version2-curves.strut", "version2-space.strut"} {
		path := filepath.Join(testdata, name)
		s := open(t, path).Sketch
		if diff := cmp.Diff(string(read(t, path)), string(files.Encode(s))); diff != "" {
			t.Errorf("%s (-frozen +written):\n%s", name, diff)
		}
		for _, c := range s.Constraints() {
			if seen[c.Kind] = true; math.Abs(s.Measure(c)-s.Target(c)) > 1e-9 {
				t.Errorf("%s measures %v, and asks for %v", c.ID, s.Measure(c), s.Target(c))
			}
		}
		line := files.EncodeLine(s)
		if bytes.Count(line, []byte("\n")) != 1 || !bytes.Equal(files.Encode(decode(t, "a.jsonl", string(line)).Sketch), files.Encode(s)) {
			t.Errorf("%s does not survive as the line\n%s", name, line)
		}
	}
	for _, kind := range sketch.Kinds() {
		if !seen[kind] {
			t.Errorf("no frozen file has a %v", kind)
		}
	}
}

func TestSidesAndTurnsAreRead(t *testing.T) {
	s := open(t, filepath.Join(testdata, "version2.strut")).Sketch
	if dial := s.Measure(s.Constraint(s.Key("dial"))); dial != 450 || s.Side(s.Key("below")) != (r3.Vec{X: -1}) || s.Side(s.Key("behind")) != (r3.Vec{X: -1}) {
		t.Errorf("the dial reads %g, and the sides are %v and %v", dial, s.Side(s.Key("below")), s.Side(s.Key("behind")))
	}
	const item = `{"strut": 1, "points": [{"id": "P", "x": 1, "y": 0}], "variables": [{"id": "v", "value": "d"}], "constraints": [{"id": "d", %s}]}`
	for fields, version := range map[string]int{
		`"kind": "distance", "on": ["P", "x-axis"], "value": 0, "side": -1`:            1,
		`"kind": "distance", "on": ["P", "x-axis"], "value": 0, "side": "front"`:       1,
		`"kind": "distance", "on": ["P", "origin"], "value": 1, "side": [3, 4, 5]`:     1,
		`"kind": "angle", "on": ["x-axis", "y-axis"], "reference": true, "turns": 0.5`: 1,
		`"kind": "angle", "on": ["x-axis", "y-axis"], "reference": true, "turns": -2`:  2,
	} {
		written := string(files.Encode(decode(t, "a.strut", fmt.Sprintf(item, fields)).Sketch))
		if squeezed := strings.ReplaceAll(written, " ", ""); !strings.Contains(squeezed, strings.ReplaceAll(fields, " ", "")) || !strings.Contains(written, fmt.Sprint(`"strut": `, version)) {
			t.Errorf("%s is written as\n%s", fields, written)
		}
	}
}

// TestCorpusSurvivesExactly compares through encoding/json, which shares nothing with the reader.
func TestCorpusSurvivesExactly(t *testing.T) {
	tree := func(data []byte) (doc map[string]any) {
		if err := json.Unmarshal(data, &doc); err != nil {
			t.Fatal(err)
		}
		return doc
	}
	for _, path := range sharedFiles(t, "corpus/*.strut") {
		want, got := tree(read(t, path)), tree(files.Encode(open(t, path).Sketch))
		constraints, _ := want["constraints"].([]any)
		for i, c := range constraints {
			if _, given := c.(map[string]any)["at"]; !given {
				delete(got["constraints"].([]any)[i].(map[string]any), "at") // a fix is always written with its place
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-read +written):\n%s", path, diff)
		}
	}
}

func TestAnyNumberAndNameReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := rapid.Float64Range(-sketch.MaxMagnitude, sketch.MaxMagnitude)
		at := r3.Vec{X: number.Draw(t, "x"), Y: number.Draw(t, "y"), Z: number.Draw(t, "z")}
		id := sketch.ID("·" + rapid.String().Draw(t, "id"))
		d := sketch.NewSpace(sketch.Foot).Edit()
		p := d.Add(sketch.Entity{ID: id, Shape: sketch.Point})
		d.Move3(p, at)
		k := d.Relate(sketch.Fix, p)
		opened, err := files.Decode("a.strut", files.Encode(&d.Sketch))
		if err != nil {
			t.Fatal(err)
		}
		if s := opened.Sketch; s.At3(s.Ref(id)) != at || *s.Constraint(k).At != at || s.Unit() != sketch.Foot {
			t.Fatalf("read back as\n%s", files.Encode(s))
		}
	})
}

const small = `{"strut": 1, "unit": "mm",
"points": [{"id": "A", "x": 0, "y": 0},
 {"id": "B", "x": 12.5, "y": 0}],
"lines": [{"id": "AB", "start": "A", "end": "B"}],
"circles": [{"id": "c", "center": "A", "radius": 5}],
"variables": [{"id": "w", "value": 40}],
"constraints": [
 {"id": "d", "kind": "length", "on": ["AB"], "value": 12.5}]}`

func TestTypedFilesReadLikeTheCleanOne(t *testing.T) {
	want := files.Encode(decode(t, "a.strut", small).Sketch)
	for _, change := range [][2]string{
		{"12.5", `"12.5"`}, {"12.5", `" 12,5 "`}, {"12.5", "1.25E1"}, {`"x": 12.5`, `"x": "1.25 cm"`}, {`"strut": 1`, `"strut": "1"`},
		{`"mm"`, `"MM"`}, {`"unit": "mm",`, ""}, {`"length"`, `"Length "`}, {`["AB"]`, `"AB"`}, {`"A"`, `"\u0041"`},
		{`"lines"`, `"arcs": null, "space": 2, "lines"`}, {`"start"`, `"construction": "false", "start"`},
	} {
		if got := files.Encode(decode(t, "a.strut", strings.ReplaceAll(small, change[0], change[1])).Sketch); !bytes.Equal(got, want) {
			t.Errorf("with %s:\n%s", change[1], got)
		}
	}
}

func TestAccentsMatchInEitherSpelling(t *testing.T) {
	s := decode(t, "a.strut", strings.NewReplacer(`"id": "AB"`, `"id": "é"`, `["AB"]`, `["e\u0301"]`).Replace(small)).Sketch
	if on := s.Constraint(s.Key("d")).On; on[0] != s.Ref("é") {
		t.Errorf("the length is on %v", on)
	}
}

func TestForeignLabelIsKept(t *testing.T) {
	s := decode(t, "a.strut", strings.Replace(small, `"kind"`, `"label": "width", "kind"`, 1)).Sketch
	if got := files.Encode(s); !bytes.Contains(got, []byte(`"label": "width"`)) {
		t.Errorf("written as\n%s", got)
	}
}

func TestBadStrutFiles(t *testing.T) {
	for _, c := range [][3]string{
		{`"strut": 1`, `"strut": 3, "points": 7`, "line 1: this file is in format 3, from a newer Strut"},
		{`"strut": 1`, `"strut": 1.5`, `line 1: "strut" must be 1 or 2, not 1.5`},
		{`"strut": 1,`, "", "not a Strut sketch"},
		{`"mm"`, `"furlong"`, `unknown unit "furlong"`},
		{`"unit"`, `"space": 4, "unit"`, `"space" must be 2 or 3`},
		{`"y": 0}]`, `"y": 0},]`, "line 3: malformed JSON: a comma with nothing after it"},
		{`"lines"`, `// bars` + "\n" + `"lines"`, "line 4: malformed JSON: it cannot hold comments"},
		{`12.5}]}`, "12", "line 8: malformed JSON: the file ends too soon"},
		{`12.5}]}`, "12.5}]}\n{}", "line 9: a second sketch"},
		{`"x": 12.5`, `"x": NaN`, "line 3: NaN is not a finite number"},
		{`"x": 12.5`, `"x": -Infinity`, "line 3: -Infinity is not a finite number"},
		{`"x": 12.5`, `"x": 1e999`, `line 3: "B": "x": 1e999 is not a finite number`},
		{`"x": 12.5`, `"x": "NaN"`, `line 3: "B": "x" must be a finite number`},
		{`"x": 12.5`, `"x": 1e200`, `line 3: "B": a number must be finite`},
		{`"x": 12.5`, `"x": "1,234"`, "1,234 is ambiguous"},
		{`"x": 12.5`, `"x": 1, "x": 2`, `"x" is given twice`},
		{`"x": 12.5`, `"x": 1, "z": 2`, `lacks "space": 3`},
		{`"x": 12.5,`, "", `line 3: "B": "x" is missing`},
		{`"id": "B"`, `"id": "A"`, `line 3: "A": duplicate id`},
		{`"id": "B"`, `"id": "origin"`, "reserved"},
		{`"id": "B"`, "\"id\": \"\xe9\"", "line 3: the text is in an old code page"},
		{`"id": "c", `, "", `line 5: in "circles": "id" is missing`},
		{`"end": "B"`, `"end": "Z"`, `line 4: "AB": "end" names "Z", but no such point exists`},
		{`"radius": 5`, `"radius": -5`, `line 5: "c": a radius cannot be negative`},
		{`"length"`, `"lenght"`, `line 8: "d": unknown kind of constraint "lenght"`},
		{`["AB"]`, `["BA"]`, `line 8: "d": "on" names "BA", which does not exist`},
		{`["AB"]`, `["ab "]`, `did you mean "AB"?`},
		{`["AB"]`, `["A"]`, `line 8: "d": length applies to a line with ends; it was given point "A"`},
		{`, "value": 12.5`, "", `line 8: "d": "value" is missing`},
		{`"value": 12.5`, `"value": "w / 0"`, `line 8: "d": division by zero`},
		{`"value": 40`, `"value": "2 * w"`, `line 6: "w": cyclic expression`},
		{`"value": 40`, `"value": "` + strings.Repeat("(", 201) + "1" + strings.Repeat(")", 201) + `"`, "200"},
		{`[{"id": "w", "value": 40}]`, "{}", `line 6: "variables" must be a list`},
		{`{"id": "w", "value": 40}`, "7", "line 6: in \"variables\": expected an object"},
		{`{"id": "w", "value": 40}`, strings.Repeat("{},", files.MaxEntities) + "{}", "limit of 500,000 entities"},
	} {
		wantError(t, "a.strut", strings.Replace(small, c[0], c[1], 1), c[2])
	}
}

// truss is a strip of triangles with a length on every bar.
func truss(points int) *sketch.Sketch {
	d := sketch.New(sketch.Millimetre).Edit()
	var joints []sketch.Ref
	for i := range points {
		joints = append(joints, d.AddPoint3(r3.Vec{X: float64(i) * math.Pi, Y: float64(i%2) * math.E}))
		for _, earlier := range joints[max(0, i-2):i] {
			bar := d.AddLine(earlier, joints[i])
			d.Dimension(sketch.Length, d.Length(bar), bar)
		}
	}
	return &d.Sketch
}

func BenchmarkDecode(b *testing.B) {
	for _, points := range []int{1000, 10_000} {
		for name, data := range map[string][]byte{"strut": files.Encode(truss(points)), "dxf": files.EncodeDXF(truss(points), files.Markup{})} {
			b.Run(fmt.Sprint(name, "/", points), func(b *testing.B) {
				b.ReportAllocs()
				b.SetBytes(int64(len(data)))
				for b.Loop() {
					if _, err := files.Decode("truss", data); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkEncode(b *testing.B) {
	s := truss(10_000)
	for b.Loop() {
		files.Encode(s)
	}
}
