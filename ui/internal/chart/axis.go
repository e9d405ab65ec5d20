package chart

import (
	"math"
	"strconv"
	"strings"

	"strut/ui/internal/words"
)

// axis maps values to pixels.
type axis struct {
	low, high float64
	from, to  float64 // their pixels
}

func (a axis) pixel(value float64) float64 {
	return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from)
}

func (a axis) value(pixel float64) float64 {
	return a.low + (pixel-a.from)/(a.to-a.from)*(a.high-a.low)
}

// tick is a round value, and its text.
type tick struct {
	value float64
	text  string
}

// ticks returns round values that lie at least so many pixels apart. Degrees go by parts of a right angle.
func (a axis) ticks(apart float64, degrees bool) (ticks []tick) {
	least := (a.high - a.low) * apart / math.Abs(a.to-a.from)
	decade := math.Pow(10, math.Floor(math.Log10(least)))
	steps := []float64{decade, 2 * decade, 5 * decade, 10 * decade}
	if degrees && least > 10 && least <= 180 {
		steps = []float64{15, 30, 45, 90, 180}
	}
	for len(steps) > 1 && steps[0] < least {
		steps = steps[1:]
	}
	const rounding, most = 1e-6, 100
	step := steps[0]
	for n := math.Ceil(a.low/step - rounding); n*step <= a.high+rounding*step && len(ticks) < most; n++ {
		text := words.Rounded(n * step)
		if math.Abs(n) >= 1000 { // four digits would not tell it from the next
			text = strings.Replace(strconv.FormatFloat(n*step, 'f', max(0, -int(math.Floor(math.Log10(step)))), 64), "-", "−", 1)
		}
		ticks = append(ticks, tick{n * step, text})
	}
	return ticks
}
