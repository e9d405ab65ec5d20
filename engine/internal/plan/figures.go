package plan

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/equations"
	"strut/sketch"
)

const (
	// sameFigure is how far a construction may land from the drawn figure and still be it.
	// It is wide because a solver is least exact where curves graze.
	sameFigure = 1e-4
	// The work of a pass, in simple operations: that spent on finding nearer figures than
	// those in hand, for each batch of them, and that after which it gives up.
	batchWork  = 400_000
	futileWork = 20_000_000
	batch      = 16
	// checkWork is that of checking a figure against the solver's equations, for each of its goals.
	checkWork = 20
	// keptValues bounds the memory of a pass, in points.
	keptValues = 1 << 19
)

// Figure is one solution of the sketch.
type Figure struct {
	goals values
	model *model
	// Distance is the root mean square of the moves from the drawn figure, in the document's unit.
	Distance float64
}

func (p *Plan) figure(c candidate) *Figure {
	count := max(1, p.sketch.Count(sketch.Point)+p.sketch.Count(sketch.Circle))
	return &Figure{c.goals, p.model, p.size * math.Sqrt(c.cost/float64(count))}
}

// Apply returns a snapshot with the same entities as the planned one, moved to the figure.
func (f *Figure) Apply(s *sketch.Sketch) (*sketch.Sketch, error) {
	var d *sketch.Draft
	for i, goal := range f.model.goals {
		t := f.model.thing(goal)
		if length(f.goals[i]-t.drawn) < 1e-11 {
			continue // what has not moved keeps its exact numbers
		} else if d == nil {
			d = s.Edit()
		}
		for _, r := range t.refs {
			if t.sort == point {
				d.Move(r, f.model.outside(f.goals[i]))
			} else {
				d.SetScalar(r, real(f.goals[i])*t.unit)
			}
		}
	}
	if d == nil {
		return s, nil
	}
	return d.Done()
}

// meetsAll checks a figure against the solver's own equations, which owe nothing to the plan.
func (f *Figure) meetsAll() bool {
	s, err := f.Apply(f.model.sketch)
	if err != nil {
		return false
	}
	var refs []sketch.Ref
	var keys []sketch.Key
	for r := range s.Entities() {
		refs = append(refs, r)
	}
	for k, c := range s.Constraints() {
		if !c.Reference {
			keys = append(keys, k)
		}
	}
	v := equations.Compile(s, refs, keys).NewValues()
	v.Evaluate(v.Stored)
	for i := range v.Row {
		if !v.Agrees(i, apartBy) {
			return false
		}
	}
	return true
}

// Figures yields a plan's figures, nearest first. It finds them a batch at a time, and
// remembers of each only a signature.
type Figures struct {
	plan       *Plan
	anchor     anchor
	queue      []candidate
	weights    [][2]float64 // by goal
	seen       map[int64][]signature
	count      int
	replayed   bool
	over       bool
	incomplete bool
}

// Figures starts on the figures that differ by more than a displacement that keeps their anchor.
func (p *Plan) Figures() *Figures {
	f := &Figures{plan: p, anchor: p.anchor(), seen: map[int64][]signature{}, incomplete: !p.Exhaustive()}
	random := rand.New(rand.NewPCG(3, 4))
	for range p.goals {
		f.weights = append(f.weights, [2]float64{random.NormFloat64(), random.NormFloat64()})
	}
	return f
}

// Complete reports whether no figure has been missed so far, nor will be unless a later pass gives up.
func (f *Figures) Complete() bool { return !f.incomplete }

// Next returns the next figure, or nil after the last. The first is the drawn one. It gives up
// on passes whose figures all fail the solver's equations, of which there can be exponentially many.
func (f *Figures) Next(ctx context.Context) (*Figure, error) {
	for work := 0; ctx.Err() == nil; {
		switch {
		case f.count == 0:
			drawn := candidate{goals: f.plan.drawnAt(&fact{on: f.plan.goals})}
			f.remember(drawn.goals)
			return f.plan.figure(drawn), nil
		case !f.replayed:
			f.replay(ctx)
		case len(f.queue) > 0:
			next := f.plan.figure(f.queue[0])
			if f.queue = f.queue[1:]; f.fresh(next.goals) {
				if f.remember(next.goals); next.meetsAll() {
					return next, nil
				}
			}
			work += checkWork * len(next.goals)
		case f.over:
			return nil, nil
		case work > futileWork:
			f.over, f.incomplete = true, true
		default:
			work += f.refill(ctx)
		}
	}
	return nil, ctx.Err()
}

// replay keeps the plan's own version of the drawn figure from being listed beside it.
func (f *Figures) replay(ctx context.Context) {
	own, err := f.plan.Replay(ctx)
	if f.replayed = err == nil; own != nil && own.Distance < sameFigure*f.plan.size {
		f.remember(own.goals)
	} else if err == nil {
		f.incomplete = true
	}
}

// Replay interprets the plan with the sketch's values and returns the nearest figure, or nil if it finds none.
func (p *Plan) Replay(ctx context.Context) (*Figure, error) {
	r := p.newRun(ctx, 1, 0, futileWork+p.effort())
	r.accept = func(values) bool { return true }
	if r.explore(0, 0); len(r.kept) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return p.figure(r.kept[0]), nil
}

// effort is the work of going once through the program.
func (p *Plan) effort() (work int) {
	for _, o := range p.ops {
		work += 1 + o.effort
	}
	return work
}

// refill makes a pass for the next batch. Batches grow with the figures seen, which each pass meets again.
// It returns the work that it did.
func (f *Figures) refill(ctx context.Context) int {
	p := f.plan
	wanted := max(batch, min(f.count, keptValues/(len(p.goals)+1)))
	enough := (batchWork + 4*p.effort()) * (1 + f.count/batch)
	r := p.newRun(ctx, wanted, enough, enough+futileWork)
	r.accept = f.fresh
	if r.explore(0, 0); ctx.Err() != nil {
		return r.work
	}
	f.queue, f.over = r.kept, len(r.kept) == 0 || !r.stopped && !r.cut
	f.incomplete = f.incomplete || r.degenerate || r.stopped && f.over
	return r.work
}

func (f *Figures) fresh(goals values) bool {
	s, bucket := f.sign(goals)
	for near := bucket - 1; near <= bucket+1; near++ {
		for _, old := range f.seen[near] {
			if slices.EqualFunc(old[:], s[:], func(a, b float64) bool { return math.Abs(a-b) < signatureNoise }) {
				return false
			}
		}
	}
	return true
}

func (f *Figures) remember(goals values) {
	s, bucket := f.sign(goals)
	f.seen[bucket], f.count = append(f.seen[bucket], s), f.count+1
}

// Elsewhere returns a figure that has a point in another place, or nil: the nearest of those that
// change the latest choice that can move it. The plan's reference stays where it is drawn.
func (p *Plan) Elsewhere(ctx context.Context, drawn sketch.Ref) (*Figure, error) {
	s := p.slotOf(p.root, p.points[drawn])
	m := &mover{slot: s, deciding: ancestors(p.ops, s)}
	m.stage = slices.IndexFunc(p.ops, func(o *op) bool { return slices.Contains(o.out, s) })
	enough := batchWork + 4*p.effort()
	r := p.newRun(ctx, 1, enough, enough+futileWork/4)
	r.aligned, r.mover = false, m
	r.accept = func(goals values) bool {
		r.work += checkWork * len(goals)
		return p.figure(candidate{goals: goals}).meetsAll()
	}
	if r.explore(0, 0); len(r.kept) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return p.figure(r.kept[0]), nil
}
