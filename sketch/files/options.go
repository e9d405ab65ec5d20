package files

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"strut/sketch"
)

// Options says how to read a file. The zero value goes by the file alone.
type Options struct {
	// Sketch chooses among those of a FreeCAD or SolveSpace file, by name or label.
	Sketch string
	// Unit says what the numbers of a DXF or SVG mean, whatever the file says.
	Unit DrawingUnit
}

// DrawingUnit is one of [DrawingUnits].
type DrawingUnit string

// DrawingUnits lists the units that a drawing can be read in. A pt is 1/72 in, and a px 1/96.
func DrawingUnits() []DrawingUnit {
	return []DrawingUnit{"mm", "cm", "m", "in", "ft", "um", "mil", "yd", "pt", "px"}
}

// measure is a unit of a drawing, and how many of a document's unit it makes.
type measure struct {
	name   string
	unit   sketch.Unit
	factor float64
}

var measures = map[DrawingUnit]measure{
	"mm": dxfUnits[4], "cm": dxfUnits[5], "m": dxfUnits[6], "in": dxfUnits[1], "ft": dxfUnits[2], "um": dxfUnits[13], "mil": dxfUnits[9], "yd": dxfUnits[10],
	"pt": {"points", sketch.Millimetre, 25.4 / 72}, "px": {"pixels", sketch.Millimetre, 25.4 / 96},
}

// IsDrawing reports whether the format has geometry and no constraints.
func (f Format) IsDrawing() bool { return f == DXF || f == SVG }

// check refuses what does not apply to a format, and puts the unit in lower case.
func (o *Options) check(format Format) error {
	o.Unit = DrawingUnit(strings.ToLower(strings.TrimSpace(string(o.Unit))))
	switch _, known := measures[o.Unit]; {
	case o.Unit != "" && !known:
		return fmt.Errorf("unknown unit %.40q; use one of %s", o.Unit, strings.Trim(fmt.Sprint(DrawingUnits()), "[]"))
	case o.Unit != "" && !format.IsDrawing():
		return fmt.Errorf("only a DXF or SVG can be read in another unit, and this is a %s file", format)
	case o.Sketch != "" && format != FreeCAD && format != SolveSpace:
		return fmt.Errorf("only a FreeCAD or SolveSpace file has sketches to choose from, and this is a %s file", format)
	}
	return nil
}

// Choice is one of the sketches in a file.
type Choice struct {
	Name  string `json:"name"`
	Label string `json:"label"` // what its author sees
	// Size counts its points and curves as its own program does.
	Size int `json:"size"`
}

func (c Choice) String() string {
	if c.Label == c.Name {
		return c.Name
	}
	return fmt.Sprintf("%s (%s)", c.Label, c.Name)
}

func listChoices(choices []Choice) string {
	const most = 40
	var names []string
	for _, c := range choices[:min(len(choices), most)] {
		names = append(names, c.String())
	}
	if len(choices) > most {
		names = append(names, fmt.Sprintf("and %d more", len(choices)-most))
	}
	return strings.Join(names, ", ")
}

// choose finds a sketch by its name, or else by its label, or else by either in any case. With no name it takes the largest.
func choose(choices []Choice, name string) (Choice, error) {
	if len(choices) == 0 {
		return Choice{}, errors.New("the file has no sketches")
	} else if name == "" {
		return slices.MaxFunc(choices, func(a, b Choice) int { return cmp.Compare(a.Size, b.Size) }), nil
	}
	for _, matches := range []func(Choice) bool{
		func(c Choice) bool { return c.Name == name },
		func(c Choice) bool { return c.Label == name },
		func(c Choice) bool { return strings.EqualFold(c.Name, name) || strings.EqualFold(c.Label, name) },
	} {
		if found := slices.DeleteFunc(slices.Clone(choices), func(c Choice) bool { return !matches(c) }); len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return Choice{}, fmt.Errorf("%d sketches are called %.80q; name one of %s", len(found), name, listChoices(found))
		}
	}
	return Choice{}, fmt.Errorf("there is no sketch %.80q; the file has %s", name, listChoices(choices))
}

// stateChoice notes which sketches were taken unasked, if there are others.
func (o *Opened) stateChoice(taken ...Choice) {
	others := slices.DeleteFunc(slices.Clone(o.Choices), func(c Choice) bool { return slices.Contains(taken, c) })
	if len(o.Choices) > 1 {
		note := fmt.Sprintf("Of its %d sketches, this is %s.", len(o.Choices), listChoices(taken))
		if len(others) > 0 {
			note += " The others: " + listChoices(others) + "."
		}
		o.Notes = append(o.Notes, note)
	}
}

// With reads the same content again with other options. It is safe on any goroutine, and does not parse a FreeCAD or SolveSpace file anew.
func (o *Opened) With(options Options) (*Opened, error) { return o.again(options) }

// NothingLeft returns an error if an import has left out all the geometry there was.
func (o *Opened) NothingLeft() error {
	for _, e := range o.Sketch.Entities() {
		if e.Shape != sketch.Variable {
			return nil
		}
	}
	if !slices.ContainsFunc(o.LeftOut, func(left Omission) bool { return left.Kind != "comment" && !strings.Contains(left.Kind, "constraint") }) {
		return nil
	}
	return errors.New("it has no geometry that Strut can open: everything was left out")
}
