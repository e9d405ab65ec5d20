package cli

import (
	"encoding/json"
	"math"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

// number is written as null if it is not finite, as the open end of a range is.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// reportJSON is the report of docs/format.md. Its lists are never null.
type reportJSON struct {
	Status        engine.Status        `json:"status"`
	DOF           int                  `json:"dof"`
	Placement     int                  `json:"placement"`
	Excess        int                  `json:"excess"`
	Rank          int                  `json:"rank"`
	Dependent     []sketch.ID          `json:"dependent"`
	Removable     []sketch.ID          `json:"removable"`
	Free          []sketch.ID          `json:"free"`
	FreeVariables []sketch.ID          `json:"free_variables"`
	Special       engine.Special       `json:"special"`
	Shaky         shakyJSON            `json:"shaky"`
	RigidParts    [][]sketch.ID        `json:"rigid_parts"`
	Problems      []problemJSON        `json:"problems"`
	Warnings      []warningJSON        `json:"warnings"`
	Motions       []motionJSON         `json:"motions"`
	ExtraMotions  []motionJSON         `json:"special_motions"`
	Pieces        []pieceJSON          `json:"pieces"`
	Structure     structureJSON        `json:"structure"`
	Unit          sketch.Unit          `json:"unit"`
	Values        map[sketch.ID]number `json:"values"`
	Milliseconds  float64              `json:"ms"`
	importJSON
	additions
}

// importJSON says what reading the file left out or assumed.
type importJSON struct {
	LeftOut []files.Omission `json:"left_out"`
	Notes   []string         `json:"notes"`
}

// additions are what a command adds to the report.
type additions struct {
	Changes   []string       `json:"changes,omitzero"`
	Drag      *dragJSON      `json:"drag,omitzero"`
	Animation *animationJSON `json:"animation,omitzero"`
}

type problemJSON struct {
	Kind        engine.ProblemKind `json:"kind"`
	Constraints []sketch.ID        `json:"constraints"`
	Cause       engine.Cause       `json:"cause"`
	Repairs     []repairJSON       `json:"repairs"`
	Sentence    string             `json:"sentence"`
	Note        string             `json:"note"`
	Culprit     sketch.ID          `json:"culprit"`
	OverRigid   []sketch.ID        `json:"over_rigid"`
	Bearings    []bearingJSON      `json:"bearings"`
	Range       *rangeJSON         `json:"range,omitzero"`
}

type shakyJSON struct {
	Points      []sketch.ID `json:"points"`
	Constraints []sketch.ID `json:"constraints"`
}

type warningJSON struct {
	Kind     engine.WarningKind `json:"kind"`
	Entities []sketch.ID        `json:"entities"`
	Sentence string             `json:"sentence"`
}

type repairJSON struct {
	Action     engine.Action   `json:"action"`
	Constraint sketch.ID       `json:"constraint"`
	Value      *number         `json:"value,omitzero"`
	With       *substituteJSON `json:"with,omitzero"`
	Label      string          `json:"label"`
}

type substituteJSON struct {
	Kind  string      `json:"kind"`
	On    []sketch.ID `json:"on"`
	Value *number     `json:"value,omitzero"`
}

type bearingJSON struct {
	Constraint  sketch.ID `json:"constraint"`
	Coefficient number    `json:"coefficient"`
	Strength    number    `json:"strength"`
	Estimate    number    `json:"estimate"`
}

type rangeJSON struct {
	Min number `json:"min"`
	Max number `json:"max"`
}

type motionJSON struct {
	Description string      `json:"description"`
	Points      []sketch.ID `json:"points"`
	Scalars     []sketch.ID `json:"scalars"`
	Parameter   string      `json:"parameter"`
	Value       number      `json:"value"`
}

type pieceJSON struct {
	Name   string       `json:"name"`
	Points []sketch.ID  `json:"points"`
	DOF    int          `json:"dof"`
	Group  engine.Group `json:"group"`
}

type structureJSON struct {
	Over   []sketch.ID   `json:"over"`
	Well   []sketch.ID   `json:"well"`
	Under  []sketch.ID   `json:"under"`
	Blocks [][]sketch.ID `json:"blocks"`
}

// each converts a list, and gives an empty one for nil.
func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// namer turns the handles of one sketch into ids.
type namer struct{ *sketch.Sketch }

func (n namer) entities(refs []sketch.Ref) []sketch.ID {
	return each(refs, func(r sketch.Ref) sketch.ID { return n.Entity(r).ID })
}

func (n namer) constraints(keys []sketch.Key) []sketch.ID {
	return each(keys, func(k sketch.Key) sketch.ID { return n.Constraint(k).ID })
}

func (j *job) imported() importJSON {
	return importJSON{append([]files.Omission{}, j.LeftOut...), append([]string{}, j.Notes...)}
}

func (j *job) newReport(d *engine.Details, more additions) reportJSON {
	r, n := d.Report, namer{d.Report.Figure}
	ordinary, special := splitMotions(d)
	out := reportJSON{
		Status: r.Status, DOF: r.DOF, Placement: d.Placement, Excess: r.Excess, Special: r.Special,
		Rank:      n.Space()*n.Count(sketch.Point) + n.ScalarCount() - r.DOF,
		Dependent: n.constraints(d.Dependent), Removable: n.constraints(d.Removable),
		Free: []sketch.ID{}, FreeVariables: []sketch.ID{},
		Shaky:      shakyJSON{n.entities(d.Shaky.Points), n.constraints(d.Shaky.Constraints)},
		RigidParts: each(d.RigidParts, n.entities),
		Problems:   each(d.Problems, n.problem),
		Warnings:   each(d.Warnings, n.warning),
		Motions:    each(ordinary, n.motion), ExtraMotions: each(special, n.motion),
		Pieces: each(d.Pieces, func(p engine.Piece) pieceJSON { return pieceJSON{p.Name, n.entities(p.Points), p.DOF, p.Group} }),
		Structure: structureJSON{n.constraints(d.Structure.Over), n.constraints(d.Structure.Well), n.constraints(d.Structure.Under),
			each(d.Structure.Blocks, n.constraints)},
		Unit: n.Unit(), Values: map[sketch.ID]number{},
		Milliseconds: float64(j.elapsed.Nanoseconds()) / 1e6,
		importJSON:   j.imported(), additions: more,
	}
	for ref, e := range n.Entities() {
		if e.Shape == sketch.Point && r.Free(ref) {
			out.Free = append(out.Free, e.ID)
		} else if e.Shape == sketch.Variable {
			out.Values[e.ID] = number(n.Scalar(ref))
		}
		if e.Unknown {
			if out.Rank++; r.Free(ref) {
				out.FreeVariables = append(out.FreeVariables, e.ID)
			}
		}
	}
	for _, c := range n.Constraints() {
		if c.Kind.IsDimension() {
			out.Values[c.ID] = number(n.Measure(c))
		}
	}
	return out
}

func splitMotions(d *engine.Details) (ordinary, special []engine.Motion) {
	count := len(d.Motions)
	for count > 0 && d.Motions[count-1].Special {
		count--
	}
	return d.Motions[:count], d.Motions[count:]
}

func (n namer) problem(p engine.Explanation) problemJSON {
	out := problemJSON{
		Kind: p.Kind, Constraints: n.constraints(p.Constraints), Cause: p.Cause, Repairs: each(p.Repairs, n.repair),
		Sentence: p.Sentence, Note: p.Note, Culprit: n.Constraint(p.Culprit).ID, OverRigid: n.entities(p.OverRigid),
		Bearings: each(p.Bearings, func(b engine.Bearing) bearingJSON {
			return bearingJSON{n.Constraint(b.Dimension).ID, number(b.Coefficient), number(b.Strength), number(b.Estimate)}
		}),
	}
	if p.Range != nil {
		out.Range = &rangeJSON{number(p.Range.Min), number(p.Range.Max)}
	}
	return out
}

func (n namer) warning(w engine.Warning) warningJSON {
	return warningJSON{w.Kind, n.entities(w.Entities), w.Sentence}
}

func (n namer) repair(r engine.Repair) repairJSON {
	out := repairJSON{Action: r.Action, Constraint: n.Constraint(r.Constraint).ID, Label: r.Label}
	switch r.Action {
	case engine.Set:
		out.Value = new(number(r.Value))
	case engine.Replace:
		if out.With = (&substituteJSON{Kind: r.With.Kind.String(), On: n.entities(r.With.On)}); r.With.Kind.IsDimension() {
			out.With.Value = new(number(r.With.Value.Number))
		}
	}
	return out
}

func (n namer) motion(m engine.Motion) motionJSON {
	return motionJSON{m.Description, n.entities(m.Points), n.entities(m.Scalars), m.Parameter.Name, number(m.Parameter.Value)}
}
