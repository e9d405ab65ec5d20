package render

import (
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"pgregory.net/rapid"

	"strut/assets"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
)

func edit(t testing.TB, s *sketch.Sketch, change func(*sketch.Draft)) *sketch.Sketch {
	t.Helper()
	d := s.Edit()
	change(d)
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func example(t testing.TB, name string) *sketch.Sketch {
	t.Helper()
	opened, err := files.Decode(name+".strut", assets.Example{Name: name}.Data())
	if err != nil {
		t.Fatal(err)
	}
	return opened.Sketch
}

// alone draws one item in white on black.
func alone(it display.Item, scale float64) *image.RGBA {
	it.Color = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	return new(Raster).Draw(&display.List{View: camera.NewView(0, 0).Resize(200, 220, scale), Background: color.NRGBA{A: 255}, Items: []display.Item{it}})
}

func inkArea(picture *image.RGBA) (area float64) {
	for i := 0; i < len(picture.Pix); i += 4 {
		area += float64(picture.Pix[i]) / 255
	}
	return area
}

func TestShapesCoverTheirArea(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
		at, width, size, scale := r2.Vec{X: number(90, 110), Y: number(90, 110)}, number(1.5, 6), number(30, 80), number(1, 2)
		from, sweep := number(-7, 7), number(0.5, 5.9)
		if rapid.Bool().Draw(t, "square") {
			from = math.Round(from/(math.Pi/2)) * math.Pi / 2
		}
		end, ends := r2.Add(at, r2.Rotate(r2.Vec{X: size}, from, r2.Vec{})), math.Pi*width*width/4
		for _, shape := range []struct {
			item display.Item
			area float64
		}{
			{display.Item{Form: display.FormLine, B: end, Width: width}, size*width + ends},
			{display.Item{Form: display.FormArc, Radius: size, From: from, Sweep: sweep, Width: width}, size*sweep*width + ends},
			{display.Item{Form: display.FormArc, Radius: size, Sweep: 2 * math.Pi, Width: width}, 2 * math.Pi * size * width},
			{display.Item{Form: display.FormDot, Radius: size / 4}, math.Pi * size * size / 16},
			{display.Item{Form: display.FormBox, B: r2.Add(at, r2.Vec{X: size, Y: 20}), Radius: width}, 20*size - (4-math.Pi)*width*width},
			{display.Item{Form: display.FormArrowhead, B: end, Radius: 9}, 9 * size},
		} {
			shape.item.A = at
			if got := inkArea(alone(shape.item, scale)) / (scale * scale); math.Abs(got/shape.area-1) > 0.06 {
				t.Fatalf("%+v covers %g, want %g", shape.item, got, shape.area)
			}
		}
	})
}

func TestArcRunsCounterClockwise(t *testing.T) {
	picture := alone(display.Item{Form: display.FormArc, A: r2.Vec{X: 100, Y: 100}, Radius: 50, Sweep: math.Pi / 2, Width: 4}, 1)
	if upper, lower := picture.RGBAAt(135, 64).R, picture.RGBAAt(135, 135).R; upper != 255 || lower != 0 {
		t.Errorf("upper right %d, lower right %d", upper, lower)
	}
}

func TestDashesLeaveGaps(t *testing.T) {
	line := display.Item{Form: display.FormLine, A: r2.Vec{X: 10, Y: 10}, B: r2.Vec{X: 190, Y: 90}, Width: 1}
	solid := inkArea(alone(line, 1))
	line.Dashed = true
	if share := inkArea(alone(line, 1)) / solid; share < 0.5 || share > 0.7 {
		t.Errorf("dashes cover %g of the line", share)
	}
}

func TestGridIsCrispAtEveryScale(t *testing.T) {
	theme := scene.Light()
	for _, scale := range []float64{1, 1.5, 2} {
		view := camera.NewView(0, 0).Resize(300, 200, scale).Pan(r2.Vec{X: 0.37, Y: 0.81})
		picture := new(Raster).Draw(new(compose.Builder).Build(scene.Input{View: view, Show: scene.Options{Grid: true}}))
		for i := 0; i < len(picture.Pix); i += 4 {
			if c := (color.NRGBA{R: picture.Pix[i], G: picture.Pix[i+1], B: picture.Pix[i+2], A: picture.Pix[i+3]}); c != theme.Background && c != theme.Grid && c != theme.GridMajor {
				t.Fatalf("scale %g: pixel %d is smeared to %v", scale, i/4, c)
			}
		}
	}
}

func TestBandsAndReuseChangeNoPixel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var reused Raster
	for i, e := range assets.Examples() {
		s := example(t, e.Name)
		view := scene.Fit(camera.NewView(0, 0).Resize(float64(700-10*i), 520, 2), s)
		drawn := new(compose.Builder).Build(scene.Input{Sketch: s, View: view, Theme: scene.Dark(), Show: scene.Everything()})
		runtime.GOMAXPROCS(1)
		want := new(Raster).Draw(drawn)
		runtime.GOMAXPROCS(4)
		if got := reused.Draw(drawn); !slices.Equal(got.Pix, want.Pix) {
			t.Errorf("%s differs", e.Name)
		}
	}
}

func TestCircleStaysInPlaceAtExtremeZoom(t *testing.T) {
	s := edit(t, sketch.New(sketch.Millimetre), func(d *sketch.Draft) { d.AddCircle(d.AddPoint(r2.Vec{X: -30, Y: -40}), 50) })
	var builder compose.Builder
	var raster Raster
	for zoom := 1.0; zoom < 1e13; zoom *= 7 {
		view := camera.NewView(200, 200)
		view.Zoom = zoom
		picture := raster.Draw(builder.Build(scene.Input{Sketch: s, View: view, Show: scene.Options{Shading: true}}))
		rim, inside, outside := picture.RGBAAt(100, 100).R, picture.RGBAAt(97, 104).R, picture.RGBAAt(103, 96).R
		if rim > 128 || inside == 255 || inside < 200 || outside != 255 {
			t.Errorf("zoom %g: rim %d, inside %d, outside %d", zoom, rim, inside, outside)
		}
	}
}
