package render

import (
	"bufio"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strings"

	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/typeface"
)

const longestSVGArc = 2.2 // radians

// SVG writes the picture on its sheet, or else at true scale. Each layer is a group, circles and arcs
// are true ones, and each curve carries its name. White paper is left
// transparent, so that a laser cutter does not take it for a shape.
func SVG(w io.Writer, p Picture) error {
	s, millimetres, err := p.Layout()
	if err != nil {
		return err
	}
	return ListSVG(w, s, millimetres, p.Sketch)
}

// ListSVG writes a display list with so many millimetres to a pixel. The document names its entities, and may be nil if it has none.
func ListSVG(w io.Writer, s *display.List, millimetres float64, document *sketch.Sketch) error {
	out, size := bufio.NewWriter(w), s.View.Size
	fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%smm" height="%smm" viewBox="0 0 %s" stroke-linecap="round" stroke-linejoin="round" font-family="%s, Arial, Helvetica, sans-serif">
`, number(size.X*millimetres), number(size.Y*millimetres), pair(size), typeface.Family)
	if s.Background != scene.Light().Background {
		fmt.Fprintf(out, "<rect width=\"%s\" height=\"%s\" %s/>\n", number(size.X), number(size.Y), svgColor("fill", s.Background))
	}
	for i := range s.Items {
		it := &s.Items[i]
		if i == 0 || it.Layer != s.Items[i-1].Layer {
			fmt.Fprintf(out, "<g class=\"%s\">\n", it.Layer)
		}
		svgItem(out, s, it, document)
		if i == len(s.Items)-1 || it.Layer != s.Items[i+1].Layer {
			out.WriteString("</g>\n")
		}
	}
	out.WriteString("</svg>\n")
	return out.Flush()
}

func svgItem(out *bufio.Writer, s *display.List, it *display.Item, document *sketch.Sketch) {
	element, geometry := svgShape(s, it)
	style := svgColor("fill", it.Color) + ` stroke="none"`
	if it.Width > 0 {
		style = fmt.Sprintf(`fill="none" %s stroke-width="%s"`, svgColor("stroke", it.Color), number(it.Width))
	}
	if it.Dashed {
		style += ` stroke-dasharray="` + dashPattern(it) + `"`
	}
	if phase := dashPhase(it); phase != 0 {
		style += ` stroke-dashoffset="` + number(phase) + `"`
	}
	if it.Entity != 0 {
		style += ` data-name="` + html.EscapeString(typeface.Printable(string(document.Entity(it.Entity).ID))) + `"`
	}
	if it.Form == display.FormText {
		fmt.Fprintf(out, "<text %s %s>%s</text>\n", geometry, style, html.EscapeString(it.Text.Text))
	} else {
		fmt.Fprintf(out, "<%s %s %s/>\n", element, geometry, style)
	}
}

func svgShape(s *display.List, it *display.Item) (element, attributes string) {
	x, y, radius := number(it.A.X), number(it.A.Y), number(it.Radius)
	switch {
	case it.Form == display.FormLine:
		return "line", fmt.Sprintf(`x1="%s" y1="%s" x2="%s" y2="%s"`, x, y, number(it.B.X), number(it.B.Y))
	case it.Form == display.FormDot || it.Form == display.FormArc && it.Arc().Full():
		return "circle", fmt.Sprintf(`cx="%s" cy="%s" r="%s"`, x, y, radius)
	case it.Form == display.FormArc:
		// The ends of an arc near a half or whole turn fix its centre poorly, so those go in pieces.
		path, pieces := "M"+pair(it.Arc().At(it.From)), math.Ceil(it.Sweep/longestSVGArc)
		for i := 1.0; i <= pieces; i++ {
			path += fmt.Sprintf("A%s %[1]s 0 0 0 %s", radius, pair(it.Arc().At(it.From+it.Sweep*i/pieces)))
		}
		return "path", `d="` + path + `"`
	case it.Form == display.FormCubic:
		b := s.Cubics[it.Index]
		return "path", fmt.Sprintf(`d="M%sC%s %s %s"`, pair(b[0]), pair(b[1]), pair(b[2]), pair(b[3]))
	case it.Form == display.FormBox:
		return "rect", fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s" rx="%s"`, x, y, number(it.B.X-it.A.X), number(it.B.Y-it.A.Y), radius)
	case it.Form == display.FormText:
		return "text", fmt.Sprintf(`x="%s" y="%s" font-size="%s" text-anchor="middle"`, number(it.A.X+it.Text.Width*it.Radius/2), y, radius)
	}
	var path strings.Builder
	lines, filled := polylines(s, it)
	for _, line := range lines {
		path.WriteString("M" + pair(line[0]))
		for _, p := range line[1:] {
			path.WriteString("L" + pair(p))
		}
		if filled {
			path.WriteString("Z")
		}
	}
	return "path", `d="` + path.String() + `" fill-rule="evenodd"`
}

func svgColor(property string, c color.NRGBA) string {
	attribute := fmt.Sprintf(`%s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A < 255 {
		attribute += fmt.Sprintf(` %s-opacity="%.3f"`, property, float64(c.A)/255)
	}
	return attribute
}
