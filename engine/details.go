package engine

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/motion"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Details is the part of a diagnosis that follows the verdict.
type Details struct {
	Report    *Report
	Placement int          // how many of the DOF only displace the whole figure
	Dependent []sketch.Key // constraints with an equation in some dependency
	Removable []sketch.Key // those whose removal, alone, leaves the rank as it is
	// RigidParts are the maximal sets of points whose mutual distances cannot change.
	RigidParts [][]sketch.Ref
	// Problems explains Report.Problems, in the same order.
	Problems []Explanation
	// Motions has one motion a DOF, then any that only these very values allow.
	Motions []Motion
	// Pieces are the separate pieces of the sketch that can still move.
	Pieces    []Piece
	Structure Structure
	// Shaky says where the figure gives, in the pieces that are shaky.
	Shaky Shakiness
	// Warnings are about Report.Figure, and have no bearing on its status.
	Warnings []Warning
}

// Shakiness is where a figure gives to first order without being able to move that way.
type Shakiness struct {
	Points      []sketch.Ref // those that give most
	Constraints []sketch.Key // those that are singular there, such as the bars of a flat triangle
}

// Group is a group of transformations under which a piece may be fully determined.
type Group string

// The groups.
const (
	Articulated   Group = "" // none: the piece can change its shape
	Translations  Group = "translations"
	Rotations     Group = "rotations"
	Displacements Group = "displacements"
	Similarities  Group = "similarities"
)

// Piece is a part of the sketch that no line or constraint ties to the rest.
type Piece struct {
	Name   string // "whole sketch", "piece with A"
	Points []sketch.Ref
	DOF    int
	Group  Group // the piece is fully determined up to this group
}

// Structure is the Dulmage–Mendelsohn decomposition of the equations.
type Structure struct {
	Over, Well, Under []sketch.Key
	// Blocks are the irreducible blocks of Well, in an order that solves them one by one.
	Blocks [][]sketch.Key
}

// Motion is one remaining freedom.
type Motion struct {
	Description string       // "BC swings about B"
	Points      []sketch.Ref // the points that it moves
	Scalars     []sketch.Ref // the circles and unknown variables whose value it changes
	Velocities  []r3.Vec     // of Points; the fastest has length 1
	Parameter   Parameter
	// Special marks a motion that generic values would lock. It does not count as a DOF.
	Special bool

	found *motion.Motion
}

// Parameter is the named quantity that drives a motion.
type Parameter struct {
	Name     string // "angle of BC"
	Quantity expr.Quantity
	Value    float64
}

// Grip is what a drag holds.
type Grip struct {
	// Entities move together with the cursor, except that a lone circle or arc is pulled by its rim.
	Entities []sketch.Ref
	// At is where the cursor took hold. For a lone point, give its position.
	At r3.Vec
}

// Update is what a [Worker] delivers: first the report alone, then with its details; or an error.
type Update struct {
	Input   *sketch.Sketch // the snapshot that was submitted
	Report  *Report
	Details *Details
	Err     error
}

// Place names where the figure is shaky, as " at A and B"; "" if no point stands out.
func (s Shakiness) Place(figure *sketch.Sketch) string {
	var names []string
	near := geom.Rounding * figure.Size()
	for i, point := range s.Points[:min(len(s.Points), 16)] {
		// Points that are joined give as one.
		together := func(other sketch.Ref) bool { return r3.Norm(r3.Sub(figure.At3(other), figure.At3(point))) < near }
		if !slices.ContainsFunc(s.Points[:i], together) {
			names = append(names, string(figure.Entity(point).ID))
		}
	}
	if names == nil {
		return ""
	}
	return " at " + motion.List(names, "points")
}
