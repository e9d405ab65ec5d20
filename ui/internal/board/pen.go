package board

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
)

// Rect is an area, by its top left corner and its size.
type Rect struct{ X, Y, W, H float32 }

// Contains reports whether the position is inside the area.
func (r Rect) Contains(at fyne.Position) bool {
	return at.X >= r.X && at.X < r.X+r.W && at.Y >= r.Y && at.Y < r.Y+r.H
}

// Shift moves the area.
func (r Rect) Shift(dx, dy float32) Rect { return Rect{r.X + dx, r.Y + dy, r.W, r.H} }

// Inset shrinks the area on every side.
func (r Rect) Inset(dx, dy float32) Rect { return Rect{r.X + dx, r.Y + dy, r.W - 2*dx, r.H - 2*dy} }

// CutLeft takes a strip off the left of the area, and returns the strip.
func (r *Rect) CutLeft(width float32) Rect {
	strip := Rect{r.X, r.Y, width, r.H}
	r.X, r.W = r.X+width, r.W-width
	return strip
}

// CutRight takes a strip off the right of the area, and returns the strip.
func (r *Rect) CutRight(width float32) Rect {
	r.W -= width
	return Rect{r.X + r.W, r.Y, width, r.H}
}

// Centered returns an area of the given size about the middle of r.
func (r Rect) Centered(width, height float32) Rect { return r.Inset((r.W-width)/2, (r.H-height)/2) }

// Fill is the look of a box. A transparent Edge is none.
type Fill struct {
	Color, Edge color.NRGBA
	Radius      float32
}

// Pen records one composition of a board, in the coordinates of its content.
type Pen struct {
	*Palette
	Size fyne.Size // of the board

	top, bottom float32 // of the view; of the content so far
	scroll      float32 // where the top of the view should be
	pointer     fyne.Position
	inside      bool
	marks       []mark
	targets     []Target
}

// Bounds is the part of the content that is in view.
func (p *Pen) Bounds() Rect { return Rect{0, p.top, p.Size.Width, p.Size.Height} }

// Sees reports whether any of the area is in view.
func (p *Pen) Sees(r Rect) bool { return r.Y+r.H > p.top && r.Y < p.top+p.Size.Height }

// Reveal scrolls the board, if it must, to bring the area into view.
func (p *Pen) Reveal(r Rect) { p.scroll = max(0, min(max(p.top, r.Y+r.H-p.Size.Height), r.Y)) }

// Extend makes the content reach at least down to y.
func (p *Pen) Extend(y float32) { p.bottom = max(p.bottom, y) }

// place puts a mark on whole pixels of the view, which keeps text and hairlines crisp.
func (p *Pen) place(m mark) mark {
	if !p.Sees(m.area) && m.kind != widgetMark {
		return mark{}
	}
	round := func(v float32) float32 { return float32(math.Round(float64(v))) }
	m.area = Rect{round(m.area.X), round(m.area.Y - p.top), round(m.area.W), round(m.area.H)}
	return m
}

func (p *Pen) add(m mark) {
	if m = p.place(m); m.kind != noMark {
		p.marks = append(p.marks, m)
	}
}

// Box draws a rectangle.
func (p *Pen) Box(r Rect, fill Fill) { p.add(mark{kind: boxMark, area: r, fill: fill}) }

// Behind keeps a place under what is drawn next, for a box whose size is not known yet.
func (p *Pen) Behind() func(Rect, Fill) {
	slot := len(p.marks)
	p.marks = append(p.marks, mark{})
	return func(r Rect, fill Fill) { p.marks[slot] = p.place(mark{kind: boxMark, area: r, fill: fill}) }
}

// Icon draws a square icon in the middle of an area.
func (p *Pen) Icon(r Rect, name string, size float32, ink color.NRGBA) {
	p.add(mark{kind: iconMark, area: r.Centered(size, size), text: name, font: Font{Color: ink}})
}

// Picture draws an image, which must not change afterwards.
func (p *Pen) Picture(r Rect, picture *image.RGBA) {
	p.add(mark{kind: pictureMark, area: r, picture: picture})
}

// Widget places one of Fyne's own widgets, such as a text field.
func (p *Pen) Widget(r Rect, widget fyne.CanvasObject) {
	p.add(mark{kind: widgetMark, area: r, widget: widget})
}

// Target makes an area answer the pointer, and reports whether the pointer is over it.
func (p *Pen) Target(r Rect, t Target) bool {
	if !p.Sees(r) {
		return false
	}
	t.Area = r
	p.targets = append(p.targets, t)
	return p.inside && r.Contains(p.pointer)
}
