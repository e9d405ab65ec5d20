package files

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
)

// fcSource is a cell, a property or a dimension of some object.
type fcSource struct {
	object *fcObject
	name   string
}

// fcVariable is what a source has become. One that is being worked out has no name yet.
type fcVariable struct {
	id    sketch.ID
	value sketch.Value
	added bool
}

// fcFormulas gives dimensions their expressions, and makes variables of what those name.
type fcFormulas struct {
	*fcImport
	variables map[fcSource]*fcVariable
	byID      map[string]*fcVariable
	indexes   map[*fcObject]map[string]*element
	depth     int
}

var fcPathPart = regexp.MustCompile(fcName + `|\[\d+\]|#`)

// withFormulas returns the sketch with each expression that gives its dimension's stored value, and counts the others.
func (m *fcImport) withFormulas(plain *sketch.Sketch) (s *sketch.Sketch, kept int) {
	f := fcFormulas{m, map[fcSource]*fcVariable{}, map[string]*fcVariable{}, map[*fcObject]map[string]*element{}, 0}
	all := 0
	for _, e := range m.object.expressions() {
		source, found := f.source(m.object, e.attr("path"))
		c, isConstraint := f.constraintOf(source)
		d := m.dimensions[c.place]
		if !found || !isConstraint || d.key == 0 || !c.driving {
			continue
		}
		all++
		term, err := f.translate(m.object, e.attr("expression"))
		if named, bare := f.source(m.object, e.attr("expression")); err != nil && bare && named.object != m.object && f.index(named.object)[named.name] != nil {
			term, err = f.define(named, sketch.Number(c.shown())), nil // a cell that reads another file
		}
		if d.factor < 0 {
			term = fcTerm{"-" + term.within(bindsAtom), bindsSign}
		}
		if d.offset != 0 {
			term.text = term.within(bindsSum) + " + " + sketch.FormatNumber(d.offset)
		}
		dimension := m.draft.Constraint(d.key)
		if value, agrees := f.checked(term, dimension.Value.Number); err != nil || !agrees || value.Expr != nil && value.Expr.CheckUnits(dimension.Kind.Quantity()) != nil {
			kept++
		} else if f.addNamed(value); value.Expr != nil {
			m.draft.SetValue(dimension.ID, value)
		}
	}
	s, err := m.draft.Done()
	if err != nil { // they name one another in a circle
		return plain, all
	}
	return s, kept
}

func (o *fcObject) expressions() []*element {
	return o.properties["ExpressionEngine"].child("ExpressionEngine").all("Expression")
}

// index lists an object's cells by address and alias, its constraints by place and name, and its expressions by their paths after "=".
func (f *fcFormulas) index(o *fcObject) map[string]*element {
	if f.indexes[o] != nil {
		return f.indexes[o]
	}
	index := map[string]*element{}
	for _, cell := range o.properties["cells"].child("Cells").all("Cell") {
		index[cell.attr("address")], index[cell.attr("alias")] = cell, cell
	}
	for i, c := range o.constraints() {
		index["Constraints["+strconv.Itoa(i)+"]"], index["Constraints."+c.attr("Name")] = c, c
	}
	for _, e := range o.expressions() {
		index["="+strings.TrimPrefix(e.attr("path"), ".")] = e
	}
	delete(index, "")
	f.indexes[o] = index
	return index
}

// source finds what a path names, as seen from an object. A cell or constraint has one name, however it is reached.
func (f *fcFormulas) source(from *fcObject, path string) (_ fcSource, found bool) {
	parts := fcPathPart.FindAllString(path, -1)
	if match := fcToken.FindStringSubmatch(path); match == nil || match[2] != strings.TrimSpace(path) || strings.Contains(path, "#") {
		return fcSource{}, false
	}
	for i, part := range parts {
		parts[i] = strings.TrimSuffix(strings.TrimPrefix(part, "<<"), ">>")
	}
	if other := cmp.Or(f.byName[parts[0]], f.byLabel[parts[0]]); len(parts) > 1 && other != nil && path[0] != '.' {
		if from, parts = other, parts[1:]; strings.HasPrefix(path, "<<") {
			from = cmp.Or(f.byLabel[strings.TrimPrefix(path[:strings.Index(path, ">>")], "<<")], other)
		}
	}
	name := strings.ReplaceAll(strings.ReplaceAll(strings.Join(parts, "."), ".[", "["), "$", "")
	e := f.index(from)[name]
	if own := e.attr("Name"); own != "" {
		name = "Constraints." + own
	}
	return fcSource{from, cmp.Or(e.attr("alias"), name)}, e != nil || from.properties[name] != nil
}

// constraintOf finds a source among the sketch's own.
func (f *fcFormulas) constraintOf(source fcSource) (_ fcConstraint, found bool) {
	if source.object == f.object {
		if place, listed := f.places[f.index(f.object)[source.name]]; listed {
			return f.constraints[place], true
		}
	}
	return fcConstraint{}, false
}

func (f *fcFormulas) translate(from *fcObject, text string) (fcTerm, error) {
	const longestChain = 100
	if f.depth++; f.depth > longestChain {
		text = ""
	}
	defer func() { f.depth-- }()
	return translateExpression(text, func(path string) (fcTerm, error) {
		source, found := f.source(from, path)
		if !found {
			return fcTerm{}, errUntranslated
		}
		return f.term(source)
	})
}

func (f *fcFormulas) term(source fcSource) (fcTerm, error) {
	if c, own := f.constraintOf(source); own {
		d := f.dimensions[c.place]
		if id := string(f.draft.Constraint(d.key).ID); d.offset == 0 && d.factor == 1 && expr.IsName(id) {
			return fcTerm{id, bindsAtom}, nil
		} else if d.offset == 0 && expr.IsName(id) {
			return fcTerm{"-" + id, bindsSign}, nil
		}
		return fcTerm{}, errUntranslated
	}
	if v := f.variables[source]; v != nil && v.id == "" {
		return fcTerm{}, errUntranslated
	} else if v != nil {
		return fcTerm{string(v.id), bindsAtom}, nil
	}
	f.variables[source] = new(fcVariable)
	value, known := f.valueOf(source)
	if !known {
		return fcTerm{}, errUntranslated
	}
	return f.define(source, value), nil
}

// valueOf is the formula of a cell. Anything else stores its number, and gets its formula if that agrees.
func (f *fcFormulas) valueOf(source fcSource) (_ sketch.Value, known bool) {
	var numbers fcNumbers
	var stored float64
	index, property := f.index(source.object), source.object.properties[source.name]
	switch e, number := index[source.name], cmp.Or(property.child("Float"), property.child("Integer")); {
	case e != nil && e.Name.Local == "Cell":
		term, err := f.translate(source.object, strings.TrimLeft(e.attr("content"), "='"))
		value, _ := f.checked(term, 0)
		return value, err == nil && !math.IsNaN(value.Number)
	case e != nil:
		stored = numbers.constraintAt(0, e).shown()
	case number != nil:
		stored = numbers.number(number, "value")
	case property.child("Bool") == nil:
		return sketch.Value{}, false
	case property.child("Bool").attr("value") == "true":
		stored = 1
	}
	if term, err := f.translate(source.object, index["="+source.name].attr("expression")); err == nil {
		if value, agrees := f.checked(term, stored); agrees {
			return value, true
		}
	}
	return sketch.Number(stored), numbers.err == nil
}

// checked evaluates a term, to NaN if Strut refuses it, and reports whether that gives a number.
func (f *fcFormulas) checked(term fcTerm, want float64) (_ sketch.Value, agrees bool) {
	const within = 1e-7 // FreeCAD stores a value with 16 decimals, or in old files 12
	value, err := sketch.ParseValue(term.text)
	if err == nil && value.Expr != nil {
		value.Number, err = value.Expr.Eval(1, func(name string) (float64, error) {
			if v := f.byID[name]; v != nil {
				return v.value.Number, nil
			}
			return f.draft.Constraint(f.draft.Key(sketch.ID(name))).Value.Number, nil
		})
		err = cmp.Or(err, value.Expr.CheckUnits(expr.Any))
	}
	if err != nil || !(math.Abs(value.Number) <= sketch.MaxMagnitude) {
		return sketch.Number(math.NaN()), false
	}
	return value, math.Abs(value.Number-want) <= within*max(1, math.Abs(want))
}

// define names a variable as its author did, with its object's label in front where that is needed to tell it.
func (f *fcFormulas) define(source fcSource, value sketch.Value) fcTerm {
	clean := func(text string) string { return strings.Trim(notInName.ReplaceAllString(text, "_"), "_") }
	name := strings.TrimPrefix(source.name, "Constraints.")
	if digits, numbered := strings.CutPrefix(name, "Constraints["); numbered {
		place, _ := strconv.Atoi(strings.TrimSuffix(digits, "]")) // the index has made it
		name = source.object.label + "_d" + strconv.Itoa(place+1)
	} else if strings.HasPrefix(source.object.kind, "Part") {
		name = source.object.label + "_" + name
	}
	free := func(id string) bool {
		return expr.IsName(id) && f.byID[id] == nil && f.draft.Ref(sketch.ID(id)) == 0 && f.draft.Key(sketch.ID(id)) == 0
	}
	id := clean(name)
	if !free(id) {
		id = clean(source.object.label + "_" + name)
	}
	for n := len(f.byID) + 1; !free(id); n++ {
		id = "v" + strconv.Itoa(n)
	}
	v := &fcVariable{id: sketch.ID(id), value: value}
	f.variables[source], f.byID[id] = v, v
	return fcTerm{id, bindsAtom}
}

var notInName = regexp.MustCompile(`[^\pL\pN_]+`)

// addNamed adds the variables that a value needs, each after those that it names.
func (f *fcFormulas) addNamed(value sketch.Value) {
	if value.Expr == nil {
		return
	}
	for _, name := range value.Expr.Names() {
		if v := f.byID[name]; v != nil && !v.added {
			v.added = true
			f.addNamed(v.value)
			f.draft.Add(sketch.Entity{ID: v.id, Shape: sketch.Variable, Value: v.value})
		}
	}
}
