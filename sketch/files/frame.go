package files

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// frameSection describes one section of the listing of Moinet et al.
type frameSection struct {
	heading, item, example string
	add                    func(r *frameReader, item frameItem) error
}

var frameSections = [...]frameSection{
	{"VERTICES", "Point", "Point: Pt1 (0 ; 0 ; 0)", (*frameReader).vertex},
	{"EDGES", "Edge", "Edge: A1 (-Pt1;Pt2)", (*frameReader).edge},
	{"LENGTH", "Length", "Length: l1 (A1) = 75", (*frameReader).length},
	{"ANGLE", "Angle", "Angle: a1 (A1;A2) = 60", (*frameReader).angle},
}

var (
	frameHeadingLine = regexp.MustCompile(`^#\s*!\s*(\pL+)[\pL\s_:=]*(.*)$`)
	frameItemLine    = regexp.MustCompile(`^(\pL+)\s*:\s*([^(]*?)\s*\(([^)]*)\)\s*(?:=\s*([^#]*?))?\s*;?\s*(?:#.*)?$`)
)

// frameItem is a line of the form "Word: name (arguments) = value".
type frameItem struct {
	line      int
	id        sketch.ID
	arguments []string
	value     string
}

type frameReader struct {
	draft   *sketch.Draft
	folded  map[string]sketch.Ref // by lower-case name; zero where two names differ only in case
	items   map[int][]frameItem   // by section
	section int                   // the open one; -1 before the first
	// The open section's heading, the count that it gives or -1, and the items so far.
	headingLine, promised, found int
}

func readFrame(text string) (*Opened, error) {
	if err := requireUTF8(text); err != nil {
		return nil, err
	}
	r := frameReader{draft: sketch.NewSpace(sketch.Millimetre).Edit(), folded: map[string]sketch.Ref{}, items: map[int][]frameItem{}, section: -1, promised: -1}
	line := 0
	for content := range strings.Lines(text) {
		line++
		if err := r.scan(strings.Join(strings.Fields(content), " "), line); err != nil {
			return nil, err
		}
	}
	if err := r.closeSection(); err != nil {
		return nil, err
	}
	for i, section := range frameSections {
		for _, item := range r.items[i] {
			if err := section.add(&r, item); err != nil {
				return nil, err
			}
			if err := r.draft.Err(); err != nil {
				return nil, &Error{Line: item.line, Cause: err}
			}
		}
	}
	s, err := r.draft.Done()
	return &Opened{Sketch: s, Format: Frame}, err
}

func (r *frameReader) scan(content string, line int) error {
	if heading := frameHeadingLine.FindStringSubmatch(content); heading != nil {
		return r.openSection(heading[1], heading[2], line)
	}
	if content == "" || content[0] == '#' {
		return nil
	}
	parts := frameItemLine.FindStringSubmatch(content)
	if r.section < 0 && parts == nil {
		return nil // a title
	} else if r.section < 0 {
		return lineError(line, "this stands before the first heading, such as #!VERTICES")
	}
	section := frameSections[r.section]
	if parts == nil || !strings.EqualFold(parts[1], section.item) || parts[2] == "" || (parts[4] != "") != strings.Contains(section.example, "=") {
		return lineError(line, "expected a line such as %q, not %.60q", section.example, content)
	}
	r.found++
	r.items[r.section] = append(r.items[r.section], frameItem{line, sketch.ID(parts[2]), splitArguments(parts[3]), parts[4]})
	if len(r.items[r.section]) > MaxEntities {
		return errTooMany
	}
	return nil
}

// splitArguments splits at semicolons, and failing those at spaces, then at commas.
func splitArguments(text string) []string {
	arguments := strings.Split(text, ";")
	if len(arguments) == 1 {
		arguments = strings.Fields(strings.NewReplacer(" ,", " ", ", ", " ", "- ", "-").Replace(text))
	}
	if len(arguments) == 1 {
		arguments = strings.Split(text, ",")
	}
	for i, argument := range arguments {
		arguments[i] = strings.Trim(argument, ` "`)
	}
	return arguments
}

func (r *frameReader) openSection(name, count string, line int) error {
	if err := r.closeSection(); err != nil {
		return err
	}
	r.headingLine, r.promised, r.found = line, -1, 0
	if count, _, _ = strings.Cut(count, "#"); count != "" {
		var err error
		if r.promised, err = strconv.Atoi(strings.Trim(count, ` "`)); err != nil || r.promised < 0 {
			return lineError(line, "expected a count after the heading, not %.40q", count)
		}
	}
	for i, section := range frameSections {
		if strings.HasPrefix(strings.ToUpper(name), section.heading) {
			r.section = i
			return nil
		}
	}
	return lineError(line, "unknown heading %.40q (use VERTICES, EDGES, LENGTH SPECIFICATIONS or ANGLE SPECIFICATIONS)", name)
}

func (r *frameReader) closeSection() error {
	if r.promised >= 0 && r.promised != r.found {
		return lineError(r.headingLine, "wrong count: the heading says %d, but %d follow", r.promised, r.found)
	}
	return nil
}

func (r *frameReader) add(e sketch.Entity) sketch.Ref {
	ref, name := r.draft.Add(e), strings.ToLower(string(e.ID))
	if _, taken := r.folded[name]; taken {
		r.folded[name] = 0
	} else {
		r.folded[name] = ref
	}
	return ref
}

// operands looks up an item's arguments, forgiving their case where that leaves no doubt.
func (r *frameReader) operands(item frameItem, count int, shape sketch.Shape, noun string) ([]sketch.Ref, error) {
	if len(item.arguments) != count {
		return nil, lineError(item.line, "%.80q needs %d in its brackets, not %d", item.id, count, len(item.arguments))
	}
	refs := make([]sketch.Ref, count)
	for i, argument := range item.arguments {
		name := strings.TrimLeftFunc(argument, func(c rune) bool { return isMinus(c) || c == '+' || unicode.IsSpace(c) })
		if refs[i] = r.draft.Ref(sketch.ID(name)); refs[i] == 0 {
			refs[i] = r.folded[strings.ToLower(name)]
		}
		if r.draft.Shape(refs[i]) != shape {
			return nil, lineError(item.line, "%.80q: unknown %s %.80q", item.id, noun, name)
		}
	}
	return refs, nil
}

func isMinus(c rune) bool { return c == '-' || c == '−' || c == '–' }

func (r *frameReader) vertex(item frameItem) error {
	if len(item.arguments) != 3 {
		return lineError(item.line, "%.80q needs three coordinates, separated by semicolons", item.id)
	}
	var xyz [3]float64
	for i, argument := range item.arguments {
		var err error
		if xyz[i], err = parseReal(argument, item.line); err != nil {
			return err
		}
	}
	r.draft.Move3(r.add(sketch.Entity{ID: item.id, Shape: sketch.Point}), r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]})
	return nil
}

// edge adds a line. The vertex with the minus sign is its start.
func (r *frameReader) edge(item frameItem) error {
	ends, err := r.operands(item, 2, sketch.Point, "vertex")
	if err != nil {
		return err
	}
	if strings.IndexFunc(item.arguments[1], isMinus) == 0 && strings.IndexFunc(item.arguments[0], isMinus) != 0 {
		ends[0], ends[1] = ends[1], ends[0]
	}
	r.add(sketch.Entity{ID: item.id, Shape: sketch.Line, Start: ends[0], End: ends[1]})
	return nil
}

func (r *frameReader) length(item frameItem) error { return r.dimension(item, sketch.Length, 1) }

func (r *frameReader) angle(item frameItem) error {
	item.value = strings.TrimRight(item.value, "° ")
	return r.dimension(item, sketch.Angle, 2)
}

func (r *frameReader) dimension(item frameItem, kind sketch.Kind, edges int) error {
	on, err := r.operands(item, edges, sketch.Line, "edge")
	if err != nil {
		return err
	}
	value, err := parseReal(item.value, item.line)
	if err == nil {
		r.draft.Constrain(sketch.Constraint{ID: item.id, Kind: kind, On: on, Value: sketch.Number(value)})
	}
	return err
}
