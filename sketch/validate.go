package sketch

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

var errOutOfRange = fmt.Errorf("a number must be finite and no larger than %g", MaxMagnitude)

func inRange(number float64) bool { return math.Abs(number) <= MaxMagnitude }

// settleEntity validates an entity and puts it in its stored form.
func (s *Sketch) settleEntity(e *Entity) error {
	if e.Shape == 0 || e.Shape >= shapeLimit {
		return errors.New("unknown type of entity")
	}
	if s.space == 3 && !shapes[e.Shape].inSpace {
		return errors.New("a space frame has only points, lines and planes")
	} else if s.space == 2 && shapes[e.Shape].spatial {
		return fmt.Errorf(`a %v needs a space frame: "space": 3`, e.Shape)
	}
	if e.Shape.HasNet() {
		e.Start, e.End = 0, 0
	} else if e.Net != nil {
		return fmt.Errorf("a %v has no list of points", e.Shape)
	}
	for i, point := range e.points() {
		if needed := slices.Contains(e.Roles(), roles[i]); !needed && point != 0 {
			return fmt.Errorf("a %v has no %s", e.Shape, roles[i])
		} else if needed && s.Shape(point) != Point {
			return fmt.Errorf("its %s must be a point, not %s", roles[i], s.mention(point))
		}
	}
	switch {
	case !inRange(e.Value.Number):
		return errOutOfRange
	case e.Shape != Variable && (e.Unknown || e.Value != Value{}):
		return errors.New("only a variable has a value")
	case e.Unknown && e.Value.Expr != nil:
		return errors.New("an unknown variable starts from a number, not an expression")
	case e.Value.Expr != nil && e.Value.Expr.IsEquation():
		return errors.New("a value cannot be an equation")
	case e.Shape.HasNet():
		return s.settleNet(e)
	}
	return nil
}

// checkSize refuses a new entity whose points do not define it. Solving then keeps them apart.
func (s *Sketch) checkSize(e Entity) error {
	switch {
	case e.Shape == Ellipse && s.At(e.Center) == s.At(e.Major):
		return errors.New("its major half-axis must be positive, but its center and major points are in one place")
	case e.Shape == Plane && s.Collinear(e.Net.Points[0], e.Net.Points[1], e.Net.Points[2]):
		return errors.New("its three points are collinear, and so span no plane")
	}
	return nil
}

func (s *Sketch) mention(r Ref) string {
	if e := s.Entity(r); e.Shape != 0 {
		return fmt.Sprintf("%v %.80q", e.Shape, e.ID)
	}
	return "something that does not exist"
}

// settle validates a constraint and puts it in its stored form.
func (s *Sketch) settle(c *Constraint) error {
	if c.Kind == 0 || c.Kind >= kindLimit {
		return errors.New("unknown kind of constraint")
	}
	if !s.Applies(c.Kind) {
		return fmt.Errorf("%v does not apply in %s", c.Kind, map[int]string{2: "a plane sketch", 3: "a space frame"}[s.space])
	}
	ordered, fits := s.Fit(c.Kind, c.On)
	if !fits {
		given := []string{"nothing"}
		for i, r := range c.On[:min(len(c.On), 6)] {
			given = append(given[:i], s.mention(r))
		}
		return fmt.Errorf("%v applies to %s; it was given %s", c.Kind, s.Operands(c.Kind), strings.Join(given, " and "))
	}
	c.On = ordered
	if c.Kind == Fix {
		if err := s.settleFix(c); err != nil {
			return err
		}
	}
	if !c.Kind.IsDimension() {
		c.Tolerance = 0
	} else if err := checkTolerance(c.Tolerance); err != nil {
		return err
	}
	isEquation := c.Value.Expr != nil && c.Value.Expr.IsEquation()
	switch {
	case c.Label != nil && !(inRange(c.Label.X) && inRange(c.Label.Y)):
		return errOutOfRange
	case c.Reference && !c.Kind.IsDimension():
		return fmt.Errorf("only a dimension can be a reference, and %v is not one", c.Kind)
	case c.Kind.IsRelation() && c.Value != Value{}:
		return fmt.Errorf("%v takes no value", c.Kind)
	case c.Kind == Equation && !isEquation:
		return errors.New(`an equation needs the form "left = right"`)
	case c.Kind != Equation && isEquation:
		return errors.New("a value cannot be an equation")
	case c.Value.Expr == nil:
		return s.checkNumber(*c, c.Value.Number)
	}
	return nil
}

func (s *Sketch) checkNumber(c Constraint, number float64) error {
	switch bound := kinds[c.Kind].bound; {
	case !inRange(number):
		return errOutOfRange
	case c.Reference:
	case bound == positive && number <= 0:
		return fmt.Errorf("the %s must be positive, not %g", c.Kind.Noun(), number)
	case bound == notNegative && number < 0:
		return fmt.Errorf("the %s cannot be negative (%g)", c.Kind.Noun(), number)
	case c.Kind == Sweep && number > 360:
		return fmt.Errorf("an arc sweeps 360° at most, not %g°", number)
	case c.Kind == Angle && s.Shape(c.On[0]) == Line && s.Shape(c.On[1]) == Plane && (number < 0 || number > 90):
		return fmt.Errorf("a line's angle to a plane lies between 0° and 90°, not %g°", number)
	case c.Kind == Angle && s.space == 3 && (number < 0 || number > 180):
		return fmt.Errorf("an angle in space lies between 0° and 180°, not %g°", number)
	}
	return nil
}
