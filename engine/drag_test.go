package engine_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
)

func TestAPacedDragShowsSoundPosesAndArrives(t *testing.T) {
	gear, corners := equalGear(400)
	mesh, movable := looseMesh(t, 1000, 30)
	for name, test := range map[string]struct {
		sketch *sketch.Sketch
		point  sketch.Ref
	}{"gear": {gear, corners[0]}, "mesh": {mesh, movable[len(movable)/3]}} {
		r := verdictOn(t, test.sketch)
		grip := engine.Grip{Entities: []sketch.Ref{test.point}, At: r.Figure.At3(test.point)}
		cursor := r3.Add(grip.At, r3.Vec{X: 4, Y: 12})
		want := r3.Norm(r3.Sub(need(need(r.Drag(grip)).To(t.Context(), cursor)).At3(test.point), cursor))

		const mostFrames = 12
		drag, frames, pose := need(r.Drag(grip)), 0, r.Figure
		for more := true; more && frames < mostFrames; frames++ {
			var err error
			if pose, more, err = drag.Toward(t.Context(), cursor); err != nil {
				t.Fatal(err)
			}
			if again := need(r.Recheck(t.Context(), pose)); again.Status != engine.Solved || farthestMove(pose, again.Figure) > 1e-6 {
				t.Errorf("%s: frame %d is not solved", name, frames)
			}
		}
		if frames < 2 || frames == mostFrames || drag.CutShort() {
			t.Errorf("%s took %d frames; cut short: %v", name, frames, drag.CutShort())
		}
		wantNear(t, name+"'s miss", r3.Norm(r3.Sub(pose.At3(test.point), cursor)), want, 0.02*want+1e-6)
	}
}

func TestAnArcGoesThroughFlatAmongManyFlatOnes(t *testing.T) {
	gear, corners := turningGear(100)
	var arc sketch.Ref
	s := after(gear, func(d *sketch.Draft) {
		from := d.At(corners[1])
		end, center := d.AddPoint(xy(from.X+20, from.Y)), d.AddPoint(xy(from.X+10, from.Y-24))
		arc = d.AddArc(center, end, corners[1])
		d.Relate(sketch.Fix, corners[1])
		d.Relate(sketch.Fix, end)
	})
	top := r3.Add(s.At3(corners[1]), r3.Vec{X: 10, Y: 2})
	drag := need(verdictOn(t, s).Drag(engine.Grip{Entities: []sketch.Ref{arc}, At: top}))
	pose := need(drag.To(t.Context(), r3.Add(top, r3.Vec{Y: -4})))
	wantNear(t, "the centre's height over the chord", pose.At(pose.Entity(arc).Center).Y-pose.At(corners[1]).Y, 24, 0.1)
}

func TestAnEndlessStepEndsAndSaysSo(t *testing.T) {
	details := detailsOn(t, drawn(t, "O 0 0; A 10 0; OA; fix O; length OA =10"))
	player := need(details.Report.Play(details.Motions[0]))
	if need(player.Step(t.Context(), 100)); player.CutShort() {
		t.Error("a turn and a half was cut short")
	}
	if need(player.Step(t.Context(), sketch.MaxMagnitude/2)); !player.CutShort() {
		t.Error("millions of turns were not cut short")
	}
}
