package structure

import "slices"

// Object is a node of a Network: something geometric with degrees of freedom.
type Object int32

// Network is the object–constraint network of Jermann, Neveu and Trombettoni.
// It keeps a flow in which every equation is absorbed by one object that its
// constraint binds, and no object absorbs more than it has freedoms.
type Network struct {
	objects []object
	binds   [][]Object // by constraint
	search  int32
}

type object struct {
	freedoms int
	absorbed []int32 // constraints, once for each equation
	// The last search came here from object from, by moving constraint by.
	search, by int32
	from       Object
}

// AddObject adds an object with so many degrees of freedom.
func (n *Network) AddObject(freedoms int) Object {
	n.objects = append(n.objects, object{freedoms: freedoms})
	return Object(len(n.objects) - 1)
}

// Len is the number of constraints added and not withdrawn.
func (n *Network) Len() int { return len(n.binds) }

// Add adds a constraint. If its equations do not all fit, it returns the smallest
// set of objects that includes those it binds and has more equations than freedoms.
func (n *Network) Add(equations int, binds []Object) (overloaded []Object) {
	n.binds = append(n.binds, binds)
	for range equations {
		if overloaded = n.absorb(int32(len(n.binds) - 1)); overloaded != nil {
			break
		}
	}
	return overloaded
}

// Withdraw takes back all but the first keep constraints.
func (n *Network) Withdraw(keep int) {
	for _, binds := range n.binds[keep:] {
		for _, o := range binds {
			n.objects[o].absorbed = slices.DeleteFunc(n.objects[o].absorbed, func(c int32) bool { return int(c) >= keep })
		}
	}
	n.binds = n.binds[:keep]
}

// Distribute takes so many displacements from a set of objects, and returns a part
// around them that has fewer freedoms than that, or nil. With the set's own degree
// of rigidity, such a part is over-rigid; pinning a bar with three is Hendrickson's test.
func (n *Network) Distribute(displacements int, from []Object) []Object {
	defer n.Withdraw(n.Len())
	return n.Add(displacements, from)
}

// absorb places one equation, shifting others along a shortest path to make room.
func (n *Network) absorb(constraint int32) (reached []Object) {
	n.search++
	const source = -1
	enter := func(by int32, from Object) (roomy Object) {
		for _, o := range n.binds[by] {
			if next := &n.objects[o]; next.search != n.search {
				next.search, next.by, next.from = n.search, by, from
				if reached = append(reached, o); len(next.absorbed) < next.freedoms {
					return o
				}
			}
		}
		return source
	}
	roomy := enter(constraint, source)
	for i := 0; i < len(reached) && roomy == source; i++ {
		for _, by := range n.objects[reached[i]].absorbed {
			if roomy = enter(by, reached[i]); roomy != source {
				break
			}
		}
	}
	if roomy == source {
		return reached
	}
	for at := roomy; at != source; at = n.objects[at].from {
		o := &n.objects[at]
		if o.absorbed = append(o.absorbed, o.by); o.from != source {
			giver := &n.objects[o.from]
			i := slices.Index(giver.absorbed, o.by)
			giver.absorbed = slices.Delete(giver.absorbed, i, i+1)
		}
	}
	return nil
}
