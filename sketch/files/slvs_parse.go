package files

import (
	"errors"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

// slvsHandle names a record of a SolveSpace file; zero is none.
type slvsHandle uint32

// slvsRecord has the fields that matter here of a group, parameter, request, entity or constraint.
type slvsRecord struct {
	line, kind, extraPoints          int
	name                             string // of a group
	handle, group, workplane         slvsHandle
	normal, distance                 slvsHandle
	points, entities                 [4]slvsHandle
	value                            float64
	position                         r3.Vec
	rotation                         quat.Number
	construction, reference, relaxed bool
	other                            [2]bool
}

type slvsModel struct {
	groups, requests, entities map[slvsHandle]*slvsRecord
	params                     map[slvsHandle]float64
	requestOrder, constraints  []*slvsRecord
	sketches                   map[slvsHandle]*slvsSketch // by group
}

func parseSolveSpace(text string) (*slvsModel, error) {
	first, body, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if !strings.Contains(first, "SolveSpaceREVa") {
		return nil, lineError(1, "this is not a SolveSpace 2 or 3 model: it does not start with SolveSpaceREVa")
	}
	m := &slvsModel{groups: map[slvsHandle]*slvsRecord{}, requests: map[slvsHandle]*slvsRecord{},
		entities: map[slvsHandle]*slvsRecord{}, params: map[slvsHandle]float64{}}
	var open slvsRecord
	line := lineAt(text, strings.Index(text, first))
	for content := range strings.Lines(body) {
		line++
		content = strings.TrimSpace(content)
		key, value, isField := strings.Cut(content, "=")
		if !isField && strings.HasPrefix(content, "Add") {
			if m.close(content, open); len(m.requestOrder) > MaxEntities || len(m.constraints) > maxRecords {
				return nil, errTooMany
			}
			open = slvsRecord{}
		} else if isField && !strings.HasPrefix(key, "Style.") {
			if open.line == 0 {
				open.line = line
			}
			_, field, _ := strings.Cut(strings.TrimSpace(key), ".")
			if err := open.set(field, strings.TrimSpace(value), line); err != nil {
				return nil, err
			}
		}
	}
	if open.line != 0 {
		return nil, &Error{Line: line, Cause: errCutOff}
	}
	if len(m.groups) == 0 {
		return nil, errors.New("the SolveSpace model has no groups; it may have been cut off")
	}
	m.findSketches()
	return m, nil
}

func (m *slvsModel) close(word string, r slvsRecord) {
	switch word {
	case "AddParam":
		m.params[r.handle] = r.value
	case "AddGroup":
		m.groups[r.handle] = new(r)
	case "AddEntity":
		m.entities[r.handle] = new(r)
	case "AddRequest":
		m.requests[r.handle] = new(r)
		m.requestOrder = append(m.requestOrder, m.requests[r.handle])
	case "AddConstraint":
		m.constraints = append(m.constraints, new(r))
	}
}

func (r *slvsRecord) set(field, value string, line int) (err error) {
	if handle := r.handleField(field); handle != nil {
		number, err := strconv.ParseUint(strings.Trim(value, `"`), 16, 32)
		if err != nil {
			return lineError(line, "expected a handle of eight hex digits, not %.40q", value)
		}
		*handle = slvsHandle(number)
	} else if number := r.numberField(field); number != nil {
		*number, err = parseReal(value, line)
	} else if flag := r.flagField(field); flag != nil {
		*flag = strings.Trim(value, `"`) == "1"
	} else if field == "name" {
		r.name = strings.ToValidUTF8(value, "?")
	} else if field == "type" || field == "extraPoints" {
		var number float64
		if number, err = parseReal(value, line); field == "type" {
			r.kind = int(number)
		} else if r.extraPoints = int(number); number < 0 || number > slvsMostPoints {
			return lineError(line, "a spline cannot have %g extra points", number)
		}
	}
	return err
}

func (r *slvsRecord) handleField(field string) *slvsHandle {
	switch field {
	case "h.v", "h.v.":
		return &r.handle
	case "group.v":
		return &r.group
	case "workplane.v":
		return &r.workplane
	case "normal.v":
		return &r.normal
	case "distance.v":
		return &r.distance
	case "point[0].v", "point[1].v", "point[2].v":
		return &r.points[field[6]-'0']
	case "ptA.v", "ptB.v":
		return &r.points[field[2]-'A']
	case "entityA.v", "entityB.v", "entityC.v", "entityD.v":
		return &r.entities[field[6]-'A']
	}
	return nil
}

func (r *slvsRecord) numberField(field string) *float64 {
	switch field {
	case "val", "valA", "actDistance":
		return &r.value
	case "actPoint.x", "actPoint.y", "actPoint.z":
		return component(&r.position, int(field[9]-'w'))
	case "actNormal.w":
		return &r.rotation.Real
	case "actNormal.vx":
		return &r.rotation.Imag
	case "actNormal.vy":
		return &r.rotation.Jmag
	case "actNormal.vz":
		return &r.rotation.Kmag
	}
	return nil
}

func (r *slvsRecord) flagField(field string) *bool {
	switch field {
	case "construction":
		return &r.construction
	case "reference", "allDimsReference":
		return &r.reference
	case "relaxConstraints":
		return &r.relaxed
	case "other":
		return &r.other[0]
	case "other2":
		return &r.other[1]
	}
	return nil
}

// slvsMostPoints keeps the handles of a request's points below those of its other entities.
const slvsMostPoints = 0x20 - 5

// The types of request, and of entity.
const (
	slvsWorkplane = 100
	slvsDatum     = 101
	slvsLine      = 200
	slvsSpline    = 300
	slvsLoop      = 301 // a closed spline
	slvsCircle    = 400
	slvsArc       = 500

	slvsLineEntity   = 11000
	slvsCircleEntity = 13000
	slvsArcEntity    = 14000
)

const (
	slvsXY         slvsHandle = 1 << 16
	slvsReferences slvsHandle = 1 // the group of the three base planes
)

// entity returns an entity's record, or an empty one.
func (m *slvsModel) entity(h slvsHandle) *slvsRecord {
	if e := m.entities[h]; e != nil {
		return e
	}
	return &slvsRecord{}
}

// owner returns the request that made an entity, or nil if a group derived it.
func (m *slvsModel) owner(h slvsHandle) *slvsRecord { return m.requests[h>>16] }

// axes returns the system of a normal entity.
func (m *slvsModel) axes(normal slvsHandle) affine { return turned(m.entity(normal).rotation) }

// plane returns the system of a workplane.
func (m *slvsModel) plane(workplane slvsHandle) affine {
	e := m.entity(workplane)
	frame := m.axes(e.normal)
	frame.origin = m.entity(e.points[0]).position
	return frame
}
