// Package geom is plane geometry: curves, boxes, intersections and the tolerances that they need.
//
// Code that draws, picks, cuts or exports sees only a [Curve]. Where a line or a circle allows an
// exact or faster way, it asks with [AsLine] or [AsCircle], and otherwise takes the curve's cubics.
package geom
