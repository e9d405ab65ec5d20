// Package words says things as a designer would: by the name that the user gave, or else by role and place, and never by an automatic id.
package words

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const automaticPattern = `(?:[placeskd]|external)\d+(?:_\d+)?`

var automatic = regexp.MustCompile(`^` + automaticPattern + `$`)

// Automatic reports whether an id is one that Strut makes up, such as "l5".
func Automatic(id sketch.ID) bool { return automatic.MatchString(string(id)) }

// Names finds those of one snapshot, as they are asked for. It is not safe for concurrent use.
type Names struct {
	*sketch.Sketch
	nouns    []string // by Ref
	owners   []sketch.Ref
	entities map[sketch.Ref]string
	alike    map[string]int // how many dimensions have each short name
}

// Of returns the names in a snapshot.
func Of(s *sketch.Sketch) *Names { return &Names{Sketch: s, entities: map[sketch.Ref]string{}} }

// Thing names an entity: "the left hole", "the centre of the left hole".
func (n *Names) Thing(r sketch.Ref) string {
	e := n.Entity(r)
	switch {
	case r.BuiltIn():
		return "the " + string(e.ID)
	case e.Shape == 0:
		return "something that is gone"
	case e.Shape == sketch.Variable || !Automatic(e.ID):
		return string(e.ID)
	case n.nouns == nil:
		n.findRoles()
	}
	if owner := n.owners[r]; owner != 0 {
		return "the " + n.nouns[r] + " of " + n.Thing(owner)
	} else if n.entities[r] == "" {
		n.place(n.nouns[r])
	}
	return n.entities[r]
}

// findRoles gives each entity a noun. A point that only serves a curve gets that as its owner.
func (n *Names) findRoles() {
	n.nouns, n.owners = make([]string, n.RefLimit()), make([]sketch.Ref, n.RefLimit())
	ends, outline := map[r3.Vec]int{}, geom.NoBox
	near := max(n.Size(), geom.Vanishing) * geom.Coincidence
	cell := func(p sketch.Ref) r3.Vec { return rounded(n.At3(p), near) }
	for r, e := range n.Entities() {
		if e.Start != 0 && !e.Construction {
			ends[cell(e.Start)]++
			ends[cell(e.End)]++
		}
		if e.Shape.IsCurve() && !e.Construction && n.Space() == 2 && (e.Start != 0 || n.Count(sketch.Line)+n.Count(sketch.Arc) == 0) {
			outline = geom.Union(outline, n.Curve(r).Bounds())
		}
	}
	closed := !slices.Contains(slices.Collect(maps.Values(ends)), 1)
	for r, e := range n.Entities() {
		noun := e.Shape.String()
		switch {
		case e.Shape == sketch.Point && n.nouns[r] != "":
			continue
		case e.Shape == sketch.Point && n.Space() == 3:
			noun = "joint"
		case e.Shape == sketch.Point:
			noun = [...]string{"point", "end", "corner"}[min(2, ends[cell(r)])]
		case e.Construction:
			noun = "guide " + noun
		case e.Shape == sketch.Line && n.Space() == 3:
			noun = "bar"
		case e.Shape == sketch.Line && closed:
			noun = "edge"
		case e.Shape == sketch.Circle:
			if box, inner := n.Curve(r).Bounds(), geom.Grown(outline, -near); geom.Holds(inner, box.Min) && geom.Holds(inner, box.Max) {
				noun = "hole"
			}
		}
		n.nouns[r] = noun
		for point, role := range map[sketch.Ref]string{e.Center: "centre", e.Major: "tip"} {
			if point > sketch.YAxis && n.owners[point] == 0 && ends[cell(point)] == 0 {
				n.nouns[point], n.owners[point] = role, r
			}
		}
	}
}

func rounded(p r3.Vec, step float64) r3.Vec {
	round := func(x float64) float64 { return step * float64(int64(x/step+0.5)) }
	return r3.Vec{X: round(p.X), Y: round(p.Y), Z: round(p.Z)}
}

// site is where an entity is seen.
func (n *Names) site(r sketch.Ref) r3.Vec {
	if e := n.Entity(r); e.Shape.Curved() && e.Start != 0 {
		return geom.Lift(n.Curve(r).At(0.5))
	} else if e.Center != 0 {
		return n.At3(e.Center)
	}
	return n.Middle(r)
}

// place names all that have a noun by the ninth of their extent in which they lie, and numbers those that share one.
func (n *Names) place(noun string) {
	type member struct {
		ref sketch.Ref
		at  r3.Vec
	}
	var members []member
	box, step := geom.NoBox, max(n.Size(), geom.Vanishing)*geom.Coincidence
	for r, e := range n.Entities() {
		if n.nouns[r] == noun && n.owners[r] == 0 && Automatic(e.ID) {
			members = append(members, member{r, rounded(n.site(r), step)})
			box = geom.Cover(box, geom.Flat(members[len(members)-1].at))
		}
	}
	slices.SortStableFunc(members, func(a, b member) int {
		return cmp.Or(cmp.Compare(a.at.X, b.at.X), cmp.Compare(b.at.Y, a.at.Y), cmp.Compare(a.at.Z, b.at.Z))
	})
	if size := box.Size(); len(members) == 2 && size.X >= size.Y { // one word tells two apart
		box.Max.Y = box.Min.Y
	} else if len(members) == 2 {
		box.Max.X = box.Min.X
	}
	numbers, counts := make([]int, len(members)), map[string]int{}
	for i, m := range members {
		// Points that lie on one another are one to the eye.
		if zone := zoneOf(geom.Flat(m.at), box); i == 0 || m.at != members[i-1].at || n.Shape(m.ref) != sketch.Point {
			counts[zone]++
		}
		numbers[i] = counts[zoneOf(geom.Flat(m.at), box)]
	}
	for i, m := range members {
		zone, number := zoneOf(geom.Flat(m.at), box), ""
		if counts[zone] > 1 {
			number = ordinal(numbers[i])
		}
		n.entities[m.ref] = strings.Join(strings.Fields("the "+number+" "+zone+" "+noun), " ")
	}
}

func zoneOf(at r2.Vec, box r2.Box) string {
	const slim = 0.1 // of the other extent: things in such a row differ only along it
	size := box.Size()
	third := func(x, extent, other float64, names ...string) string {
		if extent <= slim*other || extent == 0 {
			return ""
		}
		return names[min(2, int(3*x/extent))]
	}
	zone := strings.TrimSpace(third(at.Y-box.Min.Y, size.Y, size.X, "bottom", "", "top") + " " + third(at.X-box.Min.X, size.X, size.Y, "left", "", "right"))
	if zone == "" && size != (r2.Vec{}) {
		return "middle"
	}
	return zone
}

func ordinal(number int) string {
	if words := [...]string{1: "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"}; number < len(words) {
		return words[number]
	} else if last := number % 10; last >= 1 && last <= 3 && number/10%10 != 1 {
		return fmt.Sprint(number, [...]string{1: "st", "nd", "rd"}[last])
	}
	return fmt.Sprint(number, "th")
}
