package scene

import (
	"math"
	"slices"

	"strut/engine"
)

// urgency is how badly a constraint needs showing.
type urgency uint8

const (
	ordinary urgency = iota
	troubled         // in a problem
	wanted           // selected, pointed at or unmet: shown however small or crowded
)

// entry is a constraint that is to be shown if there is room.
type entry struct {
	*tie
	size    float64 // of its operands on the screen
	urgency urgency
	outside bool // only its label may be on the screen
}

// sieve thins out constraints: the smaller the figure on the screen, the fewer
// are shown, and the small ones go first.
type sieve struct {
	least   float64 // the size from which they are shown
	entries []entry
}

// mostWanted bounds the constraints that are shown on demand, as a problem may have thousands.
const mostWanted = 60

// budget is how many marks, each needing an area, the figure has room for on the screen.
func (b *Builder) budget(area float64) int {
	const leastBudget, mostBudget = 4, 600
	if b.thorough {
		return 5000
	}
	if b.bounds == noBox {
		return leastBudget
	}
	near := grown(b.bounds, min(60, distance(b.bounds.Min, b.bounds.Max)/4))
	width := min(near.Max.X, b.screen.Max.X) - max(near.Min.X, 0)
	height := min(near.Max.Y, b.screen.Max.Y) - max(near.Min.Y, 0)
	return int(clamp(max(0, width)*max(0, height)/area, leastBudget, mostBudget))
}

// sift returns the constraints to show: those that are wanted, and as many as
// there is room for of those for which shown is true.
func (b *Builder) sift(s *sieve, ties []tie, smallest, area float64, shown func(*tie) bool) []entry {
	var demands [wanted + 1]int
	s.entries = slices.Grow(s.entries[:0], len(ties))
	for i := range ties {
		e, inView := b.enter(&ties[i])
		if !inView {
			continue
		}
		if e.urgency == wanted && demands[wanted] >= mostWanted && (b.verdict.role(e.key) != engine.Unmet || demands[wanted] >= 4*mostWanted) {
			e.urgency = troubled
		}
		if e.urgency == wanted || shown(e.tie) {
			demands[e.urgency]++
			s.entries = append(s.entries, e)
		} else {
			b.blame(e)
		}
	}
	if !b.layout.held || !b.in.Moving {
		s.least = leastShown(s.entries, smallest, b.budget(area))
	}
	exempt := wanted
	if demands[troubled] <= mostWanted/2 {
		exempt = troubled
	}
	kept := s.entries[:0]
	for _, e := range s.entries {
		if e.urgency >= exempt || e.size >= s.least {
			kept = append(kept, e)
		} else {
			b.blame(e)
		}
	}
	return kept
}

// leastShown returns the size from which entries fit a budget. Sizes go by
// classes, so that like constraints come and go together.
func leastShown(entries []entry, smallest float64, budget int) float64 {
	const hopeless = 6 // times the budget, where the few largest would only be noise
	var counts [64]int // two classes an octave
	total := 0
	for _, e := range entries {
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

// enter sizes up a constraint. One on points alone is as large as the curves that meet there.
func (b *Builder) enter(t *tie) (e entry, inView bool) {
	box, room := noBox, 0.0
	for _, r := range t.operands() {
		if b.entities[r]&(dimmed|hidden) != 0 {
			return e, false
		}
		if box = union(box, b.boxes[r]); b.room[r] > room {
			room = b.room[r]
		} else if b.room[r] == lone {
			room = max(room, 40)
		}
	}
	const furthestLabel = 360
	if !t.labelled && !meets(grown(box, furthestLabel), b.screen) || box.Min.X > box.Max.X {
		return e, false
	}
	e = entry{tie: t, size: distance(box.Min, box.Max), outside: !meets(box, b.frame)}
	if e.size < room && (e.size < 1 || !t.kind.IsDimension()) {
		e.size = room
	}
	if role := b.verdict.role(t.key); b.constraints[t.key] != 0 || t.key == b.in.Editing || role == engine.Unmet {
		e.urgency = wanted
	} else if role == engine.Opposed {
		e.urgency = troubled
	}
	return e, e.urgency == wanted || !e.outside || t.kind.IsDimension() && len(b.inView) <= crowded
}

// blame colours the curve of a conflicting constraint that cannot be shown itself.
func (b *Builder) blame(e entry) {
	if e.count == 1 && b.verdict.role(e.key) >= engine.Opposed {
		b.entities[e.on[0]] |= blamed
	}
}
