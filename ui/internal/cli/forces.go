package cli

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/export"
	"strut/ui/internal/words"
)

// staticsJSON lists only the forces that are decided, except in Relations, where a part that is not is null.
type staticsJSON struct {
	Forces    map[sketch.ID]float64  `json:"forces"`
	Reactions map[sketch.ID][]number `json:"reactions"`
	Bars      map[sketch.ID]float64  `json:"bars"`
	Relations []relationForceJSON    `json:"relations"`
}

type relationForceJSON struct {
	Constraint sketch.ID `json:"constraint"`
	Point      sketch.ID `json:"point"`
	Force      []number  `json:"force"`
}

type forcesJSON struct {
	Status engine.Status `json:"status"`
	Unit   sketch.Unit   `json:"unit"`
	staticsJSON
	Undetermined  []sketch.ID   `json:"undetermined"`
	Indeterminacy int           `json:"indeterminacy"`
	SelfStresses  []staticsJSON `json:"self_stresses"`
	Unbalanced    []sketch.ID   `json:"unbalanced"`
	Driven        []motionJSON  `json:"driven_motions"`
	importJSON
}

func forcesCommand() *cobra.Command {
	return onFile(&cobra.Command{
		Use:   "forces FILE",
		Short: "Find the forces that balance the loads",
		Long: `Forces gives the force along each length, the torque at each angle and the reaction at each support.
Tension is positive. Of a statically indeterminate frame it gives only what statics decides, and the self-stress.`,
		Example: `  strut forces bridge.strut
  strut forces bridge.strut -o bridge.svg`,
	}, outputRule{help: "draw the forces in `OUT`: .svg, .pdf or .png", optional: true, extensions: []string{".svg", ".pdf", ".png"}}, runForces)
}

func runForces(j *job) error {
	r, err := j.solved(j.Sketch)
	if err != nil {
		return err
	}
	j.progress.show("Balancing")
	f, err := r.Forces(j.ctx)
	if err != nil {
		return j.refusal(err)
	}
	n := namer{r.Figure}
	statics, open := n.statics(f.Statics)
	if !j.asJSON {
		j.describeForces(n, f, open)
	} else if err := j.printJSON(forcesJSON{
		r.Status, n.Unit(), statics, open, f.Indeterminacy,
		each(f.SelfStresses, func(stress engine.Statics) staticsJSON { out, _ := n.statics(stress); return out }),
		n.entities(f.Unbalanced), each(f.Driven, n.motion), j.imported(),
	}); err != nil {
		return err
	}
	switch {
	case len(f.Driven) > 0:
		names := each(f.Driven[:min(len(f.Driven), 3)], func(m engine.Motion) string { return m.Description })
		return j.refusal(&engine.UndeterminedError{Sentence: "the loads drive a free motion, so nothing holds them: " + strings.Join(names, "; ")})
	case len(f.Unbalanced) > 0:
		return j.refusal(&engine.UndeterminedError{Sentence: fmt.Sprintf("the figure is at a dead point, where no finite forces hold the load on %s", n.Entity(f.Unbalanced[0]).ID)})
	case j.output != "":
		return j.write(r.Figure, export.Options{Dimensions: true, Forces: &f.Statics})
	}
	return nil
}

// refusal ends a study: with status 1 if the sketch does not decide the answer, and else as bad input.
func (j *job) refusal(err error) error {
	if _, undetermined := errors.AsType[*engine.UndeterminedError](err); undetermined {
		return unsolvedError{j.fault("%w", err).Error()}
	}
	return j.fault("%w", err)
}

// statics also lists the constraints whose forces are not wholly decided.
func (n namer) statics(s engine.Statics) (out staticsJSON, open []sketch.ID) {
	out = staticsJSON{map[sketch.ID]float64{}, map[sketch.ID][]number{}, map[sketch.ID]float64{}, []relationForceJSON{}}
	open = []sketch.ID{}
	vector := func(v r3.Vec) []number { return []number{number(v.X), number(v.Y), number(v.Z)}[:n.Space()] }
	for _, e := range s.Efforts {
		if id := n.Constraint(e.Dimension).ID; math.IsNaN(e.Value) {
			open = append(open, id)
		} else {
			out.Forces[id] = e.Value
		}
	}
	for _, b := range s.Bars {
		if b.Line != 0 && !math.IsNaN(b.Tension) {
			out.Bars[n.Entity(b.Line).ID] = b.Tension
		}
	}
	var sum r3.Vec // over the points of one relation, which follow one another
	for i, r := range s.Reactions {
		c := n.Constraint(r.Relation)
		out.Relations = append(out.Relations, relationForceJSON{c.ID, n.Entity(r.Point).ID, vector(r.Force)})
		if sum = r3.Add(sum, r.Force); i+1 < len(s.Reactions) && s.Reactions[i+1].Relation == r.Relation {
			continue
		} else if math.IsNaN(r3.Norm2(sum)) && c.Kind.IsRelation() {
			open = append(open, c.ID)
		} else if c.Kind == sketch.Fix {
			out.Reactions[c.ID] = vector(sum)
		}
		sum = r3.Vec{}
	}
	return out, open
}

func (j *job) describeForces(n namer, f *engine.Forces, open []sketch.ID) {
	if len(n.Loads()) == 0 {
		j.say("%s has no loads.", j.path)
	} else {
		j.say("%s: %s. Tension is positive.", j.path, words.Counted(len(n.Loads()), "load"))
		j.describeStatics(n, f.Statics)
	}
	if len(f.Unsized) > 0 && f.Unbalanced == nil {
		j.say("\nWith no length of their own, %s bear nothing: dimensions and relations hold their ends.", words.Counted(len(f.Unsized), "line"))
	}
	if f.Indeterminacy > 0 && f.Unbalanced == nil {
		j.say("\nStatically indeterminate to degree %d: statics does not decide what %s bear. Any multiple of this self-stress may be added:", f.Indeterminacy, words.Counted(len(open), "constraint"))
		j.describeStatics(n, f.SelfStresses[0])
	}
}

func (j *job) describeStatics(n namer, s engine.Statics) {
	sized := map[sketch.Ref]bool{}
	var lines []string
	for _, e := range s.Efforts {
		c := n.Constraint(e.Dimension)
		sized[c.On[0]] = sized[c.On[0]] || c.Kind == sketch.Length
		lines = append(lines, fmt.Sprintf("%s: %s bears %s", c.ID, n.Describe(c), words.Effort(n.Sketch, e)))
	}
	for _, b := range s.Bars {
		if b.Line != 0 && !sized[b.Line] {
			lines = append(lines, fmt.Sprintf("%s bears %s", n.Entity(b.Line).ID, words.Force(b.Tension)))
		}
	}
	j.list("  ", len(lines), func(i int) { j.say("  %s", lines[i]) })
	j.list("  ", len(s.Reactions), func(i int) {
		r := s.Reactions[i]
		c := n.Constraint(r.Relation)
		j.say("  %s: %s puts %s on %s", c.ID, n.Describe(c), words.Vector(r.Force, n.Space()), n.Entity(r.Point).ID)
	})
}
