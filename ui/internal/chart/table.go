// Package chart presents the plot of a motion: as a table, and as a picture with axes.
package chart

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/words"
)

// Channels lists all that can be plotted: the reference dimensions, the places and then the speeds of some points,
// and what holds the loads if there are any.
func Channels(s *sketch.Sketch, points []sketch.Ref) (channels []engine.Channel) {
	for k, c := range s.Constraints() {
		if c.Reference {
			channels = append(channels, engine.Channel{Dimension: k})
		}
	}
	for _, point := range points {
		for _, reading := range []engine.Reading{engine.XReading, engine.YReading, engine.ZReading}[:s.Space()] {
			channels = append(channels, engine.Channel{Reading: reading, Point: point})
		}
	}
	for _, point := range points {
		channels = append(channels, engine.Channel{Reading: engine.SpeedReading, Point: point})
	}
	if len(s.Loads()) > 0 {
		channels = append(channels, engine.Channel{Reading: engine.HoldingReading})
	}
	return channels
}

var pointReadings = map[engine.Reading]string{engine.XReading: "x", engine.YReading: "y", engine.ZReading: "z", engine.SpeedReading: "speed"}

// Column names a channel by ids: "gap", "P.x", "holding torque".
func Column(s *sketch.Sketch, c engine.Channel, driver engine.Parameter) string {
	switch {
	case c.Reading == engine.DimensionReading:
		return string(s.Constraint(c.Dimension).ID)
	case c.Reading != engine.HoldingReading:
		return string(s.Entity(c.Point).ID) + "." + pointReadings[c.Reading]
	case driver.Quantity == expr.Angle:
		return "holding torque"
	}
	return "holding force"
}

// Title names a channel in a designer's words.
func Title(n *words.Names, c engine.Channel, driver engine.Parameter) string {
	switch c.Reading {
	case engine.DimensionReading:
		return n.Subject(n.Constraint(c.Dimension))
	case engine.HoldingReading:
		return Column(n.Sketch, c, driver)
	}
	return pointReadings[c.Reading] + " of " + n.Thing(c.Point)
}

// Unit is that of a channel, or of a derivative of it: "mm", "mm/°", "mm/°²".
func Unit(s *sketch.Sketch, c engine.Channel, driver engine.Parameter, order int) string {
	unit, per := string(s.Unit()), words.UnitOf(s.Unit(), driver.Quantity)
	switch c.Reading {
	case engine.DimensionReading:
		unit = words.UnitOf(s.Unit(), s.Constraint(c.Dimension).Kind.Quantity())
	case engine.HoldingReading:
		unit = words.EffortUnit(s.Unit(), driver.Quantity)
	case engine.SpeedReading:
		order++
	}
	if order == 0 || per == "" {
		return unit
	} else if unit == "" {
		unit = "1"
	}
	return unit + "/" + per + [...]string{2: "²", "³"}[order]
}

// CSV writes a header and a row a station: the driver, every series, and then their derivatives. A cell that has no value is empty.
func CSV(w io.Writer, p *engine.Plot, driver engine.Parameter) error {
	header, columns := []string{asText(driver.Name)}, [][]float64(nil)
	add := func(s engine.Series, order int) {
		header = append(header, asText(Column(p.Stations[0].Pose, s.Channel, driver))+strings.Repeat("'", order))
		columns = append(columns, s.Orders[order])
	}
	for _, s := range p.Series {
		add(s, 0)
	}
	for _, s := range p.Series {
		add(s, 1)
		add(s, 2)
	}
	out := csv.NewWriter(w)
	err := out.Write(header)
	for n := 0; n < len(p.Stations) && err == nil; n++ {
		row := []string{cell(p.Stations[n].Value)}
		for _, column := range columns {
			row = append(row, cell(column[n]))
		}
		err = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

// asText keeps a spreadsheet from taking a name for a formula.
func asText(name string) string {
	if name != "" && strings.ContainsAny(name[:1], "=+-@\t\r") {
		return "'" + name
	}
	return name
}

func cell(value float64) string {
	const digits = 13 // those after are rounding
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	} else if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}
