package diagnose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Rigidity finds the maximal rigid parts of a sketch. Two points keep their
// distance exactly when a random motion of the witness does not change it.
type Rigidity struct {
	joints []joint
	still  []int32
	random *rand.Rand
}

// joint is a point at the witness, with two random velocities so that chance cannot mislead.
type joint struct {
	ref        sketch.Ref
	at         r3.Vec
	velocities [2]r3.Vec
	noise      float64 // of its position
	exact      *exactJoint
	neighbours []int32
	parts      []int32
}

// exactJoint is a joint modulo the prime. In a large piece rounding could hide a slow stretch, or fake one.
type exactJoint struct {
	piece        *Result
	at, velocity []sparse.Residue
}

// Add adds a piece, with the factors at its witness unless it has no DOF.
func (g *Rigidity) Add(r *Result, witness equations.Pose, s *solve.Solver) {
	if g.random == nil {
		g.random = newRandom()
	}
	var motions []equations.Pose
	for i := 0; i < 2 && r.DOF() > 0; i++ {
		motions = append(motions, s.RandomMotion(g.random))
		floats.Scale(1+g.random.Float64(), motions[i]) // or two pieces could slide at the same speed
	}
	var exactPose, exactMotion []sparse.Residue
	if r.DOF() > 0 && r.Cols > solve.Large {
		if values, pose, possible := r.ExactJacobian(g.random); possible {
			exactPose, exactMotion = pose, eliminate(s, values).RandomKernel(g.random)
		}
	}
	jointAt := make([]int32, equations.Fixed+r.Cols) // one more than the joint of each place
	for _, ref := range r.Refs {
		if r.Sketch.Shape(ref) != sketch.Point {
			continue
		}
		j := joint{ref: ref, at: r3.Scale(r.Scale, r.Point(witness, r.At(ref))), noise: r.Scale * solve.Sizeless}
		if r.Marks(r.Free, ref) {
			for i, v := range motions {
				j.velocities[i] = r.Point(v, r.At(ref))
			}
		}
		if at := int(r.At(ref)); exactPose != nil {
			j.exact = &exactJoint{r, exactPose[at:][:r.Space], exactMotion[at-equations.Fixed:][:r.Space]}
		}
		g.joints = append(g.joints, j)
		for axis := range r.Space {
			jointAt[int(r.At(ref))+axis] = int32(len(g.joints))
		}
	}
	for i := 0; i < len(r.Row) && r.DOF() > 0; i++ {
		g.link(r.Columns(i), jointAt[equations.Fixed:])
	}
}

func (g *Rigidity) link(cols, jointOf []int32) {
	var members []int32
	for _, c := range cols {
		if j := jointOf[c] - 1; j >= 0 && !slices.Contains(members, j) {
			members = append(members, j)
		}
	}
	for _, a := range members {
		for _, b := range members {
			if a != b {
				g.joints[a].neighbours = append(g.joints[a].neighbours, b)
			}
		}
	}
}

func (g *Rigidity) together(a, b int32) bool {
	p, q := &g.joints[a], &g.joints[b]
	return r3.Norm2(r3.Sub(p.at, q.at)) <= (p.noise+q.noise)*(p.noise+q.noise)
}

func (g *Rigidity) rigid(a, b int32) bool {
	p, q := &g.joints[a], &g.joints[b]
	if p.exact != nil && q.exact != nil && p.exact.piece == q.exact.piece {
		var stretch sparse.Residue
		for axis, at := range p.exact.at {
			stretch = stretch.Add(at.Sub(q.exact.at[axis]).Mul(p.exact.velocity[axis].Sub(q.exact.velocity[axis])))
		}
		return stretch == 0
	}
	// A stretch is none below 10⁻⁷ of the relative speed, or below the rounding of a velocity.
	const squaredShare, squaredFloor = 1e-14, 1e-22
	apart, together := r3.Sub(p.at, q.at), g.together(a, b)
	for i := range p.velocities {
		relative := r3.Sub(p.velocities[i], q.velocities[i])
		speed, stretch := r3.Norm2(relative), r3.Dot(relative, apart)
		if together && speed > 100*Still*Still || !together && stretch*stretch > (squaredShare*speed+squaredFloor)*r3.Norm2(apart) {
			return false
		}
	}
	return true
}

// Parts returns the rigid parts, each ascending, in ascending order.
func (g *Rigidity) Parts(ctx context.Context) [][]sketch.Ref {
	// Up to here every pair is tried; beyond, parts grow along the constraints.
	const maxExhaustive = 1500
	var all, moving []int32
	for i, j := range g.joints {
		if all = append(all, int32(i)); j.velocities == [2]r3.Vec{} {
			g.still = append(g.still, int32(i))
		} else {
			moving = append(moving, int32(i))
		}
	}
	near := func(j int32) []int32 { return g.joints[j].neighbours }
	exhaustive := len(moving)*len(all) <= maxExhaustive*maxExhaustive
	if exhaustive {
		near = func(int32) []int32 { return all }
	}
	var parts [][]sketch.Ref
	grow := func(members []int32) {
		var part []sketch.Ref
		for _, j := range g.grow(members, near, exhaustive) {
			g.joints[j].parts, part = append(g.joints[j].parts, int32(len(parts))), append(part, g.joints[j].ref)
		}
		slices.Sort(part)
		parts = append(parts, part)
	}
	if len(g.still) > 1 {
		grow(g.still)
	}
	for _, a := range moving {
		if len(parts) > 0 && len(parts[0]) == len(all) {
			break
		}
		for _, b := range near(a) {
			if a != b && g.rigid(a, b) && !g.sharePart(a, b) && ctx.Err() == nil {
				grow([]int32{a, b})
			}
		}
	}
	slices.SortFunc(parts, slices.Compare)
	return parts
}

func (g *Rigidity) sharePart(a, b int32) bool {
	return slices.ContainsFunc(g.joints[a].parts, func(part int32) bool {
		_, found := slices.BinarySearch(g.joints[b].parts, part)
		return found
	})
}

// grow adds to a rigid set every point that is rigid with it. A few members that
// span it stand for all.
func (g *Rigidity) grow(seed []int32, near func(int32) []int32, exhaustive bool) []int32 {
	const offLine = 1e-6 // the sine from which a point spans a further dimension
	var members, anchors []int32
	var spanned []r3.Vec
	seen := map[int32]bool{}
	admit := func(j int32) {
		members, seen[j] = append(members, j), true
		if len(anchors) == 0 {
			anchors = append(anchors, j)
			return
		}
		offset := r3.Sub(g.joints[j].at, g.joints[anchors[0]].at)
		length := r3.Norm(offset)
		for _, direction := range spanned {
			offset = r3.Sub(offset, r3.Scale(r3.Dot(offset, direction), direction))
		}
		if r3.Norm(offset) > math.Max(offLine*length, 100*g.joints[j].noise) {
			anchors, spanned = append(anchors, j), append(spanned, r3.Unit(offset))
		}
	}
	for _, j := range seed {
		admit(j)
	}
	for i := 0; i < len(members) && (i == 0 || !exhaustive); i++ {
		for _, j := range near(members[i]) {
			if g.rigid(members[i], j) && !seen[j] && !slices.ContainsFunc(anchors, func(a int32) bool { return !g.rigid(a, j) }) {
				admit(j)
			}
		}
	}
	return members
}
