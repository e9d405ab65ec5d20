package files

import (
	"fmt"
	"maps"
	"slices"
)

// slvsSketch is a group in which something is drawn in a workplane.
type slvsSketch struct {
	Choice
	group, workplane slvsHandle
}

// slvsRole is the part that a group has in an import. Zero is none.
type slvsRole uint8

const (
	slvsDrawn    slvsRole = iota + 1
	slvsFollower          // in a parallel plane, and tied to what is drawn; it comes as construction geometry
)

// busiestPlane returns the workplane in which most of the requests are drawn; of equals, the first to get there.
func busiestPlane(requests []*slvsRecord) (best slvsHandle, count int) {
	best, counts := slvsXY, map[slvsHandle]int{}
	for _, r := range requests {
		if counts[r.workplane]++; r.workplane != 0 && counts[r.workplane] > counts[best] {
			best = r.workplane
		}
	}
	return best, counts[best]
}

func (m *slvsModel) findSketches() {
	byGroup := map[slvsHandle][]*slvsRecord{}
	for _, r := range m.requestOrder {
		byGroup[r.group] = append(byGroup[r.group], r)
	}
	m.sketches = map[slvsHandle]*slvsSketch{}
	for group, requests := range byGroup {
		if workplane, count := busiestPlane(requests); count > 0 && m.groups[group] != nil {
			name := fmt.Sprintf("g%03x", group) // as SolveSpace lists it
			label := name
			if own := m.groups[group].name; own != "" {
				label += "-" + own
			}
			m.sketches[group] = &slvsSketch{Choice{name, label, len(requests)}, group, workplane}
		}
	}
}

// take decides which groups to import: the one that is named, or else all that lies in the busiest plane and what follows that.
func (m *slvsImport) take(name string, opened *Opened) error {
	var sketches []*slvsSketch
	var ownNames []Choice
	for _, group := range slices.Sorted(maps.Keys(m.sketches)) {
		s := m.sketches[group]
		sketches, opened.Choices = append(sketches, s), append(opened.Choices, s.Choice)
		ownNames = append(ownNames, Choice{Name: s.Name, Label: m.groups[group].name})
	}
	m.taken = map[slvsHandle]slvsRole{}
	if name != "" {
		if named, err := choose(ownNames, name); err == nil || slices.ContainsFunc(ownNames, func(c Choice) bool { return c.Label == name }) {
			if name = named.Name; err != nil {
				return err
			}
		}
		chosen, err := choose(opened.Choices, name)
		if err != nil {
			return err
		}
		s := sketches[slices.Index(opened.Choices, chosen)]
		m.workplane, m.frame, m.taken[s.group], opened.Chosen = s.workplane, m.plane(s.workplane), slvsDrawn, s.Name
		return nil
	}
	m.workplane, _ = busiestPlane(m.requestOrder)
	m.frame = m.plane(m.workplane)
	for _, r := range m.requestOrder {
		if r.group != slvsReferences && (r.ownPoints() != nil && m.liesInPlane(r) || r.workplane == m.workplane) {
			m.taken[r.group] = slvsDrawn
		}
	}
	for _, c := range m.constraints {
		tied := func(h slvsHandle) bool {
			return m.owner(h) != nil && m.sketches[m.owner(h).group] != nil && m.taken[m.owner(h).group] == slvsDrawn
		}
		if s := m.sketches[c.group]; s != nil && m.taken[c.group] == 0 && m.facing(m.plane(s.workplane)) != 0 && slices.ContainsFunc(slices.Concat(c.points[:], c.entities[:]), tied) {
			m.taken[c.group] = slvsFollower
		}
	}
	var taken []Choice
	for _, s := range sketches {
		if m.taken[s.group] != 0 {
			taken = append(taken, s.Choice)
		}
	}
	if opened.stateChoice(taken...); len(taken) == 1 && len(m.taken) == 1 {
		opened.Chosen = taken[0].Name
	}
	return nil
}
