// Package cutting turns a sketch into what a laser, a knife or a router follows: joined contours of lines and arcs, in the order to cut them.
package cutting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/words"
)

// The tolerances, in millimetres. Each is less for a tiny part.
const (
	joining = 0.01  // ends this near are one
	fitting = 0.002 // of the arcs that stand for an ellipse or a spline
)

// Contour is one stroke of the cutter.
type Contour struct {
	Spans  []Span
	Closed bool
	// Style has the layer and any colour of the contour's own, and Color is the one that it shows.
	Style sketch.Style
	Color sketch.Color
}

// Job is a sketch ready to cut. Lengths are in its unit.
type Job struct {
	Sketch *sketch.Sketch
	// Contours has what lies inside a closed contour before that, so that no part falls out before it is finished.
	Contours []Contour
	// The places to warn of. TooNarrow are holes with no room for the kerf, which are cut as drawn.
	OpenEnds, Doubled, TooNarrow []r2.Vec
}

// Plan joins the curves of each layer and colour. With a kerf, outlines move out and holes in by half of it.
func Plan(s *sketch.Sketch, kerf float64) (*Job, error) {
	if s.Space() != 2 {
		return nil, errors.New("a space frame cannot be cut")
	} else if !(kerf >= 0) {
		return nil, errors.New("a kerf is the width of the cut, and cannot be negative")
	}
	const finest = 1e-4 // of the part
	job, looks := &Job{Sketch: s}, s.Looks()
	within := min(joining/s.Unit().Millimetres(), max(finest*s.Size(), geom.Vanishing))
	var groups []Contour
	for r, e := range s.Entities() {
		look := looks.Of(e)
		if !e.Shape.IsCurve() || e.Construction || look.Layer.Hidden() || look.Layer.NoPlot {
			continue
		}
		group := Contour{Style: sketch.Style{Layer: look.Layer.Name}, Color: look.Color}
		if look.Color != look.Layer.Color {
			group.Style.Color = look.Color
		}
		i := slices.IndexFunc(groups, func(other Contour) bool { return other.Style == group.Style })
		if i < 0 {
			i, groups = len(groups), append(groups, group)
		}
		groups[i].Spans = append(groups[i].Spans, trace(s.Curve(r), within*fitting/joining)...)
	}
	for _, group := range groups {
		job.join(group, within)
	}
	if len(job.Contours) == 0 {
		return nil, errors.New("there is nothing to cut: it has no curves but construction or hidden ones")
	}
	var all []Span
	for _, c := range job.Contours {
		all = append(all, c.Spans...)
	}
	job.Doubled = append(job.Doubled, overlaps(all, within)...)
	job.findOpenEnds(all, within)
	job.order(kerf)
	return job, nil
}

func (j *Job) join(group Contour, within float64) {
	g, doubled := newGraph(group.Spans, within)
	closed, rest := g.loops()
	g, _ = newGraph(rest, within/2) // the ends are on their joints already
	j.Doubled = append(j.Doubled, doubled...)
	for i, p := range append(closed, g.chains()...) {
		group.Spans, group.Closed = p, i < len(closed)
		j.Contours = append(j.Contours, group)
	}
}

// findOpenEnds lists the ends of open contours that touch nothing.
func (j *Job) findOpenEnds(all []Span, within float64) {
	var ends []r2.Vec
	var boxes []r2.Box
	for _, c := range j.Contours {
		if !c.Closed {
			ends = append(ends, path(c.Spans).start(), path(c.Spans).end())
		}
	}
	for _, end := range ends {
		boxes = append(boxes, geom.Square(end, within))
	}
	for _, s := range all {
		boxes = append(boxes, s.Curve().Bounds())
	}
	touched := make([]int, len(ends))
	nearPairs(boxes, func(end, span int) {
		if end < len(ends) && span >= len(ends) && geom.Gap(all[span-len(ends)].Curve(), ends[end]) <= within {
			touched[end]++
		}
	})
	for i, end := range ends {
		if touched[i] <= 1 { // its own span
			j.OpenEnds = append(j.OpenEnds, end)
		}
	}
}

// order nests the contours, and turns each closed one so that its waste is on the right.
func (j *Job) order(kerf float64) {
	contours := j.Contours
	boxes, areas, parents := make([]r2.Box, len(contours)), make([]float64, len(contours)), make([]int, len(contours))
	for i, c := range contours {
		if boxes[i], parents[i] = path(c.Spans).bounds(), -1; c.Closed {
			areas[i] = math.Abs(path(c.Spans).area())
		}
	}
	nearPairs(boxes, func(inner, outer int) {
		if areas[inner] > areas[outer] {
			inner, outer = outer, inner
		}
		const samples = 3 // most of which must be inside, as a hole may touch its outline
		spans, inside := contours[inner].Spans, 0
		if areas[inner] == areas[outer] || parents[inner] >= 0 && areas[parents[inner]] < areas[outer] {
			return
		}
		for i := range samples {
			if path(contours[outer].Spans).encloses(spans[i*len(spans)/samples].at(0.2 + 0.3*float64(i))) {
				inside++
			}
		}
		slack := geom.Grown(boxes[outer], geom.Diagonal(boxes[outer])*geom.Coincidence)
		if 2*inside > samples && geom.Holds(slack, boxes[inner].Min) && geom.Holds(slack, boxes[inner].Max) {
			parents[inner] = outer
		}
	})
	children := map[int][]int{}
	for i, parent := range parents {
		children[parent] = append(children[parent], i)
	}
	j.Contours = nil
	var add func(parent int, holes bool)
	add = func(parent int, holes bool) {
		slices.SortStableFunc(children[parent], func(a, b int) int { return cmp.Compare(min(areas[a], geom.Vanishing), min(areas[b], geom.Vanishing)) })
		for _, i := range children[parent] {
			add(i, !holes)
			j.add(contours[i], holes, kerf)
		}
	}
	add(-1, false)
}

func (j *Job) add(c Contour, hole bool, kerf float64) {
	if c.Closed && (path(c.Spans).area() > 0) == hole {
		c.Spans = path(c.Spans).reversed()
	}
	loops := []path{c.Spans}
	if c.Closed && kerf > 0 {
		if loops = path(c.Spans).offset(kerf / 2); loops == nil {
			loops, j.TooNarrow = []path{c.Spans}, append(j.TooNarrow, path(c.Spans).bounds().Center())
		}
		slices.SortStableFunc(loops, func(a, b path) int { return cmp.Compare(math.Abs(a.area()), math.Abs(b.area())) })
	}
	for _, c.Spans = range loops {
		j.Contours = append(j.Contours, c)
	}
}

// Bounds is the box round all that is cut.
func (j *Job) Bounds() r2.Box {
	box := geom.NoBox
	for _, c := range j.Contours {
		box = geom.Union(box, path(c.Spans).bounds())
	}
	return box
}

// Open counts the contours that are not closed.
func (j *Job) Open() (count int) {
	for _, c := range j.Contours {
		if !c.Closed {
			count++
		}
	}
	return count
}

// Summary counts the contours, and gives the size.
func (j *Job) Summary() string {
	open, size := j.Open(), j.Bounds().Size()
	text := words.Counted(len(j.Contours)-open, "closed contour")
	if open > 0 {
		text += " and " + words.Counted(open, "open path")
	}
	return fmt.Sprintf("%s, %s × %s %s.", text, sketch.FormatNumber(size.X), sketch.FormatNumber(size.Y), j.Sketch.Unit())
}

// Warnings are sentences on what will not cut as meant.
func (j *Job) Warnings() (sentences []string) {
	const listed = 3
	warn := func(places []r2.Vec, noun, result string) {
		var where []string
		for _, p := range places[:min(len(places), listed)] {
			where = append(where, fmt.Sprintf("(%s, %s)", sketch.FormatNumber(math.Round(p.X*1e3)/1e3+0), sketch.FormatNumber(math.Round(p.Y*1e3)/1e3+0)))
		}
		if len(places) > listed {
			where = append(where, "…")
		}
		if len(places) > 0 {
			sentences = append(sentences, fmt.Sprintf("%s at %s: %s.", words.Counted(len(places), noun), strings.Join(where, ", "), result))
		}
	}
	warn(j.OpenEnds, "open end", "nothing will come free there")
	warn(j.Doubled, "doubled edge", "an exact copy is cut once, and any other overlap twice")
	warn(j.TooNarrow, "hole", "it is narrower than the kerf, and is cut as drawn")
	return sentences
}
