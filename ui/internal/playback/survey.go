package playback

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
)

// Survey is the whole cycle of a source, seen at once.
type Survey struct {
	Source
	Traces [][]r3.Vec
	// Plot is nil if no channel was asked for, or if there is an Err.
	Plot *engine.Plot
	// Partial says that the motion is too long to follow to its end.
	Partial bool
	Err     error
}

// Studied returns what a figure is studied over unless the user chooses: its saved sweep, or the first motion of its traced points.
func Studied(d *engine.Details) (Source, bool) {
	if over, saved := d.Report.Figure.Swept(); saved {
		return Sweep(d.Report, over), true
	} else if i, found := Favourite(d, d.Report.Figure.Traced()); found {
		return Motion(d, i), true
	}
	return Source{}, false
}

// TracesOf returns the traces that a figure asks for; nil if it has none, or no motion to draw them.
func TracesOf(ctx context.Context, figure *sketch.Sketch) [][]r3.Vec {
	if len(figure.Traced()) == 0 {
		return nil
	}
	r, err := engine.Check(ctx, figure)
	if err != nil {
		return nil
	}
	d, err := r.Explain(ctx)
	if err != nil {
		return nil
	}
	if source, found := Studied(d); found {
		return source.Survey(ctx, d, [2]sketch.Ref{}, nil).Traces
	}
	return nil
}

// stationsFor is how many poses a survey takes: enough for a smooth curve, and fewer where each is large.
func stationsFor(s *sketch.Sketch) int {
	const most, least, budget = 240, 48, 240_000
	return max(least, min(most, budget/(1+s.Count(sketch.Point))))
}

// Survey traces the figure's traced points, and plots any channels. A point that the source leaves
// still is traced along the first motion that moves it. It is safe on any goroutine.
func (s Source) Survey(ctx context.Context, d *engine.Details, held [2]sketch.Ref, channels []engine.Channel) Survey {
	const mostMotions = 8
	survey, still := s.survey(ctx, s.Report.Figure.Traced(), held, channels)
	for tried := 0; len(still) > 0 && tried < mostMotions && held[0] == 0; tried++ {
		moving := Moving(d, still)
		if len(moving) == 0 || moving[0] < d.Placement {
			break
		}
		var other Survey
		other, still = Motion(d, moving[0]).survey(ctx, still, held, nil)
		survey.Traces = append(survey.Traces, other.Traces...)
	}
	return survey
}

// survey also returns those of the points that stay where they are.
func (s Source) survey(ctx context.Context, points []sketch.Ref, held [2]sketch.Ref, channels []engine.Channel) (survey Survey, still []sketch.Ref) {
	const unmoved = 1e-9 // share of the sketch's size
	figure, survey := s.Report.Figure, Survey{Source: s}
	player, err := s.start()
	if err != nil {
		survey.Err = err
		return survey, points
	}
	stations, closed, err := player.Survey(ctx, stationsFor(figure))
	if survey.Partial = player.CutShort(); err != nil {
		survey.Err = err
		return survey, points
	}
	if channels != nil {
		survey.Plot, survey.Err = player.Plot(ctx, stations, closed, channels)
	}
	paths := make([][]r3.Vec, len(points))
	for n := 0; n < len(stations) && len(points) > 0; n++ {
		pose := s.hold(stations[n].Pose, held)
		for i, point := range points {
			paths[i] = append(paths[i], pose.At3(point))
		}
	}
	least := unmoved * figure.Size()
	for i, path := range paths {
		if slices.ContainsFunc(path, func(at r3.Vec) bool { return r3.Norm(r3.Sub(at, path[0])) > least }) {
			survey.Traces = append(survey.Traces, path)
		} else {
			still = append(still, points[i])
		}
	}
	return survey, still
}

// Replot evaluates other channels at the stations of a survey that has a plot. It is safe on any goroutine.
func (s *Survey) Replot(ctx context.Context, channels []engine.Channel) (*engine.Plot, error) {
	player, err := s.start()
	if err != nil {
		return nil, err
	}
	return player.Plot(ctx, s.Plot.Stations, s.Plot.Closed, channels)
}
