package run

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/sketch"
)

const (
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
	goals program.Values
	model *facts.Model
	// Distance is the root mean square of the moves from the drawn figure, in the document's unit.
	Distance float64
}

func (p *Tree) figure(c candidate) *Figure {
	count := max(1, p.Sketch.Count(sketch.Point)+p.Sketch.ScalarCount())
	return &Figure{c.goals, p.Model, p.Size * math.Sqrt(c.cost/float64(count))}
}

// Apply returns a snapshot with the same entities as the planned one, moved to the figure.
func (f *Figure) Apply(s *sketch.Sketch) (*sketch.Sketch, error) {
	var d *sketch.Draft
	for i, goal := range f.model.Goals {
		t := f.model.Element(goal)
		if plane.Length(f.goals[i]-t.Drawn) < 10*plane.Noise {
			continue // what has not moved keeps its exact numbers
		} else if d == nil {
			d = s.Edit()
		}
		for _, r := range t.Refs {
			if t.Sort == facts.Point {
				d.Move(r, f.model.Outside(f.goals[i]))
			} else {
				d.SetScalar(r, real(f.goals[i])*t.Unit)
			}
		}
	}
	if d == nil {
		return s, nil
	}
	return d.Done()
}

// MeetsAll checks a figure against the solver's own equations, which owe nothing to the plan.
func (f *Figure) MeetsAll() bool {
	s, err := f.Apply(f.model.Sketch)
	return err == nil && Satisfied(s)
}

// Satisfied reports whether a sketch meets its constraints as it is drawn.
func Satisfied(s *sketch.Sketch) bool {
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
		if !v.Agrees(i, plane.SamePlace) {
			return false
		}
	}
	return true
}

// Figures yields a plan's figures, nearest first. It finds them a batch at a time, and
// remembers of each only a signature.
type Figures struct {
	tree       *Tree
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
func (p *Tree) Figures() *Figures {
	f := &Figures{tree: p, anchor: p.anchor(), seen: map[int64][]signature{}, incomplete: !p.Exhaustive()}
	random := rand.New(rand.NewPCG(3, 4))
	for range p.Goals {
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
			drawn := candidate{goals: f.tree.DrawnAt(f.tree.Goals)}
			f.remember(drawn.goals)
			return f.tree.figure(drawn), nil
		case !f.replayed:
			f.replay(ctx)
		case len(f.queue) > 0:
			next := f.tree.figure(f.queue[0])
			if f.queue = f.queue[1:]; f.fresh(next.goals) {
				if f.remember(next.goals); next.MeetsAll() {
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
	own, err := f.tree.Replay(ctx)
	if f.replayed = err == nil; own != nil && own.Distance < plane.SameFigure*f.tree.Size {
		f.remember(own.goals)
	} else if err == nil {
		f.incomplete = true
	}
}

// Replay interprets the plan with the sketch's values and returns the nearest figure, or nil if it finds none.
func (p *Tree) Replay(ctx context.Context) (*Figure, error) {
	r := p.newPass(ctx, 1, 0, futileWork+p.effort())
	r.accept = func(program.Values) bool { return true }
	if r.explore(0, 0); len(r.kept) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return p.figure(r.kept[0]), nil
}

// refill makes a pass for the next batch. Batches grow with the figures seen, which each pass meets again.
// It returns the work that it did.
func (f *Figures) refill(ctx context.Context) int {
	p := f.tree
	wanted := max(batch, min(f.count, keptValues/(len(p.Goals)+1)))
	enough := (batchWork + 4*p.effort()) * (1 + f.count/batch)
	r := p.newPass(ctx, wanted, enough, enough+futileWork)
	r.accept = f.fresh
	if r.explore(0, 0); ctx.Err() != nil {
		return r.work
	}
	f.queue, f.over = r.kept, len(r.kept) == 0 || !r.stopped && !r.cut
	f.incomplete = f.incomplete || r.degenerate || r.stopped && f.over
	return r.work
}

func (f *Figures) fresh(goals program.Values) bool {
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

func (f *Figures) remember(goals program.Values) {
	s, bucket := f.sign(goals)
	f.seen[bucket], f.count = append(f.seen[bucket], s), f.count+1
}

// Elsewhere returns a figure that has a point in another place, or nil: the nearest of those that
// change the latest choice that can move it. The plan's reference stays where it is drawn.
func (p *Tree) Elsewhere(ctx context.Context, drawn sketch.Ref) (*Figure, error) {
	s := p.SlotOf(p.Root, p.Points[drawn])
	m := &relocation{slot: s, deciding: program.Ancestors(p.Ops, s)}
	m.stage = slices.IndexFunc(p.Ops, func(o *program.Op) bool { return slices.Contains(o.Out, s) })
	enough := batchWork + 4*p.effort()
	r := p.newPass(ctx, 1, enough, enough+futileWork/4)
	r.aligned, r.relocation = false, m
	r.accept = func(goals program.Values) bool {
		r.work += checkWork * len(goals)
		return p.figure(candidate{goals: goals}).MeetsAll()
	}
	if r.explore(0, 0); len(r.kept) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return p.figure(r.kept[0]), nil
}
