package render

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"io"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/compose"
)

// Animation is a series of poses to export. Its Picture's Sketch is not used.
type Animation struct {
	Picture
	Poses []*sketch.Sketch
	Trace []sketch.Ref  // points that leave a trace
	Delay time.Duration // between poses; zero for 40 ms
	// Progress, if not nil, is called after each pose.
	Progress func(done, total int)
}

// GIF writes a looping animation. If ctx is cancelled it returns ctx's error and writes nothing.
func GIF(ctx context.Context, w io.Writer, a Animation) error {
	const width, height = 800, 600
	if len(a.Poses) == 0 {
		return errors.New("there are no poses to animate")
	}
	in := a.input()
	in.Theme = cmp.Or(a.Theme, scene.Light())
	in.View = scene.Fit(in.View.Resize(width, height, 1), a.Poses[0], a.Poses[1:]...)
	in.Show.Points, in.Show.Names, in.Traces = true, true, a.traces()

	var builder compose.Builder
	var raster Raster
	film := newFilm(in.Theme, width, height, cmp.Or(a.Delay, 40*time.Millisecond))
	for i, pose := range a.Poses {
		if err := ctx.Err(); err != nil {
			return err
		}
		in.Sketch, in.Moving = pose, true
		if err := film.add(raster.Draw(builder.Build(in))); err != nil {
			return err
		}
		if a.Progress != nil {
			a.Progress(i+1, len(a.Poses))
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	film.data.WriteByte(';')
	_, err := film.data.WriteTo(w)
	return err
}

// traces returns the whole path of each traced point, closed if the poses come round.
func (a Animation) traces() (traces [][]r3.Vec) {
	for _, p := range a.Trace {
		if a.Poses[0].Shape(p) != sketch.Point {
			continue
		}
		path, stride := []r3.Vec{a.Poses[0].At3(p)}, 0.0
		for i, pose := range a.Poses[1:] {
			path, stride = append(path, pose.At3(p)), max(stride, r3.Norm(r3.Sub(pose.At3(p), path[i])))
		}
		if r3.Norm(r3.Sub(path[0], path[len(path)-1])) <= 1.5*stride {
			path = append(path, path[0])
		}
		traces = append(traces, path)
	}
	return traces
}

// film compresses frames as they come, keeping of each only what changed.
type film struct {
	data     bytes.Buffer
	config   image.Config
	delay    int // hundredths of a second
	palette  color.Palette
	indices  map[color.RGBA]uint8
	previous []uint8
	frame    *image.Paletted
}

// unchanged is the index of the transparent colour.
const unchanged = 0

func newFilm(theme *scene.Theme, width, height int, delay time.Duration) *film {
	palette := paletteOf(theme)
	return &film{
		config:   image.Config{ColorModel: palette, Width: width, Height: height},
		delay:    max(2, int(delay.Round(10*time.Millisecond)/(10*time.Millisecond))), // viewers slow down anything faster
		palette:  palette,
		indices:  map[color.RGBA]uint8{},
		previous: make([]uint8, width*height),
		frame:    image.NewPaletted(image.Rect(0, 0, width, height), palette),
	}
}

// paletteOf has 256 colours: ramps from the background to each ink, which is what smoothed edges need.
func paletteOf(t *scene.Theme) color.Palette {
	const steps = 36
	palette := color.Palette{unchanged: color.RGBA{}, t.Background, t.Badge, t.Axis}
	for _, ink := range [...]color.NRGBA{t.Ink, t.Movable, t.Redundant, t.Conflict, t.Dimension, t.Muted, t.Trace} {
		for i := 1; i <= steps; i++ {
			mix := func(from, to uint8) uint8 { return uint8((int(from)*(steps-i) + int(to)*i) / steps) }
			palette = append(palette, color.RGBA{R: mix(t.Background.R, ink.R), G: mix(t.Background.G, ink.G), B: mix(t.Background.B, ink.B), A: 255})
		}
	}
	return palette
}

func (f *film) index(c color.RGBA) uint8 {
	i, known := f.indices[c]
	if !known {
		i = uint8(1 + f.palette[1:].Index(c))
		f.indices[c] = i
	}
	return i
}

func (f *film) add(picture *image.RGBA) error {
	var changed image.Rectangle
	var last color.RGBA
	var index uint8
	for i := range f.previous {
		if c := (color.RGBA{R: picture.Pix[4*i], G: picture.Pix[4*i+1], B: picture.Pix[4*i+2], A: 255}); c != last {
			last, index = c, f.index(c)
		}
		if f.frame.Pix[i] = unchanged; index != f.previous[i] {
			f.frame.Pix[i], f.previous[i] = index, index
			x, y := i%f.config.Width, i/f.config.Width
			changed = changed.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if changed.Empty() {
		changed = image.Rect(0, 0, 1, 1)
	}
	// image/gif wants all frames in memory at once, so each is encoded as a file of its own and spliced in.
	var single bytes.Buffer
	frame := f.frame.SubImage(changed).(*image.Paletted)
	err := gif.EncodeAll(&single, &gif.GIF{Image: []*image.Paletted{frame}, Delay: []int{f.delay}, Disposal: []byte{gif.DisposalNone}, Config: f.config})
	if err != nil {
		return err
	}
	const header, loopForEver = 13 + 3*256, "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	if f.data.Len() == 0 {
		f.data.Write(single.Bytes()[:header])
		f.data.WriteString(loopForEver)
	}
	f.data.Write(single.Bytes()[header : single.Len()-1])
	return nil
}
