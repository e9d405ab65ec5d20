package sketch

const patternField = "pattern"

// PatternKind is how copies follow their originals.
type PatternKind string

// The kinds.
const (
	RowPattern    PatternKind = "row"
	RingPattern   PatternKind = "ring"
	MirrorPattern PatternKind = "mirror"
	OffsetPattern PatternKind = "offset"
)

// Pattern is the part that an entity or a constraint has in patterns, which are known by numbers from 1.
// Their copies are ordinary geometry and constraints: this only lets them be shown, and changed, as one.
type Pattern struct {
	// Of is the pattern that made it.
	Of int `json:"of,omitempty"`
	// Kind, Count and Whole are on one relation of each pattern, which stands for it. A Whole ring divides a turn.
	Kind  PatternKind `json:"kind,omitempty"`
	Count int         `json:"count,omitempty"`
	Whole bool        `json:"whole,omitempty"`
	// Source lists the patterns that copy an entity, and Center those that go round a point. One that has none goes round the origin.
	Source []int `json:"source,omitempty"`
	Center []int `json:"center,omitempty"`
	// Counts is the pattern whose count a variable gives.
	Counts int `json:"counts,omitempty"`
}

// Pattern returns the one among an item's fields.
func (e *Extra) Pattern() Pattern { return field[Pattern](e, patternField) }

// WithPattern returns an item's fields with another.
func (e *Extra) WithPattern(p Pattern) *Extra {
	return withField(e, patternField, p, p.Of == 0 && p.Counts == 0 && p.Source == nil && p.Center == nil)
}

// Patterns remembers what [Extra.Pattern] gives, since thousands of copies share their fields.
type Patterns map[*Extra]Pattern

// Of is [Extra.Pattern].
func (known Patterns) Of(e *Extra) Pattern {
	p, read := known[e]
	if !read && e != nil {
		p = e.Pattern()
		known[e] = p
	}
	return p
}
