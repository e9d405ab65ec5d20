package files

import (
	"slices"
	"strings"
	"testing"

	"strut/sketch/geom"
)

func TestAPathIsWrittenAsAClampedSpline(t *testing.T) {
	var w dxfWriter
	w.spline(geom.Arc{Radius: 1, Sweep: 3}.Cubics(1), defaultLayer, Plain)
	values := map[string][]string{}
	for tag := range slices.Chunk(strings.Fields(w.String()), 2) {
		values[tag[0]] = append(values[tag[0]], tag[1])
	}
	knots := strings.Join(values["40"], " ")
	if knots != "0 0 0 0 1 1 1 2 2 2 2" || values["72"][0] != "11" || values["73"][0] != "7" || len(values["10"]) != 7 {
		t.Errorf("two cubics are written as %v", values)
	}
}
