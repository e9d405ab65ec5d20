package render

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
)

// unknown hides what a curve is, so that it is drawn by its cubics as a new kind of curve would be.
type unknown struct{ geom.Curve }

func overlaid(c geom.Curve, style scene.Style, zoom float64) *display.List {
	in := scene.Input{View: camera.NewView(300, 300)}
	in.View.Center, in.View.Zoom = geom.Lift(c.At(0.1)), zoom
	in.Overlay.Add(c, style)
	return new(compose.Builder).Build(in)
}

func TestACurveOfAnyKindIsDrawn(t *testing.T) {
	arc := geom.Arc{Center: r2.Vec{X: 3, Y: -2}, Radius: 20, From: 1, Sweep: 4}
	for _, zoom := range []float64{3, 40, 1e5} {
		want, got := new(Raster).Draw(overlaid(arc, scene.RubberBand, zoom)), new(Raster).Draw(overlaid(unknown{arc}, scene.RubberBand, zoom))
		for i := range want.Pix {
			if math.Abs(float64(want.Pix[i])-float64(got.Pix[i])) > 80 {
				t.Fatalf("at zoom %g, pixel %d is %d, want %d", zoom, i/4, got.Pix[i], want.Pix[i])
			}
		}
	}
	ink := func(c geom.Curve) float64 { return 300*300 - inkArea(new(Raster).Draw(overlaid(c, scene.Guide, 3))) }
	if got, want := ink(unknown{arc}), ink(arc); math.Abs(got/want-1) > 0.15 {
		t.Errorf("its dashes cover %g pixels, want %g", got, want)
	}
	list := overlaid(unknown{arc}, scene.RubberBand, 3)
	start := pair(list.View.ToScreen(arc.At(0)))
	if _, svg := svgShape(list, &list.Items[0]); !strings.Contains(svg, "M"+start+"C") {
		t.Errorf("in SVG it starts with %s", svg)
	}
	if pdf := pdfPath(list, &list.Items[0]); !strings.HasPrefix(pdf, start+" m ") || !strings.HasSuffix(pdf, " c ") {
		t.Errorf("in PDF it starts with %s", pdf)
	}
}
