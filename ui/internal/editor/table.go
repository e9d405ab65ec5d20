package editor

import (
	"math"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/constrain"
	"strut/ui/internal/editor/draw"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/scene"
)

// table drives the toolbar, the menus, the keys and the shortcut sheet.
var table []entry

// Commands refer back to the table, so it cannot be a plain initialiser.
func init() {
	addEditing()
	addDrawing()
	addModifying()
	addConstraining()
}

// presence is where a command shows besides its menu.
type presence uint8

const (
	button presence = 1 << iota
	setting
	noIcon
	menuOnly presence = 0
)

// adder returns the function that adds a group's commands. An icon has the name of its command.
func adder(group Group) func(id ID, name, keys string, p presence, help string, b behaviour) {
	return func(id ID, name, keys string, p presence, help string, b behaviour) {
		c := Command{ID: id, Name: name, Group: group, Shortcut: shortcutOf(keys), Help: help, Toolbar: p&button != 0, Toggle: p&setting != 0}
		if p&noIcon == 0 {
			c.Icon = string(id)
		}
		table = append(table, entry{c, b})
	}
}

func readyIf(condition bool, then readiness) readiness {
	if condition {
		return then
	}
	return disabled
}

func always(run func(*Editor)) behaviour {
	return when(func(*Editor) bool { return true }, "", run)
}

func when(can func(*Editor) bool, needs string, run func(*Editor)) behaviour {
	return behaviour{func(e *Editor) readiness { return readyIf(can(e), enabled) }, func(e *Editor, _ Command) { run(e) }, needs}
}

// onSelection is a command that needs the selection to fit it.
func onSelection(fits func(*Editor) bool, needs string, run func(*Editor)) behaviour {
	b := when(fits, needs, run)
	b.ready = func(e *Editor) readiness { return readyIf(fits(e), apt) }
	return b
}

// inPlane is a tool that a space frame lacks. If it has fits, it acts on a selection that passes that.
func inPlane(fits func(*Editor) bool, run func(*Editor, Command)) behaviour {
	return behaviour{func(e *Editor) readiness {
		if e.Sketch().Space() == 2 && fits != nil && fits(e) {
			return apt
		}
		return readyIf(e.Sketch().Space() == 2, enabled)
	}, run, "a plane sketch"}
}

func addEditing() {
	add := adder(EditGroup)
	stepped := func(name func(*sketch.History) (string, bool)) func(*Editor) bool {
		return func(e *Editor) bool {
			_, can := name(e.history)
			return can
		}
	}
	deletable := func(e *Editor) bool { return e.hasSubject() || len(e.selected.Constraints) > 0 }
	named := func(e *Editor) bool { return e.only() != item{} && !e.only().ref.BuiltIn() }
	add(Undo, "Undo", "Ctrl+Z", button, "Take back the last step.", when(stepped((*sketch.History).UndoName), "a step to take back", (*Editor).undo))
	add(Redo, "Redo", "Ctrl+Y", button, "Repeat the step taken back.", when(stepped((*sketch.History).RedoName), "a step that was taken back", (*Editor).redo))
	add(Cut, "Cut", "Ctrl+X", noIcon, "Copy the selection and delete it.", onSelection((*Editor).hasSubject, "selected geometry", (*Editor).cut))
	add(Copy, "Copy", "Ctrl+C", menuOnly, "Copy the selection with the constraints among it.", onSelection((*Editor).hasSubject, "selected geometry", (*Editor).copy))
	add(Paste, "Paste", "Ctrl+V", menuOnly, "Place what was copied.", when(func(e *Editor) bool { return e.clip != nil }, "something copied", (*Editor).paste))
	add(Delete, "Delete", "Delete", menuOnly, "Delete the selection, and the points that only it used.", onSelection(deletable, "a selection", func(e *Editor) { e.remove("Delete") }))
	add(SelectAll, "Select all", "Ctrl+A", noIcon, "Select all geometry.", always((*Editor).selectAll))
	add("rename", "Rename", "F2", menuOnly, "Give an entity or a constraint another name.", onSelection(named, "one selected entity or constraint", (*Editor).rename))

	add = adder(ViewGroup)
	add(Fit, "Fit", "F", button, "Show the whole sketch.", always((*Editor).fit))
	facing := func(yaw, pitch float64) behaviour {
		return when(func(e *Editor) bool { return e.Sketch().Space() == 3 }, "a space frame", func(e *Editor) { e.view.Yaw, e.view.Pitch = yaw, pitch })
	}
	add("top_view", "Top view", "7", noIcon, "Look down on a space frame.", facing(0, math.Pi/2))
	add("front_view", "Front view", "1", noIcon, "Look at it along z.", facing(0, geom.Rounding)) // no turn at all asks for the usual view
	add("side_view", "Side view", "3", noIcon, "Look at it along x.", facing(math.Pi/2, 0))
	add("oblique_view", "Oblique view", "0", noIcon, "Look at it from above one corner.", facing(scene.ObliqueYaw, scene.ObliquePitch))
	add(ShowGrid, "Grid", "#", setting, "Show the grid.", always(func(e *Editor) { e.toggle(ShowGrid) }))
	add(SnapToGrid, "Snap to grid", "G", setting, "Draw and drag on the nodes of the grid.", always(func(e *Editor) { e.toggle(SnapToGrid) }))
}

func addDrawing() {
	add := adder(DrawGroup)
	drawing := func(f draw.Figure) behaviour {
		return inPlane(nil, func(e *Editor, c Command) { e.startFigure(c.ID, f) })
	}
	construction := always((*Editor).toggleConstruction)
	construction.ready = func(e *Editor) readiness { return max(enabled, readyIf(len(e.selectedCurves()) > 0, apt)) }
	add(SelectTool, "Select", "S", button, "Select and drag.", always((*Editor).takeSelect))
	add("point", "Point", "P", button, "Draw a point, or a joint of a space frame.", always(func(e *Editor) { e.startFigure("point", draw.Point) }))
	add(LineTool, "Line", "L", button, "Draw a chain of lines; A makes the next one a tangent arc.", always(func(e *Editor) { e.startFigure(LineTool, e.lineFigure()) }))
	add("rectangle", "Rectangle", "R", button, "Draw a rectangle from corner to corner.", drawing(draw.Rectangle))
	add("centre_rectangle", "Centre rectangle", "Shift+Y", noIcon, "Draw a rectangle from its centre.", drawing(draw.CentreRectangle))
	add("circle", "Circle", "C", button, "Draw a circle from its centre.", drawing(draw.Circle))
	add("arc", "Arc", "A", button, "Draw an arc: centre, start, end.", drawing(draw.Arc))
	add("arc3", "Three-point arc", "Shift+A", button, "Draw an arc: both ends, then a point between.", drawing(draw.ThreePointArc))
	add(TangentArcTool, "Tangent arc", "", menuOnly, "Carry smoothly on from the end of a line or arc.", drawing(draw.TangentArc))
	add("ellipse", "Ellipse", "Q", button, "Draw an ellipse: centre, end of an axis, rim.", drawing(draw.Ellipse))
	add("elliptic_arc", "Elliptic arc", "Shift+Q", menuOnly, "Draw an ellipse, and then the ends of its arc.", drawing(draw.EllipticArc))
	add("spline", "Spline", "B", button, "Draw a smooth curve through points; click the first to close it.", drawing(draw.Spline))
	add("control_spline", "Control-point spline", "Shift+B", menuOnly, "Draw a smooth curve by its control polygon.", drawing(draw.ControlSpline))
	add("slot", "Slot", "U", button, "Draw a slot: both centres, then its width.", drawing(draw.Slot))
	add("polygon", "Polygon", "N", button, "Draw a regular polygon from its centre.", drawing(draw.Polygon))
	add("plane", "Plane", "Z", menuOnly, "Span a plane by three joints of a space frame.",
		when(func(e *Editor) bool { return e.Sketch().Space() == 3 }, "a space frame", func(e *Editor) { e.startFigure("plane", draw.Plane) }))
	add(Construction, "Construction", "X", button|setting, "Make the selection, or what is drawn next, construction geometry.", construction)
}

func addModifying() {
	add := adder(ModifyGroup)
	copies := func(figure func(*sketch.Sketch, []sketch.Ref) draw.Figure) func(*Editor, Command) {
		return func(e *Editor, c Command) { e.startCopies(c, figure) }
	}
	clicking := func(start func(plainTool) tool) behaviour {
		return inPlane(nil, func(e *Editor, c Command) {
			e.takeSelection()
			e.take(c.ID, start(plainTool{e}))
		})
	}
	hasCorners := func(e *Editor) bool { return e.hasSubject() && len(edit.Corners(e.Sketch(), e.subject())) > 0 }
	hasCurves := func(e *Editor) bool { return len(e.selectedCurves()) > 0 }
	add("trim", "Trim", "Shift+T", button, "Remove a piece of a curve, up to the curves that cross it.", clicking(func(p plainTool) tool { return &trimTool{plainTool: p} }))
	add("extend", "Extend", "Shift+I", noIcon, "Lengthen a line or arc as far as the next curve.", clicking(func(p plainTool) tool { return &extendTool{plainTool: p} }))
	add("split", "Split", "Shift+S", menuOnly, "Make two curves of one.", clicking(func(p plainTool) tool { return &splitTool{plainTool: p} }))
	add("spline_point", "Add spline point", "J", menuOnly, "Give a spline one more point, keeping its shape. Delete takes one away.", clicking(func(p plainTool) tool { return &splinePointTool{plainTool: p} }))
	add("handles", "End tangents", "Shift+J", menuOnly, "Draw a spline's end tangents as lines, which can be constrained.",
		onSelection(func(e *Editor) bool { return len(e.selectedOpenSplines()) > 0 }, "a selected open spline", (*Editor).addHandles))
	add(Fillet, "Fillet", "Shift+F", button, "Round corners, keeping their dimensions.", inPlane(hasCorners, (*Editor).startCorners))
	add("chamfer", "Chamfer", "Shift+K", noIcon, "Cut corners off, keeping their dimensions.", inPlane(hasCorners, (*Editor).startCorners))
	moving := func(figure func(*sketch.Sketch, []sketch.Ref) draw.Figure) behaviour {
		return inPlane(nil, func(e *Editor, c Command) { e.startMoving(c, figure) })
	}
	add("move", "Move", "Shift+G", noIcon, "Shift the selection, with its constraints.", moving(draw.Move))
	add("rotate", "Rotate", "Shift+W", noIcon, "Turn the selection about a point.", moving(draw.Rotate))
	add("scale", "Scale", "Shift+Z", noIcon, "Enlarge the selection, with its dimensions.", moving(draw.Scale))
	add("mirror", "Mirror", "Shift+M", button, "Add a mirror image that follows its original.", inPlane((*Editor).hasSubject, (*Editor).startMirror))
	add(Offset, "Offset", "W", button, "Add an outline at one distance from another.", inPlane(hasCurves, copies(draw.Offset)))
	add("linear_pattern", "Linear pattern", "Shift+R", menuOnly, "Repeat the selection in a row.", inPlane((*Editor).hasSubject, copies(draw.Row)))
	add("circular_pattern", "Circular pattern", "Shift+N", menuOnly, "Repeat the selection round a point.", inPlane((*Editor).hasSubject, copies(draw.Ring)))
}

func relation(kind sketch.Kind) behaviour {
	return behaviour{func(e *Editor) readiness {
		s, refs := e.Sketch(), e.selected.Entities
		if constrain.Applies(s, kind, refs) {
			return apt
		}
		return readyIf(s.Applies(kind) && s.Awaits(kind.Command().Picks, refs), enabled)
	}, func(e *Editor, c Command) { e.startRelation(c, kind) }, kind.Command().Wants}
}

// dimension is the tool for one kind, or for any if kind is zero. That one can always start.
func dimension(kind sketch.Kind) behaviour {
	return behaviour{func(e *Editor) readiness {
		t := dimensionTool{plainTool: plainTool{e}, kind: kind}
		if len(t.readings(e.selected.Entities)) > 0 {
			return apt
		}
		return readyIf(kind == 0 || e.Sketch().Applies(kind) && t.fits(e.selected.Entities), enabled)
	}, func(e *Editor, c Command) { e.startDimension(c, kind) }, dimensionCommand(kind).Wants}
}

func addConstraining() {
	add := adder(ConstrainGroup)
	add(DimensionTool, "Dimension", "D", button, "Click geometry, click where the label goes, type the value.", dimension(0))
	for _, c := range sketch.Commands() {
		shown, act := menuOnly, relation
		if c.Toolbar {
			shown = button
		}
		if c.Kind.IsDimension() {
			act = dimension
		}
		add(ID(c.Kind.String()), c.Title, c.Keys, shown, c.Help, act(c.Kind))
	}

	oneDimension := func(e *Editor) bool { return editable(e.Sketch().Constraint(e.only().key)) }
	hasDimensions := func(e *Editor) bool { return len(e.selectedDimensions()) > 0 }
	flips := func(e *Editor) bool { return e.only().key != 0 && engine.CanFlip(e.Sketch(), e.only().key) }
	add("value", "Change value", "Return", noIcon, "Type a dimension's new value, or a pattern's count.", onSelection(oneDimension, "one selected dimension", func(e *Editor) { e.editValue(e.only().key) }))
	add("reference", "Reference", "Shift+D", menuOnly, "Switch dimensions between constraining and only measuring.", onSelection(hasDimensions, "a selected dimension", (*Editor).toggleReference))
	add("flip", "Flip", "Shift+X", menuOnly, "Put a distance, an angle or a tangency on its other side.", onSelection(flips, "one selected constraint that has another side", (*Editor).flip))
}
