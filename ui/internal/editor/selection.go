package editor

import (
	"slices"

	"strut/sketch"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/pick"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

// item is one entity or one constraint; the zero item is nothing.
type item struct {
	ref sketch.Ref
	key sketch.Key
}

func (i item) set() (set scene.Set) {
	if i.ref != 0 {
		set.Entities = []sketch.Ref{i.ref}
	} else if i.key != 0 {
		set.Constraints = []sketch.Key{i.key}
	}
	return set
}

func (i item) in(set scene.Set) bool {
	return slices.Contains(set.Entities, i.ref) || slices.Contains(set.Constraints, i.key)
}

func (i item) describe(names *words.Names) string {
	if i.key != 0 {
		return names.Rule(names.Constraint(i.key))
	}
	return names.Thing(i.ref)
}

// toggled returns the list with a member added, or without it if it was there.
func toggled[T comparable](list []T, member T) []T {
	if i := slices.Index(list, member); i >= 0 {
		return slices.Concat(list[:i], list[i+1:])
	}
	return append(slices.Clip(list), member)
}

// kept returns, each once and in order, the members that pass a test.
func kept[T comparable](list []T, passes func(T) bool) []T {
	var result []T
	seen := make(map[T]bool, len(list))
	for _, member := range list {
		if !seen[member] && passes(member) {
			seen[member], result = true, append(result, member)
		}
	}
	return result
}

func sameSet(a, b scene.Set) bool {
	return slices.Equal(a.Entities, b.Entities) && slices.Equal(a.Constraints, b.Constraints)
}

// Selected is the selection, in the order it was made. Do not change it.
func (e *Editor) Selected() scene.Set { return e.selected }

// Select replaces the selection.
func (e *Editor) Select(set scene.Set) { e.enqueue(false, func() { e.setSelection(set) }) }

func (e *Editor) setSelection(set scene.Set) {
	s := e.Sketch()
	set.Entities = kept(set.Entities, func(r sketch.Ref) bool { return s.Shape(r) != 0 })
	set.Constraints = kept(set.Constraints, func(k sketch.Key) bool { return s.Constraint(k).Kind != 0 })
	if !sameSet(set, e.selected) {
		e.selected = set
		clear(e.readinesses)
		e.changes |= Selection | Controls | Canvas
	}
}

// takeSelection returns the selected entities and clears the selection.
func (e *Editor) takeSelection() []sketch.Ref {
	refs := e.selected.Entities
	e.setSelection(scene.Set{})
	return refs
}

// subject is the drawn geometry in the selection.
func (e *Editor) subject() []sketch.Ref { return edit.Drawn(e.Sketch(), e.selected.Entities) }

func (e *Editor) selectAll() {
	e.takeSelect()
	s := e.Sketch().Shown()
	var curves, points []sketch.Ref
	for r, entity := range s.Entities() {
		if entity.Shape == sketch.Point {
			points = append(points, r)
		} else if edit.HasPoints(s, r) {
			curves = append(curves, r)
		}
	}
	// A curve stands for its points.
	used := edit.PointsOf(s, curves)
	points = slices.DeleteFunc(points, func(r sketch.Ref) bool {
		_, found := slices.BinarySearch(used, r)
		return found
	})
	e.setSelection(scene.Set{Entities: append(curves, points...)})
}

// Light makes things glow, for a panel that points at them. The empty set ends it.
func (e *Editor) Light(set scene.Set) {
	if !sameSet(set, e.lit) {
		e.lit = set
		e.changes |= Canvas
		e.drain()
	}
}

// Hovered is what is under the cursor: one entity, one constraint or nothing.
func (e *Editor) Hovered() scene.Set { return e.hovered().set() }

func (e *Editor) hovered() item {
	if len(e.under) == 0 {
		return item{}
	}
	return e.under[e.cycled]
}

// picker is the document as the pointer's view shows it.
func (e *Editor) picker() *pick.Index {
	e.index.Update(e.Sketch(), e.pointer.view)
	return &e.index
}

// look finds what is under the cursor that the tool can take: points, then a label, then curves.
func (e *Editor) look() {
	var under []item
	if e.pointer.inside && e.tool.looking() {
		s := e.Sketch()
		for _, r := range e.picker().Near(e.pointer.at, pick.Reach) {
			under = append(under, item{ref: r})
		}
		if k := e.drawn.Pick(e.pointer.at); s.Constraint(k).Kind != 0 {
			points := slices.IndexFunc(append(under, item{}), func(i item) bool { return s.Shape(i.ref) != sketch.Point })
			under = slices.Insert(under, points, item{key: k})
		}
		under = slices.DeleteFunc(under, func(i item) bool { return !e.tool.takes(i) })
	}
	if !slices.Equal(under, e.under) {
		// What Tab chose stays chosen while the cursor trembles on it.
		chosen := 0
		if e.cycled > 0 {
			chosen = max(0, slices.Index(under, e.hovered()))
		}
		e.under, e.cycled = under, chosen
	}
}

// cycle hovers the next thing under the cursor.
func (e *Editor) cycle(back bool) {
	if n := len(e.under); n > 0 && back {
		e.cycled = (e.cycled + n - 1) % n
	} else if n > 0 {
		e.cycled = (e.cycled + 1) % n
	}
}
