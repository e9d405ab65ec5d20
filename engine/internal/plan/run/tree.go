// Package run interprets a program. An operation may have several results, so the
// program is a tree of choices, whose leaves are the sketch's figures.
package run

import (
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/program"
)

// Tree is a program seen as a tree of choices, whose leaves are the figures. It is immutable.
type Tree struct {
	*program.Program
	stages []stage
}

// NewTree prepares a program to be run.
func NewTree(source *program.Program) *Tree {
	p := &Tree{Program: source}
	last := map[*program.Frame]int{}
	for i, o := range p.Ops {
		next := stage{Op: o, previous: -1}
		for _, s := range o.Out {
			if r := p.Registers[s]; r.Frame == o.Frame && p.Is(r.Object, facts.Point) && p.Element(r.Object).Refs != nil {
				next.points = append(next.points, weighted{s, float64(len(p.Element(r.Object).Refs))})
			}
		}
		if next.points != nil {
			next.previous, last[o.Frame] = last[o.Frame]-1, i+1
		}
		p.stages = append(p.stages, next)
	}
	return p
}

// stage is an operation with what a run needs to bound the distance of its figures from the drawn one.
type stage struct {
	*program.Op
	points   []weighted // the drawn points that it places
	previous int        // the last stage before it that placed some in its frame, or −1
}

type weighted struct {
	program.Slot
	weight float64 // how many coincident points it stands for
}

// effort is the work of going once through the program.
func (p *Tree) effort() (work int) {
	for _, o := range p.Ops {
		work += 1 + o.Effort
	}
	return work
}
