package equations

import (
	"slices"

	"strut/sketch"
)

// ownedUnknown is an unknown that belongs to a constraint and to no entity. The constraint
// brings one more row for it, so it counts in neither the DOF nor the excess.
type ownedUnknown struct {
	key sketch.Key
	at  int32
}

func (b *Builder) ownUnknown(k sketch.Key, value float64) ownedUnknown {
	b.owned = append(slices.Clip(b.owned), ownedUnknown{k, b.newUnknown(value)})
	return b.owned[len(b.owned)-1]
}

func (b *Builder) newUnknown(value float64) (at int32) {
	b.Cols++
	b.Stored = append(b.Stored, value)
	return int32(len(b.Stored) - 1)
}

// ownedBy is the place of a constraint's own unknown in a Pose; zero if it has none.
func (s *System) ownedBy(k sketch.Key) int32 {
	if i := slices.IndexFunc(s.owned, func(u ownedUnknown) bool { return u.key == k }); i >= 0 {
		return s.owned[i].at
	}
	return 0
}
