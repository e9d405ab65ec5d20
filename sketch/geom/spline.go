package geom

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
)

// Spline is the [Curve] of a [Basis] on some points, or a part of it. It cannot be carried on past its ends.
type Spline struct {
	*net
	from, to float64 // in the parameter of the basis; past one where a part of a closed spline goes through its start
	whole    bool
}

// net is what the parts of a spline share.
type net struct {
	*Basis
	control []r2.Vec

	findPieces, findLength sync.Once
	pieces                 []Piece
	length                 float64
}

// Jet is that of [Smooth].
func (s Spline) Jet(t float64) Jet {
	var n shares
	rate := s.to - s.from
	control := s.control[s.sharesAt(&n, s.from+t*rate):][:s.degree+1]
	// Taken from one of the points, the derivatives keep their digits far from the origin.
	var at, first, second r2.Vec
	for i := 1; i < len(control); i++ {
		leg := r2.Sub(control[i], control[0])
		at, first, second = Along(at, leg, n[i][0]), Along(first, leg, n[i][1]), Along(second, leg, n[i][2])
	}
	return Jet{r2.Add(control[0], at), r2.Scale(rate, first), r2.Scale(rate*rate, second)}
}

func (s Spline) At(t float64) r2.Vec     { return s.Jet(t)[0] }
func (s Spline) Nearest(p r2.Vec) r2.Vec { return s.At(nearestParam(s, p)) }
func (s Spline) Bounds() r2.Box          { return boundsOf(s) }
func (s Spline) Whole() Curve            { return Spline{s.net, 0, 1, true} }
func (s Spline) Endless() bool           { return s.whole && s.closed }

func (s Spline) Derivatives(t float64) (first, second r2.Vec) {
	jet := s.Jet(t)
	return jet[1], jet[2]
}

// Param gives each half of the missing part of a closed spline to the nearer end.
func (s Spline) Param(p r2.Vec) float64 {
	t, size := nearestParam(Spline{s.net, 0, 1, true}, p)-s.from, s.to-s.from
	if s.closed {
		if t -= math.Floor(t); t > (size+1)/2 {
			t--
		}
	}
	return t / size
}

func (s Spline) Length() float64 {
	if !s.whole {
		return Integrate(s, nil)
	}
	s.findLength.Do(func() { s.length = Integrate(s, nil) })
	return s.length
}

func (s Spline) Part(from, to float64) Curve {
	size := s.to - s.from
	if from, to = s.from+from*size, s.from+to*size; !s.closed {
		return Spline{s.net, Clamp(from, 0, 1), Clamp(to, 0, 1), false}
	}
	return Spline{s.net, from - math.Floor(from), to - math.Floor(from), false}
}

// piecesOfSpan is how many pieces each span needs to bend no more than cubics do.
func (b *Basis) piecesOfSpan() int {
	if b.weights != nil {
		return b.degree + 1
	}
	return (b.degree + 2) / 3
}

// Stride is that of [Smooth].
func (s Spline) Stride(t float64) float64 {
	span := s.span(s.wrap(s.from + t*(s.to-s.from)))
	return (s.knots[span+1] - s.knots[span]) / float64(s.piecesOfSpan()*Samples/2) / (s.to - s.from)
}

// Pieces is that of [Smooth]. The caller must not change it.
func (s Spline) Pieces() (pieces []Piece) {
	if s.findPieces.Do(s.divide); s.whole {
		return s.pieces
	}
	for turn := range 2 {
		for _, p := range s.pieces {
			if from, to := max(p.From+float64(turn), s.from), min(p.To+float64(turn), s.to); from < to {
				pieces = append(pieces, Piece{(from - s.from) / (s.to - s.from), (to - s.from) / (s.to - s.from), p.Box})
			}
		}
	}
	if pieces == nil {
		return []Piece{{0, 1, Square(s.At(0), 0)}}
	}
	return pieces
}

// divide finds the pieces. Each span lies within the hull of its control points.
func (n *net) divide() {
	count := n.piecesOfSpan()
	for span := n.degree; span < len(n.control); span++ {
		from, to, box := n.knots[span], n.knots[span+1], NoBox
		if from == to {
			continue
		}
		for _, p := range n.control[span-n.degree : span+1] {
			box = Cover(box, p)
		}
		for i := range count {
			n.pieces = append(n.pieces, Piece{from + (to-from)*float64(i)/float64(count), to - (to-from)*float64(count-1-i)/float64(count), box})
		}
	}
}

// Cubics is exact for a plain spline of up to the third degree.
func (s Spline) Cubics(tolerance float64) (path []Cubic) {
	for _, p := range s.Pieces() {
		if s.degree <= 3 && s.weights == nil {
			path = append(path, hermite(s, p))
		} else {
			path = appendCubics(path, s, p, tolerance, 0)
		}
	}
	return path
}
