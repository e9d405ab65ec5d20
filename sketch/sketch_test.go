package sketch

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func formula(t *testing.T, text string) Value {
	t.Helper()
	v, err := ParseValue(text)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func changed(t *testing.T, s *Sketch, edit func(d *Draft)) *Sketch {
	t.Helper()
	d := s.Edit()
	edit(d)
	next, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return next
}

// corner has lines l1 and l2 from p1, a variable w, and lengths wide = w and high = wide/2.
func corner(t *testing.T) *Sketch {
	return changed(t, New(Millimetre), func(d *Draft) {
		at := d.AddPoint(r2.Vec{})
		across, up := d.AddLine(at, d.AddPoint(r2.Vec{X: 40})), d.AddLine(at, d.AddPoint(r2.Vec{Y: 20}))
		d.Add(Entity{ID: "w", Shape: Variable, Value: Number(40)})
		d.Constrain(Constraint{ID: "high", Kind: Length, On: []Ref{up}, Value: formula(t, "wide/2")})
		d.Constrain(Constraint{ID: "wide", Kind: Length, On: []Ref{across}, Value: formula(t, "w")})
	})
}

func valueNamed(s *Sketch, id ID) Value { return s.Constraint(s.Key(id)).Value }

func TestEditsLeaveTheSnapshotAlone(t *testing.T) {
	before := corner(t)
	after := changed(t, before, func(d *Draft) {
		d.SetValue("w", Number(60))
		d.Move(d.Ref("p2"), r2.Vec{X: 60})
	})
	if valueNamed(before, "high").Number != 20 || valueNamed(after, "high").Number != 30 || before.At(before.Ref("p2")).X != 40 {
		t.Errorf("high is %v before and %v after", valueNamed(before, "high").Number, valueNamed(after, "high").Number)
	}
	if changes := Diff(before, after); !slices.Equal(changes.Moved, []Ref{after.Ref("p2")}) || len(changes.Constraints) != 2 || len(changes.Entities) != 1 {
		t.Errorf("the changes are %+v", changes)
	}
}

func TestFormulasFollowRenamesAndRemovals(t *testing.T) {
	s := changed(t, corner(t), func(d *Draft) {
		c := d.Constraint(d.Key("wide"))
		c.ID = "breite"
		d.SetConstraint(d.Key("wide"), c)
	})
	if got := valueNamed(s, "high").String(); got != "breite/2" || s.Key("wide") != 0 {
		t.Errorf("after renaming, high is %s", got)
	}
	s = changed(t, s, func(d *Draft) { d.Remove(d.Ref("p2")) })
	if got := valueNamed(s, "high").String(); got != "40/2" || s.Count(Line) != 1 || s.ConstraintCount() != 1 {
		t.Errorf("after removal, high is %s among %d lines", got, s.Count(Line))
	}
}

func TestAReferenceMakesFormulasLive(t *testing.T) {
	s := changed(t, corner(t), func(d *Draft) {
		c := d.Constraint(d.Key("wide"))
		c.Reference = true
		d.SetConstraint(d.Key("wide"), c)
		d.Move(d.Ref("p2"), r2.Vec{X: 50})
	})
	if c := s.Constraint(s.Key("high")); !c.Value.Live || s.Target(c) != 25 {
		t.Errorf("high asks for %v", s.Target(c))
	}
}

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	s := corner(t)
	for want, edit := range map[string]func(d *Draft){
		"cyclic expression: w → high → wide → w":   func(d *Draft) { d.SetValue("w", formula(t, "high")) },
		`"high": the length must be positive`:      func(d *Draft) { d.SetValue("w", Number(-4)) },
		`"w": division by zero`:                    func(d *Draft) { d.SetValue("w", formula(t, "1/(2-2)")) },
		`"wide": there is no variable or dimensio`: func(d *Draft) { d.SetValue("wide", formula(t, "v")) },
		`"wide": this is an angle`:                 func(d *Draft) { d.SetValue("wide", formula(t, "30°")) },
		`"p1": duplicate id`:                       func(d *Draft) { d.Add(Entity{ID: "p1", Shape: Point}) },
		`"origin": this id is reserved`:            func(d *Draft) { d.Add(Entity{ID: "origin", Shape: Point}) },
		`its end must be a point, not line "l1"`:   func(d *Draft) { d.AddLine(d.Ref("p1"), d.Ref("l1")) },
		`radius applies to a circle or arc; it wa`: func(d *Draft) { d.Dimension(Radius, 3, d.Ref("l1")) },
		`"c1": a radius cannot be negative`:        func(d *Draft) { d.AddCircle(d.Ref("p1"), -1) },
		`"p1": a number must be finite`:            func(d *Draft) { d.Move(d.Ref("p1"), r2.Vec{X: math.NaN()}) },
		"does not apply in a plane sketch":         func(d *Draft) { d.Dimension(DistanceZ, 3, Origin, d.Ref("p1")) },
	} {
		d := s.Edit()
		edit(d)
		if _, err := d.Done(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNamesSurviveGrowth(t *testing.T) {
	small := corner(t)
	large := changed(t, small, func(d *Draft) {
		for range 5000 {
			d.AddPoint(r2.Vec{})
		}
	})
	for r, e := range large.Entities() {
		if large.Ref(e.ID) != r || (small.Ref(e.ID) != 0) != (small.Shape(r) != 0) {
			t.Fatalf("%s is lost", e.ID)
		}
	}
}

func TestHistory(t *testing.T) {
	first, second := New(Millimetre), corner(t)
	h := NewHistory(first)
	h.Push("draw", second)
	if name, _ := h.UndoName(); name != "draw" || !h.Modified() || !h.Undo() || h.Current() != first || h.Modified() || h.Undo() {
		t.Fatal("undo does not return to the saved start")
	}
	if !h.Redo() || h.Current() != second {
		t.Fatal("redo does not return")
	}
	h.MarkSaved()
	h.Undo()
	if h.Push("other", second); h.Redo() || !h.Modified() {
		t.Error("a new edit must end the redo, and differ from what was saved")
	}
}
