package files

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// brep is what a sketch needs of a shape in OpenCascade's text format: its edges and vertices.
type brep struct {
	locations []brepLocation // from 1; 0 is the identity
	curves    []brepCurve
	records   []brepRecord
	// edges and vertices are in the order by which FreeCAD numbers them.
	edges, vertices []brepUse
}

// brepLocation is a product of matrices. Two are the same if their factors are, whatever their numbers.
type brepLocation struct {
	frame   affine
	factors []int // from the left; negative for an inverse
}

// The types of curve.
const (
	brepLine = iota + 1
	brepCircle
	brepEllipse
	brepParabola
	brepHyperbola
	brepBezier
	brepSpline
	brepTrimmed
	brepOffset
)

type brepCurve struct {
	kind  int
	frame affine // of a line, its point and in x its direction; of a conic, its axes at the lengths of its radii
	fcSpline
}

type brepRecord struct {
	kind            string
	at              r3.Vec // of a vertex
	curve, location int    // of an edge
	from, to        float64
	children        [][2]int // a record and a location
}

// brepUse is a record in a place.
type brepUse struct {
	*brepRecord
	frame affine
}

const (
	brepMostFactors = 1000
	brepMostDepth   = 100
)

var (
	errBadShape = errors.New("its shape file cannot be read")
	brepFlags   = regexp.MustCompile(`(?m)^[01]{7}\r?$`)
	brepEdge    = regexp.MustCompile(`(?m)^1 +(\d+) +(\d+) +(\S+) +(\S+)\s*$`)
)

// brepScanner reads words. After a fault it gives zeros.
type brepScanner struct {
	rest string
	bad  bool
}

func (s *brepScanner) word() (word string) {
	s.rest = strings.TrimLeft(s.rest, " \t\r\n")
	end := strings.IndexAny(s.rest, " \t\r\n")
	if end < 0 {
		end = len(s.rest)
	}
	word, s.rest = s.rest[:end], s.rest[end:]
	return word
}

func (s *brepScanner) number() float64 {
	number, err := strconv.ParseFloat(s.word(), 64)
	if s.bad = s.bad || err != nil; s.bad {
		return 0
	}
	return number
}

// upTo reads a whole number from 0 to most.
func (s *brepScanner) upTo(most int) int {
	number := s.number()
	if s.bad = s.bad || !(number >= 0 && number <= float64(most)); s.bad {
		return 0
	}
	return int(number)
}

func (s *brepScanner) vector() r3.Vec { return r3.Vec{X: s.number(), Y: s.number(), Z: s.number()} }

// section moves to one, and returns its count.
func (s *brepScanner) section(name string) int {
	_, rest, found := strings.Cut(s.rest, "\n"+name+" ")
	s.rest, s.bad = rest, s.bad || !found
	return s.upTo(min(len(rest), maxRecords))
}

func parseBrep(text string) (*brep, error) {
	b, s := &brep{locations: []brepLocation{{frame: world}}}, &brepScanner{rest: text}
	for count := s.section("Locations"); count > 0 && !s.bad; count-- {
		b.locations = append(b.locations, b.location(s))
	}
	for count := s.section("Curves"); count > 0 && !s.bad; count-- {
		b.curves = append(b.curves, s.curve())
	}
	count := s.section("TShapes")
	for len(b.records) < count && !s.bad {
		text, rest, found := strings.Cut(s.rest, "*")
		record, read := b.record(text, count)
		b.records, s.rest, s.bad = append(b.records, record), rest, !found || !read
	}
	root, read := b.children(s.rest, count)
	if s.bad || !read || len(root) == 0 || !b.explore(root[0][0], b.locations[root[0][1]], map[string]bool{}, 0) {
		return nil, errBadShape
	}
	return b, nil
}

func (b *brep) location(s *brepScanner) brepLocation {
	if s.upTo(2) == 1 {
		var f affine
		for axis := 1; axis <= 3; axis++ {
			for _, column := range [...]*r3.Vec{&f.x, &f.y, &f.z, &f.origin} {
				*component(column, axis) = s.number()
			}
		}
		return brepLocation{f, []int{len(b.locations)}}
	}
	product := b.locations[0]
	for i := s.upTo(len(b.locations) - 1); i != 0; i = s.upTo(len(b.locations) - 1) {
		factor, power := b.locations[i], s.number()
		if power < 0 {
			factor, power = factor.inverse(), -power
		}
		for s.bad = s.bad || power > brepMostFactors; power > 0 && !s.bad; power-- {
			product = factor.times(product)
			s.bad = len(product.factors) > brepMostFactors
		}
	}
	return product
}

func (l brepLocation) inverse() brepLocation {
	undone := brepLocation{frame: l.frame.inverse()}
	for _, factor := range slices.Backward(l.factors) {
		undone.factors = append(undone.factors, -factor)
	}
	return undone
}

func (l brepLocation) times(right brepLocation) brepLocation {
	a, b := l.factors, right.factors
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == -b[0] {
		a, b = a[:len(a)-1], b[1:]
	}
	return brepLocation{l.frame.nest(right.frame), slices.Concat(a, b)}
}

func (s *brepScanner) curve() (c brepCurve) {
	skip := func(count int) {
		for range count {
			s.number()
		}
	}
	offset := false
	for c.kind = s.upTo(brepOffset); c.kind >= brepTrimmed; c.kind = s.upTo(brepOffset) {
		offset = offset || c.kind == brepOffset
		skip(2 + 2*(c.kind-brepTrimmed))
	}
	switch c.kind {
	case brepLine:
		c.frame = affine{origin: s.vector(), x: s.vector()}
	case brepCircle, brepEllipse, brepParabola, brepHyperbola:
		c.frame = affine{origin: s.vector(), z: s.vector(), x: s.vector(), y: s.vector()}
		radius := s.number()
		if c.frame.x = r3.Scale(radius, c.frame.x); c.kind == brepEllipse || c.kind == brepHyperbola {
			radius = s.number()
		}
		c.frame.y = r3.Scale(radius, c.frame.y)
	case brepBezier, brepSpline:
		c.fcSpline = s.spline(c.kind == brepBezier)
	default:
		s.bad = true
	}
	if offset {
		c.kind = brepOffset
	}
	return c
}

func (s *brepScanner) spline(bezier bool) (spline fcSpline) {
	rational := s.upTo(1) == 1
	spline.periodic = !bezier && s.upTo(1) == 1
	spline.degree = s.upTo(brepMostDepth)
	poles, knots := spline.degree+1, 0
	if bezier {
		spline.knots = []fcKnot{{0, poles}, {1, poles}}
	} else {
		poles, knots = s.upTo(MaxEntities), s.upTo(MaxEntities)
	}
	for ; poles > 0 && !s.bad; poles-- {
		if spline.poles = append(spline.poles, s.vector()); rational {
			spline.weights = append(spline.weights, s.number())
		}
	}
	for ; knots > 0 && !s.bad; knots-- {
		spline.knots = append(spline.knots, fcKnot{s.number(), s.upTo(spline.degree + 1)})
	}
	return spline
}

func (b *brep) record(text string, count int) (r brepRecord, read bool) {
	s, flags := brepScanner{rest: text}, brepFlags.FindStringIndex(text)
	if flags == nil {
		return r, false
	}
	switch r.kind = s.word(); r.kind {
	case "Ve":
		s.number()
		r.at = s.vector()
	case "Ed":
		if s.rest = brepEdge.FindString(text[:flags[0]]); s.word() != "" { // an edge at the pole of a sphere has no curve
			r.curve, r.location, r.from, r.to = s.upTo(len(b.curves)), s.upTo(len(b.locations)-1), s.number(), s.number()
		}
	}
	r.children, read = b.children(text[flags[1]:], count)
	return r, read && !s.bad
}

// children reads pairs of a record and a location. The records are counted from the last.
func (b *brep) children(text string, count int) (children [][2]int, read bool) {
	s := brepScanner{rest: text}
	for word := s.word(); word != "" && word != "0" && !s.bad; word = s.word() {
		number, err := strconv.Atoi(word[1:])
		children = append(children, [2]int{count - number, s.upTo(len(b.locations) - 1)})
		s.bad = s.bad || err != nil || number < 1 || number > count
	}
	return children, !s.bad
}

// explore lists the edges and vertices under a record, depth first and each once. It reports whether it stayed within the limits.
func (b *brep) explore(record int, at brepLocation, seen map[string]bool, depth int) bool {
	key := strconv.AppendInt(nil, int64(record), 36)
	for _, factor := range at.factors {
		key = strconv.AppendInt(append(key, ' '), int64(factor), 36)
	}
	if seen[string(key)] {
		return true
	} else if seen[string(key)] = true; depth > brepMostDepth || len(seen) > MaxEntities || len(at.factors) > brepMostFactors {
		return false
	}
	r := &b.records[record]
	if r.kind == "Ed" {
		b.edges = append(b.edges, brepUse{r, at.frame.nest(b.locations[r.location].frame)})
	} else if r.kind == "Ve" {
		b.vertices = append(b.vertices, brepUse{r, at.frame})
	}
	return !slices.ContainsFunc(r.children, func(child [2]int) bool {
		return !b.explore(child[0], at.times(b.locations[child[1]]), seen, depth+1)
	})
}
