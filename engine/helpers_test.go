package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
)

// need unwraps a result that a test cannot go on without.
func need[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func verdictOn(t testing.TB, s *sketch.Sketch) *engine.Report {
	t.Helper()
	r, err := engine.Check(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func detailsOn(t testing.TB, s *sketch.Sketch) *engine.Details {
	t.Helper()
	details, err := verdictOn(t, s).Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return details
}

func after(s *sketch.Sketch, edit func(d *sketch.Draft)) *sketch.Sketch {
	d := s.Edit()
	edit(d)
	return need(d.Done())
}

func withValue(s *sketch.Sketch, id sketch.ID, value float64) *sketch.Sketch {
	return after(s, func(d *sketch.Draft) { d.SetValue(id, sketch.Number(value)) })
}

func keyIDs(s *sketch.Sketch, keys []sketch.Key) []sketch.ID {
	ids := []sketch.ID{}
	for _, k := range keys {
		ids = append(ids, s.Constraint(k).ID)
	}
	slices.Sort(ids)
	return ids
}

func refIDs(s *sketch.Sketch, refs []sketch.Ref) []sketch.ID {
	ids := []sketch.ID{}
	for _, r := range refs {
		ids = append(ids, s.Entity(r).ID)
	}
	slices.Sort(ids)
	return ids
}

func ofShape(s *sketch.Sketch, shape sketch.Shape) []sketch.Ref {
	var refs []sketch.Ref
	for r, e := range s.Entities() {
		if e.Shape == shape {
			refs = append(refs, r)
		}
	}
	return refs
}

func freeIDs(r *engine.Report, shape sketch.Shape) []sketch.ID {
	return refIDs(r.Figure, slices.DeleteFunc(ofShape(r.Figure, shape), func(ref sketch.Ref) bool { return !r.Free(ref) }))
}

func partIDs(details *engine.Details) [][]sketch.ID {
	var parts [][]sketch.ID
	for _, part := range details.RigidParts {
		parts = append(parts, refIDs(details.Report.Figure, part))
	}
	slices.SortFunc(parts, slices.Compare)
	return parts
}

// verdictText is what must not depend on place, scale, order or history.
func verdictText(r *engine.Report) string {
	var problems []string
	for _, p := range r.Problems {
		problems = append(problems, fmt.Sprint(p.Kind, keyIDs(r.Figure, p.Constraints)))
	}
	slices.Sort(problems)
	return fmt.Sprintln(r.Status, "dof", r.DOF, "excess", r.Excess, r.Special, "free", freeIDs(r, sketch.Point), problems)
}

// farthestMove is the most that a point, radius or unknown differs between two snapshots.
func farthestMove(a, b *sketch.Sketch) (most float64) {
	for _, r := range sketch.Diff(a, b).Moved {
		most = math.Max(most, r3.Norm(r3.Sub(a.At3(r), b.At3(r))))
	}
	return most
}

func wantAt(t *testing.T, s *sketch.Sketch, id sketch.ID, x, y, tolerance float64) {
	t.Helper()
	if at := s.At(s.Ref(id)); !(math.Hypot(at.X-x, at.Y-y) <= tolerance) {
		t.Errorf("%s is at %v, want (%g, %g)", id, at, x, y)
	}
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}
