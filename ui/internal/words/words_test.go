package words

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

func explained(t *testing.T, d *sketch.Draft) (*engine.Details, *Names) {
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	r, err := engine.Check(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	details, err := r.Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return details, Of(r.Figure)
}

// plate has two holes that are symmetric, 31 apart, in a width of 42.3.
func plate() *sketch.Draft {
	d := sketch.New(sketch.Millimetre).Edit()
	var corners []sketch.Ref
	for _, at := range []r2.Vec{{X: -21.15}, {X: 21.15}, {X: 21.15, Y: 20}, {X: -21.15, Y: 20}} {
		corners = append(corners, d.AddPoint(at))
	}
	for i, corner := range corners {
		d.Relate([...]sketch.Kind{sketch.Horizontal, sketch.Vertical}[i%2], d.AddLine(corner, corners[(i+1)%4]))
	}
	left, right := d.AddPoint(r2.Vec{X: -15.5, Y: 10}), d.AddPoint(r2.Vec{X: 15.5, Y: 10})
	d.Dimension(sketch.Diameter, 3.2, d.AddCircle(left, 1.6))
	d.AddCircle(right, 2)
	d.Relate(sketch.Midpoint, sketch.Origin, d.Ref("l1"))
	d.Relate(sketch.Symmetric, left, right, sketch.YAxis)
	d.Dimension(sketch.Length, 42.3, d.Ref("l1"))
	d.Dimension(sketch.Distance, 31, left, right)
	return d
}

func TestAConflictReadsAsADesignerWouldSayIt(t *testing.T) {
	d := plate()
	d.Dimension(sketch.Distance, 6, d.Ref("p5"), d.Ref("l4"))
	details, n := explained(t, d)
	sentence, sum := n.Problem(details.Problems[0])
	var motions []string
	for _, m := range details.Motions {
		motions = append(motions, n.Motion(m))
	}
	got := slices.Concat([]string{sentence, sum, n.Rule(n.Constraint(n.Key("d5"))), n.Thing(n.Ref("p3")), n.Thing(n.Ref("p5"))}, n.Repairs(details.Problems[0].Repairs), motions)
	for _, want := range []string{
		"The 6 mm distance does not fit: the others make it 5.65 mm", "(42.3 − 31) / 2 = 5.65", "the Ø3.2 hole", "the top right corner", "the centre of the left hole",
		"Set the 42.3 mm width to 43 mm", "Make the 6 mm distance a reference (5.65 mm)", "The top edge slides up and down", "The right hole grows",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("no %q among\n%s", want, strings.Join(got, "\n"))
		}
	}
}

func TestNoAutomaticIDIsSpoken(t *testing.T) {
	paths, _ := filepath.Glob("../../../../shared/corpus/*.strut")
	if _, err := os.Stat("../../../../shared"); err != nil {
		t.Log("../shared is absent")
	}
	examples, _ := filepath.Glob("../../../assets/examples/*.strut")
	conflicts := 0
	for _, path := range append(paths, examples...) {
		opened, err := files.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		d := opened.Sketch.Edit()
		for _, c := range opened.Sketch.Constraints() { // the first dimension again, a tenth larger
			if c.Kind.IsDimension() && !c.Reference {
				d.Dimension(c.Kind, 1.1*d.Target(c), c.On...)
				break
			}
		}
		details, n := explained(t, d)
		groups := [][]string{n.Motions(details.Motions)}
		texts := []string{n.Plain(details.Shaky.Place(n.Sketch))}
		for _, e := range details.Problems {
			sentence, note := n.Problem(e)
			if texts, groups = append(texts, sentence, note), append(groups, n.Repairs(e.Repairs)); e.Kind.Blocks() {
				conflicts++
			}
		}
		for _, m := range details.Motions {
			texts = append(texts, n.Parameter(m.Parameter), n.Plain(m.Parameter.Name))
		}
		for _, piece := range details.Pieces {
			texts = append(texts, n.Piece(piece))
		}
		for r := range n.Entities() {
			texts = append(texts, n.Thing(r))
		}
		for _, c := range n.Constraints() {
			texts = append(texts, n.Rule(c), n.Heading(c))
		}
		for _, group := range groups {
			if texts = append(texts, group...); len(slices.Compact(slices.Sorted(slices.Values(group)))) != len(group) {
				t.Errorf("%s: two read alike among %q", path, group)
			}
		}
		for _, text := range texts {
			if mention.MatchString(text) || strings.Contains(text, "e-0") || strings.Contains(text, "the the") {
				t.Errorf("%s: %s", filepath.Base(path), text)
			}
		}
	}
	t.Logf("%d conflicts", conflicts)
}
