package draw

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

func (p *Pen) transform(subject []sketch.Ref, by edit.Similarity) error {
	err := p.Transform(subject, by)
	for _, r := range Previewed(subject) {
		if c := p.Curve(r); c != nil && err == nil {
			p.Overlay.Add(c, scene.RubberBand)
		}
	}
	return err
}

// Move shifts the subject from one click to another.
func Move(_ *sketch.Sketch, subject []sketch.Ref) Figure {
	steps := []Step{{Prompt: "click a point to move from"}, {Prompt: "click where it goes, or point and type the distance", Asks: []Ask{{Label: "Distance", Quantity: expr.Length}}, Aiming: snap.AimLevel}}
	return Figure{"Move", steps, func(p *Pen, clicks []Click) error {
		if len(clicks) < 2 {
			return nil
		}
		shift := r2.Sub(atDistance(clicks[0].At, clicks[1], clicks[1].Typed[0]).At, clicks[0].At)
		p.read("", r2.Norm(shift), expr.Length)
		return p.transform(subject, edit.Similarity{Shift: shift, Factor: 1})
	}}
}

// about is a figure that turns or enlarges the subject about a click: by a typed number, or as a point of the subject follows the cursor.
func about(name string, ask Ask, s *sketch.Sketch, subject []sketch.Ref, by func(p *Pen, from, to r2.Vec, typed edit.Amount) edit.Similarity) Figure {
	steps := []Step{{Prompt: "click the point that stays"}, {Prompt: "click, or type the " + ask.Label, Asks: []Ask{ask}}}
	return Figure{name, steps, func(p *Pen, clicks []Click) error {
		if len(clicks) < 2 {
			return nil
		}
		var arm r2.Vec
		for _, point := range edit.PointsOf(s, Previewed(subject)) {
			if reach := r2.Sub(s.At(point), clicks[0].At); r2.Norm2(reach) > r2.Norm2(arm) {
				arm = reach
			}
		}
		if arm == (r2.Vec{}) {
			arm = r2.Vec{X: s.Scalar(subject[0])}
		}
		if !clicks[1].Typed[0].Given && (p.tooClose(clicks[0].At, clicks[1].At) || arm == r2.Vec{}) {
			return ErrTooSmall
		}
		change := by(p, arm, r2.Sub(clicks[1].At, clicks[0].At), clicks[1].Typed[0])
		change.About = clicks[0].At
		p.Overlay.Add(geom.Join(clicks[0].At, clicks[1].At), scene.Guide)
		return p.transform(subject, change)
	}}
}

// Rotate turns the subject counter-clockwise.
func Rotate(s *sketch.Sketch, subject []sketch.Ref) Figure {
	return about("Rotate", Ask{Label: "Angle", Quantity: expr.Angle}, s, subject, func(p *Pen, from, to r2.Vec, typed edit.Amount) edit.Similarity {
		if !typed.Given {
			typed.Number = math.Round(geom.Angle(from, to) / geom.Degree)
		}
		p.read("", typed.Number, expr.Angle)
		return edit.Similarity{Turn: typed.Number, Factor: 1}
	})
}

// Scale enlarges the subject.
func Scale(s *sketch.Sketch, subject []sketch.Ref) Figure {
	return about("Scale", Ask{Label: "Factor", Quantity: expr.Ratio}, s, subject, func(p *Pen, from, to r2.Vec, typed edit.Amount) edit.Similarity {
		if !typed.Given {
			typed.Number = max(1, math.Round(100*r2.Norm(to)/r2.Norm(from))) / 100
		}
		p.Readings = append(p.Readings, "× "+sketch.FormatNumber(typed.Number))
		return edit.Similarity{Factor: typed.Number}
	})
}
