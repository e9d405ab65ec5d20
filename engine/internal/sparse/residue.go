package sparse

import (
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"
)

// prime is 2⁶¹ − 1. A polynomial of degree d that is not zero vanishes at a
// random point with probability at most d/prime.
const prime = 1<<61 - 1

// Residue is an integer modulo the prime.
type Residue uint64

// RandomResidue draws a residue uniformly.
func RandomResidue(random *rand.Rand) Residue { return Residue(random.Uint64N(prime)) }

// ResidueOf returns the residue of the shortest decimal that reads as x, so that
// 3 times 0.1 is 0.3. It also says whether that decimal is short enough to be
// what somebody typed rather than a rounded result.
func ResidueOf(x float64) (r Residue, typed bool) {
	if whole := int64(x); float64(whole) == x {
		if whole < 0 {
			return Residue(0).Sub(Residue(uint64(-whole) % prime)), true
		}
		return Residue(whole % prime), true
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-")
	whole, _ := strconv.ParseUint(digits, 10, 64)
	power, _ := strconv.Atoi(exponent)
	if r = Residue(whole).Mul(Residue(10).Pow(power - len(digits) + 1)); x < 0 {
		r = Residue(0).Sub(r)
	}
	return r, len(digits) <= 12
}

// Add returns a + b.
func (a Residue) Add(b Residue) Residue {
	if a += b; a >= prime {
		a -= prime
	}
	return a
}

// Sub returns a − b.
func (a Residue) Sub(b Residue) Residue { return a.Add(prime - b) }

// Mul returns a·b.
func (a Residue) Mul(b Residue) Residue { return a.MulAdd(b, 0) }

// MulAdd returns a·b + c. As 2⁶¹ is one more than the prime, the high bits fold onto the low.
func (a Residue) MulAdd(b, c Residue) Residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	sum := Residue(high<<3|low>>61) + Residue(low&prime) + c
	return (sum & prime).Add(sum >> 61)
}

// Pow returns a to a power, which may be negative.
func (a Residue) Pow(power int) Residue {
	if power < 0 {
		a, power = a.Inverse(), -power
	}
	result := Residue(1)
	for ; power > 0; a, power = a.Mul(a), power>>1 {
		if power&1 == 1 {
			result = result.Mul(a)
		}
	}
	return result
}

// Inverse returns 1/a, or zero for zero.
func (a Residue) Inverse() Residue {
	if a == 1 || a == prime-1 {
		return a
	}
	return a.Pow(prime - 2)
}

// Residues is exact arithmetic modulo the prime.
type Residues struct{}

// MulSub implements [Field].
func (Residues) MulSub(a, m, b Residue) (Residue, bool) {
	difference := a.Sub(m.Mul(b))
	return difference, difference != 0
}

// Div implements [Field].
func (Residues) Div(a, b Residue) Residue { return a.Mul(b.Inverse()) }

// Size implements [Field].
func (Residues) Size(Residue) float64 { return 1 }
