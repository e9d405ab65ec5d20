package window

import (
	endian "encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
)

// BenchmarkRealStart is the time from starting the program to its first frame.
func BenchmarkRealStart(b *testing.B) {
	d := newDesktop(b)
	d.launch().kill() // fills the caches of fonts and shaders
	for b.Loop() {
		p := d.launch()
		b.StopTimer()
		p.kill()
		b.StartTimer()
	}
}

// BenchmarkRealIdle leaves a window with a sketch alone, and reports its memory and whether it draws.
func BenchmarkRealIdle(b *testing.B) {
	d := newDesktop(b)
	example, _ := filepath.Abs("../../../assets/examples/bracket.strut")
	d.launch(example).kill()
	p := d.open(example)
	time.Sleep(2 * time.Second)
	before := p.read().Repaints
	for b.Loop() {
		time.Sleep(3 * time.Second)
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.process.Pid))
	if err != nil {
		b.Skip(err)
	}
	kilobytes, _ := strconv.ParseFloat(string(regexp.MustCompile(`VmRSS:\s*(\d+)`).FindSubmatch(status)[1]), 64)
	b.ReportMetric(kilobytes/1024, "resident-MB")
	b.ReportMetric(float64(p.read().Repaints-before), "repaints")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkRealMouseToFrame drags a point in a window of 1400×900, and reports the time from each move
// of the mouse until the X server's screen shows the point there.
func BenchmarkRealMouseToFrame(b *testing.B) {
	for _, points := range []int{10, 1000, 10000} {
		b.Run(fmt.Sprint(points, "points"), func(b *testing.B) { mouseToFrame(b, points) })
	}
}

func mouseToFrame(b *testing.B, points int) {
	d := newDesktop(b)
	path := filepath.Join(d.home, "strips.strut")
	if _, err := files.Save(path, armAndStrips(points)); err != nil {
		b.Fatal(err)
	}
	p := d.open(path)
	width := p.state.Canvas[1].X
	p.xdotool("windowsize", "--sync", p.window, "1400", "900", "windowmove", "--sync", p.window, "0", "0")
	p.settle("the new size", func(s screenState) bool { return s.Canvas[1].X != width && len(s.Points) > 0 })
	p.settle("the pointer on the tip", func(s screenState) bool {
		p.moveTo(s.Points["tip"])
		return strings.Contains(s.Status, "Click to select tip,")
	})
	time.Sleep(time.Second)
	var at spot
	fmt.Sscanf(p.xdotool("getmouselocation"), "x:%d y:%d", &at.X, &at.Y)
	p.xdotool("mousedown", "1", "mousemove_relative", "20", "0")
	p.settle("the drag", func(s screenState) bool { return strings.HasPrefix(s.Status, "Drag") })

	time.Sleep(time.Second)

	// One xdotool serves all the moves, so that its start is not timed.
	mouse := d.command("xdotool", "-")
	script, err := mouse.StdinPipe()
	if err != nil {
		b.Fatal(err)
	}
	d.spawn(mouse, os.Kill)
	pixels := d.screen()
	var times []time.Duration
	for i := 0; b.Loop(); i++ {
		// The arm points away from this place until the move, which leaves only the background there.
		to := at.plus(30, 40-80*(i%2))
		b.StopTimer()
		time.Sleep(time.Duration(100+i%17) * time.Millisecond) // drifts against the window's 60 Hz clock
		b.StartTimer()
		before, start := pixels(to), time.Now()
		fmt.Fprintf(script, "mousemove %d %d\n", to.X, to.Y)
		for pixels(to) == before && time.Since(start) < patience {
			time.Sleep(200 * time.Microsecond)
		}
		if pixels(to) == before {
			b.Fatalf("the point never came to the pointer at move %d: %s", i, p.read().Status)
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-ms")
	b.ReportMetric(0, "ns/op")
}

// screen returns a function that reads nine of the X server's own pixels, across a place.
func (d *xDesktop) screen() func(spot) [9 * 4]byte {
	file, err := os.Open(d.framebuffer)
	if err != nil {
		d.t.Fatal(err)
	}
	d.t.Cleanup(func() { file.Close() })
	var xwd struct {
		HeaderSize uint32
		_          [11]uint32
		LineBytes  uint32
		_          [6]uint32
		Colors     uint32
	}
	if err := endian.Read(file, endian.BigEndian, &xwd); err != nil {
		d.t.Fatal(err)
	}
	return func(at spot) (pixels [9 * 4]byte) {
		file.ReadAt(pixels[:], int64(xwd.HeaderSize+12*xwd.Colors)+int64(at.Y*int(xwd.LineBytes)+4*(at.X-4)))
		return pixels
	}
}

// armAndStrips is a loose arm, whose end is called tip, beside rows of zigzag lines with their lengths.
func armAndStrips(points int) *sketch.Sketch {
	d := sketch.New(sketch.Millimetre).Edit()
	side := 1
	for side*side < points {
		side++
	}
	size := 10 * float64(side)
	tip := d.Add(sketch.Entity{ID: "tip", Shape: sketch.Point})
	d.Move(tip, r2.Vec{X: -0.3 * size, Y: size / 2})
	d.AddLine(d.AddPoint(r2.Vec{X: -0.5 * size, Y: size / 2}), tip)
	var last sketch.Ref
	for i := range points - 2 {
		point := d.AddPoint(r2.Vec{X: 10 * float64(i%side), Y: 10*float64(i/side) + 4*float64(i%2)})
		if i%side > 0 {
			line := d.AddLine(last, point)
			d.Dimension(sketch.Length, d.Length(line), line)
		}
		last = point
	}
	s, _ := d.Done()
	return s
}
