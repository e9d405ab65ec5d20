// Package export writes a sketch in the format that a file's name asks for. The window and the commands share it.
package export

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/cutting"
	"strut/ui/internal/playback"
	"strut/ui/internal/render"
	"strut/ui/internal/scene/compose"
)

// Options says what a drawing shows besides the geometry. A .strut file ignores them.
type Options struct {
	Dimensions bool
	Diagnosis  *engine.Report // gives the colours; nil for plain ink
	Yaw, Pitch float64        // the camera on a space frame; both zero for the usual one
	Page       compose.Page
	// Traces are drawn too. Left nil, they are those that the figure asks for.
	Traces [][]r3.Vec
	Forces *engine.Statics
	// Cut, if not nil, is written in place of a drawing.
	Cut *cutting.Job
}

// CutExtensions lists the formats that a cutter is given.
func CutExtensions() []string { return []string{".dxf", ".svg", ".pdf"} }

// Picture is the drawing of a figure.
func (o Options) Picture(figure *sketch.Sketch) render.Picture {
	return render.Picture{Sketch: figure, Report: o.Diagnosis, Dimensions: o.Dimensions, Yaw: o.Yaw, Pitch: o.Pitch, Page: o.Page, Traces: o.Traces, Forces: o.Forces}
}

// Titled is a page with the name of a file, and today's date.
func Titled(page compose.Page, path string) compose.Page {
	page.Title, page.Date = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), time.Now().Format(time.DateOnly)
	return page
}

// Extensions lists the formats that [File] writes, with their dots.
func Extensions() []string { return []string{".strut", ".dxf", ".svg", ".pdf", ".png"} }

// CheckName returns an error unless the path ends in one of [Extensions], in any case.
func CheckName(path string) error {
	if !slices.Contains(Extensions(), files.Ext(path)) {
		return fmt.Errorf("%s: the name must end in one of %s", path, strings.Join(Extensions(), " "))
	}
	return nil
}

// File writes the figure to path. On an error, or if ctx is cancelled, the file stays as it was.
func File(ctx context.Context, path string, figure *sketch.Sketch, o Options) error {
	if err := CheckName(path); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if files.Ext(path) == ".strut" {
		_, err := files.Save(path, figure)
		return err
	}
	if o.Traces == nil && o.Cut == nil {
		o.Traces = playback.TracesOf(ctx, figure)
	}
	draw := map[string]func(io.Writer, render.Picture) error{".dxf": dxf, ".svg": render.SVG, ".pdf": render.PDF, ".png": render.PNG}[files.Ext(path)]
	cut := map[string]func(io.Writer, *cutting.Job) error{".dxf": cutDXF, ".svg": render.CutSVG, ".pdf": render.CutPDF}[files.Ext(path)]
	return files.WriteAtomic(path, func(w io.Writer) (err error) {
		switch {
		case o.Cut == nil:
			err = draw(w, o.Picture(figure))
		case cut == nil:
			err = fmt.Errorf("%s: a file for cutting must end in %s", path, strings.Join(CutExtensions(), " or "))
		default:
			err = cut(w, o.Cut)
		}
		return cmp.Or(err, ctx.Err())
	})
}

func dxf(w io.Writer, p render.Picture) error {
	var m files.Markup
	if p.Dimensions || p.Page.Paper != "" {
		plain := p
		plain.Report = nil
		list, _, err := plain.Layout()
		if err != nil {
			return err
		}
		m = markup(p.Sketch, list)
	}
	if m.Traces = p.Traces; p.Report != nil {
		m.Colors = colors(p.Report)
	}
	_, err := w.Write(files.EncodeDXF(p.Sketch, m))
	return err
}

func cutDXF(w io.Writer, job *cutting.Job) error {
	polylines := make([]files.Polyline, len(job.Contours))
	for i, c := range job.Contours {
		p := files.Polyline{Closed: c.Closed, Style: c.Style}
		for _, s := range c.Spans {
			p.Vertices = append(p.Vertices, files.Vertex{At: s.From, Bulge: math.Tan(s.Sweep / 4)})
		}
		if !c.Closed {
			p.Vertices = append(p.Vertices, files.Vertex{At: c.Spans[len(c.Spans)-1].To})
		}
		polylines[i] = p
	}
	_, err := w.Write(files.EncodePolylines(job.Sketch, polylines))
	return err
}

// colors marks what moves. DXF has no symbols for relations, so a problem colours the operands of its constraints.
func colors(r *engine.Report) map[sketch.Ref]files.Color {
	colors := map[sketch.Ref]files.Color{}
	for ref, e := range r.Figure.Entities() {
		if e.Shape != sketch.Variable && r.Movable(ref) {
			colors[ref] = files.Blue
		}
	}
	for k, c := range r.Figure.Constraints() {
		for _, ref := range c.On {
			if role := r.Role(k); role > engine.Repeated {
				colors[ref] = files.Red
			} else if role == engine.Repeated && colors[ref] != files.Red {
				colors[ref] = files.Amber
			}
		}
	}
	return colors
}
