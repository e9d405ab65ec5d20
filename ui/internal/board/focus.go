package board

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
)

// AcceptsTab implements [fyne.Tabbable].
func (b *Board) AcceptsTab() bool { return true }

// Focused names the target that the keyboard is on; "" if there is none.
func (b *Board) Focused() string { return b.focused }

// stops lists the targets in view that the keyboard can work, in the order of reading.
func (b *Board) stops() []Target {
	const sameRow = 10
	stops := slices.DeleteFunc(slices.Clone(b.targets), func(t Target) bool { return t.Tap == nil && t.Nudge == nil })
	slices.SortStableFunc(stops, func(s, t Target) int {
		if max(s.Area.Y-t.Area.Y, t.Area.Y-s.Area.Y) < sameRow {
			return cmp.Compare(s.Area.X, t.Area.X)
		}
		return cmp.Compare(s.Area.Y, t.Area.Y)
	})
	return stops
}

func (b *Board) focusRing(p *Pen) {
	if i := slices.IndexFunc(p.targets, func(t Target) bool { return t.Name == b.focused }); i >= 0 && b.focused != "" {
		for _, grown := range [...]float32{1, 2} {
			p.Box(p.targets[i].Area.Inset(-grown, -grown), Fill{Edge: p.Ink, Radius: radius + grown})
		}
	}
}

// Blur takes the keyboard off the board.
func (b *Board) Blur() {
	if b.focused != "" {
		b.focused = ""
		b.point(nil)
		b.Update()
	}
}

// Step moves the keyboard to the next (1) or the last (-1) target, scrolling as it must. Past the end it blurs the board, and reports false.
func (b *Board) Step(step int) bool {
	const margin = 60 // kept in view round the target, so that its neighbours are composed
	view := b.Size().Height
	b.Update()
	if b.focused == "" {
		b.ScrollTo(float32(max(0, -step)) * b.height)
	}
	for {
		stops := b.stops()
		i := slices.IndexFunc(stops, func(t Target) bool { return t.Name == b.focused })
		if i < 0 && step < 0 {
			i = len(stops)
		}
		if i += step; i >= 0 && i < len(stops) {
			t := stops[i]
			b.focused = t.Name
			b.ScrollTo(min(max(b.offset, t.Area.Y+t.Area.H+margin-view), t.Area.Y-margin))
			if b.point(nil); t.Point != nil {
				b.point(&t)
			}
			return true
		}
		was := b.offset
		if b.ScrollTo(was + float32(step)*view/2); b.offset == was {
			b.Blur()
			return false
		}
	}
}

// Work gives a key to the target that the keyboard is on, and reports whether that took it.
func (b *Board) Work(key fyne.KeyName) bool {
	const nudge = 0.05
	b.Update()
	i := slices.IndexFunc(b.targets, func(t Target) bool { return t.Name == b.focused })
	if b.focused == "" || i < 0 {
		return false
	}
	switch t, way := b.targets[i], map[fyne.KeyName]float64{fyne.KeyLeft: -nudge, fyne.KeyRight: nudge}[key]; {
	case t.Tap != nil && (key == fyne.KeyReturn || key == fyne.KeyEnter || key == fyne.KeySpace):
		b.point(nil)
		t.Tap()
	case t.Nudge != nil && way != 0:
		if t.Nudge(way); t.Drop != nil {
			t.Drop()
		}
	default:
		return false
	}
	b.Update()
	return true
}

// StepFor is the way that a key moves the keyboard among targets; zero if it does not.
func StepFor(key fyne.KeyName, shift bool) int {
	switch {
	case key == fyne.KeyUp || key == fyne.KeyLeft || key == fyne.KeyTab && shift:
		return -1
	case key == fyne.KeyDown || key == fyne.KeyRight || key == fyne.KeyTab:
		return 1
	}
	return 0
}
