package files_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/files"
)

const corner = `#!VERTICES 3
Point: P (0 ; 0 ; 0)
Point: Q (1.5 ; 0 ; 0)
Point: R (0 ; 2.125 ; -3)
#!EDGES 2
Edge: a (-P;Q)
Edge: b (R;-P)
#!LENGTH SPECIFICATIONS 1
Length: la (a) = 1.5
#!ANGLE SPECIFICATIONS 1
Angle: ab (a;b) = 90
`

func TestDoubleBanana(t *testing.T) {
	s := open(t, testdata+"/cases/double-banana.txt").Sketch
	if s.Space() != 3 || s.Count(sketch.Point) != 8 || s.Count(sketch.Line) != 18 || s.ConstraintCount() != 18 {
		t.Fatalf("read as\n%s", files.Encode(s))
	}
	if got := s.Constraint(s.Key("l18")); got.Value.Number != 32 || s.Entity(got.On[0]).Start != s.Ref("Pt4") {
		t.Errorf("l18 = %+v", got)
	}
}

func TestFrameForgivesTyping(t *testing.T) {
	clean := decode(t, "a.txt", corner).Sketch
	if clean.At3(clean.Ref("R")) != (r3.Vec{Y: 2.125, Z: -3}) || clean.Entity(clean.Ref("b")).Start != clean.Ref("P") {
		t.Fatalf("read as\n%s", files.Encode(clean))
	}
	for name, typed := range map[string]string{
		"decimal commas": strings.ReplaceAll(corner, ".", ","),
		"no spaces":      strings.ReplaceAll(corner, " ", ""),
		"wide spaces":    strings.NewReplacer(" ", " \t\u00a0", "(", "( ", "\n", " \r\n\r\n ", "-P", "- P", "#!", "#! ").Replace(corner),
		"case":           strings.NewReplacer("Point", "POINT", "Edge:", "edge:", "VERTICES", "Vertices", "-P", "-p", "(a)", "(A)").Replace(corner),
		"commas":         strings.NewReplacer(" ; ", ", ", ";", ",").Replace(corner),
		"title":          "My frame\n# a comment\n" + strings.Replace(corner, "= 90", "= 90° # square", 1),
	} {
		if got := files.Encode(decode(t, "a.txt", typed).Sketch); string(got) != string(files.Encode(clean)) {
			t.Errorf("%s: read as\n%s", name, got)
		}
	}
}

func TestFrameErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"EDGES 2", "EDGES 3", "line 5: wrong count: the heading says 3, but 2 follow"},
		{"ANGLE SPECIFICATIONS 1", "ANGLE SPECIFICATIONS 0", "line 10: wrong count"},
		{"-P;Q", "-P;Z", `line 6: "a": unknown vertex "Z"`},
		{"la (a)", "la (P)", `line 9: "la": unknown edge "P"`},
		{"= 1.5", "= -1.5", "line 9: \"la\": the length must be positive"},
		{"= 1.5", "", "line 9: expected a line such as"},
		{"2.125", "NaN", "line 4: NaN is not a finite number"},
		{" ; -3", "", `line 4: "R" needs three coordinates`},
		{"Point: Q", "Point: P", `line 3: "P": duplicate id`},
		{"#!EDGES", "#!FACES", `line 5: unknown heading "FACES"`},
	} {
		wantError(t, "a.txt", strings.Replace(corner, c[0], c[1], 1), c[2])
	}
}
