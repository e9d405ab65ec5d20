package equations

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/sparse"
	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Builder adds rows to a System.
type Builder struct {
	*System
	key      sketch.Key
	class    Class
	open     int // the first term of the row being built
	contacts *contacts
	// aligned joins the lines that are held parallel or square, by lineIndex; longest is by set.
	aligned *structure.Sets
	longest map[int32]sketch.Ref
	// turning writes a level line by its direction even where the linear form would do.
	turning bool
	// opposite makes the next choice of side go against the stored figure.
	opposite bool
	// building is the constraint whose rows are being added, and reversed the side that it chose last.
	building sketch.ID
	reversed bool
	smooth   map[sketch.Ref]bool           // the lines that end in a smooth joint
	handles  []Sign                        // of the splines that do
	smoothed map[[3]sketch.Ref]sketch.Kind // the joints of ellipses and splines that have a constraint, by jointKey
	carriers map[sketch.Ref]*carrier
	tracer   tracer
	ownRows  map[sketch.Ref][]int // of each curve that brings any, if a curve is fixed
	fixes    map[sketch.Ref]oldestFix
}

// Compile builds the equations of the given entities and constraints, both
// ascending. The stored figure chooses sides and kinds of tangency.
func Compile(s *sketch.Sketch, refs []sketch.Ref, keys []sketch.Key) *System {
	return compile(s, refs, keys, nil, false)
}

// Recompiled builds the same piece from another figure. No tangency is written by its
// point of contact where that rests on a doubted constraint, given here or before.
func (s *System) Recompiled(figure *sketch.Sketch, doubted ...sketch.Key) *System {
	return compile(figure, s.Refs, s.Keys, slices.Concat(s.doubted, doubted), false)
}

// CompileByDirection is Compile with every horizontal and vertical line written
// as an angle, so that sums of angles show as identities.
func CompileByDirection(s *sketch.Sketch, refs []sketch.Ref, keys []sketch.Key) *System {
	return compile(s, refs, keys, nil, true)
}

func compile(s *sketch.Sketch, refs []sketch.Ref, keys, doubted []sketch.Key, turning bool) *System {
	rows := len(keys) + len(keys)/8 + 4
	b := Builder{turning: turning, System: &System{
		Sketch: s, Refs: refs, Keys: keys, Space: s.Space(), Least: math.Inf(1), doubted: doubted,
		Pattern: sparse.Pattern{Start: make([]int32, 1, rows+1), Index: make([]int32, 0, 2*s.Space()*rows)},
		Row:     make([]Row, 0, rows), terms: make([]term, 0, rows), operands: make([]operand, 0, 2*rows),
	}}
	b.place()
	b.Spans = make([]Span, 0, len(refs)-len(b.Points))
	for _, r := range refs {
		switch e := s.Entity(r); e.Shape {
		case sketch.Line:
			b.Spans = append(b.Spans, Span{r, b.At(e.Start), b.At(e.End)})
		case sketch.Circle:
			b.Spans = append(b.Spans, Span{r, b.At(r), -1})
		case sketch.Arc:
			b.Spans = append(b.Spans, Span{r, b.At(e.Center), b.At(e.Start)})
			if e.Start != e.End {
				b.add(distance, 1, b.At(e.Center), b.At(e.End))
				b.radius(-1, r)
				b.endOwn(r)
			}
		case sketch.Ellipse:
			b.addEllipse(r)
		case sketch.Spline: // any two of its points may meet
		default:
			if e.Shape.IsCurve() {
				panic(fmt.Sprintf("no equations for a %v", e.Shape))
			}
		}
	}
	b.addWindings()
	for _, k := range keys {
		b.own(k)
	}
	b.findSigns()
	return b.finish(0)
}

// endOwn closes a row that a curve brings.
func (b *Builder) endOwn(curve sketch.Ref) {
	if len(b.Row) == 0 && slices.ContainsFunc(b.Keys, func(k sketch.Key) bool { return b.Sketch.Constraint(k).Held != nil }) {
		b.ownRows = map[sketch.Ref][]int{}
	}
	if b.ownRows != nil {
		b.ownRows[curve] = append(b.ownRows[curve], len(b.Row))
	}
	b.end(0, noWrap)
}

// own adds the rows of a constraint of the piece.
func (b *Builder) own(k sketch.Key) {
	c := b.Sketch.Constraint(k)
	b.key, b.reversed = k, false
	if b.Constraint(c); c.Kind.Is(sketch.RemembersSide) {
		b.keepSide(&c)
	}
}

// place gives each entity its unknowns, and chooses the scale.
func (b *Builder) place() {
	s := b.Sketch
	b.at = make([]int32, len(b.Refs))
	if n := len(b.Refs); n > 8 && int(b.Refs[n-1]-b.Refs[0]) < 8*n {
		b.dense = make([]int32, b.Refs[n-1]-b.Refs[0]+1)
	}
	var first r3.Vec
	size, far, seen := 0.0, b.farCenters(), false
	for i, r := range b.Refs {
		width := b.Width(r)
		if width == 0 {
			continue
		}
		b.at[i] = int32(Fixed + b.Cols)
		if b.Cols += width; b.dense != nil {
			b.dense[r-b.Refs[0]] = b.at[i]
		}
		switch s.Shape(r) {
		case sketch.Point:
			if b.Points = append(b.Points, b.at[i]); far[r] {
				continue
			} else if !seen {
				first, seen = s.At3(r), true
			}
			size = max(size, r3.Norm2(r3.Sub(s.At3(r), first)))
		case sketch.Variable:
			if b.units == nil {
				b.units = map[sketch.Ref]float64{}
			}
			b.units[r] = powerOfTwo(s.Scalar(r))
		default:
			size = max(size, s.Scalar(r)*s.Scalar(r))
		}
	}
	if size = math.Sqrt(size); size <= geom.Rounding*norm(first) {
		size = max(norm(first), b.largestLength())
	}
	b.Scale = powerOfTwo(size)
	b.Stored = b.Read(s)
}

// farCenters marks the centres of flat arcs, which say nothing of the piece's size.
func (b *Builder) farCenters() (far map[sketch.Ref]bool) {
	for i := 0; i < len(b.Refs) && b.Sketch.Count(sketch.Arc) > 0; i++ {
		if arc := b.Refs[i]; b.Sketch.Shape(arc) == sketch.Arc {
			if _, sweep := b.Sketch.Sweep(arc); sweep < FlatSweep {
				if far == nil {
					far = map[sketch.Ref]bool{}
				}
				far[b.Sketch.Entity(arc).Center] = true
			}
		}
	}
	return far
}

// largestLength stands in for the size of a piece that is drawn as one spot.
func (b *Builder) largestLength() (most float64) {
	for _, k := range b.Keys {
		if c := b.Sketch.Constraint(k); c.Kind.Quantity() != expr.Angle {
			most = max(most, math.Abs(c.Value.Number))
		}
	}
	return most
}

func powerOfTwo(size float64) float64 {
	if size = math.Abs(size); size < 1e-100 {
		return 1
	}
	return math.Ldexp(1, math.Ilogb(size)+1)
}

// Extend returns the system with more rows, built at the pose x. The System
// itself stays as it is. The new rows have no Key.
func (s *System) Extend(x Pose, build func(b *Builder)) *System {
	grown := *s
	grown.Stored, grown.Row, grown.terms = slices.Clone(x), slices.Clone(s.Row), slices.Clone(s.terms)
	grown.Start, grown.Index, grown.formulas = slices.Clone(s.Start), slices.Clone(s.Index), slices.Clone(s.formulas)
	grown.operands = slices.Clone(s.operands)
	grown.guides, grown.curveTerms, grown.axes = slices.Clip(s.guides), slices.Clip(s.curveTerms), slices.Clip(s.axes)
	b := Builder{System: &grown, open: len(s.terms)}
	build(&b)
	grown.added += len(grown.Row) - len(s.Row)
	return b.finish(len(s.formulas))
}

func (b *Builder) finish(knownFormulas int) *System {
	spare := int32(len(b.Index))
	for i, on := range b.operands {
		if on.at < Fixed {
			b.operands[i].slot = spare
		}
	}
	b.sizeFormulas(knownFormulas)
	return b.System
}

func (b *Builder) add(op op, factor float64, at ...int32) {
	b.terms = append(b.terms, term{op: op, factor: factor, from: int32(len(b.operands)), to: int32(len(b.operands) + len(at))})
	for _, place := range at {
		b.operands = append(b.operands, operand{at: place})
	}
}

func (b *Builder) addPart(op op, axis int, factor float64, at ...int32) {
	b.add(op, factor, at...)
	b.terms[len(b.terms)-1].axis = uint8(axis)
}

// present is what the terms from first on add up to on the stored figure.
func (b *Builder) present(first int) float64 { return b.sum(b.terms[first:], b.atStored()) }

func (b *Builder) choose(stored bool) bool {
	side := stored != b.opposite
	b.opposite = false
	return side
}

// Opposite adds a constraint on its other side. Where it has none to choose but
// holds two directions modulo a half turn, they are turned by a half.
func (b *Builder) Opposite(c sketch.Constraint) {
	first := b.open
	b.opposite = true
	b.Constraint(c)
	if row := &b.Row[len(b.Row)-1]; b.choose(false) && row.wrap == halfTurn {
		row.constant, row.wrap = b.present(first)+math.Pi, fullTurn
	}
}

func (b *Builder) scaleTerms(first int, by float64) {
	for i := first; i < len(b.terms); i++ {
		b.terms[i].factor *= by
	}
}

// end closes the row: its terms add up to constant.
func (b *Builder) end(constant float64, wrap wrap) {
	terms := b.terms[b.open:]
	row := Row{Key: b.key, Class: b.class, form: linear, wrap: wrap, terms: int32(len(b.terms)), constant: constant}
	for i := range terms {
		if terms[i].op == traced {
			row.form = tracing
		} else if (terms[i].op > scalar || 2*terms[i].factor != math.Trunc(2*terms[i].factor)) && row.form != tracing {
			row.form = curved
		}
	}
	if len(terms) == 1 && terms[0].op == distance {
		row.form = bar
	}
	const longRow = 64 // operands, from which searching them for each would show
	first, slots := len(b.Index), map[int32]int(nil)
	if len(terms) > 0 && terms[len(terms)-1].to-terms[0].from > longRow {
		slots = map[int32]int{}
	}
	for i := range terms {
		t := &terms[i]
		for j, on := range t.of(b.operands) {
			if on.at < Fixed {
				continue
			}
			col, width, part := on.at-Fixed, b.widthOf(t.op), int32(0)
			if width == 1 || row.form == linear {
				col, width = col+int32(t.axis), 1
			} else if t.op == coordinate {
				part = int32(t.axis)
			}
			slot := -1
			if slots == nil {
				slot = slices.Index(b.Index[first:], col)
			} else if known, found := slots[col]; found {
				slot = known
			}
			if slot < 0 {
				slot = len(b.Index) - first
				for c := range width {
					if b.Index = append(b.Index, col+c); slots != nil {
						slots[col+c] = slot + int(c)
					}
				}
			}
			t.of(b.operands)[j].slot = int32(first+slot) + part
		}
	}
	b.Row, b.Start, b.open = append(b.Row, row), append(b.Start, int32(len(b.Index))), len(b.terms)
}

// Hold adds a row that keeps a dimension at what it measures on the pose being built at; a ratio, on the sketch.
func (b *Builder) Hold(c sketch.Constraint) {
	if b.class = Dimension; c.Kind == sketch.Ratio {
		c.Value = sketch.Number(b.Sketch.Measure(c))
		b.formulaRow(c)
		return
	}
	_, wrap := b.measure(c)
	b.end(b.present(b.open), wrap)
}

// HoldTotal adds a row that keeps the summed length of some lines as it is.
func (b *Builder) HoldTotal(lines []Span) {
	for _, line := range lines {
		b.add(distance, 1, line.from, line.to)
	}
	b.end(b.present(b.open), noWrap)
}

// HoldVariable adds a row that keeps an unknown variable as it is.
func (b *Builder) HoldVariable(r sketch.Ref) {
	b.class = Dimension
	b.add(scalar, 1, b.At(r))
	b.end(b.present(b.open), noWrap)
}
