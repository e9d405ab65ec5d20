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

// locus is a curve that a click may be held to: an entity, a direction from the
// previous click, or an alignment with a point.
type locus struct {
	geom.Curve
	entity  sketch.Ref
	aligned bool
}

// aim is a direction that a relation would give to the line being drawn.
type aim struct {
	Relation
	direction r2.Vec
}

var levels = []aim{{Relation{Kind: sketch.Horizontal}, r2.Vec{X: 1}}, {Relation{Kind: sketch.Vertical}, r2.Vec{Y: 1}}}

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
			all = append(all, aim{Relation{sketch.Perpendicular, r}, geom.Left(along)}, aim{Relation{sketch.Parallel, r}, along})
		}
	}
	return all
}

func (n *search) tangents(t Target) []aim {
	var found []aim
	for _, r := range t.Curves {
		if n.s.Shape(r).Curved() {
			found = append(found, aim{Relation{sketch.Tangent, r}, geom.Heading(n.s.Curve(r), t.At)})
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
func (n *search) aimsAt(t Target, slack float64) []Relation {
	aims := n.aims()
	if n.Aiming == AimAny {
		aims = append(n.tangents(t), aims...)
	}
	var relations []Relation
	for _, a := range aims {
		if n.follows(a, t.At, slack) && !slices.Contains(relations, a.Relation) {
			if relations = append(relations, a.Relation); a.Kind != sketch.Tangent {
				break
			}
		}
	}
	return relations
}

// loci lists what the cursor is close to, the strongest first.
func (n *search) loci(near []sketch.Ref) []locus {
	var loci []locus
	for _, r := range near {
		loci = append(loci, locus{Curve: n.s.Curve(r), entity: r})
	}
	for _, a := range n.aims() {
		if n.follows(a, n.cursor, pick.Reach*n.pixel) {
			loci = append(loci, locus{Curve: geom.LineAlong(n.From.At, a.direction)})
			break
		}
	}
	for _, p := range n.points {
		if n.s.Shape(p) != sketch.Point || n.Loose || n.Grid || n.From != nil && n.From.Point == p {
			continue
		}
		for _, level := range levels {
			if line := geom.LineAlong(n.s.At(p), level.direction); n.within(line.Nearest(n.cursor), pick.Reach/2) {
				loci = append(loci, locus{Curve: line, aligned: true})
			}
		}
	}
	return loci
}

// onLoci puts the cursor where two loci cross, or else on one, or else on the grid.
func (n *search) onLoci(near []sketch.Ref) Target {
	loci := n.loci(near)
	for i, a := range loci {
		for _, b := range loci[i+1:] {
			if p, found := geom.Closest(geom.Intersect(a.Curve, b.Curve), n.cursor); found && n.within(p, 1.5*pick.Reach) {
				return targetOn(p, a, b)
			}
		}
	}
	t := Target{At: n.cursor}
	if n.Grid && !n.Loose {
		t = Place(OnGrid(n.index.View, geom.Lift(n.cursor)))
		t.Mark = scene.SnapGrid
	}
	if len(loci) > 0 {
		return targetOn(loci[0].Nearest(t.At), loci[0])
	}
	return t
}

// targetOn is the target at a point of some loci.
func targetOn(p r2.Vec, loci ...locus) Target {
	t := Target{At: p}
	for _, r := range loci {
		if r.entity != 0 {
			t.Relations = append(t.Relations, Relation{sketch.On, r.entity})
		} else if r.aligned {
			t.Guides = append(t.Guides, geom.Join(r.At(0), p))
		}
	}
	t.Mark = [...]scene.Snap{scene.SnapNone, scene.SnapCurve, scene.SnapIntersection}[len(t.Relations)]
	return t
}
