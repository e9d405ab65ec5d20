package snap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/pick"
	"strut/ui/internal/scene"
)

// rail is a curve that the cursor slides along: an entity, a direction from the
// previous click, or an alignment with a point.
type rail struct {
	geom.Curve
	entity  sketch.Ref
	aligned bool
}

// aim is a direction that a relation would give to the line being drawn.
type aim struct {
	Tie
	direction r2.Vec
}

var levels = []aim{{Tie{Kind: sketch.Horizontal}, r2.Vec{X: 1}}, {Tie{Kind: sketch.Vertical}, r2.Vec{Y: 1}}}

// aims lists the directions from the previous click, the likeliest first.
func (n *search) aims() []aim {
	switch n.Aiming {
	case NoAim:
		return nil
	case AimLevel:
		return levels
	}
	all := append(n.tangents(*n.From), levels...)
	for _, r := range slices.Concat(n.From.Curves, n.lines) {
		if n.s.Shape(r) == sketch.Line && !r.BuiltIn() {
			along := geom.Direction(n.s.Ends(r))
			all = append(all, aim{Tie{sketch.Perpendicular, r}, geom.Left(along)}, aim{Tie{sketch.Parallel, r}, along})
		}
	}
	return all
}

func (n *search) tangents(t Target) []aim {
	var found []aim
	for _, r := range t.Curves {
		if n.s.Shape(r).Round() {
			found = append(found, aim{Tie{sketch.Tangent, r}, n.s.Curve(r).Heading(t.At)})
		}
	}
	return found
}

// follows reports whether the line to p follows an aim, within a distance and within a few degrees.
func (n *search) follows(a aim, p r2.Vec, slack float64) bool {
	const widest = 6 * geom.Degree
	d := r2.Sub(p, n.From.At)
	return math.Abs(r2.Cross(a.direction, d)) < min(slack, widest*r2.Norm(d))
}

// aimsAt returns the relations of the line that ends at a target: its tangencies, and one direction.
func (n *search) aimsAt(t Target, slack float64) []Tie {
	aims := n.aims()
	if n.Aiming == AimAny {
		aims = append(n.tangents(t), aims...)
	}
	var ties []Tie
	for _, a := range aims {
		if n.follows(a, t.At, slack) && !slices.Contains(ties, a.Tie) {
			if ties = append(ties, a.Tie); a.Kind != sketch.Tangent {
				break
			}
		}
	}
	return ties
}

// rails lists what the cursor is close to, the strongest first.
func (n *search) rails(near []sketch.Ref) []rail {
	var rails []rail
	for _, r := range near {
		rails = append(rails, rail{Curve: n.s.Curve(r), entity: r})
	}
	for _, a := range n.aims() {
		if n.follows(a, n.cursor, pick.Reach*n.pixel) {
			rails = append(rails, rail{Curve: geom.Line(n.From.At, a.direction)})
			break
		}
	}
	for _, p := range n.points {
		if n.s.Shape(p) != sketch.Point || n.Loose || n.Grid || n.From != nil && n.From.Point == p {
			continue
		}
		for _, level := range levels {
			if line := geom.Line(n.s.At(p), level.direction); n.within(line.Nearest(n.cursor), pick.Reach/2) {
				rails = append(rails, rail{Curve: line, aligned: true})
			}
		}
	}
	return rails
}

// onRails puts the cursor where two rails cross, or else on one, or else on the grid.
func (n *search) onRails(near []sketch.Ref) Target {
	rails := n.rails(near)
	for i, a := range rails {
		for _, b := range rails[i+1:] {
			if p, found := geom.Closest(geom.Intersect(a.Curve, b.Curve), n.cursor); found && n.within(p, 1.5*pick.Reach) {
				return ride(p, a, b)
			}
		}
	}
	t := Target{At: n.cursor}
	if n.Grid && !n.Loose {
		t = Place(OnGrid(n.index.View, geom.Lift(n.cursor)))
		t.Mark = scene.SnapGrid
	}
	if len(rails) > 0 {
		return ride(rails[0].Nearest(t.At), rails[0])
	}
	return t
}

// ride is the target at a point of some rails.
func ride(p r2.Vec, rails ...rail) Target {
	t := Target{At: p}
	for _, r := range rails {
		if r.entity != 0 {
			t.Ties = append(t.Ties, Tie{sketch.On, r.entity})
		} else if r.aligned {
			t.Guides = append(t.Guides, geom.Segment(r.A, p))
		}
	}
	t.Mark = [...]scene.Snap{scene.SnapNone, scene.SnapCurve, scene.SnapIntersection}[len(t.Ties)]
	return t
}
