package motion

const (
	// noLength is the share of a piece's size below which a line has no direction, and two places are one.
	noLength = 1e-9
	// aligned is the sine or cosine below which a velocity counts as along or across something.
	// A velocity comes from a solve, and so has fewer digits than a position.
	aligned = 1e-7
	// shrinks is the ratio below which something has truly become smaller, and not by rounding.
	shrinks = 1 - 1e-9
	// vanishing is the length below which a vector is only rounding, and cannot be normalised.
	vanishing = 1e-12
)
