package infer

import (
	"cmp"
	"slices"

	"strut/sketch"
)

const (
	// crowded is the number of different sizes or directions from which some agree within the usual tolerance by chance.
	crowded = 256
	// longestRun is the most curves that are related to one. Few drawings have more that are alike.
	longestRun = 256
)

// group is entities whose values lie within a tolerance of the least of them.
type group struct {
	value, slack float64
	members      []sketch.Ref
}

// groups returns the groups by rising value, and relates the members of each.
func (f *finder) groups(kind sketch.Kind, refs []sketch.Ref, value, slack func(sketch.Ref) float64) []group {
	singles := make([]group, len(refs))
	for i, r := range refs {
		singles[i] = group{value(r), slack(r), []sketch.Ref{r}}
	}
	slices.SortStableFunc(singles, func(a, b group) int { return cmp.Compare(a.value, b.value) })
	all := gather(singles, 1)
	// The pairs that agree by chance grow with the square of the number of values. They say
	// nothing of the design, and couple distant curves into a system that no order keeps sparse.
	if share := crowded / float64(len(all)); share < 1 {
		all = gather(singles, share*share)
	}
	for _, g := range all {
		slices.Sort(g.members)
		f.relateAll(kind, g.members)
	}
	return all
}

// relateAll relates alike curves to the first of them. A chain would say the same, but fills in when its rank is taken
// in order. A great many are related in runs, and the runs by their first, since each row on a curve costs all its others.
func (f *finder) relateAll(kind sketch.Kind, members []sketch.Ref) {
	var firsts []sketch.Ref
	for run := range slices.Chunk(members, longestRun) {
		firsts = append(firsts, run[0])
		for _, r := range run[1:] {
			f.relate(kind, run[0], r)
		}
	}
	if len(firsts) > 1 {
		f.relateAll(kind, firsts)
	}
}

// gather joins groups of one, which are sorted, within a share of their slack.
func gather(singles []group, share float64) (all []group) {
	for _, g := range singles {
		g.slack *= share
		if last := len(all) - 1; last >= 0 && g.value-all[last].value <= max(g.slack, all[last].slack) {
			all[last].members = append(all[last].members, g.members[0])
		} else {
			all = append(all, g)
		}
	}
	return all
}
