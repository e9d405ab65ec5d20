package render

import (
	"bufio"
	"fmt"
	"html"
	"image"
	"io"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/cutting"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/typeface"
)

// In millimetres.
const (
	hairline  = 0.01 // thin enough for every laser's driver to cut it, not engrave it
	cutMargin = 1
)

// cutPage returns the size of the page in millimetres, and the map to it with y down.
func cutPage(job *cutting.Job) (size r2.Vec, place func(r2.Vec) r2.Vec) {
	unit := job.Sketch.Unit().Millimetres()
	box := geom.Grown(job.Bounds(), cutMargin/unit)
	return r2.Scale(unit, box.Size()), func(p r2.Vec) r2.Vec { return r2.Scale(unit, r2.Vec{X: p.X - box.Min.X, Y: box.Max.Y - p.Y}) }
}

// CutSVG writes one path for each contour, in millimetres.
func CutSVG(w io.Writer, job *cutting.Job) error {
	out := bufio.NewWriter(w)
	size, place := cutPage(job)
	fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%smm" height="%smm" viewBox="0 0 %s">
`, number(size.X), number(size.Y), pair(size))
	for _, c := range job.Contours {
		out.WriteString(`<path d="M` + pair(place(c.Spans[0].From)))
		for _, s := range c.Spans {
			if s.Sweep == 0 {
				out.WriteString("L" + pair(place(s.To)))
				continue
			}
			// The ends of half a turn fix its centre poorly, so that goes in two.
			arc := fmt.Sprintf("A%s %[1]s 0 0 %d ", number(s.Radius()*job.Sketch.Unit().Millimetres()), int(1-math.Copysign(1, s.Sweep))/2)
			if math.Abs(s.Sweep) > longestSVGArc {
				out.WriteString(arc + pair(place(s.Curve().At(0.5))))
			}
			out.WriteString(arc + pair(place(s.To)))
		}
		if c.Closed {
			out.WriteString("Z")
		}
		fmt.Fprintf(out, `" fill="none" stroke="%s" stroke-width="%g" data-layer="%s"/>`+"\n", c.Color.Hex(), hairline, html.EscapeString(typeface.Printable(c.Style.Layer)))
	}
	out.WriteString("</svg>\n")
	return out.Flush()
}

// CutPDF writes the same, with arcs as Bézier curves: PDF has no others.
func CutPDF(w io.Writer, job *cutting.Job) error {
	const within = 1e-4 // mm
	size, place := cutPage(job)
	g := newPage(size, 1)
	for _, c := range job.Contours {
		var path strings.Builder
		path.WriteString(pair(place(c.Spans[0].From)) + " m ")
		for _, s := range c.Spans {
			if s.Sweep == 0 {
				path.WriteString(pair(place(s.To)) + " l ")
				continue
			}
			cubics := s.Curve().Cubics(within / job.Sketch.Unit().Millimetres())
			for i, b := range cubics {
				if s.Sweep < 0 {
					b = cubics[len(cubics)-1-i]
					b = geom.Cubic{b[3], b[2], b[1], b[0]}
				}
				fmt.Fprintf(&path, "%s %s %s c ", pair(place(b[1])), pair(place(b[2])), pair(place(b[3])))
			}
		}
		if c.Closed {
			path.WriteString("h ")
		}
		g.RawWriteStr(fmt.Sprintf("%s RG %g w %sS", pdfColor(c.Color.OnPaper()), hairline, path.String()))
	}
	return g.write(w)
}

// CutPreview shows the contours in a picture of so many device pixels, with a ring at each warning.
func CutPreview(job *cutting.Job, width, height int, scale float64) *image.RGBA {
	const margin = 14
	view, box, theme := camera.NewView(0, 0).Resize(float64(width)/scale, float64(height)/scale, scale), job.Bounds(), scene.Light()
	view.Center, view.Zoom = geom.Lift(box.Center()), min((view.Size.X-2*margin)/box.Size().X, (view.Size.Y-2*margin)/box.Size().Y)
	var pen display.Pen
	pen.Start(view, theme.Background)
	c := view.Camera()
	for _, contour := range job.Contours {
		ink := display.Stroke(theme.Legible(contour.Color), 1.2)
		for _, s := range contour.Spans {
			if arc, round := c.Arc(s.Curve()); round {
				pen.Arc(arc, ink)
			} else {
				pen.Line(geom.Join(c.ToScreen(s.From), c.ToScreen(s.To)), ink)
			}
		}
	}
	for _, places := range [...][]r2.Vec{job.Doubled, job.TooNarrow, job.OpenEnds} {
		for _, at := range places {
			pen.Dot(c.ToScreen(at), 6, display.Stroke(theme.Redundant, 1.8))
		}
	}
	return new(Raster).Draw(&pen.List)
}
