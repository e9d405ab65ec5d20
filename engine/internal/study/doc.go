// Package study reads a solved figure's Jacobian in three ways. Its kernel gives the derivatives
// along a motion, its transpose the forces that balance some loads, and the same solve with a
// dimension's gradient for a load gives that dimension's sensitivity to the others.
package study
