package board

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

type markKind uint8

const (
	noMark markKind = iota
	boxMark
	textMark
	iconMark
	pictureMark
	widgetMark
)

// mark is one thing that a pen drew. Marks compare with ==, which tells whether a frame is needed.
type mark struct {
	kind    markKind
	area    Rect
	fill    Fill
	text    string // or an icon's name
	font    Font
	picture *image.RGBA
	widget  fyne.CanvasObject
}

// stage turns marks into canvas objects, reusing those of the last time.
type stage struct {
	marks   []mark
	objects []fyne.CanvasObject
	boxes   []*canvas.Rectangle
	texts   []*canvas.Text
	images  map[mark][]*canvas.Image // by their marks without a position
}

func (s *stage) show(b *Board, marks []mark) {
	if slices.Equal(marks, s.marks) {
		return
	}
	spare := s.images
	s.marks, s.objects, s.images = marks, nil, map[mark][]*canvas.Image{}
	boxes, texts := 0, 0
	for _, m := range marks {
		var object fyne.CanvasObject
		switch m.kind {
		case noMark:
			continue
		case boxMark:
			box := next(&s.boxes, &boxes)
			box.FillColor, box.CornerRadius, box.StrokeColor, box.StrokeWidth = m.fill.Color, m.fill.Radius, nil, 0
			if m.fill.Edge.A > 0 {
				box.StrokeColor, box.StrokeWidth = m.fill.Edge, 1
			}
			object = box
		case textMark:
			text := next(&s.texts, &texts)
			text.Text, text.Color, text.TextSize, text.TextStyle = m.text, m.font.Color, m.font.size(), m.font.style()
			object = text
		case iconMark, pictureMark:
			object = s.image(m, spare)
		case widgetMark:
			object = m.widget
		}
		object.Move(fyne.NewPos(m.area.X, m.area.Y))
		object.Resize(fyne.NewSize(m.area.W, m.area.H))
		s.objects = append(s.objects, object)
	}
	canvas.Refresh(b)
}

// next takes the next object of a pool, growing the pool if it must.
func next[T any](pool *[]*T, used *int) *T {
	if *used == len(*pool) {
		*pool = append(*pool, new(T))
	}
	*used++
	return (*pool)[*used-1]
}

func (s *stage) image(m mark, spare map[mark][]*canvas.Image) *canvas.Image {
	m.area.X, m.area.Y = 0, 0
	var img *canvas.Image
	switch {
	case len(spare[m]) > 0:
		img, spare[m] = spare[m][0], spare[m][1:]
	case m.kind == iconMark:
		img = canvas.NewImageFromResource(Icon(m.text, m.font.Color))
	default:
		img = canvas.NewImageFromImage(m.picture)
	}
	s.images[m] = append(s.images[m], img)
	return img
}
