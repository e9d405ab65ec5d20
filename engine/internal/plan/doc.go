// Package plan derives a construction plan for a plane sketch and interprets it.
//
// The sketch is first lowered to one base of facts about points, directions,
// rails (unbounded lines) and scalars. Rules then add operations to a program,
// by priority, each in the reference of one subfigure. Where they stall come new
// subfigures, W-decomposition, quasi-decomposition and Newton's method, after
// Dufourd, Mathis and Schreck, and Thierry et al. The drawn figure serves only
// to tell which loci are independent: the program holds for any values.
//
// An operation may have several results, so a run of the program is a tree of
// choices, whose leaves are the sketch's figures. Points are complex numbers,
// measured from the middle of the drawn figure in units of its size.
package plan
