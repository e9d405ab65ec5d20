package dialogs

import "strut/ui/internal/board"

// List is rows under a field, whose arrow keys choose among them. It shows a page at a time.
type List struct {
	Chosen       int // -1 for none
	first, count int
}

const listRows, listRowHeight = 11, 26

// Move chooses a neighbouring row.
func (l *List) Move(step, count int) {
	l.Chosen = min(count-1, max(0, l.Chosen+step))
	l.first = max(0, min(l.Chosen, max(l.first, l.Chosen-listRows+1)))
}

func (l *List) scroll(step int) {
	const rowsANotch = 3
	l.first = max(0, min(l.first+step*rowsANotch, l.count-listRows))
}

// Compose draws the rows that are on the page, always in the same room.
func (l *List) Compose(c *board.Column, count int, target func(i int) board.Target, draw func(i int, r board.Rect)) {
	l.count = count
	for i := l.first; i < l.first+listRows; i++ {
		if r := c.Take(listRowHeight); i < count {
			c.Row(r, target(i), i == l.Chosen)
			draw(i, r.Inset(6, 0))
		}
	}
	if row := c.Take(board.ButtonHeight); count > listRows {
		c.Button(row.CutRight(30), board.Button{Name: "Next page", Icon: board.Next, Tap: func() { l.first += listRows }}.If(l.first+listRows < count))
		c.Button(row.CutRight(30), board.Button{Name: "Previous page", Icon: board.Previous, Tap: func() { l.first = max(0, l.first-listRows) }}.If(l.first > 0))
	}
}
