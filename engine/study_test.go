package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

const degree = math.Pi / 180

func wantClose(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func loaded(s *sketch.Sketch, point sketch.ID, force r3.Vec) *sketch.Sketch {
	return after(s, func(d *sketch.Draft) { d.SetLoads(append(d.Loads(), sketch.Load{Point: d.Ref(point), Force: force})) })
}

func withDimension(s *sketch.Sketch, c sketch.Constraint, on ...sketch.ID) *sketch.Sketch {
	for _, id := range on {
		c.On = append(c.On, s.Ref(id))
	}
	if !c.Reference && c.Value == (sketch.Value{}) {
		c.Value = sketch.Number(s.Measure(c))
	}
	return after(s, func(d *sketch.Draft) { d.Constrain(c) })
}

func surveyed(t testing.TB, p *engine.Player, n int, channels ...engine.Channel) *engine.Plot {
	t.Helper()
	stations, closed, err := p.Survey(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return need(p.Plot(t.Context(), stations, closed, channels))
}

func lastMotion(t testing.TB, s *sketch.Sketch) *engine.Player {
	d := detailsOn(t, s)
	return need(d.Report.Play(d.Motions[len(d.Motions)-1]))
}

// piston is the slider-crank example's position and three derivatives, by the crank's angle in radians.
func piston(angle float64) (x [4]float64) {
	const crank, rod = 25, 80
	sin, cos := math.Sincos(angle)
	u, du, ddu, dddu := rod*rod-crank*crank*sin*sin, -crank*crank*math.Sin(2*angle), -2*crank*crank*math.Cos(2*angle), 4*crank*crank*math.Sin(2*angle)
	root := math.Sqrt(u)
	return [4]float64{
		crank*cos + root, -crank*sin + du/(2*root), -crank*cos + ddu/(2*root) - du*du/(4*u*root),
		crank*sin + dddu/(2*root) - 3*du*ddu/(4*u*root) + 3*du*du*du/(8*u*u*root),
	}
}

func TestASliderCrankPlotsItsClosedForm(t *testing.T) {
	const thrust = -100
	free := withDimension(loaded(catalogue.Example(t, "slider-crank"), "B", r3.Vec{X: thrust}), sketch.Constraint{ID: "stroke", Kind: sketch.Distance, Reference: true}, "O", "B")
	driven := withDimension(free, sketch.Constraint{ID: "turn", Kind: sketch.Angle}, "x-axis", "crank")
	for name, player := range map[string]*engine.Player{
		"motion": lastMotion(t, free),
		"sweep":  need(verdictOn(t, driven).Sweep(driven.Key("turn"), engine.Range{Max: 360})),
	} {
		plot := surveyed(t, player, 100, engine.Channel{Dimension: free.Key("stroke")}, engine.Channel{Reading: engine.XReading, Point: free.Ref("B")},
			engine.Channel{Reading: engine.HoldingReading}, engine.Channel{Reading: engine.SpeedReading, Point: free.Ref("A")})
		wantClose(t, name+": the cycle", plot.Limits.Max-plot.Limits.Min, 360, 1e-9)
		for n, at := range plot.Stations {
			x := piston(at.Value * degree)
			for order := range 3 {
				perDegree := math.Pow(degree, float64(order))
				wantClose(t, name+": the stroke", plot.Series[0].Orders[order][n]/perDegree, x[order], 1e-6)
				wantClose(t, name+": x", plot.Series[1].Orders[order][n]/perDegree, x[order], 1e-6)
				wantClose(t, name+": the torque", plot.Series[2].Orders[order][n]/perDegree, thrust*x[order+1], 1e-2)
				wantClose(t, name+": the pin's speed", plot.Series[3].Orders[order][n]/perDegree/degree, []float64{25, 0, 0}[order], 1e-4)
			}
		}
		least, most := plot.Extremes(0, 0)
		wantClose(t, name+": the least", least.Value, 55, 1e-5)
		wantClose(t, name+": the most", most.Value, 105, 1e-5)
		hardest, _ := plot.Extremes(0, 2)
		wantClose(t, name+": the hardest braking", hardest.Value/degree/degree, piston(0)[2], 1e-3)
		wantClose(t, name+": where the least is", math.Remainder(least.At-180, 360), 0, 1e-2)
	}
	forces := need(verdictOn(t, driven).Forces(t.Context()))
	wantClose(t, "the holding torque", efforts(driven, forces.Statics)["turn"], thrust*piston(55 * degree)[1], 1e-6)
}

// Every motion of every example, whether it turns, rocks, slides or scales, on its own and far from the origin.
func TestDerivativesAgreeWithDifferences(t *testing.T) {
	sketches := map[string]*sketch.Sketch{}
	for _, name := range []string{"four-bar", "peaucellier", "jansen", "scissor-lift", "cam", "double-banana", "pascal"} {
		sketches[name] = catalogue.Example(t, name)
	}
	for _, name := range []string{"elbow", "floating-rectangle", "pinned-arc", "lever"} {
		sketches[name] = catalogue.Case(t, name+".strut")
	}
	sketches["far"] = catalogue.Transformed(sketches["jansen"], 1e-3, 0, r2.Vec{X: 40, Y: -70})
	compared := 0
	for name, s := range sketches {
		points, random := ofShape(s, sketch.Point), rand.New(rand.NewPCG(1, 1))
		first, last := s.Entity(points[0]).ID, s.Entity(points[len(points)-1]).ID
		s = withDimension(loaded(s, last, r3.Vec{X: 0.3, Y: -0.8}), sketch.Constraint{ID: "span", Kind: sketch.Distance, Reference: true}, first, last)
		channels := []engine.Channel{{Dimension: s.Key("span")}, {Reading: engine.HoldingReading}, {Reading: engine.YReading, Point: s.Ref(last)}, {Reading: engine.SpeedReading, Point: s.Ref(last)}}
		d := detailsOn(t, s)
		for _, m := range d.Motions {
			player := need(d.Report.Play(m))
			reach := need(player.Range(t.Context()))
			at, h := reach.Min+(reach.Max-reach.Min)*(0.3+0.4*random.Float64()), 1e-5*(reach.Max-reach.Min)
			var stations []engine.Station
			for _, value := range []float64{at - h, at, at + h} {
				pose := need(player.Seek(t.Context(), value))
				stations = append(stations, engine.Station{Pose: pose, Value: player.Value()})
			}
			for _, series := range need(player.Plot(t.Context(), stations, false, channels)).Series {
				for order := 1; order < 3; order++ {
					lower, got := series.Orders[order-1], series.Orders[order][1]
					want, floor := (lower[2]-lower[0])/(2*h), (math.Abs(lower[1])+1e-3*s.Size()/math.Pow(1e5*h, float64(order-1)))/(1e5*h)
					if compared++; !(math.Abs(got-want) <= 1e-4*(math.Abs(want)+floor)) {
						t.Errorf("%s, %s: derivative %d of reading %d is %v, and differences give %v", name, m.Description, order, series.Reading, got, want)
					}
				}
			}
		}
	}
	if compared < 150 {
		t.Errorf("only %d derivatives were compared", compared)
	}
}

func TestASweepCarriesTheFormulasThatNameIt(t *testing.T) {
	s := catalogue.Parse(t, `{"strut": 1, "points": [{"id": "A", "x": 10, "y": 0}, {"id": "B", "x": 0, "y": 1}, {"id": "C", "x": 5, "y": 5}],
		"constraints": [{"id": "k1", "kind": "on", "on": ["A", "x-axis"]}, {"id": "k2", "kind": "on", "on": ["B", "y-axis"]},
		{"id": "a", "kind": "distance_x", "on": ["origin", "A"], "value": 10, "tolerance": 0.1}, {"id": "b", "kind": "distance_y", "on": ["origin", "B"], "value": "a^2/100"},
		{"id": "rise", "kind": "distance_y", "on": ["A", "B"], "reference": true}, {"id": "k3", "kind": "vertical", "on": ["A", "C"]}]}`)
	r := verdictOn(t, s)
	plot := surveyed(t, need(r.Sweep(s.Key("a"), engine.Range{Min: 5, Max: 20})), 10, engine.Channel{Dimension: s.Key("rise")}, engine.Channel{Reading: engine.YReading, Point: s.Ref("C")})
	for n, at := range plot.Stations {
		for order, want := range []float64{at.Value * at.Value / 100, at.Value / 50, 1. / 50} {
			wantClose(t, "the rise", plot.Series[0].Orders[order][n], want, 1e-8)
		}
	}
	if loose := plot.Series[1]; !loose.Undetermined || !math.IsNaN(loose.Orders[0][3]) {
		t.Errorf("C slides freely, and yet is plotted: %v", loose)
	}
	stack := need(r.StackUp(t.Context(), s.Key("rise")))
	wantClose(t, "the sensitivity", stack.Contributions[0].Sensitivity, 0.2, 1e-8)
	wantClose(t, "the most", stack.Most, 10.1*10.1/100, 1e-10)
}

func TestARockerHasLimitsAtWhichItsDerivativesHaveNone(t *testing.T) {
	// A crank of 25 with a rod of 20 comes to a dead point where 25·sin θ = 20.
	s := verdictOn(t, withValue(need(detailsOn(t, catalogue.Example(t, "slider-crank")).Report.MoveTo(t.Context(), detailsOn(t, catalogue.Example(t, "slider-crank")).Motions[0], 10)).Pose, "d3", 20)).Figure
	s = withDimension(s, sketch.Constraint{ID: "off", Kind: sketch.Distance, Reference: true}, "A", "x-axis")
	d := detailsOn(t, s)
	player := need(d.Report.Play(d.Motions[0]))
	plot := surveyed(t, player, 200, engine.Channel{Reading: engine.XReading, Point: s.Ref("B")}, engine.Channel{Dimension: s.Key("off")})
	if d.Motions[0].Parameter.Name != "angle of crank" || !plot.Closed || plot.Turns() {
		t.Fatalf("driven by %s, closed %v, turns %v", d.Motions[0].Parameter.Name, plot.Closed, plot.Turns())
	}
	wantClose(t, "the limit", plot.Limits.Max, math.Asin(0.8)/degree, 1e-5)
	if least, most := plot.Extremes(0, 1); !least.Unbounded || !most.Unbounded {
		t.Errorf("the piston's rate has extremes %v and %v", least, most)
	}
	if least, most := plot.Extremes(1, 1); least.Unbounded || most.Unbounded {
		t.Errorf("the pin moves with the crank, yet its rate has extremes %v and %v", least, most)
	}
	if least, _ := plot.Extremes(1, 0); least.Value != 0 || math.Abs(least.At) > 1e-3 {
		t.Errorf("the pin crosses the axis, yet comes no nearer than %v", least)
	}
	for n, at := range plot.Stations[:len(plot.Stations)-1] {
		// An unsigned distance turns back as the pin crosses the axis.
		wantClose(t, "the rate of the distance", plot.Series[1].Orders[1][n], math.Copysign(25*math.Cos(at.Value*degree)*degree, at.Value), 1e-7)
		station, share, found := plot.Locate(at.Pose, at.Value, true)
		if place := math.Remainder(float64(station-n)+share, float64(len(plot.Stations)-1)); !found || math.Abs(place) > 1e-6 {
			t.Fatalf("station %d is found at %d + %v", n, station, share)
		}
	}
	beyond := plot.Stations[len(plot.Stations)/2]
	if err := player.Resume(t.Context(), beyond); err != nil {
		t.Fatal(err)
	}
	wantClose(t, "the piston on the far branch", need(player.Seek(t.Context(), beyond.Value+1e-3)).At(s.Ref("B")).X, beyond.Pose.At(s.Ref("B")).X, 1e-2)
}

func TestWhatMovesCalmlyThroughADeadPointKeepsItsDerivatives(t *testing.T) {
	s := catalogue.Example(t, "peaucellier")
	plot := surveyed(t, lastMotion(t, s), 240, engine.Channel{Reading: engine.SpeedReading, Point: s.Ref("P")})
	// P rises as x·tan(θ/2), whatever the rhombus does.
	x, known := s.At(s.Ref("P")).X, 0
	for n, at := range plot.Stations {
		tan := math.Tan(at.Value * degree / 2)
		if got, want := plot.Series[0].Orders[2][n], x*(1+tan*tan)*(1+3*tan*tan)/4*math.Pow(degree, 3); !math.IsNaN(got) {
			known++
			wantClose(t, "the speed's second derivative", got/want, 1, 0.02)
		}
	}
	if least, most := plot.Extremes(0, 2); least.Unbounded || most.Unbounded || known < len(plot.Stations)*2/3 {
		t.Errorf("%d of %d are known, between %v and %v", known, len(plot.Stations), least, most)
	}
}

func TestWhereBranchesCrossNoDerivativeIsGuessed(t *testing.T) {
	s := catalogue.Parse(t, `{"strut": 1, "points": [{"id": "Q", "x": 50, "y": 0}, {"id": "A", "x": 20, "y": 0}, {"id": "B", "x": 70, "y": 0}],
		"lines": [{"id": "OA", "start": "origin", "end": "A"}, {"id": "AB", "start": "A", "end": "B"}, {"id": "QB", "start": "Q", "end": "B"}],
		"constraints": [{"id": "pivot", "kind": "fix", "on": ["Q"]}, {"id": "a", "kind": "length", "on": ["OA"], "value": 20},
		{"id": "b", "kind": "length", "on": ["AB"], "value": 50}, {"id": "c", "kind": "length", "on": ["QB"], "value": 20},
		{"id": "out", "kind": "angle", "on": ["x-axis", "QB"], "reference": true}, {"id": "ratio", "kind": "ratio", "on": ["OA", "AB"], "reference": true}]}`)
	plot := surveyed(t, lastMotion(t, s), 40, engine.Channel{Dimension: s.Key("out")}, engine.Channel{Dimension: s.Key("ratio")})
	for n, at := range plot.Stations {
		for series, want := range [][3]float64{{at.Value, 1, 0}, {0.4, 0, 0}} {
			for order, values := range plot.Series[series].Orders {
				if flat := math.Remainder(at.Value, 180) == 0; !flat || !math.IsNaN(values[n]) {
					wantClose(t, "the parallelogram's reading", values[n], want[order], 1e-6)
				}
			}
		}
	}
}

func TestAMotionGoesToATypedValue(t *testing.T) {
	d := detailsOn(t, catalogue.Case(t, "floating-rectangle.strut"))
	for _, m := range d.Motions {
		want := m.Parameter.Value + 12345
		at := need(d.Report.MoveTo(t.Context(), m, want))
		wantClose(t, m.Parameter.Name, at.Value, want, 1e-7)
		wantClose(t, m.Parameter.Name+" on the pose", math.Remainder(m.ValueIn(at.Pose)-want, 360), 0, 1e-7)
	}
}

func efforts(s *sketch.Sketch, statics engine.Statics) map[sketch.ID]float64 {
	byID := map[sketch.ID]float64{}
	for _, e := range statics.Efforts {
		byID[s.Constraint(e.Dimension).ID] = e.Value
	}
	for _, b := range statics.Bars {
		byID[s.Entity(b.Line).ID] = b.Tension
	}
	for _, r := range statics.Reactions {
		id := s.Constraint(r.Relation).ID
		byID[id+".x"], byID[id+".y"], byID[id+".z"] = r.Force.X, r.Force.Y, r.Force.Z
	}
	return byID
}

func wantForces(t *testing.T, s *sketch.Sketch, want map[sketch.ID]float64) *engine.Forces {
	t.Helper()
	forces := need(verdictOn(t, s).Forces(t.Context()))
	all := efforts(s, forces.Statics)
	for id, force := range want {
		if got, found := all[id]; !found || math.IsNaN(got) != math.IsNaN(force) || math.Abs(got-force) > 1e-7*(1+math.Abs(force)) {
			t.Errorf("%s bears %v (listed: %v), want %v", id, got, found, force)
		}
	}
	return forces
}

// A king-post roof of span 8 and rise 3.
const roof = `{"strut": 1, "unit": "m", "points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 4, "y": 0}, {"id": "C", "x": 8, "y": 0}, {"id": "D", "x": 4, "y": 3}],
	"lines": [{"id": "AB", "start": "A", "end": "B"}, {"id": "BC", "start": "B", "end": "C"}, {"id": "AD", "start": "A", "end": "D"}, {"id": "CD", "start": "C", "end": "D"}, {"id": "BD", "start": "B", "end": "D"}],
	"constraints": [{"id": "pin", "kind": "fix", "on": ["A"]}, {"id": "roller", "kind": "on", "on": ["C", "x-axis"]},
	{"id": "ab", "kind": "length", "on": ["AB"], "value": 4}, {"id": "bc", "kind": "length", "on": ["BC"], "value": 4}, {"id": "bd", "kind": "length", "on": ["BD"], "value": 3},
	{"id": "ad", "kind": "length", "on": ["AD"], "value": 5}, {"id": "cd", "kind": "length", "on": ["CD"], "value": 5}],
	"loads": [{"id": "snow", "point": "D", "force": [80, -600]}, {"id": "lamp", "point": "B", "force": [0, -120]}]}`

func TestARoofTrussMatchesTheMethodOfJoints(t *testing.T) {
	want := map[sketch.ID]float64{"ab": 520, "bc": 520, "bd": 120, "ad": -550, "cd": -650, "AD": -550, "CD": -650, "pin.x": -80, "pin.y": 330, "roller.x": 0, "roller.y": 390}
	wantForces(t, catalogue.Parse(t, roof), want)
	wantForces(t, catalogue.Transformed(catalogue.Parse(t, roof), 1e4, 0, r2.Vec{X: 3e6}), want)
	// A rafter that takes its length from the other bears its own force, and lends it none.
	delete(want, "cd")
	wantForces(t, catalogue.Parse(t, strings.Replace(roof, `"kind": "length", "on": ["CD"], "value": 5`, `"kind": "equal", "on": ["CD", "AD"]`, 1)), want)
	wantForces(t, catalogue.Parse(t, strings.Replace(roof, `"kind": "length", "on": ["CD"], "value": 5`, `"kind": "ratio", "on": ["CD", "AD"], "value": 1`, 1)), want)
}

func TestARoofOnTwoPinsGivesOnlyWhatStaticsDecides(t *testing.T) {
	s, open := catalogue.Parse(t, strings.Replace(roof, `"kind": "on", "on": ["C", "x-axis"]`, `"kind": "fix", "on": ["C"]`, 1)), math.NaN()
	forces := wantForces(t, s, map[sketch.ID]float64{"ab": open, "BC": open, "bd": 120, "ad": -550, "pin.x": open, "pin.y": 330, "roller.x": open, "roller.y": 390})
	if stress := efforts(s, forces.SelfStresses[0]); forces.Indeterminacy != 1 || stress["ab"] != 1 || stress["bc"] != 1 || stress["pin.x"] != -1 || stress["ad"] != 0 {
		t.Errorf("%d self-stresses, the first %v", forces.Indeterminacy, stress)
	}
}

func TestATripodMatchesTheMethodOfJoints(t *testing.T) {
	d := sketch.NewSpace(sketch.Metre).Edit()
	top := d.Add(sketch.Entity{ID: "top", Shape: sketch.Point})
	d.Move3(top, r3.Vec{Z: 4})
	for i, id := range []sketch.ID{"a", "b", "c"} {
		sin, cos := math.Sincos(120 * degree * float64(i))
		foot := d.AddPoint3(r3.Vec{X: 3 * cos, Y: 3 * sin})
		d.Constrain(sketch.Constraint{ID: "foot_" + id, Kind: sketch.Fix, On: []sketch.Ref{foot}})
		d.Constrain(sketch.Constraint{ID: id, Kind: sketch.Length, On: []sketch.Ref{d.AddLine(foot, top)}, Value: sketch.Number(5)})
	}
	// 4/5 (a + 2b) = −1200 upward, and 3/5 (a − b) + 90 = 0 along x.
	wantForces(t, loaded(need(d.Done()), "top", r3.Vec{X: 90, Z: -1200}), map[sketch.ID]float64{"a": -600, "b": -450, "c": -450, "foot_a.x": -360, "foot_a.y": 0, "foot_a.z": 480})
}

func TestTheDoubleBananaHasOneSelfStress(t *testing.T) {
	s := verdictOn(t, withValue(catalogue.Case(t, "double-banana.txt"), "l18", 27.622761)).Figure
	forces := need(verdictOn(t, s).Forces(t.Context()))
	if forces.Indeterminacy != 1 || len(forces.SelfStresses[0].Bars) != 18 || slices.ContainsFunc(forces.Efforts, func(e engine.Effort) bool { return !math.IsNaN(e.Value) }) {
		t.Fatalf("%+v", forces)
	}
	net := map[sketch.Ref]r3.Vec{}
	for _, b := range forces.SelfStresses[0].Bars {
		pull := r3.Scale(b.Tension, r3.Unit(r3.Sub(s.At3(b.To), s.At3(b.From))))
		net[b.From], net[b.To] = r3.Add(net[b.From], pull), r3.Sub(net[b.To], pull)
	}
	for _, force := range net {
		wantClose(t, "the net force on a joint", r3.Norm(force), 0, 1e-9)
	}
	// The stress is the compatibility equation: with l18 released, it gives how that follows l9.
	stress, released := efforts(s, forces.SelfStresses[0]), after(s, func(d *sketch.Draft) {
		c := d.Constraint(d.Key("l18"))
		c.Reference = true
		d.SetConstraint(d.Key("l18"), c)
	})
	l18 := func(l9 float64) float64 {
		figure := verdictOn(t, withValue(released, "l9", l9)).Figure
		return figure.Measure(figure.Constraint(figure.Key("l18")))
	}
	wantClose(t, "the ratio of two stresses", -stress["l9"]/stress["l18"], (l18(45.0001)-l18(44.9999))/0.0002, 1e-5)
}

func TestALoadThatCannotBeBorneGivesNoForces(t *testing.T) {
	forces := need(verdictOn(t, loaded(catalogue.Example(t, "slider-crank"), "B", r3.Vec{X: 1})).Forces(t.Context()))
	if len(forces.Driven) != 1 || forces.Driven[0].Parameter.Name != "angle of crank" || forces.Efforts != nil {
		t.Errorf("a pushed piston: %+v", forces)
	}
	wantForces(t, loaded(catalogue.Example(t, "slider-crank"), "B", r3.Vec{Y: 7}), map[sketch.ID]float64{"k5.y": -7, "rod": 0})
	cable := catalogue.Parse(t, `{"strut": 1, "points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 4, "y": 0.1}, {"id": "C", "x": 8, "y": 0}],
		"constraints": [{"id": "k1", "kind": "fix", "on": ["A"]}, {"id": "k2", "kind": "fix", "on": ["C"]},
		{"id": "ab", "kind": "distance", "on": ["A", "B"], "value": 4}, {"id": "bc", "kind": "distance", "on": ["B", "C"], "value": 4}],
		"loads": [{"id": "F", "point": "B", "force": [0, -1]}]}`)
	if forces = need(verdictOn(t, cable).Forces(t.Context())); len(forces.Unbalanced) != 1 || len(forces.Driven) != 0 || forces.Efforts != nil {
		t.Errorf("a straight cable: %+v", forces)
	}
	_, err := verdictOn(t, catalogue.Case(t, "chain-sum.strut")).Forces(t.Context())
	if _, undetermined := errors.AsType[*engine.UndeterminedError](err); !undetermined {
		t.Errorf("a conflict: %v", err)
	}
}

func TestForcesAgreeWithVirtualWork(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, s := range []*sketch.Sketch{catalogue.Plate.Make(20).Sketch, catalogue.Truss.Make(14).Sketch, catalogue.Net.Make(16).Sketch, catalogue.Example(t, "bracket"), catalogue.Example(t, "toggle-clamp")} {
		s = verdictOn(t, s).Figure
		for _, p := range ofShape(s, sketch.Point) {
			s = loaded(s, s.Entity(p).ID, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64()})
		}
		forces := need(verdictOn(t, s).Forces(t.Context()))
		if len(forces.Efforts) == 0 {
			t.Fatal("no efforts")
		}
		for _, e := range forces.Efforts {
			c, work := s.Constraint(e.Dimension), 0.0
			if s.Cited()[c.ID] || slices.ContainsFunc(forces.Bars, func(b engine.Bar) bool { return copied(s, b, c) }) {
				continue // a change of it changes others
			}
			const h = 1e-5
			before, behind := verdictOn(t, withValue(s, c.ID, s.Target(c)-h)).Figure, verdictOn(t, withValue(s, c.ID, s.Target(c)+h)).Figure
			for _, l := range s.Loads() {
				work += r3.Dot(l.Force, r3.Sub(behind.At3(l.Point), before.At3(l.Point))) / (2 * h)
			}
			if c.Kind == sketch.Angle {
				work /= degree
			}
			wantClose(t, s.Describe(c), e.Value, work, 1e-4*(1+math.Abs(work)))
		}
	}
}

// copied reports whether a bar is that of a dimension, and has its length passed on by an equality.
func copied(s *sketch.Sketch, b engine.Bar, dimension sketch.Constraint) bool {
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Equal && b.Line == dimension.On[0] && slices.Contains(c.On, b.Line) {
			return true
		}
	}
	return false
}

const rightTriangle = `{"strut": 1, "points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 40, "y": 0}, {"id": "C", "x": 0, "y": 30}],
	"lines": [{"id": "AB", "start": "A", "end": "B"}, {"id": "AC", "start": "A", "end": "C"}, {"id": "BC", "start": "B", "end": "C"}],
	"constraints": [{"id": "square", "kind": "perpendicular", "on": ["AB", "AC"]}, {"id": "a", "kind": "length", "on": ["AB"], "value": 40, "tolerance": 0.1},
	{"id": "b", "kind": "length", "on": ["AC"], "value": 30, "tolerance": 0.2}, {"id": "c", "kind": "length", "on": ["BC"], "reference": true}]}`

func stackUp(t *testing.T, text string, of sketch.ID, replace ...string) (*engine.StackUp, error) {
	s := catalogue.Parse(t, strings.NewReplacer(replace...).Replace(text))
	return verdictOn(t, s).StackUp(t.Context(), s.Key(of))
}

func TestARightTriangleStacksUp(t *testing.T) {
	stack := need(stackUp(t, rightTriangle, "c"))
	wantClose(t, "the nominal", stack.Nominal, 50, 1e-12)
	wantClose(t, "the rss", stack.RSS, math.Hypot(0.08, 0.12), 1e-12)
	wantClose(t, "the least", stack.Least, math.Hypot(39.9, 29.8), 1e-10)
	wantClose(t, "the most", stack.Most, math.Hypot(40.1, 30.2), 1e-10)
	for i, want := range []engine.Contribution{{Sensitivity: 0.6, Share: 9. / 13}, {Sensitivity: 0.8, Share: 4. / 13}} {
		wantClose(t, "a sensitivity", stack.Contributions[i].Sensitivity, want.Sensitivity, 1e-12)
		wantClose(t, "a share", stack.Contributions[i].Share, want.Share, 1e-12)
	}
}

func TestAWorstCaseNeedNotLieAtACorner(t *testing.T) {
	// The height of C is 30·sin θ, which peaks inside 89° ±5°.
	stack := need(stackUp(t, rightTriangle, "c", `"kind": "perpendicular"`, `"kind": "angle", "value": 89, "tolerance": 5`, `"length", "on": ["BC"]`, `"distance", "on": ["C", "AB"]`))
	wantClose(t, "the most", stack.Most, 30.2, 1e-6)
	wantClose(t, "the least", stack.Least, 29.8*math.Sin(84*degree), 1e-9)
	wantClose(t, "the sensitivity to a degree", stack.Contributions[1].Sensitivity, 30*math.Cos(89*degree)*degree, 1e-12)
}

func TestAClearanceThatClosesIsNegative(t *testing.T) {
	example := catalogue.Example(t, "stack-up")
	for _, on := range [][]sketch.ID{{"p15", "p2"}, {"p15", "l2"}, {"l15", "l2"}} {
		s := withDimension(example, sketch.Constraint{ID: "clearance", Kind: sketch.Distance, Reference: true}, on...)
		stack := need(verdictOn(t, s).StackUp(t.Context(), s.Key("clearance")))
		wantClose(t, "the least", stack.Least, -0.08, 1e-9)
		wantClose(t, "the most", stack.Most, 0.68, 1e-9)
	}
}

func TestAStackUpSaysWhatItCannotAnswer(t *testing.T) {
	third := func(value string) []string {
		return []string{`"perpendicular", "on": ["AB", "AC"]`, `"distance", "on": ["B", "C"], "value": ` + value, `"length", "on": ["BC"]`, `"distance", "on": ["A", "BC"]`}
	}
	stack := need(stackUp(t, rightTriangle, "c", third("69.85")...))
	if len(stack.NoFigure) != 1 || stack.NoFigure[0].By != -0.2 || !math.IsNaN(stack.Least) || !math.IsNaN(stack.Most) {
		t.Errorf("40 + 29.8 falls short of 69.85: %+v", stack)
	}
	for want, replace := range map[string][]string{
		"dead point":     third("70"),
		"not determined": {`"perpendicular", "on": ["AB", "AC"]`, `"fix", "on": ["A"]`},
		"already decide": {`{"id": "c",`, `{"id": "again", "kind": "distance", "on": ["B", "C"], "value": 50}, {"id": "c",`},
		// Pulled straight, the span does not change to first order, and yet it is free.
		"can move": {`"perpendicular", "on": ["AB", "AC"]`, `"fix", "on": ["A"]`, `"x": 0, "y": 30`, `"x": -30, "y": 0`},
	} {
		_, err := stackUp(t, rightTriangle, "c", replace...)
		if _, undetermined := errors.AsType[*engine.UndeterminedError](err); !undetermined || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := stackUp(t, rightTriangle, "a"); err == nil {
		t.Error("a driving dimension has a stack-up")
	}
}

// BenchmarkStudy times each from cold, the verdict included.
func BenchmarkStudy(b *testing.B) {
	b.Run("truss-forces", func(b *testing.B) {
		b.ReportAllocs()
		s := after(catalogue.Truss.Make(5002).Sketch, func(d *sketch.Draft) {
			var loads []sketch.Load
			for _, p := range ofShape(&d.Sketch, sketch.Point) {
				loads = append(loads, sketch.Load{Point: p, Force: r3.Vec{Y: -1}})
			}
			d.SetLoads(loads)
		})
		for b.Loop() {
			if forces := need(verdictOn(b, s).Forces(b.Context())); len(forces.Bars) < 10_000 {
				b.Fatalf("%d bars", len(forces.Bars))
			}
		}
	})
	b.Run("stack-up", func(b *testing.B) {
		for s := catalogue.Example(b, "stack-up"); b.Loop(); {
			need(verdictOn(b, s).StackUp(b.Context(), s.Key("play")))
		}
	})
}
