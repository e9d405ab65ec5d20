package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/sketch"
	"strut/sketch/expr"
)

const wholeSketch = "whole sketch"

func (r *Report) findMotions(ctx context.Context) ([]Motion, []Piece) {
	var drawn []motion.Mechanism
	for p := range r.checked.AllPieces() {
		if len(p.Points) > 0 {
			drawn = append(drawn, r.moving(p))
		}
	}
	var whole, rest, special []Motion
	var pieces []Piece
	for p := range r.checked.AllPieces() {
		if p.Loose == nil || ctx.Err() != nil {
			continue
		}
		found := r.moving(p).Motions(ctx)
		piece := Piece{Name: wholeSketch, Points: r.moving(p).Points(), DOF: p.DOF(), Group: groupOf(found)}
		if len(drawn) != 1 || len(p.Points) == 0 {
			piece.Name = r.pieceName(p)
		}
		pieces = append(pieces, piece)
		for i := range found {
			switch m := &found[i]; {
			case m.Special:
				special = append(special, r.publishMotion(m, m.Description))
			case m.Style == motion.Local:
				rest = append(rest, r.publishMotion(m, m.Description))
			case len(drawn) == 1 || p.Result == drawn[0].Verdict && m.Widen(ctx, drawn):
				whole = append(whole, r.publishMotion(m, wholeSketch+" "+m.Phrase()))
			default:
				rest = append(rest, r.publishMotion(m, piece.Name+" "+m.Phrase()))
			}
		}
	}
	return slices.Concat(whole, rest, special), pieces
}

func (r *Report) publishMotion(m *motion.Motion, description string) Motion {
	return Motion{
		Description: description, Points: m.Points, Scalars: m.Scalars, Velocities: m.Velocities, Special: m.Special, found: m,
		Parameter: Parameter{m.Driver.Name(r.Figure), m.Driver.Quantity(), m.Driver.Value(r.Figure)},
	}
}

// pieceName calls a lone point or curve by its own name.
func (r *Report) pieceName(p *incremental.Piece) string {
	first := string(r.Figure.Entity(p.Refs[0]).ID)
	if len(p.Refs) == 1 {
		return first
	}
	if i := slices.IndexFunc(p.Refs, func(ref sketch.Ref) bool { return r.Figure.Shape(ref) != sketch.Point }); i >= 0 {
		if e := r.Figure.Entity(p.Refs[i]); len(p.Refs) == 1+e.PointCount() && len(p.Points) == e.PointCount() {
			return string(e.ID)
		}
	}
	return "piece with " + first
}

func groupOf(motions []motion.Motion) Group {
	has := func(style motion.Style) bool {
		return slices.ContainsFunc(motions, func(m motion.Motion) bool { return m.Style == style })
	}
	switch {
	case has(motion.Local):
		return Articulated
	case has(motion.Scale):
		return Similarities
	case !has(motion.Turn):
		return Translations
	case !has(motion.Slide):
		return Rotations
	}
	return Displacements
}

var errNoMotion = errors.New("this motion does not come from a report")

// Lock turns a motion's parameter into a constraint, at its value in pose: the figure, or a frame of the motion.
func (r *Report) Lock(m Motion, pose *sketch.Sketch) (s *sketch.Sketch, err error) {
	defer guard(context.Background(), &err)
	if m.found == nil {
		return nil, errNoMotion
	}
	c, err := m.found.Driver.Lock(pose)
	if err != nil {
		return nil, err
	}
	d := pose.Edit()
	d.Constrain(c)
	return d.Done()
}

// ValueIn measures a motion's parameter on a pose of its figure.
func (m Motion) ValueIn(pose *sketch.Sketch) float64 {
	if m.found == nil {
		return m.Parameter.Value
	}
	return m.found.Driver.Value(pose)
}

// MoveTo follows a motion until its parameter has a value, or as near as it gets, and returns the pose with the value there.
// An angle that cannot get there one way round goes the other.
func (r *Report) MoveTo(ctx context.Context, m Motion, value float64) (nearest Station, err error) {
	defer guard(ctx, &err)
	if m.found == nil {
		return nearest, errNoMotion
	} else if !(math.Abs(value) <= sketch.MaxMagnitude) {
		return nearest, errors.New("a motion needs a finite value to go to")
	}
	// At the limit itself the figure would show no branch, and this parameter could no longer drive it.
	const standOff = 1e-5
	goals, scale := []float64{value}, r.Figure.Size()
	if m.Parameter.Quantity == expr.Angle {
		turn := math.Remainder(value-m.Parameter.Value, 360)
		scale, goals = 360, []float64{m.Parameter.Value + turn, m.Parameter.Value + turn - math.Copysign(360, turn)}
	}
	const closer = 1e-9
	least := math.Inf(1)
	for _, goal := range goals {
		player := m.found.Play(ctx, r.Figure.Size())
		pose, err := player.Reach(ctx, goal)
		if err != nil {
			return nearest, err
		}
		if short := goal - player.Value(); math.Abs(short) > standOff*scale && math.Abs(player.Value()-m.Parameter.Value) > standOff*scale {
			if pose, err = player.Reach(ctx, player.Value()-math.Copysign(standOff*scale, short)); err != nil {
				return nearest, err
			}
		}
		if miss := player.Value() - goal; math.Abs(miss) < least-closer {
			nearest, least = Station{Pose: pose, Value: value + miss}, math.Abs(miss)
		}
		if least <= closer {
			break
		}
	}
	return nearest, nil
}

// course is a path of poses with a driving value.
type course interface {
	Step(ctx context.Context, distance float64) (*sketch.Sketch, error)
	Seek(ctx context.Context, value float64) (*sketch.Sketch, error)
	Range(ctx context.Context) (low, high float64, err error)
	Cycle(ctx context.Context, n int, each func(*sketch.Sketch) error) error
	Value() float64
	CutShort() bool
	Survey(ctx context.Context, n int) (stations []Station, closed bool, err error)
	Resume(ctx context.Context, from Station)
	Drive() motion.Drive
}

// Player moves a figure along one motion. It never touches the document.
type Player struct {
	course course
	solved bool // that figure meets every constraint
}

// Play starts a motion from the report's figure.
func (r *Report) Play(m Motion) (p *Player, err error) {
	ctx := context.Background()
	defer guard(ctx, &err)
	if m.found == nil {
		return nil, errNoMotion
	}
	return &Player{m.found.Play(ctx, r.Figure.Size()), r.Status == Solved}, nil
}

// Step advances until the fastest point has covered a distance in document
// units, turning back at limits. A negative distance steps back. A large
// piece may cover less where its path bends tightly, so as to keep to a frame.
func (p *Player) Step(ctx context.Context, distance float64) (frame *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	if !(distance > -sketch.MaxMagnitude && distance < sketch.MaxMagnitude) {
		return nil, errors.New("a step must be a finite distance")
	}
	return p.course.Step(ctx, distance)
}

// Value is the present value of the driving parameter.
func (p *Player) Value() float64 { return p.course.Value() }

// CutShort reports whether a step, a range or a cycle has ended at the limit on its work, so that the motion goes farther than it showed.
func (p *Player) CutShort() bool { return p.course.CutShort() }

// Range is the reachable range of the driving parameter.
func (p *Player) Range(ctx context.Context) (reach Range, err error) {
	defer guard(ctx, &err)
	reach.Min, reach.Max, err = p.course.Range(ctx)
	return reach, err
}

// Seek moves to the pose where the parameter has the value, or as near as it reaches.
func (p *Player) Seek(ctx context.Context, value float64) (frame *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	return p.course.Seek(ctx, value)
}

// Cycle calls each with n evenly spaced poses of one whole cycle, starting with the figure itself.
func (p *Player) Cycle(ctx context.Context, n int, each func(frame *sketch.Sketch) error) (err error) {
	defer guard(ctx, &err)
	return p.course.Cycle(ctx, n, each)
}

// Sweep plays a dimension back and forth over a range, turning early where no figure exists.
func (r *Report) Sweep(dimension sketch.Key, over Range) (*Player, error) {
	s, err := motion.NewSweep(&r.checked, dimension, motion.Range(over))
	if err != nil {
		return nil, err
	}
	return &Player{s, r.Status == Solved}, nil
}

// Hold displaces a frame so that point a, and the direction from a to b, are as in base.
func Hold(frame, base *sketch.Sketch, a, b sketch.Ref) *sketch.Sketch {
	return motion.Hold(frame, base, a, b)
}

func (r *Report) moving(p *incremental.Piece) motion.Mechanism {
	return motion.Mechanism{Verdict: p.Result, Figure: r.Figure}
}
