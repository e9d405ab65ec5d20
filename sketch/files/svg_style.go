package files

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"strut/sketch"
	"strut/sketch/geom"
)

// svgProperties are those that bear on an import.
var svgProperties = []string{"display", "visibility", "stroke", "fill", "color", "clip-path", "mask"}

// svgRule is a rule of a style sheet, with a simple selector: tag, .class, #id, or a tag with either.
type svgRule struct {
	tag, declarations string
	rank              int // by specificity, and then by order
}

// svgSheet lists the rules by the class or id in their selector, with its sign; under "" those with neither.
type svgSheet map[string][]svgRule

var (
	cssComment  = regexp.MustCompile(`(?s)/\*.*?\*/`)
	cssSelector = regexp.MustCompile(`^([a-zA-Z]*|\*)([.#][^\s.#:\[>+~]+)?$`)
)

func (sheet svgSheet) add(text string, order *int) {
	const mostAlike, specific = 100, 1 << 24
	for rule := range strings.SplitSeq(cssComment.ReplaceAllString(text, ""), "}") {
		selectors, declarations, _ := strings.Cut(rule, "{")
		for selector := range strings.SplitSeq(selectors, ",") {
			parts := cssSelector.FindStringSubmatch(strings.TrimSpace(selector))
			if parts == nil || parts[0] == "" || len(sheet[parts[2]]) > mostAlike {
				continue
			}
			*order++
			r := svgRule{strings.Trim(parts[1], "*"), declarations, *order}
			r.rank += specific * (min(len(r.tag), 1) + 2*strings.Count(parts[2], ".") + 4*strings.Count(parts[2], "#"))
			sheet[parts[2]] = append(sheet[parts[2]], r)
		}
	}
}

// declared returns an element's own properties: its attributes, then the sheet's rules, then its style.
func (sheet svgSheet) declared(e *element) map[string]string {
	rules := slices.Concat(sheet[""], sheet["#"+e.attr("id")])
	for class := range strings.FieldsSeq(e.attr("class")) {
		rules = append(rules, sheet["."+class]...)
	}
	slices.SortFunc(rules, func(a, b svgRule) int { return a.rank - b.rank })
	own := map[string]string{}
	set := func(name, value string) {
		name, value = strings.ToLower(strings.TrimSpace(name)), strings.ToLower(strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(value), "!important")))
		if value != "" && value != "inherit" && slices.Contains(svgProperties, name) {
			own[name] = value
		}
	}
	for _, a := range e.Attr {
		set(a.Name.Local, a.Value)
	}
	for _, r := range append(rules, svgRule{declarations: e.attr("style")}) {
		if r.tag == "" || r.tag == e.Name.Local {
			for declaration := range strings.SplitSeq(r.declarations, ";") {
				name, value, _ := strings.Cut(declaration, ":")
				set(name, value)
			}
		}
	}
	return own
}

// svgPaint is what an element inherits.
type svgPaint struct {
	stroke, fill, current, visibility, layer string
	undisplayed                              bool
}

func (p svgPaint) with(own map[string]string) svgPaint {
	return svgPaint{cmp.Or(own["stroke"], p.stroke), cmp.Or(own["fill"], p.fill), cmp.Or(own["color"], p.current),
		cmp.Or(own["visibility"], p.visibility), p.layer, p.undisplayed || own["display"] == "none"}
}

func (p svgPaint) hidden() bool {
	return p.undisplayed || p.visibility == "hidden" || p.visibility == "collapse"
}

// style has the colour of the stroke, or with none that of the fill. Black is plain ink.
func (p svgPaint) style() sketch.Style {
	paint := p.stroke
	if paint == "" || paint == "none" {
		paint = p.fill
	}
	if paint == "currentcolor" {
		paint = p.current
	}
	style := sketch.Style{Layer: p.layer}
	if color := parseColor(paint); color != sketch.RGB(0, 0, 0) {
		style.Color = color
	}
	return style
}

// parseColor is zero for a gradient, a pattern, or none.
func parseColor(text string) sketch.Color {
	if named, known := colornames.Map[text]; known {
		return sketch.RGB(named.R, named.G, named.B)
	}
	var parts [3]uint8
	if digits, isHex := strings.CutPrefix(text, "#"); isHex && len(digits) >= 3 {
		width := min(len(digits)/3, 2)
		for i := range parts {
			part, _ := strconv.ParseUint(strings.Repeat(digits[i*width:(i+1)*width], 3-width), 16, 8) // black if it is no number
			parts[i] = uint8(part)
		}
	} else if name, list, _ := strings.Cut(text, "("); name == "rgb" || name == "rgba" {
		s := svgScanner{rest: list}
		for i := range parts {
			part, isShare := s.number(), false
			if s.rest, isShare = strings.CutPrefix(s.rest, "%"); isShare {
				part *= 2.55
			}
			parts[i] = uint8(geom.Clamp(part+0.5, 0, 255))
		}
	} else {
		return 0
	}
	return sketch.RGB(parts[0], parts[1], parts[2])
}
