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
	nouns  []string // by Ref
	owners []sketch.Ref
	near   float64                         // the distance within which two places are one
	places map[string]map[sketch.Ref]place // by noun
	alike  map[string]int                  // how many dimensions have each short name
}

// Of returns the names in a snapshot.
func Of(s *sketch.Sketch) *Names { return &Names{Sketch: s, places: map[string]map[sketch.Ref]place{}} }

// In is [Of] that keeps what n has found, if that is the same snapshot's. n may be nil.
func (n *Names) In(s *sketch.Sketch) *Names {
	if n != nil && n.Sketch == s {
		return n
	}
	return Of(s)
}

// Prepared finds every entity's name now, so that another goroutine can take them over.
func (n *Names) Prepared() *Names {
	n.findRoles()
	for r, noun := range n.nouns {
		if noun != "" && n.owners[r] == 0 && n.places[noun] == nil {
			n.places[noun] = n.findPlaces(noun)
		}
	}
	return n
}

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
	noun := n.nouns[r]
	if owner := n.owners[r]; owner != 0 {
		return "the " + noun + " of " + n.Thing(owner)
	} else if n.places[noun] == nil {
		n.places[noun] = n.findPlaces(noun)
	}
	at, number := n.places[noun][r], ""
	if at.number > 0 {
		number = ordinal(at.number)
	}
	return strings.Join(strings.Fields("the "+number+" "+at.row+" "+at.column+" "+noun), " ")
}

// findRoles gives each entity a noun. A point that only serves a curve gets that as its owner.
func (n *Names) findRoles() {
	n.nouns, n.owners = make([]string, n.RefLimit()), make([]sketch.Ref, n.RefLimit())
	ends, outline := map[r3.Vec]int{}, geom.NoBox
	n.near = max(n.Size(), geom.Vanishing) * geom.Coincidence
	cell := func(p sketch.Ref) r3.Vec { return rounded(n.At3(p), n.near) }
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
			if box, inner := n.Curve(r).Bounds(), geom.Grown(outline, -n.near); geom.Holds(inner, box.Min) && geom.Holds(inner, box.Max) {
				noun = "hole"
			}
		}
		n.nouns[r] = noun
		for i, point := range [...]sketch.Ref{e.Center, e.Major} {
			if point > sketch.YAxis && n.owners[point] == 0 && ends[cell(point)] == 0 {
				n.nouns[point], n.owners[point] = [...]string{"centre", "tip"}[i], r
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

// zone is a ninth of an extent, in words.
type zone struct{ row, column string }

// place is where an entity lies among those with its noun.
type place struct {
	zone
	number int // among those that share the zone; zero if it is alone there
}

func (n *Names) findPlaces(noun string) map[sketch.Ref]place {
	type member struct {
		ref sketch.Ref
		at  r3.Vec
	}
	var members []member
	box := geom.NoBox
	for r, e := range n.Entities() {
		if n.nouns[r] == noun && n.owners[r] == 0 && Automatic(e.ID) {
			members = append(members, member{r, rounded(n.site(r), n.near)})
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
	places, counts := make(map[sketch.Ref]place, len(members)), map[zone]int{}
	for i, m := range members {
		in := zoneOf(geom.Flat(m.at), box)
		// Points that lie on one another are one to the eye.
		if i == 0 || m.at != members[i-1].at || n.Shape(m.ref) != sketch.Point {
			counts[in]++
		}
		places[m.ref] = place{in, counts[in]}
	}
	for r, at := range places {
		if counts[at.zone] == 1 {
			places[r] = place{zone: at.zone}
		}
	}
	return places
}

func zoneOf(at r2.Vec, box r2.Box) zone {
	const slim = 0.1 // of the other extent: things in such a row differ only along it
	size := box.Size()
	third := func(x, extent, other float64, names ...string) string {
		if extent <= slim*other || extent == 0 {
			return ""
		}
		return names[min(2, int(3*x/extent))]
	}
	in := zone{third(at.Y-box.Min.Y, size.Y, size.X, "bottom", "", "top"), third(at.X-box.Min.X, size.X, size.Y, "left", "", "right")}
	if in == (zone{}) && size != (r2.Vec{}) {
		return zone{row: "middle"}
	}
	return in
}

func ordinal(number int) string {
	if words := [...]string{1: "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"}; number < len(words) {
		return words[number]
	} else if last := number % 10; last >= 1 && last <= 3 && number/10%10 != 1 {
		return fmt.Sprint(number, [...]string{1: "st", "nd", "rd"}[last])
	}
	return fmt.Sprint(number, "th")
}
