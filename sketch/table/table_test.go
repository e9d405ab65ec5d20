package table

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestVersionsStayApartAndDiffExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tables, models := []Table[int]{{}}, []map[int]int{{}}
		for range 6 {
			from := rapid.IntRange(0, len(tables)-1).Draw(t, "from")
			next, model, owner := tables[from], maps.Clone(models[from]), new(Owner)
			for _, i := range rapid.SliceOf(rapid.IntRange(0, 7000)).Draw(t, "indices") {
				model[i] = len(tables)
				next.Set(owner, i, model[i])
			}
			tables, models = append(tables, next), append(models, model)
		}
		for v := range tables {
			var want []int
			for i := range 7001 {
				if tables[v].Get(i) != models[v][i] {
					t.Fatalf("version %d holds %d at %d", v, tables[v].Get(i), i)
				}
				if models[v][i] != models[3][i] {
					want = append(want, i)
				}
			}
			if got := slices.Collect(Diff(&tables[v], &tables[3])); !slices.Equal(got, want) {
				t.Fatalf("version %d differs at %v, want %v", v, got, want)
			}
		}
	})
}
