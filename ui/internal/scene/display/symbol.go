package display

import (
	"math"

	"strut/sketch"
)

// Symbol is a sign made of strokes: that of a relation, by its kind, or of a problem.
type Symbol uint8

// The signs of problems.
const (
	SymbolConflict Symbol = math.MaxUint8 - iota
	SymbolRepeated
)

var problemSymbols = map[Symbol]sketch.Strokes{
	SymbolConflict: {sketch.Polyline(0, -1, 1.05, 0.9, -1.05, 0.9, 0, -1), sketch.Polyline(0, -0.2, 0, 0.2), sketch.Polyline(0, 0.55, 0, 0.56)},
	SymbolRepeated: {sketch.Polyline(-0.9, -0.3, 0.3, -0.3, 0.3, 0.9, -0.9, 0.9, -0.9, -0.3), sketch.Polyline(-0.3, -0.9, 0.9, -0.9, 0.9, 0.3)},
}

// Strokes returns how the symbol is drawn.
func (s Symbol) Strokes() sketch.Strokes {
	if strokes, found := problemSymbols[s]; found {
		return strokes
	}
	return sketch.Kind(s).Symbol()
}
