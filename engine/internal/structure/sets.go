package structure

// Sets is a union-find over 0 to n−1, in which the least member leads each set.
type Sets struct {
	parent []int32
	count  int
}

// NewSets starts with every member alone.
func NewSets(n int) *Sets {
	s := &Sets{make([]int32, n), n}
	for i := range s.parent {
		s.parent[i] = int32(i)
	}
	return s
}

// Count is the number of sets.
func (s *Sets) Count() int { return s.count }

// Leader returns the least member of i's set.
func (s *Sets) Leader(i int32) int32 {
	for s.parent[i] != i {
		s.parent[i] = s.parent[s.parent[i]]
		i = s.parent[i]
	}
	return i
}

// Join unites the sets of two members.
func (s *Sets) Join(i, j int32) {
	if i, j = s.Leader(i), s.Leader(j); i != j {
		s.parent[max(i, j)] = min(i, j)
		s.count--
	}
}

// Classes is a union-find over keys of any kind. A key that was never joined stands alone.
type Classes[K comparable] map[K]K

// Leader returns the key that stands for k's class.
func (c Classes[K]) Leader(k K) K {
	root := k
	for parent, ok := c[root]; ok; parent, ok = c[root] {
		root = parent
	}
	for k != root {
		k, c[k] = c[k], root
	}
	return root
}

// Join unites the classes of two keys under the leader of the first.
func (c Classes[K]) Join(a, b K) {
	if a, b = c.Leader(a), c.Leader(b); a != b {
		c[b] = a
	}
}
