package run

import (
	"math"
	"math/cmplx"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/sketch"
)

// anchor is what of the sketch's own reference belongs to its figures, so that a displacement must keep it too.
type anchor uint8

const (
	unanchored anchor = iota
	atOrigin          // only a turn about the origin keeps it
	onAxes            // figures are compared where they lie
)

// anchor finds what the figure is drawn from or placed by. A direction alone, such as a horizontal, places nothing.
func (p *Tree) anchor() anchor {
	if p.Floats() {
		return unanchored
	}
	found, live := unanchored, false
	if len(p.Incidence().Curves[p.Ground[0]]) > 0 {
		found = atOrigin
	}
	for _, c := range p.Sketch.Constraints() {
		live = live || c.Value.Live && !c.Reference // a formula can make a reference dimension constrain
	}
	for k, c := range p.Sketch.Constraints() {
		if p.IsGiven(k) || c.Reference && !live {
			continue
		}
		for _, r := range c.On {
			if r == sketch.Origin {
				found = atOrigin
			} else if r.BuiltIn() && !c.Kind.Is(sketch.Directional) {
				return onAxes
			}
		}
	}
	return found
}

// signature is a few random sums over a figure, which no displacement that keeps its anchor changes.
type signature [4]float64

const signatureNoise = 2e-7

func (f *Figures) sign(goals program.Values) (s signature, bucket int64) {
	var pivot, u, v complex128
	pivoted := f.anchor != unanchored
	if f.anchor == atOrigin {
		pivot = f.tree.Drawn(f.tree.Ground[0])
	}
	for i, z := range goals {
		switch {
		case !f.tree.Is(f.tree.Goals[i], facts.Point):
			s[3] += f.weights[i][0] * real(z)
		case !pivoted:
			pivot, pivoted = z, true
		default:
			u, v = u+plane.Scaled(z-pivot, f.weights[i][0]), v+plane.Scaled(z-pivot, f.weights[i][1])
		}
	}
	if f.anchor == onAxes {
		s[0], s[1], s[2] = real(u), imag(u), real(v)+imag(v)
	} else {
		product := plane.Scaled(v*cmplx.Conj(u), 1/max(plane.Length(u), plane.Length(v), 1))
		s[0], s[1], s[2] = plane.Length(u), real(product), imag(product)
	}
	return s, int64(math.Floor((s[0] + s[3]) / (2 * signatureNoise)))
}
