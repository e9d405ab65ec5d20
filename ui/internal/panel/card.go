package panel

import (
	"fmt"
	"image/color"

	"strut/ui/internal/board"
)

const cardsAPage = 10

// card draws a titled box. It is lit under the pointer, and when its subject is pointed at on the canvas.
func card(c *board.Column, target board.Target, title, icon string, ink color.NRGBA, pointedAt bool, body func(*board.Column)) {
	fill := board.Fill{Color: c.Card, Edge: board.Mix(c.Card, ink, 0.35), Radius: 8}
	lit := board.Fill{Color: c.Card, Edge: ink, Radius: 8}
	if pointedAt {
		lit.Color = board.Mix(c.Card, ink, 0.08)
		fill = lit
	}
	c.Boxed(target, fill, lit, func(c *board.Column) {
		row := c.Take(20)
		c.Icon(row.CutLeft(16), icon, 16, ink)
		c.Text(row.Inset(6, 0), title, board.Font{Color: ink, Size: 12, Bold: true})
		c.Gap(2)
		body(c)
	})
}

// paged draws the first page of a range of cards and so many more, with a button for the next.
func (p *Panel) paged(c *board.Column, from, to int, more *int, draw func(i int)) {
	shown := min(to, from+cardsAPage*(1+*more))
	for i := from; i < shown; i++ {
		draw(i)
		c.Gap(10)
	}
	if shown < to {
		c.Buttons(board.Button{Label: fmt.Sprintf("Show more (%d left)", to-shown), Tap: p.do(func() { *more++ })})
		c.Gap(10)
	}
}
