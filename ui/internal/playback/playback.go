// Package playback animates a figure: it plays, scrubs and wiggles motions, holds a part
// still and finds traces. It makes poses for the canvas and never touches the document.
package playback

import (
	"context"
	"math"
	"slices"
	"time"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/task"
)

const (
	frameTime   = time.Second / 60
	longestStep = time.Second / 12 // a slow frame slows the motion rather than tearing it
	pace        = 200              // logical pixels a second, of the fastest point

	wiggleDelay  = 120 * time.Millisecond
	wiggleTime   = 900 * time.Millisecond
	wigglePixels = 9
)

// State is what a playback is doing.
type State uint8

// The states.
const (
	Stopped  State = iota
	Wiggling       // a short hint, which stops by itself
	Posing         // following a slider, without having played
	Paused
	Playing
)

// Host connects a playback to its window.
type Host struct {
	Tasks   *task.Group
	Zoom    func() float64 // logical pixels to a unit of the document
	Changed func()         // the pose or the state
	Failed  func(error)
}

// Playback runs one animation at a time. It belongs to the UI goroutine.
type Playback struct {
	// Speed multiplies the usual pace.
	Speed float64

	host  Host
	slot  *task.Slot
	state State
	run   *run

	held [2]sketch.Ref
}

// run is one animation, from its start until it is stopped.
type run struct {
	source  Source
	player  *engine.Player // made by the first step, and used by one step at a time
	pose    *sketch.Sketch
	value   float64
	started time.Time
	stepped time.Time
	offset  float64 // of a wiggle from the figure, in pixels
	goal    *goal
	settled func(pose *sketch.Sketch)
}

// goal is a value to seek, and the station to set out from if that has a pose.
type goal struct {
	value float64
	from  engine.Station
}

// New returns a playback that is stopped.
func New(host Host) *Playback { return &Playback{Speed: 1, host: host, slot: host.Tasks.Slot()} }

// State is what the playback is doing.
func (p *Playback) State() State { return p.state }

// Active reports whether an animation is playing or paused.
func (p *Playback) Active() bool { return p.state >= Paused }

// Source is what moves; the zero Source when stopped.
func (p *Playback) Source() Source {
	if p.run == nil {
		return Source{}
	}
	return p.run.source
}

// Pose is the figure to show in place of the document, or nil.
func (p *Playback) Pose() *sketch.Sketch {
	if p.run == nil {
		return nil
	}
	return p.run.pose
}

// Value is the driving parameter in the pose.
func (p *Playback) Value() float64 {
	if p.run == nil {
		return 0
	}
	return p.run.value
}

func (p *Playback) start(source Source, state State) {
	p.slot.Drop()
	now := time.Now()
	p.run, p.state = &run{source: source, value: source.Parameter.Value, started: now, stepped: now}, state
}

// Play starts a source from its figure.
func (p *Playback) Play(source Source) {
	p.start(source, Playing)
	p.advance()
}

// Pause stops the clock and keeps the pose, or starts the clock again.
func (p *Playback) Pause() {
	switch p.state {
	case Playing:
		p.state = Paused
	case Paused:
		p.state, p.run.stepped = Playing, time.Now()
	}
	p.advance()
}

// Stop restores the figure.
func (p *Playback) Stop() {
	if p.state != Stopped {
		p.slot.Drop()
		p.run, p.state = nil, Stopped
		p.host.Changed()
	}
}

// Reset stops, for a document that changed, and forgets held points that it no longer has.
func (p *Playback) Reset(s *sketch.Sketch) {
	gone := func(r sketch.Ref) bool { return s.Shape(r) != sketch.Point }
	if slices.ContainsFunc(p.held[:], gone) {
		p.held = [2]sketch.Ref{}
	}
	p.Stop()
}

// Wiggle shakes a source briefly, unless something else is moving.
func (p *Playback) Wiggle(source Source) {
	if p.state <= Wiggling {
		p.start(source, Wiggling)
		p.advance()
	}
}

// EndWiggle stops a wiggle early.
func (p *Playback) EndWiggle() {
	if p.state == Wiggling {
		p.Stop()
	}
}

// Seek moves a source to a value of its parameter. Of seeks that come faster than the engine, the last counts.
func (p *Playback) Seek(source Source, value float64) {
	if p.state <= Wiggling || !p.run.source.Same(source) {
		p.start(source, Posing)
	}
	p.state, p.run.goal = min(p.state, Paused), &goal{value: value}
	p.advance()
}

// Scrub pauses a source at a value close to one of its stations, which tells the branch.
func (p *Playback) Scrub(source Source, near engine.Station, value float64) {
	if p.state <= Wiggling || !p.run.source.Same(source) {
		p.start(source, Paused)
	}
	p.state, p.run.goal = Paused, &goal{value, near}
	p.advance()
}

// Settle ends the posing that Seek began, and hands over the pose once the last seek has arrived.
func (p *Playback) Settle(keep func(pose *sketch.Sketch)) {
	if p.state == Posing {
		p.run.settled = keep
		p.advance()
	}
}

// move is one step of a player, taken away from the UI goroutine.
type move func(context.Context, *engine.Player) (*sketch.Sketch, error)

// advance starts the next step, if none is under way: so at most one pose ever waits for the window.
func (p *Playback) advance() {
	defer p.host.Changed()
	r := p.run
	if r == nil || p.slot.Task() != nil {
		return
	}
	switch {
	case r.goal != nil:
		to := *r.goal
		r.goal = nil
		p.step(0, func(ctx context.Context, player *engine.Player) (*sketch.Sketch, error) {
			if to.from.Pose != nil {
				if err := player.Resume(ctx, to.from); err != nil {
					return nil, err
				}
			}
			return player.Seek(ctx, to.value)
		})
	case r.settled != nil:
		p.Stop()
		r.settled(r.pose)
	case p.state == Playing:
		p.stepBy(pace * p.Speed * min(max(time.Since(r.stepped), frameTime), longestStep).Seconds())
	case p.state == Wiggling:
		p.wiggle()
	}
}

func (p *Playback) wiggle() {
	r := p.run
	phase := float64(time.Since(r.started)-wiggleDelay) / float64(wiggleTime)
	if phase >= 1 {
		p.Stop()
		return
	}
	from := r.offset
	r.offset = wigglePixels * math.Sin(4*math.Pi*max(0, phase))
	p.stepBy(r.offset - from)
}

func (p *Playback) stepBy(pixels float64) {
	distance, wait := pixels/p.host.Zoom(), max(0, frameTime-time.Since(p.run.stepped))
	p.run.stepped = time.Now().Add(wait)
	p.step(wait, func(ctx context.Context, player *engine.Player) (*sketch.Sketch, error) {
		return player.Step(ctx, distance)
	})
}

func (p *Playback) step(wait time.Duration, next move) {
	r, held := p.run, p.held
	task.Run(p.slot, "", func(ctx context.Context, _ *task.Task) (pose *sketch.Sketch, err error) {
		time.Sleep(wait)
		if r.player == nil {
			if r.player, err = r.source.start(); err != nil {
				return nil, err
			}
		}
		if pose, err = next(ctx, r.player); err != nil {
			return nil, err
		}
		return r.source.hold(pose, held), nil
	}, func(pose *sketch.Sketch, err error) {
		if err != nil {
			p.fail(err)
			return
		}
		r.pose, r.value = pose, r.player.Value()
		p.advance()
	})
}

func (p *Playback) fail(err error) {
	asked := p.state != Wiggling
	if p.Stop(); asked {
		p.host.Failed(err)
	}
}

// Held returns the two points that are kept still; zeros for none.
func (p *Playback) Held() [2]sketch.Ref { return p.held }

// Hold keeps the first point, and the direction to the second, still. Zeros release them.
func (p *Playback) Hold(points [2]sketch.Ref) {
	p.held = points
	p.host.Changed()
}
