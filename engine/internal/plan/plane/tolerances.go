package plane

import "strut/sketch/geom"

// Tolerances, in units of the figure's size.
const (
	// Holds is the residual below which there is none. A construction through curves that graze keeps only half its digits.
	Holds = 1e-7
	// SamePlace is the distance below which two places are the same.
	SamePlace = geom.Coincidence
	// SameFigure is how far a construction may land from the drawn figure and still be it.
	// It is wide because a solver is least exact where curves graze.
	SameFigure = 1e-4
	// Noise is what rounding leaves of a value near one, or of a sum of their squares.
	Noise = 1e-12
)
