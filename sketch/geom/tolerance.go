package geom

// The tolerances. All but Vanishing are relative: to a size, a parameter's range or a radian.
const (
	// Vanishing is the length below which a vector has no direction, as its square would underflow.
	Vanishing = 1e-150
	// Rounding is what arithmetic on solved positions may leave of an angle or a ratio that is truly zero.
	Rounding = 1e-9
	// Grazing is the gap within which curves touch at one point. Solved tangencies miss or overlap
	// by rounding, and the chord that they would cut is as long as the square root of that.
	Grazing = 1e-8
	// Coincidence is the gap within which two places are one. Files often keep only six or seven digits.
	Coincidence = 1e-6
)
