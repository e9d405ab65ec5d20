package edit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// joints groups the points that coincidences hold together. Each leads to the oldest of its group.
type joints map[sketch.Ref]sketch.Ref

func jointsOf(s *sketch.Sketch) joints {
	j := joints{}
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Coincident {
			if a, b := j.of(c.On[0]), j.of(c.On[1]); a != b {
				j[max(a, b)] = min(a, b)
			}
		}
	}
	return j
}

func (j joints) of(point sketch.Ref) sketch.Ref {
	for j[point] != 0 {
		point = j[point]
	}
	return point
}

// link is a curve with a direction of travel.
type link struct {
	curve    sketch.Ref
	reversed bool
}

func (l link) back() link { return link{l.curve, !l.reversed} }

// start is the point that the link leaves.
func (l link) start(s *sketch.Sketch) sketch.Ref {
	if l.reversed {
		return s.Entity(l.curve).End
	}
	return s.Entity(l.curve).Start
}

func (l link) sign() float64 {
	if l.reversed {
		return -1
	}
	return 1
}

// heading is the direction in which the link leaves its start.
func (l link) heading(s *sketch.Sketch) r2.Vec {
	return r2.Scale(l.sign(), geom.Heading(s.Curve(l.curve), s.At(l.start(s))))
}

// beside is the link's curve moved to the left of its direction of travel. It must be a line or a circle.
func (l link) beside(s *sketch.Sketch, left float64) geom.Curve {
	moved, _ := geom.Offset(s.Curve(l.curve), l.sign()*left)
	return moved
}

// leaving lists, for each joint, the links that leave it along the given curves.
func (j joints) leaving(s *sketch.Sketch, curves []sketch.Ref) map[sketch.Ref][]link {
	links := map[sketch.Ref][]link{}
	for _, r := range curves {
		for _, l := range [...]link{{r, false}, {r, true}} {
			if start := j.of(l.start(s)); start != 0 {
				links[start] = append(links[start], l)
			}
		}
	}
	return links
}

// curvesLike lists the construction curves, or the ordinary ones.
func curvesLike(s *sketch.Sketch, construction bool) []sketch.Ref {
	var curves []sketch.Ref
	for r, e := range s.Entities() {
		if IsCurve(s, r) && e.Construction == construction {
			curves = append(curves, r)
		}
	}
	return curves
}

// Path is curves joined end to end. A closed one runs counter-clockwise.
type Path struct {
	links  []link
	closed bool
}

// Paths sorts the curves among some entities into paths, which end wherever other than two meet.
func Paths(s *sketch.Sketch, refs []sketch.Ref) []Path {
	curves := slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool { return !IsCurve(s, r) })
	j := jointsOf(s)
	leaving, taken := j.leaving(s, curves), map[sketch.Ref]bool{}
	// onward follows a link as far as it goes, and reports whether it came round.
	onward := func(l link) (links []link, closed bool) {
		for {
			ways := leaving[j.of(l.back().start(s))]
			if len(ways) != 2 {
				return links, s.Shape(l.curve) == sketch.Circle
			}
			if l = ways[1-slices.Index(ways, l.back())]; taken[l.curve] {
				return links, true
			}
			taken[l.curve], links = true, append(links, l)
		}
	}
	var paths []Path
	for _, r := range curves {
		if taken[r] {
			continue
		}
		taken[r] = true
		ahead, closed := onward(link{curve: r})
		behind, _ := onward(link{r, true})
		path := Path{slices.Concat(reversed(behind), []link{{curve: r}}, ahead), closed}
		if closed && path.area(s) < 0 {
			path.links = reversed(path.links)
		}
		paths = append(paths, path)
	}
	return paths
}

func reversed(links []link) []link {
	back := make([]link, len(links))
	for i, l := range links {
		back[len(links)-1-i] = l.back()
	}
	return back
}

// area has the sign of the area that a closed path goes round.
func (p Path) area(s *sketch.Sketch) float64 {
	const samples = 8
	area := 0.0
	for _, l := range p.links {
		c := s.Curve(l.curve)
		for i := range samples {
			area += l.sign() * r2.Cross(c.At(float64(i)/samples), c.At(float64(i+1)/samples))
		}
	}
	return area
}

// Chain lists the curves of the path that a curve lies on.
func Chain(s *sketch.Sketch, curve sketch.Ref) []sketch.Ref {
	like := slices.DeleteFunc(curvesLike(s, s.Entity(curve).Construction), func(r sketch.Ref) bool { return r == curve })
	var chain []sketch.Ref
	for _, l := range Paths(s, append([]sketch.Ref{curve}, like...))[0].links {
		chain = append(chain, l.curve)
	}
	return chain
}
