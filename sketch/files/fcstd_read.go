package files

import (
	"cmp"
	"fmt"
	"strconv"

	"strut/sketch"
)

// fcImport turns one sketch of a FreeCAD document into Strut's.
type fcImport struct {
	*fcModel
	drawer
	fcNumbers
	object      *fcObject
	constraints []fcConstraint
	places      map[*element]int   // of the constraints
	refs        map[int]sketch.Ref // by FreeCAD's id
	held        map[sketch.Ref]bool
	fixes       map[sketch.Ref]sketch.Key    // of externals
	undirected  []sketch.Ref                 // externals that may run either way
	spokes      map[[2]sketch.Ref]sketch.Ref // construction lines, by their ends
	dimensions  map[int]fcDimension          // by place in the list
	poleCircles map[int]bool
	conics      int
}

func (model *fcModel) read(options Options) (*Opened, error) {
	chosen, err := choose(model.sketches, options.Sketch)
	if err != nil {
		return nil, err
	}
	opened := &Opened{Format: FreeCAD, Choices: model.sketches, Chosen: chosen.Name}
	if options.Sketch == "" {
		opened.stateChoice(chosen)
	}
	m := &fcImport{fcModel: model, drawer: newDrawer(sketch.Millimetre), object: model.byName[chosen.Name],
		refs: map[int]sketch.Ref{-1: sketch.XAxis, -2: sketch.YAxis}, held: map[sketch.Ref]bool{sketch.Origin: true, sketch.XAxis: true, sketch.YAxis: true},
		fixes: map[sketch.Ref]sketch.Key{}, spokes: map[[2]sketch.Ref]sketch.Ref{}, dimensions: map[int]fcDimension{}, poleCircles: map[int]bool{}, places: map[*element]int{}}
	if chosen.Size > MaxEntities {
		return nil, errTooMany
	} else if err := m.build(); err != nil {
		return nil, inDocument(err)
	}
	plain, err := m.draft.Done()
	if err != nil {
		return nil, err
	}
	var kept int
	opened.Sketch, kept = m.withFormulas(plain)
	opened.LeftOut = m.leftOut.omissions()
	note := func(count int, text string) {
		if count > 0 {
			opened.Notes = append(opened.Notes, fmt.Sprintf("%d × %s", count, text))
		}
	}
	note(kept, "expression that Strut cannot follow: its last value was kept.")
	note(m.conics, "arc of a hyperbola or parabola: it is a spline of the same shape.")
	if chosen.Size == 0 {
		opened.Notes = append(opened.Notes, fmt.Sprintf("%s is empty.", chosen))
	}
	return opened, nil
}

func (m *fcImport) build() error {
	failed := func(e *element) error {
		if m.err == nil && m.draft.Err() != nil {
			return e.fault("%v", m.draft.Err())
		}
		return m.err
	}
	m.readConstraints()
	idle := m.idleHelpers()
	for id, g := range m.object.geometry("Geometry") {
		if m.use(sketch.Style{}, isConstruction(g)); !idle[id] {
			m.refs[id] = m.geometry(g)
		}
		if err := failed(g); err != nil {
			return err
		}
	}
	m.externals()
	if err := failed(cmp.Or(m.object.properties["ExternalGeo"], m.object.properties["ExternalGeometry"], new(element))); err != nil {
		return err
	}
	m.use(sketch.Style{}, true)
	for _, c := range m.constraints {
		if c.kind == fcBlock && c.active {
			m.hold(m.refs[c.on[0].id])
		} else if spline := m.draft.Entity(m.refs[c.on[1].id]); m.poleCircles[c.on[0].id] && c.isPole() && spline.Net != nil && c.index >= 0 && c.index < len(spline.Net.Points) {
			m.refs[c.on[0].id] = spline.Net.Points[c.index]
		}
	}
	for _, c := range m.constraints {
		if c.kind != fcAlignment || !idle[c.on[0].id] {
			m.constraint(c)
		}
		if err := failed(c.element); err != nil {
			return err
		}
	}
	m.direct()
	m.name()
	return m.err
}

// hold records that a point or curve cannot move.
func (m *fcImport) hold(r sketch.Ref) {
	m.held[r] = true
	for p := range m.draft.Entity(r).Points() {
		m.held[p] = true
	}
}

// name gives the constraints their authors' names. An entity that happens to have one gives it up.
func (m *fcImport) name() {
	for _, c := range m.constraints {
		if c.key == 0 || c.name == "" {
			continue
		}
		id, made := sketch.ID(c.name), m.draft.Constraint(c.key)
		if r := m.draft.Ref(id); r != 0 && !r.BuiltIn() {
			e := m.draft.Entity(r)
			e.ID = m.draft.FreshID(c.name+"_", 1)
			m.draft.SetEntity(r, e)
		} else if k := m.draft.Key(id); r != 0 || k != 0 && k != c.key {
			id = m.draft.FreshID(c.name+"_", 1)
		}
		made.ID = id
		m.draft.SetConstraint(c.key, made)
	}
}

// numbered returns the id of the nth constraint of FreeCAD's list, or of a further part of it.
func (m *fcImport) numbered(kind sketch.Kind, n int) sketch.ID {
	id := "k" + strconv.Itoa(n)
	if kind.IsDimension() {
		id = "d" + strconv.Itoa(n)
	}
	if m.draft.Key(sketch.ID(id)) != 0 {
		return m.draft.FreshID(id+"_", 2)
	}
	return sketch.ID(id)
}
