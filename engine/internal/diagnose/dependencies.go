package diagnose

import (
	"cmp"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// nullSpace is the space of combinations of rows that vanish, in either arithmetic.
type nullSpace interface {
	// membership lists the constraints in some dependency, and those whose rows all follow from the rest.
	membership() (dependent, removable []sketch.Key)
	// entries is the size of the basis.
	entries() int
	// waiting picks, ascending, the rows of highest priority without which the others are independent.
	// A row's priority is the row plus a multiple of the number of rows.
	waiting(priority []int32) []int32
	// circuits returns minimal dependent sets that span the space. They conflict if they hold an opposed row.
	circuits(opposed []bool) []Problem
}

type dependencies[T any] struct {
	field  sparse.Field[T]
	system *equations.System
	basis  []sparse.Vector[T]
}

// triangle is a basis in which no two vectors end at the same index.
type triangle[T any] map[int32]sparse.Vector[T]

func last[T any](v sparse.Vector[T]) int32 { return v[len(v)-1].Index }

// reduce cancels the end of v for as long as the triangle can.
func (t triangle[T]) reduce(field sparse.Field[T], v sparse.Vector[T]) sparse.Vector[T] {
	for len(v) > 0 && t[last(v)] != nil {
		v = sparse.Cancel(field, v, t[last(v)], last(v))
	}
	return v
}

func (t triangle[T]) add(field sparse.Field[T], v sparse.Vector[T]) {
	if v = t.reduce(field, v); len(v) > 0 {
		t[last(v)] = v
	}
}

func renumber[T any](v sparse.Vector[T], to func(int32) int32) sparse.Vector[T] {
	v = slices.Clone(v)
	for i := range v {
		v[i].Index = to(v[i].Index)
	}
	return v.Sorted()
}

func (d *dependencies[T]) entries() (count int) {
	for _, v := range d.basis {
		count += len(v)
	}
	return count
}

func (d *dependencies[T]) membership() (dependent, removable []sketch.Key) {
	rows := d.system.Row
	involved, spans := make([]bool, len(rows)), map[sketch.Key]triangle[T]{}
	for _, v := range d.basis {
		for len(v) > 0 {
			row, count := int(v[0].Index), 1
			key := rows[row].Key
			for count < len(v) && rows[v[count].Index].Key == key {
				count++
			}
			involved[row] = true
			if key != 0 && (row > 0 && rows[row-1].Key == key || row+1 < len(rows) && rows[row+1].Key == key) {
				if spans[key] == nil {
					spans[key] = triangle[T]{}
				}
				spans[key].add(d.field, v[:count])
			}
			v = v[count:]
		}
	}
	for row, is := range involved {
		key := rows[row].Key
		if !is || key == 0 || len(dependent) > 0 && dependent[len(dependent)-1] == key {
			continue
		}
		dependent = append(dependent, key)
		if spans[key] == nil {
			removable = append(removable, key)
		} else if from, to := d.system.RowsOf(key); len(spans[key]) == to-from {
			removable = append(removable, key)
		}
	}
	return dependent, removable
}

// byPriority returns a triangle of the basis with each row renumbered by its priority.
func (d *dependencies[T]) byPriority(basis []sparse.Vector[T], priority func(row int32) int32) triangle[T] {
	t := triangle[T]{}
	for _, v := range basis {
		t.add(d.field, renumber(v, priority))
	}
	return t
}

func (d *dependencies[T]) waiting(priority []int32) []int32 {
	var rows []int32
	for index := range d.byPriority(d.basis, func(row int32) int32 { return priority[row] }) {
		rows = append(rows, index%int32(len(priority)))
	}
	slices.Sort(rows)
	return rows
}

// clusters splits the basis into groups that share no constraint.
func (d *dependencies[T]) clusters() [][]sparse.Vector[T] {
	if len(d.basis) == 1 {
		return [][]sparse.Vector[T]{d.basis}
	}
	sets := structure.NewSets(len(d.basis))
	firstWith := map[sketch.Key]int{}
	for i, v := range d.basis {
		for _, e := range v {
			key := cmp.Or(d.system.Row[e.Index].Key, -1-sketch.Key(e.Index))
			if j, found := firstWith[key]; found {
				sets.Join(int32(i), int32(j))
			} else {
				firstWith[key] = i
			}
		}
	}
	var clusters [][]sparse.Vector[T]
	clusterOf := make([]int, len(d.basis))
	for i, v := range d.basis {
		leader := sets.Leader(int32(i))
		if int(leader) == i {
			clusterOf[i], clusters = len(clusters), append(clusters, nil)
		}
		clusters[clusterOf[leader]] = append(clusters[clusterOf[leader]], v)
	}
	return clusters
}

// Beyond maxReduced overlapping dependencies, those of the elimination are reported as they come.
const maxReduced = 150

func (d *dependencies[T]) circuits(opposed []bool) []Problem {
	var problems []Problem
	for _, cluster := range d.clusters() {
		if len(cluster) > 1 && len(cluster) <= maxReduced {
			cluster = d.minimalCircuits(cluster, opposed)
		}
		for _, v := range cluster {
			problems = append(problems, d.problem(v, opposed))
		}
	}
	return problems
}

func (d *dependencies[T]) problem(v sparse.Vector[T], opposed []bool) Problem {
	p := Problem{Rows: make([]int32, len(v)), Keys: make([]sketch.Key, 0, len(v))}
	for i, e := range v {
		key := d.system.Row[e.Index].Key
		if p.Rows[i] = e.Index; key != 0 && (len(p.Keys) == 0 || p.Keys[len(p.Keys)-1] != key) {
			p.Keys = append(p.Keys, key)
		}
		if opposed != nil && opposed[e.Index] {
			p.Kind, p.Culprit = Conflicting, key
		}
	}
	if p.Kind == Conflicting && p.Culprit == 0 && len(p.Keys) > 0 {
		p.Culprit = p.Keys[len(p.Keys)-1] // an arc's own row cannot be named
	}
	return p
}

// problems lists each minimal set once, and names the newest removable member of each redundancy.
func (g *generic) problems(opposed []bool) []Problem {
	problems := g.circuits(opposed)
	slices.SortStableFunc(problems, func(a, b Problem) int {
		return cmp.Or(slices.Compare(a.Keys, b.Keys), cmp.Compare(b.Kind, a.Kind))
	})
	problems = slices.CompactFunc(problems, func(a, b Problem) bool { return slices.Equal(a.Keys, b.Keys) })
	for i := range problems {
		if p := &problems[i]; p.Kind == Redundant && len(p.Keys) > 0 {
			p.Culprit = p.Keys[len(p.Keys)-1]
			for _, k := range slices.Backward(p.Keys) {
				if _, removable := slices.BinarySearch(g.removable, k); removable {
					p.Culprit = k
					break
				}
			}
		}
	}
	return problems
}
