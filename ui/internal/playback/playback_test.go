package playback

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/task"
	"strut/ui/internal/task/tasktest"
)

// rig is a playback of two bars of length 10, each turning about a fixed end.
type rig struct {
	*Playback
	loop    *tasktest.Loop
	details *engine.Details
	tips    [2]sketch.Ref
}

func newRig(t *testing.T) *rig {
	r := &rig{loop: tasktest.NewLoop(t)}
	d := sketch.New(sketch.Millimetre).Edit()
	for i := range r.tips {
		pivot := d.AddPoint(r2.Vec{X: 50 * float64(i)})
		r.tips[i] = d.AddPoint(r2.Vec{X: 50*float64(i) + 6, Y: 8})
		d.Relate(sketch.Fix, pivot)
		d.Dimension(sketch.Length, 10, d.AddLine(pivot, r.tips[i]))
	}
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	report, err := engine.Check(context.Background(), s)
	if err == nil {
		r.details, err = report.Explain(context.Background())
	}
	if err != nil {
		t.Fatal(err)
	}
	r.Playback = New(Host{
		Tasks: &task.Group{Post: r.loop.Post}, Zoom: func() float64 { return 10 },
		Changed: func() {}, Failed: func(err error) { t.Error(err) },
	})
	return r
}

func (r *rig) source(bar int) Source {
	i, _ := Favourite(r.details, r.tips[bar:bar+1])
	return Motion(r.details, i)
}

func TestPlayingMovesOneBarAndStoppingRestoresTheFigure(t *testing.T) {
	r := newRig(t)
	r.Play(r.source(0))
	seen := map[r2.Vec]bool{}
	r.loop.Until("ten frames", func() bool {
		if r.Pose() != nil {
			seen[r.Pose().At(r.tips[0])] = true
		}
		return len(seen) == 10
	})
	for at := range seen {
		if math.Abs(r2.Norm(at)-10) > 1e-7 {
			t.Fatalf("a frame is at %v", at)
		}
	}
	if r.Pose().At(r.tips[1]) != r.details.Report.Figure.At(r.tips[1]) {
		t.Error("the other bar moved")
	}
	if r.Stop(); r.Pose() != nil {
		t.Error("Stop must drop the pose")
	}
}

func TestEachTracedPointFollowsAMotionThatMovesIt(t *testing.T) {
	r := newRig(t)
	d := r.details.Report.Figure.Edit()
	d.SetTraced(r.tips[:])
	s, _ := d.Done()
	traces := TracesOf(t.Context(), s)
	if len(traces) != 2 {
		t.Fatalf("%d traces", len(traces))
	}
	for i, trace := range traces {
		length := 0.0
		for n, at := range trace[1:] {
			length += math.Hypot(at.X-trace[n].X, at.Y-trace[n].Y)
			if radius := math.Hypot(at.X-50*float64(i), at.Y); math.Abs(radius-10) > 1e-7 {
				t.Fatalf("trace %d passes %v", i, at)
			}
		}
		if math.Abs(length-20*math.Pi) > 0.01 {
			t.Errorf("trace %d is %v long, and not one circle", i, length)
		}
	}
}

func TestAPausedPlaybackDoesNoWork(t *testing.T) {
	r := newRig(t)
	r.Play(r.source(0))
	r.Pause()
	r.loop.Until("the step in hand", func() bool { return r.slot.Task() == nil })
	paused := r.Pose()
	r.Pause()
	r.loop.Until("the next pose", func() bool { return r.Pose() != paused })
	if r.State() != Playing {
		t.Errorf("state %v after resuming", r.State())
	}
	r.Stop()
}

func TestAWiggleIsSmallEndsByItselfAndNeverInterrupts(t *testing.T) {
	r := newRig(t)
	figure, farthest := r.details.Report.Figure, 0.0
	r.Wiggle(r.source(0))
	r.loop.Until("the end of the wiggle", func() bool {
		if pose := r.Pose(); pose != nil {
			farthest = max(farthest, r2.Norm(r2.Sub(pose.At(r.tips[0]), figure.At(r.tips[0]))))
		}
		return r.State() == Stopped
	})
	if farthest > 1.05*wigglePixels/10 {
		t.Errorf("the tip went %v from its place", farthest)
	}
	r.Play(r.source(0))
	if r.Wiggle(r.source(1)); r.State() != Playing || !r.Source().Same(r.source(0)) {
		t.Error("a wiggle interrupted the playing")
	}
	r.Stop()
}

func TestSettleHandsOverThePoseOfTheLastSeek(t *testing.T) {
	r := newRig(t)
	source := r.source(1)
	for turn := range 31 {
		r.Seek(source, source.Parameter.Value+float64(turn))
	}
	var kept *sketch.Sketch
	r.Settle(func(pose *sketch.Sketch) { kept = pose })
	r.loop.Until("the pose", func() bool { return kept != nil })
	arm := r2.Sub(kept.At(r.tips[1]), r2.Vec{X: 50})
	if turned := math.Acos(r2.Cos(arm, r2.Vec{X: 6, Y: 8})) * 180 / math.Pi; math.Abs(turned-30) > 1e-4 || r.State() != Stopped {
		t.Errorf("the bar turned by %v°, want 30°; state %v", turned, r.State())
	}
}

func TestResetForgetsPointsThatAreGone(t *testing.T) {
	r := newRig(t)
	r.Hold(r.tips)
	d := r.details.Report.Figure.Edit()
	d.Remove(r.tips[0])
	s, _ := d.Done()
	if r.Reset(s); r.Held()[1] != 0 {
		t.Errorf("held %v", r.Held())
	}
}
