package board

// Column lays things out from the top down.
type Column struct {
	*Pen
	X, Y, W float32
}

// Column starts a column across the board, inside a margin.
func (p *Pen) Column(margin float32) *Column {
	return &Column{Pen: p, X: margin, Y: margin, W: p.Size.Width - 2*margin}
}

// Take returns the next strip of the column.
func (c *Column) Take(height float32) Rect {
	r := Rect{c.X, c.Y, c.W, height}
	c.Y += height
	c.Extend(c.Y)
	return r
}

// Gap leaves room.
func (c *Column) Gap(height float32) { c.Take(height) }

// Paragraph draws wrapped text.
func (c *Column) Paragraph(text string, font Font) {
	if text == "" {
		return
	}
	for _, line := range font.Wrap(text, c.W) {
		c.Text(c.Take(font.LineHeight()), line, font)
	}
}

// Note draws a paragraph in small, muted text.
func (c *Column) Note(text string) { c.Paragraph(text, c.Small()) }

// Heading draws the title of a section, with buttons at its right.
func (c *Column) Heading(title string, buttons ...Button) {
	r := c.Take(ButtonHeight)
	for _, b := range buttons {
		c.Button(r.CutRight(b.Width()), b)
		r.CutRight(4)
	}
	c.Text(r, title, Font{Color: c.Ink, Bold: true})
	c.Gap(4)
}

// Buttons draws buttons side by side, on as many lines as they need.
func (c *Column) Buttons(buttons ...Button) {
	var line Rect
	for i, b := range buttons {
		width := min(b.Width(), c.W)
		if width > line.W {
			if i > 0 {
				c.Gap(6)
			}
			line = c.Take(ButtonHeight + float32(len(b.lines(width))-1)*Font{}.LineHeight())
		}
		c.Button(line.CutLeft(width), b)
		line.CutLeft(6)
	}
}

// Rows lays out a list of equal rows, and draws only those in view.
func (c *Column) Rows(count int, height float32, draw func(i int, r Rect)) {
	all := c.Take(float32(count) * height)
	for i := max(0, int((c.top-all.Y)/height)); i < count; i++ {
		r := Rect{all.X, all.Y + float32(i)*height, all.W, height}
		if r.Y >= c.top+c.Size.Height {
			return
		}
		draw(i, r)
	}
}

// Boxed draws content inside a padded box that answers the pointer.
func (c *Column) Boxed(t Target, fill, hovered Fill, content func(*Column)) {
	const padding = 10
	behind := c.Behind()
	inner := &Column{Pen: c.Pen, X: c.X + padding, Y: c.Y + padding, W: c.W - 2*padding}
	content(inner)
	r := c.Take(inner.Y + padding - c.Y)
	if c.Target(r, t) {
		fill = hovered
	}
	behind(r, fill)
}
