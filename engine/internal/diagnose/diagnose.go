// Package diagnose solves one piece of a sketch and finds its rank, its
// problems and what can still move. docs/method.md gives the reasoning.
package diagnose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/effort"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/geom"
)

// Kind classifies a Problem.
type Kind uint8

// The kinds of problem.
const (
	Redundant   Kind = iota // dependent and consistent
	Conflicting             // dependent and inconsistent
	Collapsing              // met only by a collapsed figure
	Unreachable             // independent, and no figure on this branch meets them
)

// Problem is a minimal set of constraints.
type Problem struct {
	Kind    Kind
	Keys    []sketch.Key // ascending
	Culprit sketch.Key
	Rows    []int32 // of the dependency; none if the constraints are independent
	// Sign is what would have to pass through zero to meet an Unreachable culprit, or nil.
	Sign *equations.Sign
}

// Result is the verdict on a piece. It is immutable.
type Result struct {
	*equations.System
	Pose  equations.Pose
	Moved bool
	Rank  int
	// Locked counts the freedoms that a double root takes beyond its own row: three bars pulled straight have none.
	Locked int
	// Unmet marks the rows of the constraints that wait; nil if none does.
	Unmet                []bool
	Waiting              int // how many constraints that is
	Problems             []Problem
	Dependent, Removable []sketch.Key
	Special              Special
	// Singular says that the figure may be a double root, whether or not Special was decided.
	Singular bool
	// Free marks the columns that can change at generic values, and Loose those
	// that can at these values too. Both are nil if nothing can.
	Free, Loose []bool
	// Velocity is a random first-order motion of the figure, or nil.
	Velocity equations.Pose

	witness      equations.Pose // if the verdict needed one
	related      equations.Pose // the witness before it was shaken
	failures     []failure
	newContacts  []sketch.Key
	incompatible []sketch.Key // relations that the witness could not keep
}

// DOF is the number of unknowns less the rank, and less what is locked.
func (r *Result) DOF() int { return r.Cols - r.Rank - r.Locked }

// Cache is what one diagnosis of a piece leaves for the next. The zero Cache knows nothing.
type Cache struct {
	linear  sparse.Solver
	proven  bool   // the factors showed full rank, at the last figure or close by
	free    []bool // what those factors left free
	generic *generic
	// GivenUp spares a change on trial the failures that it has no bearing on.
	GivenUp GivenUp
}

// Forget drops what holds only while the figure and all but the values of the constraints stay the same.
func (m *Cache) Forget() { m.proven, m.free, m.generic = false, nil, nil }

// Clear forgets everything but the room that the factors took.
func (m *Cache) Clear() {
	m.Forget()
	m.linear.Forget()
}

// Depth says how much of a verdict is wanted.
type Depth uint8

// The depths.
const (
	Full  Depth = iota
	Brief       // without the problems; and where the figure holds, perhaps without Dependent and Removable
)

// diagnosis is a diagnosis in progress.
type diagnosis struct {
	*solve.Solver
	*Result
	cache  *Cache
	random *rand.Rand
	// figureRank is the rank at a figure that keeps the relations, which no witness may fall below.
	figureRank int
	// regular, once found, is the system to diagnose instead; see regularise.
	regular      *equations.System
	failureCache []cachedFailure
	givenUp      []sketch.Key // not to be tried at this stage
	crossing     bool         // families of figures that keep the relations cross at the stored one
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(0x5742, 0x7574)) }

// Diagnose solves a piece from its stored figure. The result means nothing once ctx is done.
func Diagnose(ctx context.Context, system *equations.System, cache *Cache, depth Depth) *Result {
	result, reversed := diagnose(ctx, system, cache, depth)
	// Each round doubts another constraint, so this ends.
	for doubted := result.brokenContacts(); doubted != nil && ctx.Err() == nil; doubted = result.brokenContacts() {
		cache.Forget()
		system = system.Recompiled(system.Sketch, doubted...)
		result, reversed = diagnose(ctx, system, cache, depth)
		cache.Forget()
	}
	if reversed {
		// A line that was turned end for end has swapped its sides, which may be all that is wrong.
		if turned := system.Recompiled(result.figureAt(result.Pose)); result.readsDifferently(turned) {
			cache.Forget()
			if again, _ := diagnose(ctx, turned, cache, depth); again.Waiting < result.Waiting {
				result, again.Moved = again, true
			}
			cache.Forget()
		}
	}
	for _, move := range [...]func(*Result, context.Context) *sketch.Sketch{(*Result).land, (*Result).relocate} {
		if figure := move(result, ctx); figure != nil {
			cache.Forget()
			if again, _ := diagnose(ctx, system.Recompiled(figure), cache, depth); again.Waiting <= result.Waiting {
				result, again.Moved = again, true
			}
			cache.Forget()
		}
	}
	for _, f := range result.failures {
		result.Problems = append(result.Problems, result.blame(ctx, f))
	}
	return result
}

// brokenContacts lists the waiting constraints that tangencies rely on, if one of those has parted.
// A tangency at a point is written as a right angle there, which says nothing once the point is off the curve.
func (r *Result) brokenContacts() []sketch.Key {
	waiting := r.waitingKeys()
	contacts := slices.DeleteFunc(slices.Clone(waiting), func(k sketch.Key) bool { return !r.ReliesOn(k) })
	if len(contacts) == 0 {
		return nil
	}
	figure := r.figureAt(r.Pose)
	for _, k := range r.Keys {
		if c := figure.Constraint(k); (c.Kind == sketch.Tangent || c.Kind == sketch.Curvature) && !slices.Contains(waiting, k) && r.parted(figure, c) {
			return contacts
		}
	}
	return nil
}

// parted reports whether the curves of a tangency do not touch.
func (r *Result) parted(figure *sketch.Sketch, c sketch.Constraint) bool {
	const apart, askew = 1e-8, 1e-3
	if _, plain := figure.Fit(sketch.Gap, c.On); plain {
		return math.Abs(figure.Measure(sketch.Constraint{Kind: sketch.Gap, On: c.On})) > apart*r.Scale
	}
	_, sine, found := geom.Touch(figure.Curve(c.On[0]), figure.Curve(c.On[1]))
	return !found || sine > askew
}

func (r *Result) waitingKeys() (keys []sketch.Key) {
	for i, waits := range r.Unmet {
		if waits {
			keys = append(keys, r.Row[i].Key)
		}
	}
	return slices.Compact(keys)
}

// readsDifferently reports whether an unmet row misses by another amount in a system compiled from the solved figure.
func (r *Result) readsDifferently(turned *equations.System) bool {
	const same = 1e-6
	if len(turned.Row) != len(r.Row) {
		return true
	}
	before, after := r.NewValues(), turned.NewValues()
	before.Evaluate(r.Pose)
	after.Evaluate(turned.Stored)
	for i, unmet := range r.Unmet {
		// A row in lengths changes with the scale, and one in angles is weighted to a length.
		if unmet && math.Abs(math.Abs(before.Residual[i])*r.Scale-math.Abs(after.Residual[i])*turned.Scale) > same*r.Scale {
			return true
		}
	}
	return false
}

// diagnose also reports whether something is unmet on a figure in which a line has reversed.
func diagnose(ctx context.Context, system *equations.System, cache *Cache, depth Depth) (*Result, bool) {
	result := &Result{System: system, Pose: system.Stored}
	d := diagnosis{Solver: solve.New(ctx, system, &cache.linear), Result: result, cache: cache, random: newRandom()}
	effort.Of(ctx).Spend(200 * (len(system.Refs) + len(system.Row)))
	x := slices.Clone(system.Stored)
	result.newContacts = d.newContacts(x)
	solved, proven := d.solveAtOnce(x)
	if cache.proven = proven; !proven {
		d.diagnoseFully(x, solved, depth)
	} else if result.Singular = d.hasSmallPivot(); !result.Singular || !d.regularise(x) {
		result.Pose, result.Rank = x, len(system.Row)
		d.findFreedom(nil)
	}
	if d.regular != nil {
		cache.Clear()
		result, _ = diagnose(ctx, d.regular, cache, depth)
		// The exact double root is no move if the stored figure meets every constraint as it is.
		d.Skip = nil
		result.Moved = !d.Holds(system.Stored)
		return result, false
	}
	if system.Stresses != nil {
		if result.Singular = true; result.Special == Ordinary && result.Unmet == nil {
			result.Special = Shaky
		}
	}
	result.Moved = !slices.Equal(result.Pose, system.Stored)
	return result, result.Waiting > 0 && d.Reverses(system.Stored, result.Pose)
}

// solveAtOnce is the short way for the usual sketch, whose rows are independent
// and can all be met. Full rank at a figure that keeps the relations proves
// the witness's rank full too.
func (d *diagnosis) solveAtOnce(x equations.Pose) (solved, proven bool) {
	linear, system := d.Linear, d.Result.System
	independent := func() bool {
		if d.FactorAbove(solve.Margin(system.Cols)); linear.Rank() < len(system.Row) && d.UnmetRelations(x) == 0 {
			d.figureRank = linear.Rank()
		}
		return linear.Rank() == len(system.Row)
	}
	if d.Holds(x) {
		return true, d.cache.generic == nil && independent()
	}
	if d.cache.generic != nil || slices.ContainsFunc(system.Keys, func(k sketch.Key) bool { return slices.Contains(d.cache.GivenUp.Unmet, k) }) {
		return false, false
	}
	unmet := d.UnmetRelations(x)
	if unmet > 1 && system.Cols <= solve.Large {
		// On a rough drawing, rows that a theorem ties together still look
		// independent, and Newton's method would chase the difference.
		solved = d.Settle(x) == solve.Reached
	}
	if !solved {
		known := d.cache.proven && linear.Matches(&system.Pattern, nil)
		if unmet > 1 {
			d.Evaluate(x)
		}
		if !known && !independent() {
			return false, false
		}
		if d.failsLocally(x) || d.Follow(x, true) != solve.Reached {
			return false, false
		}
		// Costly factors are renewed as soon as they stop serving, so these are those of a figure close by.
		if unmet == 0 && linear.Costly() && linear.Rank() == len(system.Row) && linear.SmallestPivot() > 100*solve.Margin(system.Cols) {
			return true, true
		}
	}
	if unmet > 0 && d.Imploded(system.Stored, x) {
		copy(x, system.Stored)
		return false, false
	}
	d.Evaluate(x)
	return true, independent()
}

// diagnoseFully takes the rank at a witness, solves without the dependent
// constraints, and then sees which of those hold.
func (d *diagnosis) diagnoseFully(x equations.Pose, solved bool, depth Depth) {
	g := d.cache.generic
	if g == nil {
		if g = d.findGeneric(x, solved && depth == Brief); d.regular != nil || d.Context().Err() != nil {
			return
		}
		if g.lasting && g.nullSpace != nil {
			d.cache.generic = g
		}
	}
	d.Rank, d.witness, d.Dependent, d.Removable = g.rank, g.witness, g.dependent, g.removable
	d.incompatible, d.givenUp = g.incompatible, d.cache.GivenUp.Unmet
	a := arrangement{pose: x}
	if !solved {
		a = d.solveAround(x, g)
	}
	if d.Pose, d.Unmet, d.Waiting = a.pose, a.unmet, a.count; depth == Full {
		d.Problems, d.failures = g.problems(a.opposed), a.failures
	}
	if d.Skip = d.Unmet; d.Unmet != nil && d.DOF() == 0 {
		return
	}
	d.FactorAt(d.Pose)
	d.Result.Singular = d.Linear.Rank() < d.Rank || d.hasSmallPivot()
	if d.Linear.Rank() < d.Rank && d.Unmet == nil {
		d.classifySpecial()
	}
	if d.findFreedom(g); d.Special == Shaky && d.DOF() > 0 {
		d.findLocked()
	}
}
