package sketch

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// branch is what the positions alone cannot tell about a dimension. Like them,
// it is part of the figure: solving changes it, and leaves the constraint as it is.
type branch struct {
	side r3.Vec
	// reading is the angle in degrees, whole turns included, when wound is set.
	reading float64
	wound   bool
}

// Side is the side that a distance or gap had before it closed to zero, and takes
// again when it opens. Between two points it is the direction from the first to
// the second; otherwise X is −1 for the right of a line or the inside of a rim.
// The zero vector stands for no memory.
func (s *Sketch) Side(k Key) r3.Vec { return s.branches.Get(int(k)).side }

// SetSide stores what [Sketch.Side] returns.
func (d *Draft) SetSide(k Key, side r3.Vec) { d.setBranch(k, branch{side: side}) }

// Turns is the number of whole turns that a reference angle has wound beyond
// 0° to 360°. Only an angle that a formula names keeps count.
func (s *Sketch) Turns(k Key) int {
	c := s.Constraint(k)
	if c.Kind != Angle || !c.Reference {
		return 0
	}
	wound := s.Measure(c)
	c.ID = ""
	return int(math.Round((wound - s.Measure(c)) / 360))
}

// Wind makes a reference angle read in the turn nearest to so many degrees.
func (d *Draft) Wind(k Key, degrees float64) { d.setBranch(k, branch{reading: degrees, wound: true}) }

func (d *Draft) setBranch(k Key, b branch) {
	if d.branches.Get(int(k)) != b {
		d.branches.Set(d.owner, int(k), b)
	}
}

// winding returns what an angle of the sketch read when it was last wound.
func (s *Sketch) winding(c Constraint) (degrees float64, wound bool) {
	if s.branches.Len() == 0 {
		return 0, false
	}
	b := s.branches.Get(int(s.Key(c.ID)))
	return b.reading, b.wound
}

// unwindUnnamed lets the angles that no formula names any more read from 0° to 360° again.
func (d *Draft) unwindUnnamed() {
	var named map[ID]bool
	for k := range Key(d.branches.Len()) {
		if !d.branches.Get(int(k)).wound {
			continue
		}
		if named == nil {
			named = d.Cited()
		}
		if c := d.Constraint(k); !c.Reference || !named[c.ID] {
			d.setBranch(k, branch{})
		}
	}
}
