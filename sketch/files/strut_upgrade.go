package files

import (
	"fmt"

	"strut/sketch/expr"
)

// maxUpgradeNotes keeps the notes on a file short enough for a dialog.
const maxUpgradeNotes = 10

// upgrade brings the expressions of a version 1 file up to date, and notes what that changes.
type upgrade struct {
	keepNumbers bool // even those that version 1 misread
	misread     bool // some expression has a new value
	// Version 1 kept lists of ellipses, splines and planes unread, so a file that has any may mean something else by them.
	newLists, foreignLists bool
	notes                  []string
	unlisted               int
}

// text returns what to read in place of an expression of the item with the given id.
func (u *upgrade) text(id, text string, at expr.Place) string {
	switch read := expr.Upgrade(text, at); {
	case read.Former == nil:
		return text
	case read.Refusal != nil:
		u.note("%.80q: %.200s was rewritten as %.200s, which has the same value, because it is no longer accepted: %v.", id, text, read.Former, read.Refusal)
		return read.Former.String()
	case u.keepNumbers:
		u.note("%.80q: earlier versions misread %.200s as %.200s. That was kept, because the sketch is not valid with its values corrected.", id, text, read.Former)
		return read.Former.String()
	default:
		u.misread = true
		u.note("%.80q: earlier versions misread %.200s as %.200s. It is now read as written, so the figure may change.", id, text, read.Former)
		return text
	}
}

func (u *upgrade) note(format string, args ...any) {
	if len(u.notes) == maxUpgradeNotes {
		u.unlisted++
	} else {
		u.notes = append(u.notes, fmt.Sprintf(format, args...))
	}
}

func (u *upgrade) summary() []string {
	if u.unlisted == 0 {
		return u.notes
	}
	return append(u.notes, fmt.Sprintf("Further values that were corrected, rewritten or not read: %d.", u.unlisted))
}
