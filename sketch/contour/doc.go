// Package contour finds how the curves of a sketch join up. It answers three questions on one graph of
// [Joints] and [Edge]s:
//
//   - [Joints.Paths]: which curves follow one another without a branch? An offset runs along those.
//   - [Profile.Find]: what bounds each figure as it is drawn? That is what is shaded, or would be cut out.
//   - [Graph.Loops]: which cycles are outlines by their joints alone, even if they cross themselves?
package contour
