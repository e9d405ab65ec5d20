package expr

import "math"

// Op is one step of an expression in postfix order.
type Op uint8

// The steps. Number and Name push a value; the rest take one, or two if they are [Op.Binary].
const (
	Number Op = iota
	Name
	Add
	Subtract
	Multiply
	Divide
	Power
	Negate
	LengthUnit // the operand counts lengths of Step.Number millimetres
	AngleUnit  // the operand counts angles of Step.Number degrees
	Sqrt
	Abs
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Round // halves go away from zero
	Floor
	Ceil
	Min
	Max
	Mod   // has the sign of the divisor
	Atan2 // of y, then x
	Hypot
	Less // a comparison gives 1 or 0
	LessOrEqual
	Greater
	GreaterOrEqual
	Equal
	Unequal
	Then // if(c; a; b) is (c Then a) Else b, and Then occurs nowhere else
	Else
)

// Binary reports whether the step takes two operands.
func (op Op) Binary() bool { return op >= Add && op <= Power || op >= Min && op <= Else }

// IsComparison reports whether the step is one of Less to Unequal.
func (op Op) IsComparison() bool { return op >= Less && op <= Unequal }

// notTaken is what Then hands to Else when the condition fails. It is a NaN that
// no arithmetic gives, so an undefined first branch is not mistaken for it.
const notTaken = 0x7ff8_0000_0000_e15e

// Apply evaluates one arithmetic step, and returns its derivatives by each operand.
// At a corner or a jump they are those of one side.
func (op Op) Apply(a, b float64) (value, byA, byB float64) {
	const perDegree = math.Pi / 180
	switch op {
	case Add:
		return a + b, 1, 1
	case Subtract:
		return a - b, 1, -1
	case Multiply:
		return a * b, b, a
	case Divide:
		return a / b, 1 / b, -a / (b * b)
	case Power:
		value = math.Pow(a, b)
		if a > 0 {
			byB = value * math.Log(a)
		}
		return value, b * math.Pow(a, b-1), byB
	case Negate:
		return -a, -1, 0
	case Sqrt:
		return math.Sqrt(a), 0.5 / math.Sqrt(a), 0
	case Abs:
		return math.Abs(a), math.Copysign(1, a), 0
	case Sin:
		sin, cos := sincos(a)
		return sin, perDegree * cos, 0
	case Cos:
		sin, cos := sincos(a)
		return cos, -perDegree * sin, 0
	case Tan:
		sin, cos := sincos(a)
		return sin / cos, perDegree / (cos * cos), 0
	case Asin:
		return math.Asin(a) / perDegree, 1 / (perDegree * math.Sqrt(1-a*a)), 0
	case Acos:
		return math.Acos(a) / perDegree, -1 / (perDegree * math.Sqrt(1-a*a)), 0
	case Atan:
		return math.Atan(a) / perDegree, 1 / (perDegree * (1 + a*a)), 0
	case Round:
		if a < 0 {
			return 0 - floor(0.5-a), 0, 0
		}
		return floor(a + 0.5), 0, 0
	case Floor:
		return floor(a), 0, 0
	case Ceil:
		return 0 - floor(-a), 0, 0
	case Min:
		return min(a, b), truth(a <= b), truth(a > b)
	case Max:
		return max(a, b), truth(a >= b), truth(a < b)
	case Mod:
		times := floor(a / b)
		if near(a/b, times) {
			return 0, 1, -times
		}
		return a - times*b, 1, -times
	case Atan2:
		if a == 0 && b == 0 {
			return 0, 0, 0
		}
		scale := perDegree * (a*a + b*b)
		return math.Atan2(a+0, b) / perDegree, b / scale, -a / scale // -0 would give -180°
	case Hypot:
		if value = math.Hypot(a, b); value == 0 {
			return 0, math.Sqrt2 / 2, math.Sqrt2 / 2 // some slope lets a solver leave the cone's tip
		}
		return value, a / value, b / value
	case Less, LessOrEqual, Greater, GreaterOrEqual, Equal, Unequal:
		return op.compare(a, b), 0, 0
	case Then:
		if math.IsNaN(a) {
			return math.NaN(), 0, 0
		} else if near(a, 0) {
			return math.Float64frombits(notTaken), 0, 0
		}
		return b, 0, 1
	case Else:
		if math.Float64bits(a) == notTaken {
			return b, 0, 1
		}
	}
	return a, 1, 0
}

// sincos is exact at right angles, so that tan(90) is an error and not 1.6e16.
func sincos(degrees float64) (sin, cos float64) {
	sin, cos = math.Sincos(math.Mod(degrees, 360) * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return math.Round(sin), math.Round(cos)
	}
	return sin, cos
}

// near reports whether two numbers differ by rounding alone. Functions that jump
// must allow for it, or floor(0.3/0.1) would be 2, and a change of unit could tip an if.
func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-10+1e-12*min(math.Abs(a), math.Abs(b), 1e9)
}

func floor(x float64) float64 {
	if whole := math.Round(x); near(x, whole) {
		return whole + 0 // not -0
	}
	return math.Floor(x)
}

func (op Op) compare(a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case near(a, b):
		return truth(op == Equal || op == LessOrEqual || op == GreaterOrEqual)
	case a < b:
		return truth(op == Unequal || op == Less || op == LessOrEqual)
	}
	return truth(op == Unequal || op == Greater || op == GreaterOrEqual)
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
