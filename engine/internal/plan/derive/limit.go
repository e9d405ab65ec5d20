package derive

import (
	"context"
	"fmt"

	"strut/engine/internal/effort"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/program"
)

// budget is the work that a derivation may do, in the units of package effort. It grows
// with the sketch, since the rules take a steady time over each fact where they do not stall.
type budget struct{ base, perFact int64 }

var (
	// forPlan is over ten times what the hardest sketch of the corpus takes, and enough for a net of 10,000 points.
	forPlan = budget{base: 300e6, perFact: 100e3}
	// forReason is within a frame for a small sketch, because a report waits for the reason.
	forReason = budget{base: 10e6, perFact: 5e3}
)

// limit returns a context that ends once the budget for a model is spent.
func (a budget) limit(ctx context.Context, m *facts.Model) (context.Context, context.CancelFunc) {
	return effort.Limit(ctx, a.base+a.perFact*int64(len(m.Facts)))
}

// What the planner's work costs, in those units.
const (
	visitCost = 60   // looking at a fact or an object
	tryCost   = 600  // trying a rule on a fact, or a locus on a point
	poseCost  = 1000 // taking a fact into a part or a system
	// witnessCost is for each entity and constraint of a system whose rigid parts are found, beyond what the solver counts.
	witnessCost = 3000
)

func (b *builder) spend(units int) { b.meter.Spend(units) }

// stopped reports whether the budget is spent or the caller has given up.
func (b *builder) stopped() bool { return b.ctx.Err() != nil }

// solveRest leaves to Newton's method each part that the whole figure still lacks, in time linear in the facts.
func (b *builder) solveRest() {
	for goal := b.openGoal(); goal != 0; goal = b.openGoal() {
		open := b.openPart(b.Root, goal, nil)
		if points := b.PointsAmong(open.unknowns); len(points) > 0 && len(b.Root.Known[facts.Point]) == 0 {
			b.Root = b.anchorAmong(points, nil)
		} else if len(open.facts) == 0 {
			b.hold(b.Root, open)
		} else {
			o := b.iterate(b.Root, b.newSystem(b.Root, open.facts))
			o.Say = func(w program.Words) string {
				return fmt.Sprintf("Find %s by Newton's method, as the search for a construction reached its limit", w.Outputs(o))
			}
		}
	}
}
