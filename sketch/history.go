package sketch

// History is a document's unlimited undo and redo. Snapshots share what they
// have in common, so it grows with the edits and not with the sketch.
type History struct {
	steps  []step
	at     int
	saved  Revision
	latest Revision
}

// Revision identifies one step of a History for as long as the History lasts.
type Revision int

type step struct {
	sketch   *Sketch
	name     string
	revision Revision
}

// NewHistory starts a history at a sketch that counts as saved.
func NewHistory(s *Sketch) *History { return &History{steps: []step{{sketch: s}}} }

// Current is the document as it stands.
func (h *History) Current() *Sketch { return h.steps[h.at].sketch }

// Revision identifies the current step.
func (h *History) Revision() Revision { return h.steps[h.at].revision }

// Push records an edit as one undo step, and forgets what could be redone.
func (h *History) Push(name string, s *Sketch) {
	h.latest++
	clear(h.steps[h.at+1:])
	h.steps = append(h.steps[:h.at+1], step{s, name, h.latest})
	h.at++
}

// Amend replaces the current snapshot by its solved figure, without a new step.
func (h *History) Amend(s *Sketch) { h.steps[h.at].sketch = s }

// UndoName names the step that Undo would take back, if there is one.
func (h *History) UndoName() (string, bool) { return h.steps[h.at].name, h.at > 0 }

// RedoName names the step that Redo would repeat, if there is one.
func (h *History) RedoName() (string, bool) {
	if h.at+1 == len(h.steps) {
		return "", false
	}
	return h.steps[h.at+1].name, true
}

// Undo steps back, and reports whether it could.
func (h *History) Undo() bool { return h.moveTo(h.at - 1) }

// Redo steps forward, and reports whether it could.
func (h *History) Redo() bool { return h.moveTo(h.at + 1) }

func (h *History) moveTo(at int) bool {
	if at < 0 || at >= len(h.steps) {
		return false
	}
	h.at = at
	return true
}

// MarkSaved notes that the current step is what the file holds.
func (h *History) MarkSaved() { h.saved = h.Revision() }

// MarkSavedAt notes that a step, which need not be the current one any more, is what the file holds.
func (h *History) MarkSavedAt(r Revision) { h.saved = r }

// MarkUnsaved notes that no step is what a file holds, as after an import or a recovery.
func (h *History) MarkUnsaved() { h.saved = -1 }

// Modified reports whether the current step differs from the saved one.
func (h *History) Modified() bool { return h.saved != h.Revision() }
