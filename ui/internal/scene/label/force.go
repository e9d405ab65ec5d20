package label

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
	"strut/ui/internal/words"
)

const (
	forceSize   = 12.0 // the em of a force's text
	forceLength = 46.0 // of its arrow, whatever the force
)

type forceArrow struct {
	geom.Segment
	color color.NRGBA
}

// forceTag is the text of a force. That of a bar stands for its length, if that is a dimension.
type forceTag struct {
	box   r2.Box
	text  *typeface.Line
	color color.NRGBA
	key   sketch.Key
}

// placeForces lays out the loads, the reactions and the forces in the bars, before all else. A text that has no room is left out.
func (l *Layout) placeForces() {
	l.arrows, l.tags = l.arrows[:0], l.tags[:0]
	if (l.Show.Dimensions || l.Forces != nil) && !l.SelfStress {
		for _, load := range l.Sketch.Loads() {
			l.placeArrow(load.Point, load.Force, words.Force(r3.Norm(load.Force)), l.Theme.Load)
		}
	}
	if l.Forces == nil {
		return
	}
	for _, r := range l.Forces.Reactions {
		if !l.Sketch.Constraint(r.Relation).Supports() {
			continue
		}
		// By its parts, as a textbook draws it, since statics may decide one and not another.
		for i, axis := range [...]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			if part := [...]float64{r.Force.X, r.Force.Y, r.Force.Z}[i]; math.IsNaN(part) {
				l.placeArrow(r.Point, axis, "?", l.Theme.Muted)
			} else {
				l.placeArrow(r.Point, r3.Scale(part, axis), l.forceText(math.Abs(part)), l.Theme.Guide)
			}
		}
	}
	bars := slices.DeleteFunc(slices.Clone(l.Forces.Bars), func(bar engine.Bar) bool {
		const shortest = 44
		if !l.Shows(bar.From, bar.To) {
			return true
		}
		line := geom.Join(l.At[bar.From], l.At[bar.To])
		return line.Length() < shortest || !geom.Meets(line.Bounds(), l.Screen)
	})
	slices.SortStableFunc(bars, func(p, q engine.Bar) int { return cmp.Compare(math.Abs(q.Tension), math.Abs(p.Tension)) })
	for _, bar := range bars { // the largest forces get the first choice
		l.placeBar(bar)
	}
}

func (l *Layout) forceText(force float64) string {
	if l.SelfStress || force == 0 {
		return words.Rounded(force)
	}
	return words.Force(force)
}

func (l *Layout) effortText(e engine.Effort) string {
	if l.SelfStress {
		return words.Rounded(e.Value)
	}
	return words.Effort(l.Sketch, e)
}

// placeArrow pulls on a point, or pushes it if there is more room on that side.
func (l *Layout) placeArrow(point sketch.Ref, force r3.Vec, text string, c color.NRGBA) {
	const clear, crowded = scene.PointRadius + 3, 16
	if force == (r3.Vec{}) || !l.Shows(point) || !geom.Holds(l.Frame, l.At[point]) {
		return
	}
	at, way := l.At[point], r3.Unit(force)
	run := r2.Vec{X: r3.Dot(way, l.Camera.Right), Y: -r3.Dot(way, l.Camera.Up)}
	u, length := screen.Toward(r2.Vec{}, run), max(forceLength*r2.Norm(run), display.ArrowLength+clear+2)
	if l.Room[point] != scene.Lone && l.Room[point] < crowded && point != sketch.Origin {
		l.arrows = append(l.arrows, forceArrow{geom.Join(at, geom.Along(at, u, crowded)), scene.Faded(c, 0.5)})
		return
	}
	pull, push := geom.Join(geom.Along(at, u, clear), geom.Along(at, u, length)), geom.Join(geom.Along(at, u, -length), geom.Along(at, u, -clear))
	arrow, tail := pull, 1.0
	if o := l.occupancy(); !l.Moving && o.lineCost(push, lineCosts) < o.lineCost(pull, lineCosts)-lineCosts.clearly() {
		arrow, tail = push, -1
	}
	l.arrows = append(l.arrows, forceArrow{arrow, c})
	l.occupancy().markLine(arrow, byLabel)
	tag := newForceTag(text, c)
	beyond := length + 2 + screen.Reach(tag.box.Max, u)
	l.placeTag(tag, geom.Along(at, u, tail*beyond), geom.Along(at, u, tail*(beyond+16)))
}

// clearly is the difference in cost that a few cells of geometry make.
func (t *costTable) clearly() float64 { return 3 * float64(t[byGeometry]) }

func (l *Layout) placeBar(bar engine.Bar) {
	line := geom.Join(l.At[bar.From], l.At[bar.To])
	text := l.forceText(bar.Tension)
	if bar.Tension > 0 {
		text = "+" + text
	}
	tag, span := newForceTag(text, l.BarInk(bar.Tension).Color), r2.Sub(line.B, line.A)
	tag.key = l.LengthOf[[2]sketch.Ref{min(bar.From, bar.To), max(bar.From, bar.To)}]
	// Best is a place on the bar that no other crosses.
	var clear, crossed, beside []r2.Vec
	side := screen.Left(line.Direction())
	off := screen.Reach(tag.box.Max, side) + 2
	for _, share := range [...]float64{0.5, 0.35, 0.65, 0.2, 0.8} {
		at := geom.Along(line.A, span, share)
		beside = append(beside, geom.Along(at, side, off), geom.Along(at, side, -off))
		if rim := geom.Join(geom.Along(at, side, 5), geom.Along(at, side, off)); !l.Moving && l.occupancy().lineCost(rim, besideCosts)+
			l.occupancy().lineCost(geom.Join(geom.Along(at, side, -5), geom.Along(at, side, -off)), besideCosts) > 0 {
			crossed = append(crossed, at)
		} else {
			clear = append(clear, at)
		}
	}
	l.placeTag(tag, slices.Concat(clear, crossed, beside)...)
}

func newForceTag(text string, c color.NRGBA) forceTag {
	line := typeface.Set(text)
	return forceTag{box: geom.BoxAt(r2.Vec{}, r2.Vec{X: line.Width*forceSize/2 + 3, Y: 8}), text: line, color: c}
}

// placeTag puts a tag at the first of some places where no other is.
func (l *Layout) placeTag(tag forceTag, places ...r2.Vec) {
	for _, at := range places {
		box := tag.box.Add(at)
		if _, covered := l.occupancy().boxCost(geom.Grown(box, -1), labelCosts); covered&byLabel == 0 {
			l.occupancy().markBox(box, byLabel)
			tag.box = box
			l.tags = append(l.tags, tag)
			return
		}
	}
}

// DrawForces draws the arrows and the texts of forces.
func (l *Layout) DrawForces() {
	for _, a := range l.arrows {
		u := a.Direction()
		l.Line(geom.Join(a.A, geom.Along(a.B, u, 1-display.ArrowLength)), display.Stroke(a.color, 2))
		l.Arrowhead(a.B, u, 4.5, a.color)
	}
	for _, tag := range l.tags {
		if l.Sketch.Constraint(tag.key).Kind != 0 {
			l.List.Targets = append(l.List.Targets, display.Target{Key: tag.key, Box: tag.box})
		}
		l.Box(tag.box, 3, display.Fill(scene.Faded(l.Theme.Background, 0.92)))
		l.Text(tag.text, tag.box.Center(), forceSize, tag.color)
	}
}
