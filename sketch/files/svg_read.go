package files

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

const (
	svgSpace          = "http://www.w3.org/2000/svg"
	millimetresAPixel = 25.4 / 96
)

// pixelsIn gives the size of each unit of length. An em is that of the default font.
var pixelsIn = map[string]float64{"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 24 / 25.4, "pt": 96.0 / 72, "pc": 16, "em": 16, "ex": 8}

type svgDrawing struct {
	root        *element
	byID        map[string]*element
	sheet       svgSheet
	illustrator bool
}

func parseSVG(text []byte) (*svgDrawing, error) {
	root, err := parseXML(text)
	if err != nil {
		return nil, err
	} else if root.Name.Local != "svg" {
		return nil, lineError(root.line, "this is not an SVG drawing: it begins with <%.40s>", root.Name.Local)
	}
	d := &svgDrawing{root, map[string]*element{}, svgSheet{}, bytes.Contains(text[:min(len(text), sniffLength)], []byte("Adobe Illustrator"))}
	order := 0
	var index func(e *element)
	index = func(e *element) {
		if id := e.attr("id"); d.byID[id] == nil && id != "" {
			d.byID[id] = e
		}
		if e.Name.Local == "style" {
			d.sheet.add(string(e.text), &order)
		}
		for _, child := range e.children {
			index(child)
		}
	}
	index(root)
	return d, d.measure(root, map[*element]*svgCost{}, 0)
}

// svgCost is the work of drawing an element, with all that it uses.
type svgCost struct {
	elements, bytes, height int
	known                   bool
}

// content lists what an element draws.
func (d *svgDrawing) content(e *element) []*element {
	switch e.Name.Local {
	case "svg", "g", "a", "symbol":
		return e.children
	case "switch": // Illustrator offers its own data first
		i := slices.IndexFunc(e.children, func(c *element) bool { return c.attr("requiredExtensions") == "" && c.Name.Local != "foreignObject" })
		return e.children[max(i, 0) : i+1]
	case "use":
		if id, local := strings.CutPrefix(strings.TrimSpace(e.attr("href")), "#"); local && d.byID[id] != nil {
			return []*element{d.byID[id]}
		}
	}
	return nil
}

// measure checks the limits without expanding anything.
func (d *svgDrawing) measure(e *element, costs map[*element]*svgCost, depth int) error {
	cost := costs[e]
	if cost != nil && !cost.known {
		return e.fault("it uses itself")
	} else if cost == nil && depth <= MaxXMLDepth {
		cost = &svgCost{elements: 1}
		costs[e] = cost
		for _, a := range e.Attr {
			cost.bytes += len(a.Value)
		}
		for _, child := range d.content(e) {
			if err := d.measure(child, costs, depth+1); err != nil {
				return err
			}
			inner := costs[child]
			cost.elements, cost.bytes, cost.height = cost.elements+inner.elements, cost.bytes+inner.bytes, max(cost.height, inner.height+1)
			if cost.elements > maxRecords || cost.bytes > MaxBytes {
				return &Error{Line: child.line, Cause: errTooMany}
			}
		}
		cost.known = true
	}
	if cost == nil || depth+cost.height > MaxXMLDepth {
		return e.fault("uses are nested deeper than the limit of %d levels", MaxXMLDepth)
	}
	return nil
}

// svgImport draws what is visible, with the page's lower left corner at the origin.
type svgImport struct {
	*svgDrawing
	drawer
	clipped bool
	err     error
}

// svgPlace is where an element is drawn.
type svgPlace struct {
	svgPaint
	frame    affine
	viewport r2.Vec // what percentages are of
}

func (d *svgDrawing) read(options Options) (*Opened, error) {
	opened, unit := &Opened{Format: SVG, Unit: options.Unit}, measures[cmp.Or(options.Unit, "mm")]
	m := &svgImport{svgDrawing: d, drawer: newDrawer(unit.unit)}
	box, page := m.viewBox(d.root), r2.Vec{}
	physical := func(name string) bool {
		return strings.ContainsAny(strings.TrimSuffix(strings.ToLower(d.root.attr(name)), "px"), "icmqp")
	}
	if page = (r2.Vec{X: m.length(d.root, "width", 0), Y: m.length(d.root, "height", 0)}); box != nil && (page.X <= 0 || page.Y <= 0) {
		page = r2.Scale(cmp.Or(max(page.X/box.Size().X, page.Y/box.Size().Y, 0), 1), box.Size())
	}
	scale := millimetresAPixel
	if options.Unit != "" {
		if scale = unit.factor; box != nil {
			page = box.Size()
		}
	} else if !physical("width") && !physical("height") {
		opened.Unit, opened.Notes = "px", []string{"The file gives no size in a real unit, so 96 of its pixels are taken as an inch."}
		if d.illustrator {
			opened.Notes[0] += " Illustrator means 72: for that, open it with the unit pt."
		}
	}
	at := svgPlace{frame: affine{x: r3.Vec{X: scale}, y: r3.Vec{Y: -scale}, origin: r3.Vec{Y: scale * page.Y}}, viewport: page}
	m.draw(d.root, at, &page)
	if m.clipped {
		opened.Notes = append(opened.Notes, "Clipping and masks are not applied: the shapes under them are whole.")
	}
	if m.err != nil {
		return nil, m.err
	}
	var err error
	opened.LeftOut = m.leftOut.omissions()
	opened.Sketch, err = m.draft.Done()
	return opened, err
}

func (m *svgImport) check(e *element, attribute string, err error) {
	if err != nil && m.err == nil {
		m.err = e.fault("%q: %v", attribute, err)
	}
}

// length reads an attribute in pixels. One that is absent is zero.
func (m *svgImport) length(e *element, name string, whole float64) float64 {
	s := svgScanner{rest: e.attr(name)}
	if !s.more() || s.rest == "auto" {
		return 0
	}
	if strings.Count(s.rest, ",") == 1 && !strings.Contains(s.rest, ".") {
		s.rest = strings.Replace(s.rest, ",", ".", 1) // one number has no other use for a comma
	}
	number := s.number()
	unit := strings.ToLower(strings.TrimSpace(s.rest))
	if _, known := pixelsIn[unit]; unit == "%" {
		return number * whole / 100
	} else if !known {
		s.err = fmt.Errorf("%.40q is no length", e.attr(name))
	}
	m.check(e, name, s.err)
	return number * pixelsIn[unit]
}

func (m *svgImport) pair(e *element, x, y string, at svgPlace) r2.Vec {
	return r2.Vec{X: m.length(e, x, at.viewport.X), Y: m.length(e, y, at.viewport.Y)}
}

func (m *svgImport) viewBox(e *element) *r2.Box {
	s := svgScanner{rest: e.attr("viewBox")}
	if !s.more() {
		return nil
	}
	corner, size := s.pair(), s.pair()
	if s.err == nil && (s.more() || !(size.X > 0 && size.Y > 0)) {
		s.err = fmt.Errorf("it must be a corner and a positive size, not %.60q", e.attr("viewBox"))
	}
	if m.check(e, "viewBox", s.err); s.err != nil {
		return nil
	}
	return &r2.Box{Min: corner, Max: r2.Add(corner, size)}
}

// enter fits an element's viewBox into a viewport of some size.
func (m *svgImport) enter(e *element, at svgPlace, size r2.Vec) svgPlace {
	box := m.viewBox(e)
	if at.viewport = size; box == nil {
		return at
	}
	fit, scale := e.attr("preserveAspectRatio"), r2.Vec{X: size.X / box.Size().X, Y: size.Y / box.Size().Y}
	if even := min(scale.X, scale.Y); strings.Contains(fit, "slice") {
		scale = r2.Scale(max(scale.X, scale.Y), r2.Vec{X: 1, Y: 1})
	} else if !strings.Contains(fit, "none") {
		scale = r2.Vec{X: even, Y: even}
	}
	align := func(axis string, spare float64) float64 {
		return spare * float64(1+strings.Count(fit, axis+"Max")-strings.Count(fit, axis+"Min")) / 2
	}
	corner := r3.Vec{X: align("x", size.X-scale.X*box.Size().X) - scale.X*box.Min.X, Y: align("Y", size.Y-scale.Y*box.Size().Y) - scale.Y*box.Min.Y}
	at.frame, at.viewport = at.frame.nest(affine{x: r3.Vec{X: scale.X}, y: r3.Vec{Y: scale.Y}, origin: corner}), box.Size()
	return at
}

// draw adds an element. The size is that of its viewport, if the page or a use gives it one.
func (m *svgImport) draw(e *element, at svgPlace, size *r2.Vec) {
	kind := e.Name.Local
	if m.err != nil || e.Name.Space != svgSpace && e.Name.Space != "" && e.Name.Space != m.root.Name.Space || kind == "symbol" && size == nil {
		return
	}
	own := m.sheet.declared(e)
	transform, err := parseTransform(e.attr("transform"))
	m.check(e, "transform", err)
	at.svgPaint, at.frame = at.with(own), at.frame.nest(transform)
	m.clipped = m.clipped || !at.hidden() && strings.Contains(own["clip-path"]+own["mask"], "url")
	var inner *r2.Vec
	switch kind {
	case "g":
		if e.attr("groupmode") == "layer" {
			at.layer = cmp.Or(e.attr("label"), e.attr("id"))
		} else if at.layer == "" && m.illustrator || e.attr("data-name") != "" && at.layer == "" {
			at.layer = cmp.Or(e.attr("data-name"), e.attr("id"))
		}
	case "use", "svg", "symbol":
		given := m.pair(e, "width", "height", at)
		if e != m.root {
			corner := m.pair(e, "x", "y", at)
			at.frame.origin = at.frame.point(r3.Vec{X: corner.X, Y: corner.Y})
		}
		if size != nil {
			given = r2.Vec{X: cmp.Or(size.X, given.X), Y: cmp.Or(size.Y, given.Y)}
		}
		if kind != "use" {
			at = m.enter(e, at, r2.Vec{X: cmp.Or(given.X, at.viewport.X), Y: cmp.Or(given.Y, at.viewport.Y)})
		} else if inner = &given; m.content(e) == nil {
			m.leftOut["use of what is not in the file"]++
		}
	case "text", "flowRoot", "image", "foreignObject":
		m.leftOut[strings.NewReplacer("flowRoot", "text").Replace(kind)]++
	case "path", "rect", "circle", "ellipse", "line", "polyline", "polygon":
		if at.hidden() {
			m.leftOut["hidden shape"]++
			return
		}
		m.use(at.style(), false)
		if m.shape(e, at); m.err == nil && m.draft.RefLimit()-m.draft.Count(sketch.Point) > MaxEntities {
			m.err = &Error{Line: e.line, Cause: errTooMany}
		} else if m.err == nil && m.draft.Err() != nil {
			m.err = e.fault("it lies out of range: a coordinate must be finite and no larger than %g", sketch.MaxMagnitude)
		}
	}
	for _, child := range m.content(e) {
		m.draw(child, at, inner)
	}
}

// diagonal is what the percentage of a radius is of.
func (at svgPlace) diagonal() float64 { return r2.Norm(at.viewport) / math.Sqrt2 }
