package files

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// svgScanner reads the numbers of path data, lists of points and transforms. The first fault stops it.
type svgScanner struct {
	rest string
	err  error
}

func (s *svgScanner) more() bool {
	s.rest = strings.TrimLeft(s.rest, " \t\r\n,\u00a0")
	return s.rest != "" && s.err == nil
}

func (s *svgScanner) atNumber() bool {
	return s.more() && strings.ContainsRune("+-.0123456789", rune(s.rest[0]))
}

func (s *svgScanner) fail(want string) {
	if s.err == nil && s.rest == "" {
		s.err = fmt.Errorf("it ends where %s should be", want)
	} else if s.err == nil {
		s.err = fmt.Errorf("expected %s at %.20q", want, s.rest)
	}
}

// number ends wherever another may begin: "1.5.5-2" is three.
func (s *svgScanner) number() float64 {
	s.more()
	end := 0
	skip := func(chars string, most int) (count int) {
		for ; count < most && end < len(s.rest) && strings.IndexByte(chars, s.rest[end]) >= 0; count++ {
			end++
		}
		return count
	}
	const digits = "0123456789"
	skip("+-", 1)
	if skip(digits, math.MaxInt); skip(".", 1) > 0 {
		skip(digits, math.MaxInt)
	}
	if mantissa := end; skip("eE", 1) > 0 {
		if skip("+-", 1); skip(digits, math.MaxInt) == 0 {
			end = mantissa // it began a unit: em, ex
		}
	}
	number, err := strconv.ParseFloat(s.rest[:end], 64)
	if err != nil || math.Abs(number) > sketch.MaxMagnitude {
		s.fail("a number")
		return 0
	}
	s.rest = s.rest[end:]
	return number
}

func (s *svgScanner) pair() r2.Vec { return r2.Vec{X: s.number(), Y: s.number()} }

func (s *svgScanner) numbers() (all []float64) {
	for s.atNumber() {
		all = append(all, s.number())
	}
	return all
}

func (s *svgScanner) flag() bool {
	if !s.more() || s.rest[0] != '0' && s.rest[0] != '1' {
		s.fail("0 or 1")
		return false
	}
	set := s.rest[0] == '1'
	s.rest = s.rest[1:]
	return set
}

// svgSegment goes on from the one before: straight, by the control points of a Bézier curve, or along an ellipse.
type svgSegment struct {
	to      r2.Vec
	control []r2.Vec
	arc     *svgArc
}

type svgArc struct {
	radii        r2.Vec
	tilt         float64 // in degrees
	large, sweep bool
}

type svgSubpath struct {
	start    r2.Vec
	segments []svgSegment
	closed   bool
}

func (p *svgSubpath) end() r2.Vec {
	if p.closed || len(p.segments) == 0 {
		return p.start
	}
	return p.segments[len(p.segments)-1].to
}

// mirrored is the first control point of a smooth continuation, which needs a curve of its own degree before it.
func (p *svgSubpath) mirrored(controls int) r2.Vec {
	if last := len(p.segments) - 1; last >= 0 && len(p.segments[last].control) == controls {
		return r2.Sub(r2.Scale(2, p.end()), p.segments[last].control[controls-1])
	}
	return p.end()
}

func parsePath(data string) (subpaths []*svgSubpath, err error) {
	s, path, command := svgScanner{rest: data}, new(svgSubpath), byte(0)
	for count := 0; s.more(); count++ {
		if count > MaxEntities {
			return nil, errTooMany
		} else if !s.atNumber() || command == 0 || command|0x20 == 'z' {
			if command = s.rest[0]; !strings.ContainsRune("MZLHVCSQTAmzlhvcsqta", rune(command)) {
				s.fail("a command")
				break
			} else if s.rest = s.rest[1:]; subpaths == nil && command|0x20 != 'm' {
				return nil, errors.New("it must begin with M")
			}
		}
		here, base := path.end(), r2.Vec{}
		if command >= 'a' {
			base = here
		}
		place := func() r2.Vec { return r2.Add(base, s.pair()) }
		if path.closed && command|0x20 != 'm' {
			path = &svgSubpath{start: here}
			subpaths = append(subpaths, path)
		}
		var next svgSegment
		switch command | 0x20 {
		case 'm':
			path, command = &svgSubpath{start: place()}, command-1 // further pairs are lines
			subpaths = append(subpaths, path)
			continue
		case 'z':
			path.closed = true
			continue
		case 'h':
			path.segments = append(path.segments, svgSegment{to: r2.Vec{X: base.X + s.number(), Y: here.Y}})
			continue
		case 'v':
			path.segments = append(path.segments, svgSegment{to: r2.Vec{X: here.X, Y: base.Y + s.number()}})
			continue
		case 'c':
			next.control = []r2.Vec{place(), place()}
		case 's':
			next.control = []r2.Vec{path.mirrored(2), place()}
		case 'q':
			next.control = []r2.Vec{place()}
		case 't':
			next.control = []r2.Vec{path.mirrored(1)}
		case 'a':
			next.arc = &svgArc{s.pair(), s.number(), s.flag(), s.flag()}
		}
		next.to = place()
		path.segments = append(path.segments, next)
	}
	return subpaths, s.err
}

// rim returns the system whose unit circle the arc follows counter-clockwise, as appendix B.2 of SVG 2 finds it.
func (a *svgArc) rim(from, to r2.Vec) (_ affine, curved bool) {
	// A radius this near half the chord is that, rounded. The centre answers to the square root of the difference.
	const halfTurn = 1e-7
	along := heading(a.tilt)
	axes := affine{x: along, y: r3.Vec{X: -along.Y, Y: along.X}}
	radii, half := r2.Vec{X: math.Abs(a.radii.X), Y: math.Abs(a.radii.Y)}, axes.along(geom.Lift(r2.Scale(0.5, r2.Sub(to, from))))
	chord := r2.Vec{X: half.X / radii.X, Y: half.Y / radii.Y}
	reach := r2.Norm(chord)
	if !(reach > geom.Grazing) && !a.large || !(reach > 0 && reach < math.Inf(1)) {
		return affine{}, false
	}
	aside := math.Sqrt(1-reach*reach) / reach
	if reach > 1-halfTurn {
		radii, aside = r2.Scale(reach, radii), 0
	} else if a.large == a.sweep {
		aside = -aside
	}
	rim := affine{x: r3.Scale(radii.X, axes.x), y: r3.Scale(radii.Y, axes.y), origin: geom.Lift(geom.Middle(from, to))}
	if rim.origin = rim.point(geom.Lift(r2.Scale(aside, geom.Left(chord)))); !a.sweep {
		rim.y = r3.Scale(-1, rim.y)
	}
	return rim, true
}

// parseTransform reads a list of them.
func parseTransform(text string) (affine, error) {
	s, whole := svgScanner{rest: text}, world
	for s.more() && s.rest != "none" {
		name, rest, _ := strings.Cut(s.rest, "(")
		s.rest = rest
		n := s.numbers()
		count, closed := len(n), false
		if s.rest, closed = strings.CutPrefix(s.rest, ")"); !closed {
			count = 0
		}
		n, next := append(n, 0, 0, 0), world
		switch name = strings.TrimSpace(name); {
		case name == "matrix" && count == 6:
			next.x, next.y, next.origin = r3.Vec{X: n[0], Y: n[1]}, r3.Vec{X: n[2], Y: n[3]}, r3.Vec{X: n[4], Y: n[5]}
		case name == "translate" && (count == 1 || count == 2):
			next.origin = r3.Vec{X: n[0], Y: n[1]}
		case name == "scale" && (count == 1 || count == 2):
			next.x.X, next.y.Y = n[0], n[count-1]
		case name == "rotate" && (count == 1 || count == 3):
			along, pivot := heading(n[0]), r3.Vec{X: n[1], Y: n[2]}
			next.x, next.y = along, r3.Vec{X: -along.Y, Y: along.X}
			next.origin = r3.Sub(pivot, next.vector(pivot))
		case name == "skewX" && count == 1:
			next.y.X = math.Tan(n[0] * geom.Degree)
		case name == "skewY" && count == 1:
			next.x.Y = math.Tan(n[0] * geom.Degree)
		default:
			return world, fmt.Errorf("%.60q is no transform", text)
		}
		whole = whole.nest(next)
	}
	return whole, s.err
}
