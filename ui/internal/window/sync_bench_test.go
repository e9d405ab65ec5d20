package window

import (
	"testing"

	"strut/ui/internal/editor"
)

// BenchmarkSync composes everything around the canvas, as after every change, for a sketch of
// 10,000 points with as many motions and constraints.
func BenchmarkSync(b *testing.B) {
	u := newUser(b, "")
	u.load(armAndStrips(10000), origin{name: untitled})
	measure := func(name string) {
		u.settle()
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				u.sync()
			}
		})
	}
	measure("motions")
	u.tap("Constraints tab")
	measure("constraints")
	u.run(editor.SelectAll)
	measure("all selected")
}
