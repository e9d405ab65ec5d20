// Package assets holds what is embedded in the program: its icon, the tool
// icons and the example sketches.
package assets

import (
	"embed"
	"slices"

	"strut/sketch"
)

//go:embed icon.svg icon.png icons/*.svg examples/*.strut
var files embed.FS

func read(path string) []byte {
	data, err := files.ReadFile(path)
	if err != nil {
		return nil
	}
	return data
}

// AppIconSVG returns the program's icon.
func AppIconSVG() []byte { return read("icon.svg") }

// AppIconPNG returns the program's icon at 256 pixels.
func AppIconPNG() []byte { return read("icon.png") }

// Icon returns a tool icon as SVG, or nil if there is none of that name. Icons
// are filled shapes of one colour, so that a theme can recolour them.
//
// Every [sketch.Kind] has one under its String. The others are:
//
//	select point line rectangle circle arc arc3 tangent_arc slot polygon dimension
//	ellipse elliptic_arc spline control_spline plane spline_point handles
//	construction trim split fillet mirror offset linear_pattern circular_pattern
//	copy paste delete flip reference rename variable undo redo fit grid snap
//	play pause stop lock trace hold orbit complete
func Icon(name string) []byte { return read("icons/" + name + ".svg") }

// Example is a sketch that ships with the program.
type Example struct {
	Name  string // of its file, without the extension: "four-bar"
	Title string
	Blurb string      // one line on what to try
	Trace []sketch.ID // the points that its file traces
}

// Data returns the example as a .strut file.
func (e Example) Data() []byte { return read("examples/" + e.Name + ".strut") }

// Examples lists the examples in the order of a menu.
func Examples() []Example { return slices.Clone(examples) }

var examples = []Example{
	{"four-bar", "Four-bar linkage", "Turn the crank and watch P draw its coupler curve.", []sketch.ID{"P"}},
	{"slider-crank", "Slider-crank", "A turning crank drives a piston to and fro.", []sketch.ID{"M"}},
	{"peaucellier", "Peaucellier's linkage", "Seven bars turn an arc into an exact straight line.", []sketch.ID{"P"}},
	{"jansen", "Jansen's leg", "One crank, eleven lengths, and a foot that walks.", []sketch.ID{"foot"}},
	{"scissor-lift", "Scissor lift", "Slide one foot and the platform rises level.", nil},
	{"cam", "Cam and follower", "A spline turns under a roller and lifts it.", []sketch.ID{"wheel"}},
	{"toggle-clamp", "Toggle clamp", "The plot shows the handle's torque fall to nothing as the links come into line.", []sketch.ID{"pad"}},
	{"bridge", "Bridge truss", "Five loads, and the force in every bar. Double-click one to change its length.", nil},
	{"stack-up", "Tolerance stack-up", "Three parts fit their housing most of the time, but not in the worst case. Which tolerance is to blame?", nil},
	{"pascal", "Pascal's theorem", "Drag a corner round the ellipse: three crossings stay in line, so saying so is redundant.", nil},
	{"bracket", "Dimensioned bracket", "Fully constrained: change a dimension and the rest follows.", nil},
	{"repair", "Problems to repair", "A conflict, a redundancy and a loose arm, each one click from mended.", nil},
	{"double-banana", "Double banana", "Just enough bars by counting, yet it is over-braced and it swings.", nil},
	{"octahedron", "Octahedron", "Twelve bars make a rigid space frame with none to spare.", nil},
	{"tower", "Tower missing a brace", "One open panel lets the top sway: find it and brace it.", nil},
}
