package cutting

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/files"
	"strut/sketch/geom"
)

// planned cuts the elements of an SVG whose numbers are millimetres.
func planned(t *testing.T, elements string, kerf float64) *Job {
	t.Helper()
	opened, err := files.DecodeWith("a.svg", []byte(`<svg><g transform="scale(1 -1)">`+elements+`</g></svg>`), files.Options{Unit: "mm"})
	if err != nil {
		t.Fatal(err)
	}
	job, err := Plan(opened.Sketch, kerf)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range job.Contours {
		for i, s := range c.Spans {
			if (c.Closed || i > 0) && geom.Distance(s.From, c.Spans[(i+len(c.Spans)-1)%len(c.Spans)].To) > 1e-9 {
				t.Fatalf("a contour breaks at %v", s.From)
			}
		}
	}
	return job
}

// areas lists the contours in order: holes are negative, and open paths zero.
func (j *Job) areas() string {
	var areas []string
	for _, c := range j.Contours {
		area := 0.0
		if c.Closed {
			area = path(c.Spans).area()
		}
		areas = append(areas, fmt.Sprintf("%.2f", area))
	}
	return strings.Join(areas, " ")
}

func TestContours(t *testing.T) {
	const plate = `<rect width="40" height="20"/>`
	for name, c := range map[string]struct {
		elements          string
		kerf              float64
		areas             string
		openEnds, doubled int
	}{
		"loose lines":       {`<path d="M0 0H10M10 10V0.001M0 0L10 10"/>`, 0, "50.00", 0, 0},
		"an island":         {plate + `<circle cx="10" cy="10" r="2"/><circle cx="10" cy="10" r="5"/>`, 0, "12.57 -78.54 800.00", 0, 0},
		"a line across":     {`<path d="M0 0H20H40V20H20H0ZM20 0V20"/>`, 0, "0.00 800.00", 0, 0},
		"a whisker":         {`<path d="M-5 0H0H40V20H0V0"/>`, 0, "0.00 800.00", 1, 0},
		"a gap":             {`<path d="M0 0H40V20H0V1"/>`, 0, "0.00", 2, 0},
		"a copy":            {plate + plate, 0, "800.00", 0, 4},
		"an overlap":        {plate + `<path d="M5 0H15"/>`, 0, "0.00 800.00", 0, 1},
		"corner to corner":  {plate + `<rect x="40" y="20" width="5" height="5"/>`, 0, "25.00 800.00", 0, 0},
		"two colours":       {`<path d="M0 0H10V10"/><path stroke="red" d="M10 10L0 0"/>`, 0, "0.00 0.00", 0, 0},
		"an ellipse":        {`<ellipse rx="3" ry="1"/>`, 0, "9.42", 0, 0},
		"a kerf":            {plate + `<rect x="5" y="5" width="6" height="4"/><circle cx="30" cy="10" r="3"/>`, 2, "-8.00 -12.57 923.14", 0, 0},
		"a neck":            {plate + `<path d="M5 5h6v2.9h2v-2.9h6v6h-6v-2.9h-2v2.9h-6z"/>`, 1, "-25.00 -25.00 860.79", 0, 0},
		"fillets too small": {plate + `<rect x="5" y="5" width="6" height="4" rx="0.5"/>`, 2, "-8.00 923.14", 0, 0},
	} {
		if job := planned(t, c.elements, c.kerf); job.areas() != c.areas || len(job.OpenEnds) != c.openEnds || len(job.Doubled) != c.doubled {
			t.Errorf("%s: %s with %q", name, job.areas(), job.Warnings())
		}
	}
	if job := planned(t, plate+`<circle cx="9" cy="9" r="0.4"/>`, 1); len(job.TooNarrow) != 1 || job.areas() != "-0.50 860.79" {
		t.Errorf("a narrow hole: %s with %q", job.areas(), job.Warnings())
	}
}

// TestTheKerfKeepsItsDistance offsets random stars of lines, arcs and splines, as parts and as holes.
func TestTheKerfKeepsItsDistance(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		corners, kerf := 5+random.IntN(12), 0.05+3*random.Float64()*random.Float64()
		at := func(step float64) string {
			p := r2.Scale(8+12*random.Float64(), geom.Polar(geom.Turn*step/float64(corners)))
			return fmt.Sprint(" ", p.X, " ", p.Y)
		}
		start := at(0)
		star := "M" + start
		for i := range corners {
			to := start
			if i < corners-1 {
				to = at(float64(i + 1))
			}
			star += [...]string{"L", fmt.Sprint("A60 60 0 0 ", random.IntN(2)), "Q" + at(float64(i)+0.5)}[random.IntN(3)] + to
		}
		elements := `<path d="` + star + `"/>` + strings.Repeat(`<circle r="50"/>`, int(seed%2))
		drawn, cut := planned(t, elements, 0), planned(t, elements, kerf)
		gap := func(p r2.Vec) float64 {
			least := math.Inf(1)
			for _, c := range drawn.Contours {
				for _, s := range c.Spans {
					least = min(least, geom.Gap(s.Curve(), p))
				}
			}
			return least
		}
		growth := 0.0
		for _, c := range cut.Contours {
			growth += path(c.Spans).area()
			for _, s := range c.Spans {
				if got := gap(s.at(0.3)); math.Abs(got-kerf/2) > 0.002*kerf {
					t.Fatalf("seed %d: the cut is %g from the part at %v, want %g", seed, got, s.at(0.3), kerf/2)
				}
			}
		}
		for _, c := range drawn.Contours {
			growth -= path(c.Spans).area()
		}
		if most := kerf * drawn.Sketch.Size() * 10; growth < kerf*10 || growth > most || len(cut.TooNarrow) > 0 {
			t.Fatalf("seed %d: %s becomes %s", seed, drawn.areas(), cut.areas())
		}
	}
}
