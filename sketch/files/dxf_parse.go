package files

import (
	"errors"
	"io"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// dxfEntity is an entity as the file gives it, in its own coordinate system.
type dxfEntity struct {
	dxfLook
	kind        string
	name        string // of a block
	line        int
	hidden      string // why it is not part of the model, if it is not
	at, other   r3.Vec // groups 10 and 11
	normal      r3.Vec
	reals       [6]float64 // groups 40 to 45
	angles      [2]float64 // groups 50 and 51
	flags, rows int        // groups 70 and 71
	vertices    []dxfVertex
	spline      *dxfSpline
}

type dxfVertex struct {
	at    r3.Vec
	bulge float64
}

// The flags of polylines, vertices and blocks that matter here.
const (
	polylineClosed = 1
	polylineInWCS  = 8
	polylineMesh   = 16 | 64
	vertexControl  = 16 // of a spline's frame, and not on the curve
	blockExternal  = 4
)

type dxfBlock struct {
	base     r3.Vec
	external bool
	entities []*dxfEntity
	// Set by measure: entities after expansion, and levels of blocks inside.
	size, height        int
	measuring, measured bool
}

type dxfDrawing struct {
	units   int
	charset dxfCharset
	model   dxfBlock
	blocks  map[string]*dxfBlock // by upper-case name
	dxfTables
}

// dxfParser reads records: runs of tags that start with group 0.
type dxfParser struct {
	dxfDrawing
	scanner  *dxfScanner
	ahead    dxfTag
	ended    bool
	tags     []dxfTag // of the present record
	section  string
	sections int
	records  int
	into     *dxfBlock
	polyline *dxfEntity // that takes the VERTEX records
}

func parseDXF(text string) (*dxfDrawing, error) {
	p := dxfParser{scanner: newDXFScanner(text), ahead: dxfTag{code: 999}}
	p.blocks, p.charset.page, p.dashScale, p.layerNamed = map[string]*dxfBlock{}, codePage(""), 1, map[string]int{}
	for !p.ended {
		head := p.ahead
		if head.value = strings.ToUpper(head.value); head.code == 0 && head.value == "EOF" {
			break
		}
		if err := p.readTags(); err != nil {
			return nil, err
		}
		if err := p.record(head); err != nil {
			return nil, err
		}
	}
	switch {
	case p.sections == 0:
		return nil, errors.New("this is not a DXF drawing: it has no SECTION")
	case p.ended && (p.section != "" || p.into != &p.model):
		return nil, &Error{Line: p.scanner.line, Cause: errCutOff}
	}
	return &p.dxfDrawing, p.measure(&p.model, 0)
}

func (p *dxfParser) readTags() error {
	for p.tags = p.tags[:0]; ; {
		tag, err := p.scanner.next()
		if p.ended = err == io.EOF; p.ended {
			return nil
		} else if err != nil || tag.code == 0 {
			p.ahead = tag
			return err
		}
		// Of other sections only the name is needed.
		if (tag.code < 999 || tag.code == 1001) && (p.section == "" || p.section == "ENTITIES" || p.section == "BLOCKS" || p.section == "TABLES" || len(p.tags) == 0) {
			p.tags = append(p.tags, tag)
		}
		if len(p.tags) > 2*maxRecords {
			return &Error{Line: tag.line, Cause: errTooMany}
		}
	}
}

func (p *dxfParser) record(head dxfTag) error {
	switch {
	case head.code != 0:
	case head.value == "SECTION" && len(p.tags) > 0:
		p.sections++
		if p.section = strings.ToUpper(p.tags[0].value); p.section == "ENTITIES" {
			p.into = &p.model
		} else if p.section == "BLOCKS" {
			p.into = nil
		} else if p.section == "HEADER" {
			return p.header()
		}
	case head.value == "ENDSEC":
		p.section = ""
	case p.section == "TABLES" && len(p.layers)+len(p.lineTypes) < MaxEntities:
		p.tableRecord(head.value)
	case p.section == "ENTITIES" || p.section == "BLOCKS":
		e, err := p.entity(head)
		if err != nil {
			return err
		}
		p.place(e)
		if p.records++; len(p.model.entities) > MaxEntities || p.records > maxRecords {
			return errTooMany
		}
	}
	return nil
}

func (p *dxfParser) header() error {
	for i, tag := range p.tags[1:] {
		switch variable := p.tags[i]; {
		case variable.code != 9:
		case strings.EqualFold(variable.value, "$ACADVER"):
			p.charset.release = strings.ToUpper(tag.value)
		case strings.EqualFold(variable.value, "$DWGCODEPAGE"):
			p.charset.page = codePage(tag.value)
		case strings.EqualFold(variable.value, "$LTSCALE"):
			if scale := looseNumber(tag); scale > 0 {
				p.dashScale = scale
			}
		case strings.EqualFold(variable.value, "$INSUNITS"):
			units, err := parseReal(tag.value, tag.line)
			if err != nil {
				return err
			}
			p.units = int(units)
		}
	}
	return nil
}

func (p *dxfParser) place(e *dxfEntity) {
	polyline := p.polyline
	p.polyline = nil
	switch inBlock := p.section == "BLOCKS"; {
	case e.kind == "BLOCK" && inBlock:
		p.into = &dxfBlock{base: e.at, external: e.flags&blockExternal != 0}
		p.blocks[strings.ToUpper(e.name)] = p.into
	case e.kind == "ENDBLK" && inBlock:
		p.into = nil
	case e.kind == "VERTEX" && polyline != nil:
		if p.polyline = polyline; e.flags&vertexControl == 0 {
			polyline.vertices = append(polyline.vertices, dxfVertex{e.at, e.reals[2]})
		}
	case e.kind == "SEQEND", e.kind == "ATTDEF" && inBlock, p.into == nil: // none of these is drawn
	default:
		if p.into.entities = append(p.into.entities, e); e.kind == "POLYLINE" {
			p.polyline = e
		}
	}
}

func (p *dxfParser) entity(head dxfTag) (*dxfEntity, error) {
	e := &dxfEntity{kind: head.value, line: head.line, normal: r3.Vec{Z: 1}}
	drawn := true
	switch e.kind {
	case "INSERT":
		e.reals = [6]float64{1: 1, 2: 1, 3: 1}
	case "ELLIPSE":
		e.reals = [6]float64{0: 1, 2: 2 * math.Pi}
	case "SPLINE":
		e.spline = new(dxfSpline)
	case "POINT", "LINE", "CIRCLE", "ARC", "LWPOLYLINE", "POLYLINE", "VERTEX", "BLOCK":
	default:
		drawn = false
	}
	for _, tag := range p.tags {
		switch code := tag.code; {
		case e.readLook(tag):
		case code == 2 && (e.kind == "INSERT" || e.kind == "BLOCK"):
			e.name = tag.value
			if !isASCII(e.name) {
				e.name = p.charset.decode(e.name)
			}
		case code == 67 && tag.value == "1" && p.section == "ENTITIES":
			e.hidden = "paper space entity"
		case code == 60 && tag.value == "1":
			e.hidden = "invisible entity"
		case code == 1001 && tag.value == annotationMark:
			if e.hidden = "part of a dimension"; e.layer == traceLayer {
				e.hidden = "trace of a point"
			}
		case drawn:
			if err := e.read(tag); err != nil {
				return nil, err
			}
		}
	}
	return e, nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c > '~' || c == '\\' })
}

func (e *dxfEntity) read(tag dxfTag) (err error) {
	if e.kind == "LWPOLYLINE" && tag.code == 10 {
		e.vertices = append(e.vertices, dxfVertex{})
	}
	if field := e.field(tag.code); field != nil {
		*field, err = parseReal(tag.value, tag.line)
	} else if tag.code == 70 || tag.code == 71 {
		var number float64
		if number, err = parseReal(tag.value, tag.line); tag.code == 70 {
			e.flags = int(min(number, math.MaxInt32))
		} else {
			e.rows = int(min(number, math.MaxInt32))
		}
	}
	return err
}

// field returns where a group's number goes, or nil if it is not needed.
func (e *dxfEntity) field(code int) *float64 {
	if e.spline != nil {
		return e.spline.field(code)
	}
	at, bulge := &e.at, &e.reals[2]
	if last := len(e.vertices) - 1; last >= 0 {
		at, bulge = &e.vertices[last].at, &e.vertices[last].bulge
	}
	switch code {
	case 10, 20, 30:
		return component(at, code/10)
	case 11, 21, 31:
		return component(&e.other, code/10)
	case 210, 220, 230:
		return component(&e.normal, code/10-20)
	case 38:
		return &e.at.Z
	case 42:
		return bulge
	case 40, 41, 43, 44, 45:
		return &e.reals[code-40]
	case 50, 51:
		return &e.angles[code-50]
	}
	return nil
}

func component(v *r3.Vec, n int) *float64 { return [...]*float64{1: &v.X, 2: &v.Y, 3: &v.Z}[n] }

// copies is the number of columns and rows of an INSERT.
func (e *dxfEntity) copies() (columns, rows int) {
	columns, rows = max(1, e.flags), max(1, e.rows)
	if e.reals[4] == 0 {
		columns = 1
	}
	if e.reals[5] == 0 {
		rows = 1
	}
	return columns, rows
}

// segments is the number of lines and arcs of a polyline.
func (e *dxfEntity) segments() int {
	if len(e.vertices) > 1 && e.flags&polylineClosed != 0 {
		return len(e.vertices)
	}
	return max(0, len(e.vertices)-1)
}

// target returns the block that an entity inserts, or nil.
func (d *dxfDrawing) target(e *dxfEntity) *dxfBlock {
	if e.kind != "INSERT" || e.hidden != "" {
		return nil
	}
	if b := d.blocks[strings.ToUpper(e.name)]; b != nil && !b.external {
		return b
	}
	return nil
}

// measure checks the limits without expanding anything. It drops inserts of
// empty blocks, so that expansion takes time in proportion to the size.
func (d *dxfDrawing) measure(b *dxfBlock, depth int) error {
	if b.measured {
		return nil
	}
	b.measuring = true
	var kept []*dxfEntity
	for _, e := range b.entities {
		size := float64(max(1, e.segments()))
		if e.spline != nil {
			size += float64(max(len(e.spline.control), len(e.spline.fit)+2))
		} else if inner := d.target(e); inner != nil {
			if inner.measuring {
				return lineError(e.line, "block %.80q contains itself", e.name)
			}
			if depth < MaxBlockDepth {
				if err := d.measure(inner, depth+1); err != nil {
					return err
				}
			}
			if b.height = max(b.height, inner.height+1); depth+b.height > MaxBlockDepth {
				return lineError(e.line, "blocks are nested deeper than the limit of %d levels", MaxBlockDepth)
			}
			columns, rows := e.copies()
			size = float64(inner.size) * float64(columns) * float64(rows)
		}
		if float64(b.size)+size > MaxEntities {
			return &Error{Line: e.line, Cause: errTooMany}
		}
		if b.size += int(size); size > 0 {
			kept = append(kept, e)
		}
	}
	b.entities, b.measuring, b.measured = kept, false, true
	return nil
}
