package engine_test

import (
	"slices"
	"testing"

	"strut/assets"
	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

func TestAWarningComesAndGoesWithTheCrossing(t *testing.T) {
	s := catalogue.Fault(t, "notched-plate")
	for _, step := range []struct {
		id       sketch.ID
		value    float64
		sentence string
		entities []sketch.ID
	}{
		{"depth", 29, "", nil},
		{"depth", 30, "An outline runs back over itself at (30, 0)", []sketch.ID{"AB", "EF"}},
		{"depth", 40, "An outline crosses itself at (20, 0) and (40, 0)", []sketch.ID{"AB", "DE", "FG"}},
		{"width", 70, "An outline crosses itself at (30, 0) and (50, 0)", []sketch.ID{"AB", "DE", "FG"}},
		{"height", 45, "", nil},
	} {
		details := detailsOn(t, withValue(s, step.id, step.value))
		s = details.Report.Figure
		var got engine.Warning
		if len(details.Warnings) > 0 {
			got = details.Warnings[0]
		}
		if details.Report.Status != engine.Solved || len(details.Warnings) > 1 || got.Sentence != step.sentence || !slices.Equal(refIDs(s, got.Entities), step.entities) {
			t.Errorf("%s = %g: %s, %+v", step.id, step.value, details.Report.Status, details.Warnings)
		}
	}
}

func TestSoundSketchesHaveNoWarning(t *testing.T) {
	quiet := func(t *testing.T, known catalogue.Known) {
		if w := detailsOn(t, known.Sketch).Warnings; w != nil {
			t.Errorf("%s: %+v", known.Name, w)
		}
	}
	for _, example := range assets.Examples() {
		quiet(t, catalogue.Known{Name: example.Name, Sketch: catalogue.Parse(t, string(example.Data()))})
	}
	for _, family := range catalogue.Families() {
		quiet(t, catalogue.Known{Name: string(family), Sketch: family.Make(100).Sketch})
	}
	eachKnown(t, catalogue.Cases(t), quiet)
	t.Run("corpus", func(t *testing.T) { eachKnown(t, catalogue.Corpus(t), quiet) })
}
