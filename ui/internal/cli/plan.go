package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/words"
)

type planJSON struct {
	Status          engine.Status   `json:"status"`
	Exact           bool            `json:"exact"`
	Given           []string        `json:"given"`
	Steps           []stepJSON      `json:"steps"`
	Subfigures      []subfigureJSON `json:"subfigures"`
	RigidSubsystems [][]sketch.ID   `json:"rigid_subsystems"`
}

type stepJSON struct {
	Text      string        `json:"text"`
	Method    engine.Method `json:"method"`
	Subfigure int           `json:"subfigure"`
	Places    []sketch.ID   `json:"places"`
	Uses      []sketch.ID   `json:"uses"`
	Choices   int           `json:"choices"`
}

type subfigureJSON struct {
	Name     string      `json:"name"`
	Entities []sketch.ID `json:"entities"`
}

type solutionsJSON struct {
	Status    engine.Status `json:"status"`
	Count     int           `json:"count"`
	Complete  bool          `json:"complete"`
	More      bool          `json:"more"`
	Distances []number      `json:"distances"`
}

// plan derives the construction. For a sketch with no figure it prints the report instead.
func (j *job) plan() (*engine.Plan, error) {
	r, err := j.check(j.Sketch)
	if err != nil {
		return nil, err
	}
	j.progress.show("Planning")
	p, err := r.Plan(j.ctx)
	if _, blocked := errors.AsType[*engine.BlockedError](err); blocked {
		_, err = j.adopt(r, "no plan", nil, err)
		return nil, err
	} else if err != nil {
		return nil, j.fault("%w", err)
	}
	return p, nil
}

func planCommand() *cobra.Command {
	return onFile(&cobra.Command{
		Use:     "plan FILE",
		Short:   "Print the construction of the figure, step by step",
		Example: "  strut plan lever.strut",
	}, outputRule{}, func(j *job) error {
		p, err := j.plan()
		if err != nil {
			return err
		}
		if j.asJSON {
			return j.printJSON(newPlanJSON(p))
		}
		j.describePlan(p)
		return nil
	})
}

func newPlanJSON(p *engine.Plan) planJSON {
	n := namer{p.Figure}
	return planJSON{
		Status: engine.Solved, Exact: p.Exact(), Given: append([]string{}, p.Given...),
		Steps: each(p.Steps, func(s engine.Step) stepJSON {
			return stepJSON{s.Text, s.Method, s.Subfigure, n.entities(s.Places), n.constraints(s.Uses), s.Choices}
		}),
		Subfigures:      each(p.Subfigures, func(s engine.Subfigure) subfigureJSON { return subfigureJSON{s.Name, n.entities(s.Entities)} }),
		RigidSubsystems: each(p.RigidSubsystems, n.entities),
	}
}

func (j *job) describePlan(p *engine.Plan) {
	kind := "all of them formulas"
	if !p.Exact() {
		kind = "some of them numeric"
	}
	j.say("%s: %s, %s", j.path, words.Counted(len(p.Steps), "step"), kind)
	if len(p.Given) > 0 {
		j.say("Taken as given: %s", strings.Join(p.Given, "; "))
	}
	for i, step := range p.Steps {
		if len(p.Subfigures) > 1 && (i == 0 || step.Subfigure != p.Steps[i-1].Subfigure) {
			j.say("In %s:", p.Subfigures[step.Subfigure].Name)
		}
		if step.Choices > 1 {
			step.Text += fmt.Sprintf(" [%d choices]", step.Choices)
		}
		j.say("%3d. %s", i+1, step.Text)
	}
	if len(p.RigidSubsystems) > 0 {
		j.say("Rigid subsystems:")
	}
	j.list("  ", len(p.RigidSubsystems), func(i int) {
		j.say("  %s", strings.Join(each(p.RigidSubsystems[i], func(r sketch.Ref) string { return string(p.Figure.Entity(r).ID) }), " "))
	})
}

func solutionsCommand() *cobra.Command {
	var limit int
	c := onFile(&cobra.Command{
		Use:     "solutions FILE [--max N] -o OUT.jsonl",
		Short:   "Find the figures that differ by more than a displacement, nearest first",
		Example: "  strut solutions linkage.strut --max 10 -o figures.jsonl",
	}, outputRule{help: "write `OUT`, a .jsonl file with a whole sketch a line", extensions: []string{".jsonl"}}, func(j *job) error {
		if limit < 1 {
			return fmt.Errorf("--max must be at least 1, not %d", limit)
		}
		return j.solutions(limit)
	})
	c.Flags().IntVar(&limit, "max", 1000, "stop after `N` figures")
	return c
}

func (j *job) solutions(limit int) error {
	p, err := j.plan()
	if err != nil {
		return err
	}
	search, result := p.Solutions(), solutionsJSON{Status: engine.Solved, Distances: []number{}}
	var figures []*sketch.Sketch
	for {
		j.progress.show("Searching, " + words.Counted(len(figures), "figure") + " so far")
		next, err := search.Next(j.ctx)
		if err != nil {
			return j.fault("%w", err)
		}
		if result.More = next != nil; next == nil || len(figures) == limit {
			break
		}
		figures, result.Distances = append(figures, next.Figure), append(result.Distances, number(next.Distance))
	}
	result.Count, result.Complete = len(figures), !result.More && search.Complete()
	switch found := words.Counted(len(figures), "figure"); {
	case result.More:
		j.say("%s: the nearest %s; there are more (see --max).", j.path, found)
	case result.Complete:
		j.say("%s: %s; the list is complete.", j.path, found)
	default:
		j.say("%s: %s, from a search that may miss some.", j.path, found)
	}
	j.list("  ", len(figures), func(i int) {
		j.say("  %d. %s from the present figure", i+1, p.Figure.Unit().Format(float64(result.Distances[i]), expr.Length))
	})
	if j.asJSON {
		if err := j.printJSON(result); err != nil {
			return err
		}
	}
	return j.writeLines(figures)
}
