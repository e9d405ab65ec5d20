package label

import (
	"math"
	"slices"

	"strut/engine"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
)

// priority is how badly a constraint needs showing.
type priority uint8

const (
	ordinary priority = iota
	inProblem
	demanded // selected, pointed at or unmet: shown however small or crowded
)

// candidate is a constraint that is to be shown if there is room.
type candidate struct {
	*scene.ConstraintInfo
	size     float64 // of its operands on the screen
	priority priority
	outside  bool // only its label may be on the screen
}

// declutterer thins out constraints: the smaller the figure on the screen, the fewer
// are shown, and the small ones go first.
type declutterer struct {
	least      float64 // the size from which they are shown
	candidates []candidate
}

// mostDemanded bounds the constraints that are shown on demand, as a problem may have thousands.
const mostDemanded = 60

// budget is how many marks, each needing an area, the figure has room for on the screen.
func (l *Layout) budget(area float64) int {
	const leastBudget, mostBudget = 4, 600
	if l.Paper {
		return 5000
	}
	if l.Bounds == geom.NoBox {
		return leastBudget
	}
	near := geom.Grown(l.Bounds, min(60, geom.Diagonal(l.Bounds)/4))
	width := min(near.Max.X, l.Screen.Max.X) - max(near.Min.X, 0)
	height := min(near.Max.Y, l.Screen.Max.Y) - max(near.Min.Y, 0)
	return int(geom.Clamp(max(0, width)*max(0, height)/area, leastBudget, mostBudget))
}

// declutter returns the constraints to show: those that are demanded, and as many as
// there is room for of those for which shown is true.
func (l *Layout) declutter(s *declutterer, constraints []scene.ConstraintInfo, smallest, area float64, shown func(*scene.ConstraintInfo) bool) []candidate {
	var demands [demanded + 1]int
	s.candidates = slices.Grow(s.candidates[:0], len(constraints))
	for i := range constraints {
		e, inView := l.assess(&constraints[i])
		if !inView {
			continue
		}
		if e.priority == demanded && demands[demanded] >= mostDemanded && (l.Role(e.Key) != engine.Unmet || demands[demanded] >= 4*mostDemanded) {
			e.priority = inProblem
		}
		if e.priority == demanded || shown(e.ConstraintInfo) {
			demands[e.priority]++
			s.candidates = append(s.candidates, e)
		} else {
			l.blame(e)
		}
	}
	if !l.held || !l.Moving {
		s.least = leastShown(s.candidates, smallest, l.budget(area))
	}
	exempt := demanded
	if demands[inProblem] <= mostDemanded/2 {
		exempt = inProblem
	}
	kept := s.candidates[:0]
	for _, e := range s.candidates {
		if e.priority >= exempt || e.size >= s.least {
			kept = append(kept, e)
		} else {
			l.blame(e)
		}
	}
	return kept
}

// leastShown returns the size from which candidates fit a budget. Sizes go by
// classes, so that like constraints come and go together.
func leastShown(candidates []candidate, smallest float64, budget int) float64 {
	const hopeless = 6 // times the budget, where the few largest would only be noise
	var counts [64]int // two classes an octave
	total := 0
	for _, e := range candidates {
		if e.outside {
			continue
		}
		if total++; e.size >= smallest {
			fraction, octave := math.Frexp(e.size / smallest)
			counts[max(0, min(len(counts)-1, 2*(octave-1)+int(fraction*4)-2))]++
		}
	}
	if total > hopeless*max(budget, 20) {
		return math.Inf(1)
	}
	class := len(counts)
	for ; class > 0 && counts[class-1] <= budget; class-- {
		budget -= counts[class-1]
	}
	return smallest * math.Ldexp(1+float64(class%2)/2, class/2)
}

// assess sizes up a constraint. One on points alone is as large as the curves that meet there.
func (l *Layout) assess(t *scene.ConstraintInfo) (e candidate, inView bool) {
	box, room := geom.NoBox, 0.0
	for _, r := range t.On() {
		if l.Entities[r]&(scene.Dimmed|scene.Hidden) != 0 {
			return e, false
		}
		if box = geom.Union(box, l.Boxes[r]); l.Room[r] > room {
			room = l.Room[r]
		} else if l.Room[r] == scene.Lone {
			room = max(room, 40)
		}
	}
	const furthestLabel = 360
	if !t.Labelled && !geom.Meets(geom.Grown(box, furthestLabel), l.Screen) || box.Min.X > box.Max.X {
		return e, false
	}
	e = candidate{ConstraintInfo: t, size: geom.Diagonal(box), outside: !geom.Meets(box, l.Frame)}
	if e.size < room && (e.size < 1 || !t.Kind.IsDimension()) {
		e.size = room
	}
	if role := l.Role(t.Key); l.Constraints[t.Key] != 0 || t.Key == l.Editing || role == engine.Unmet {
		e.priority = demanded
	} else if role == engine.Opposed {
		e.priority = inProblem
	}
	return e, e.priority == demanded || !e.outside || t.Kind.IsDimension() && len(l.InView) <= scene.Crowded
}

// blame colours the curve of a conflicting constraint that cannot be shown itself.
func (l *Layout) blame(e candidate) {
	if len(e.On()) == 1 && l.Role(e.Key) >= engine.Opposed {
		l.Entities[e.On()[0]] |= scene.Blamed
	}
}
