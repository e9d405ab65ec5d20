// Package export writes a sketch in the format that a file's name asks for. The window and the commands share it.
package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/render"
)

// Options says what a drawing shows besides the geometry. A .strut file ignores them.
type Options struct {
	Dimensions bool
	Diagnosis  *engine.Report // gives the colours; nil for plain ink
	Yaw, Pitch float64        // the camera on a space frame; both zero for the usual one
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
	draw := map[string]func(io.Writer, render.Picture) error{".dxf": dxf, ".svg": render.SVG, ".pdf": render.PDF, ".png": render.PNG}[files.Ext(path)]
	return files.WriteAtomic(path, func(w io.Writer) error {
		if err := draw(w, render.Picture{Sketch: figure, Report: o.Diagnosis, Dimensions: o.Dimensions, Yaw: o.Yaw, Pitch: o.Pitch}); err != nil {
			return err
		}
		return ctx.Err()
	})
}

func dxf(w io.Writer, p render.Picture) error {
	var m files.Markup
	if p.Dimensions {
		m = markup(p.Sketch)
	}
	if p.Report != nil {
		m.Colors = colors(p.Report)
	}
	_, err := w.Write(files.EncodeDXF(p.Sketch, m))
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
