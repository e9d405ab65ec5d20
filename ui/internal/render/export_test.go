package render

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene"
)

var awkwardNames = []string{`<script>&"x"`, `a) Tj \ (`, "Größe", "孔径", "𝛼β"}

// disc is a circle two inches across, with points that have awkward names.
func disc(t *testing.T) *sketch.Sketch {
	return edit(t, sketch.New(sketch.Inch), func(d *sketch.Draft) {
		d.Dimension(sketch.Diameter, 2, d.AddCircle(sketch.Origin, 1))
		for i, name := range awkwardNames {
			d.Move(d.Add(sketch.Entity{ID: sketch.ID(name), Shape: sketch.Point}), r2.Vec{Y: 0.3 * float64(i-2)})
		}
	})
}

func export(t *testing.T, write func(io.Writer, Picture) error, p Picture) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// poppler runs one of poppler's programs on a PDF, or skips the test.
func poppler(t *testing.T, pdf []byte, program string, arguments ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	var complaints bytes.Buffer
	command := exec.Command(program, arguments...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	out, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v %s", program, err, &complaints)
	}
	return out
}

func decodePNG(t *testing.T, data []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// inked is the box of the pixels that are darker than mid-grey.
func inked(picture image.Image) (box image.Rectangle) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y < 128 {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func TestSVGIsTrueToScaleAndKeepsNamesAsText(t *testing.T) {
	var svg struct {
		Width   string   `xml:"width,attr"`
		ViewBox string   `xml:"viewBox,attr"`
		Texts   []string `xml:"g>text"`
		Circles []struct {
			Radius float64 `xml:"r,attr"`
			Name   string  `xml:"data-name,attr"`
		} `xml:"g>circle"`
	}
	if err := xml.Unmarshal(export(t, SVG, Picture{Sketch: disc(t), Dimensions: true}), &svg); err != nil {
		t.Fatal(err)
	}
	millimetres, _ := strconv.ParseFloat(strings.TrimSuffix(svg.Width, "mm"), 64)
	units, _ := strconv.ParseFloat(strings.Fields(svg.ViewBox)[2], 64)
	if c := svg.Circles[0]; c.Name != "c1" || !(math.Abs(c.Radius*millimetres/units-25.4) < 1e-4) {
		t.Errorf("%s has a radius of %g mm", c.Name, c.Radius*millimetres/units)
	}
	for _, want := range append([]string{"Ø2"}, awkwardNames...) {
		if !slices.Contains(svg.Texts, want) {
			t.Errorf("%q is not among %q", want, svg.Texts)
		}
	}
	if bare := export(t, SVG, Picture{Sketch: disc(t)}); bytes.Contains(bare, []byte("<text")) || bytes.Contains(bare, []byte("<rect")) {
		t.Error("a picture without dimensions has more than geometry")
	}
}

func TestPDFIsTrueToScale(t *testing.T) {
	box := inked(decodePNG(t, poppler(t, export(t, PDF, Picture{Sketch: disc(t)}), "pdftoppm", "-png", "-r", "200", "-")))
	if box.Dx() < 400 || box.Dx() > 403 || box.Dy() < 400 || box.Dy() > 403 {
		t.Errorf("two inches and a stroke at 200 dpi are %v", box.Size())
	}
}

func TestPDFKeepsNamesAsText(t *testing.T) {
	text := string(poppler(t, export(t, PDF, Picture{Sketch: disc(t), Dimensions: true}), "pdftotext", "-", "-"))
	for _, want := range append([]string{"Ø2"}, awkwardNames...) {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %q", want, text)
		}
	}
}

func TestPNGCutsNothingOff(t *testing.T) {
	for _, name := range []string{"bracket", "tower"} {
		picture := decodePNG(t, export(t, PNG, Picture{Sketch: example(t, name), Dimensions: true}))
		if box, all := inked(picture), picture.Bounds(); !box.In(all.Inset(16)) || !all.Inset(60).In(box) {
			t.Errorf("%s: ink in %v of %v", name, box, all)
		}
	}
}

func TestEmptyAndCollapsedSketchesExport(t *testing.T) {
	empty := sketch.New(sketch.Millimetre)
	collapsed := edit(t, empty, func(d *sketch.Draft) {
		p, q := d.AddPoint(r2.Vec{}), d.AddPoint(r2.Vec{})
		d.Dimension(sketch.Length, 5, d.AddLine(p, q))
		d.Dimension(sketch.Radius, 5, d.AddArc(sketch.Origin, p, q))
	})
	for _, s := range []*sketch.Sketch{empty, collapsed} {
		p := Picture{Sketch: s, Dimensions: true}
		if svg := export(t, SVG, p); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("%s", svg)
		}
		decodePNG(t, export(t, PNG, p))
		poppler(t, export(t, PDF, p), "pdftotext", "-", "-")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsAreReturned(t *testing.T) {
	for name, write := range map[string]func(io.Writer, Picture) error{"SVG": SVG, "PDF": PDF, "PNG": PNG} {
		if err := write(fullDisk{}, Picture{Sketch: disc(t)}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// turning is a bar that turns once about the origin, tracing its tip.
func turning(t *testing.T, poses int) Animation {
	var tip sketch.Ref
	s := edit(t, sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		tip = d.AddPoint(r2.Vec{X: 10})
		d.AddLine(sketch.Origin, tip)
	})
	a := Animation{Trace: []sketch.Ref{tip}}
	for i := range poses {
		a.Poses = append(a.Poses, edit(t, s, func(d *sketch.Draft) {
			d.Move(tip, r2.Rotate(s.At(tip), 2*math.Pi*float64(i)/float64(poses), r2.Vec{}))
		}))
	}
	return a
}

func TestGIFPlaysThePoses(t *testing.T) {
	a, progress := turning(t, 4), 0
	a.Progress = func(done, total int) { progress += done * total }
	var out bytes.Buffer
	if err := GIF(context.Background(), &out, a); err != nil {
		t.Fatal(err)
	}
	film, err := gif.DecodeAll(&out)
	if err != nil {
		t.Fatal(err)
	}
	if len(film.Image) != 4 || film.LoopCount != 0 || film.Delay[3] != 4 || progress != 40 {
		t.Fatalf("%d frames, loop %d, delays %v, progress %d", len(film.Image), film.LoopCount, film.Delay, progress)
	}
	screen, spokes := image.NewRGBA(film.Image[0].Rect), []image.Point{{500, 300}, {400, 200}, {300, 300}, {400, 400}}
	for i, frame := range film.Image {
		draw.Draw(screen, frame.Rect, frame, frame.Rect.Min, draw.Over)
		for j, spoke := range spokes {
			if dark := screen.RGBAAt(spoke.X, spoke.Y).G < 200; dark != (i == j) {
				t.Errorf("frame %d: spoke %d is drawn: %v", i, j, dark)
			}
		}
	}
	if c := screen.RGBAAt(528, 172); c.R < c.G+40 {
		t.Errorf("the trace is %v", c)
	}
}

func TestCancelledGIFWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	a, frames := turning(t, 50), 0
	a.Progress = func(done, _ int) { frames = done; cancel() }
	var out bytes.Buffer
	if err := GIF(ctx, &out, a); !errors.Is(err, context.Canceled) || out.Len() > 0 || frames != 1 {
		t.Errorf("%v, %d bytes, %d frames", err, out.Len(), frames)
	}
}

func TestThumbnailFillsItsFrame(t *testing.T) {
	for _, size := range []image.Point{{120, 90}, {301, 233}} {
		picture := Thumbnail(example(t, "jansen"), scene.Light(), size.X, size.Y)
		if box := inked(picture); picture.Rect.Size() != size || !box.In(picture.Rect.Inset(2)) || box.Dy() < size.Y*3/4 {
			t.Errorf("ink in %v of %v", box, picture.Rect)
		}
	}
}
