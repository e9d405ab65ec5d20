// Package incremental gives the verdict on a sketch. It divides the sketch into pieces
// that no curve or constraint joins, has each diagnosed alone, and after an edit
// redoes only the pieces that the edit touches.
package incremental

import (
	"iter"
	"slices"
	"time"

	"strut/engine/internal/diagnose"
	"strut/sketch"
	"strut/sketch/table"
)

// Report is the verdict on one snapshot, with the pieces that the next check can reuse. It is immutable.
type Report struct {
	Input, Figure *sketch.Sketch // as checked, and as solved
	DOF, Excess   int
	Special       diagnose.Special
	Problems      []Problem // conflicts first, then what is unsolvable
	Elapsed       time.Duration
	Waiting       int // constraints that are unmet

	pieces             table.Table[*Piece] // by slot
	refSlots           table.Table[slot]
	keySlots           table.Table[slot]
	freedoms           table.Table[freedom] // by Ref
	roles              table.Table[Role]    // by Key
	withProblems, live []*Piece
	specials           [diagnose.Moves + 1]int // how many pieces are of each kind
	caches             *caches
}

// AllPieces yields the pieces, the one with the oldest entity first.
func (r *Report) AllPieces() iter.Seq[*Piece] {
	return func(yield func(*Piece) bool) {
		for at := range r.pieces.Len() {
			if p := r.pieces.Get(at); p != nil && !yield(p) {
				return
			}
		}
	}
}

// pieceOf returns the piece of an entity, or nil.
func (r *Report) pieceOf(ref sketch.Ref) *Piece { return r.pieces.Get(int(r.refSlots.Get(int(ref)))) }

// PieceWith returns the piece of a constraint, or nil.
func (r *Report) PieceWith(k sketch.Key) *Piece { return r.pieces.Get(int(r.keySlots.Get(int(k)))) }

// Following returns the pieces that a new value of a dimension can move: its own, and if a formula
// names it, every piece with a formula.
func (r *Report) Following(dimension sketch.Key) (pieces []*diagnose.Result) {
	s, chosen := r.Figure, map[*Piece]bool{r.PieceWith(dimension): true}
	if s.Cited()[s.Constraint(dimension).ID] {
		for k, c := range s.Constraints() {
			if c.Value.Expr != nil {
				chosen[r.PieceWith(k)] = true
			}
		}
	}
	for p := range r.AllPieces() {
		if chosen[p] {
			pieces = append(pieces, p.Result)
		}
	}
	return pieces
}

// Free reports whether a point, a circle's radius or an unknown variable can change at generic values.
func (r *Report) Free(ref sketch.Ref) bool { return r.freedoms.Get(int(ref)).free }

// Movable reports whether an entity is to be shown as movable: a point that can be
// dragged, also where Special is Moves; a line that can leave its unbounded line;
// a circle or arc that can shift or grow.
func (r *Report) Movable(ref sketch.Ref) bool { return r.freedoms.Get(int(ref)).movable }

// Role is the worst part that a constraint plays in any problem.
func (r *Report) Role(k sketch.Key) Role { return r.roles.Get(int(k)) }

// ByPiece calls visit with the entities of each piece among them.
func (r *Report) ByPiece(entities []sketch.Ref, visit func(p *Piece, own []sketch.Ref)) {
	var order []*Piece
	groups := map[*Piece][]sketch.Ref{}
	for _, ref := range entities {
		if p := r.pieceOf(ref); p != nil && r.Figure.Shape(ref) != sketch.Variable {
			if groups[p] == nil {
				order = append(order, p)
			}
			groups[p] = append(groups[p], ref)
		}
	}
	for _, p := range order {
		visit(p, groups[p])
	}
}

// Independent lists the constraints of the piece that are in no dependency.
func (p *Piece) Independent() []sketch.Key { return slices.Collect(missing(p.keys, p.Dependent)) }

// Waits reports whether a constraint of the piece is left unmet.
func (p *Piece) Waits(k sketch.Key) bool {
	if p.Unmet == nil {
		return false
	}
	from, _ := p.RowsOf(k)
	return p.Unmet[from]
}

// CanRemove reports whether removing a constraint, alone, leaves the rank as it is.
func (p *Piece) CanRemove(k sketch.Key) bool {
	_, found := slices.BinarySearch(p.Removable, k)
	return found
}
