package outline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// corner is a vertex, and the bulge of the side that leaves it: the tangent of a quarter of its sweep.
type corner [3]float64

// joining is a way to join the ends of curves.
type joining int

const (
	shared joining = iota
	coincident
	lying // on one another, with no constraint
)

// drawing draws under a similarity, with its lines in either direction.
type drawing struct {
	*sketch.Draft
	place   func(r2.Vec) r2.Vec
	joining joining
	random  *rand.Rand
	scale   float64
}

// newDrawing draws as given for seed 0, and otherwise at any scale, place and angle.
func newDrawing(seed uint64) *drawing {
	random := rand.New(rand.NewPCG(seed, 1))
	d := &drawing{sketch.New(sketch.Millimetre).Edit(), func(p r2.Vec) r2.Vec { return p }, joining(seed % 3), random, 1}
	if seed > 0 {
		d.scale = math.Pow(10, 12*random.Float64()-6)
		angle, shift := geom.Turn*random.Float64(), r2.Scale(math.Pow(10, 6*random.Float64()), geom.Polar(geom.Turn*random.Float64()))
		d.place = func(p r2.Vec) r2.Vec { return r2.Scale(d.scale, r2.Add(shift, r2.Rotate(p, angle, r2.Vec{}))) }
	}
	return d
}

func (d *drawing) point(x, y float64) sketch.Ref { return d.AddPoint(d.place(r2.Vec{X: x, Y: y})) }

func (d *drawing) outline(corners ...corner) (points, curves []sketch.Ref) {
	for _, c := range corners {
		points = append(points, d.point(c[0], c[1]))
	}
	for i, c := range corners {
		from, to := points[i], points[(i+1)%len(points)]
		if d.joining != shared {
			own := d.AddPoint(d.At(to))
			if d.joining == coincident {
				d.Relate(sketch.Coincident, own, to)
			}
			to = own
		}
		if c[2] < 0 || c[2] == 0 && d.random.IntN(2) == 0 {
			from, to = to, from
		}
		if bulge := math.Abs(c[2]); bulge == 0 {
			curves = append(curves, d.AddLine(from, to))
		} else {
			center := geom.Along(geom.Middle(d.At(from), d.At(to)), geom.Left(r2.Sub(d.At(to), d.At(from))), (1/bulge-bulge)/4)
			curves = append(curves, d.AddArc(d.AddPoint(center), from, to))
		}
	}
	return points, curves
}

func (d *drawing) bars(lines ...sketch.Ref) {
	for _, line := range lines {
		d.Dimension(sketch.Length, d.Length(line), line)
	}
}

func (d *drawing) faults(t testing.TB) []Fault {
	t.Helper()
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return Faults(t.Context(), s, func(sketch.Key) bool { return true })
}

// want checks the places of the one fault, in the coordinates that were drawn with.
func (d *drawing) want(t *testing.T, within float64, places ...r2.Vec) {
	t.Helper()
	var got []r2.Vec
	faults := d.faults(t)
	if len(faults) > 0 {
		got = faults[0].Places
	}
	missing := slices.ContainsFunc(places, func(p r2.Vec) bool {
		q, found := geom.Closest(got, d.place(p))
		return !found || geom.Distance(q, d.place(p)) > within*d.scale
	})
	if len(faults) > 1 || len(got) != len(places) || missing {
		t.Fatalf("at scale %g: got %+v, want the places %v", d.scale, faults, places)
	}
}

func notched(depth float64) []corner {
	return []corner{{0, 0}, {60, 0}, {60, 30}, {40, 30}, {40, 30 - depth}, {20, 30 - depth}, {20, 30}, {0, 30}}
}

var (
	bowTie  = []corner{{0, 0}, {40, 30}, {40, 0}, {0, 30}}
	quarter = math.Tan(math.Pi / 8)
)

const (
	similarities = 30
	exactly      = 1e-5
)

func TestOutlines(t *testing.T) {
	for name, c := range map[string]struct {
		corners []corner
		want    []r2.Vec
	}{
		"a notch":                    {notched(10), nil},
		"a notch that leaves a web":  {notched(29.999), nil},
		"a notch through the plate":  {notched(40), []r2.Vec{{X: 20}, {X: 40}}},
		"a notch just through":       {notched(30.001), []r2.Vec{{X: 20}, {X: 40}}},
		"a notch down to the base":   {notched(30), []r2.Vec{{X: 30}}},
		"a bow tie":                  {bowTie, []r2.Vec{{X: 20, Y: 15}}},
		"a curl":                     {[]corner{{0, 0}, {4, 0}, {4, 4}, {1, 4}, {1, 1}, {3, 1}, {3, 3}, {0, 3}}, []r2.Vec{{X: 1, Y: 3}}},
		"a step that runs back":      {[]corner{{0, 0}, {60, 0}, {60, 10}, {30, 10}, {45, 10}, {45, 30}, {0, 30}}, []r2.Vec{{X: 37.5, Y: 10}}},
		"a step that is reversed":    {[]corner{{0, 0}, {60, 0}, {60, 10}, {20, 10}, {20, -5}, {0, -5}}, []r2.Vec{{X: 20}}},
		"a corner that only touches": {[]corner{{0, 0}, {60, 0}, {60, 30}, {30, 0}, {0, 30}}, nil},
		"through a corner":           {[]corner{{0, 0}, {60, 0}, {60, 30}, {30, 0}, {20, -30}}, []r2.Vec{{X: 30}}},
		"through two corners":        {[]corner{{0, 0}, {20, 15}, {40, 30}, {40, 0}, {20, 15}, {0, 30}}, []r2.Vec{{X: 20, Y: 15}}},
		"a side of no length":        {[]corner{{0, 0}, {60, 0}, {60, 0}, {60, 30}, {30, 10}}, nil},
		"a slot":                     {[]corner{{0, 0}, {40, 0, 1}, {40, 10}, {0, 10, 1}}, nil},
		"a circle in quarters":       {[]corner{{1, 0, quarter}, {0, 1, quarter}, {-1, 0, quarter}, {0, -1, quarter}}, nil},
		"cusps":                      {[]corner{{1, 0, -quarter}, {0, 1, -quarter}, {-1, 0, -quarter}, {0, -1, -quarter}}, nil},
		"a cove that grazes":         {[]corner{{-20, 0}, {20, 0}, {20, 10}, {10, 10, -1}, {-10, 10}, {-20, 10}}, nil},
		"a cove through the plate":   {[]corner{{-20, 0}, {20, 0}, {20, 6}, {10, 6, -1}, {-10, 6}, {-20, 6}}, []r2.Vec{{X: -8}, {X: 8}}},
		"two coves that meet":        {[]corner{{-5, 0}, {-5, -3, -1}, {5, -3}, {5, 3, -1}, {-5, 3}}, []r2.Vec{{X: -4}, {X: 4}}},
		"an arc that runs back":      {[]corner{{0, 0}, {10, 0, 1}, {-10, 0, -quarter}, {0, 10}}, []r2.Vec{{X: -math.Sqrt(50), Y: math.Sqrt(50)}}},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(similarities) {
				d := newDrawing(seed)
				if d.joining == lying && (name == "through two corners" || name == "a side of no length") {
					continue // four ends in one place do not say which goes on from which
				}
				d.outline(c.corners...)
				d.want(t, exactly, c.want...)
			}
		})
	}
}

func TestAFaultOutlastsWhatIsAddedToItsOutline(t *testing.T) {
	for name, add := range map[string]func(d *drawing, corners []sketch.Ref){
		"a tail": func(d *drawing, p []sketch.Ref) { d.AddLine(p[0], d.point(-10, -10)) },
		"a rib":  func(d *drawing, p []sketch.Ref) { d.AddLine(p[1], p[3]) },
		"a tab": func(d *drawing, p []sketch.Ref) {
			a, b := d.point(70, 40), d.point(60, 40)
			d.AddLine(p[2], a)
			d.AddLine(a, b)
			d.AddLine(b, p[2])
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDrawing(0)
			points, _ := d.outline(notched(32)...)
			add(d, points)
			d.want(t, exactly, r2.Vec{X: 20}, r2.Vec{X: 40})
		})
	}
}

func TestWhereCrossingIsNormal(t *testing.T) {
	for name, draw := range map[string]func(d *drawing){
		"construction geometry": func(d *drawing) {
			_, lines := d.outline(bowTie...)
			e := d.Entity(lines[0])
			e.Construction = true
			d.SetEntity(lines[0], e)
		},
		"separate outlines": func(d *drawing) {
			d.outline(notched(10)...)
			d.outline(corner{30, -10}, corner{70, 10}, corner{50, 50})
		},
		"outlines on one base": func(d *drawing) {
			p, _ := d.outline(corner{0, 0}, corner{40, 0}, corner{40, 20}, corner{0, 20})
			apex := d.point(20, 50)
			d.AddLine(p[0], apex)
			d.AddLine(p[1], apex)
		},
		"a braced frame": func(d *drawing) {
			p, _ := d.outline(bowTie...)
			d.AddLine(p[0], p[2])
			d.AddLine(p[1], p[3])
		},
		"a driven crossed four-bar": func(d *drawing) {
			p, lines := d.outline(bowTie...)
			d.bars(lines...)
			d.Relate(sketch.Fix, p[0])
			d.Relate(sketch.Vertical, lines[3])
			d.Dimension(sketch.Angle, 53, lines[0], lines[3])
		},
		"a crossed four-bar between fixed pivots": func(d *drawing) {
			p, lines := d.outline(bowTie...)
			d.bars(lines[:2]...)
			d.Relate(sketch.Equal, lines[0], lines[2])
			d.Relate(sketch.Fix, p[0])
			d.Relate(sketch.Fix, p[3])
		},
		"a slider-crank at dead centre": func(d *drawing) {
			_, lines := d.outline(corner{0, 0}, corner{10, 0}, corner{50, 0})
			d.bars(lines[:2]...)
			d.Relate(sketch.Horizontal, lines[2])
		},
		"scissors between a base and a platform": func(d *drawing) {
			_, lines := d.outline(bowTie...)
			pivot := d.point(20, 15)
			d.Relate(sketch.Midpoint, pivot, lines[0])
			d.Relate(sketch.On, pivot, lines[2])
			d.Relate(sketch.Parallel, lines[1], lines[3])
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(2) {
				d := newDrawing(seed)
				draw(d)
				d.want(t, exactly)
			}
		})
	}
}

func TestAPlateWithEveryLengthGivenIsNoLinkage(t *testing.T) {
	d := newDrawing(0)
	_, lines := d.outline(notched(40)...)
	d.bars(lines...)
	for i, line := range lines[:6] {
		d.Relate([...]sketch.Kind{sketch.Horizontal, sketch.Vertical}[i%2], line)
	}
	d.want(t, exactly, r2.Vec{X: 20}, r2.Vec{X: 40})
}

// bruteCrossings cuts an outline into short chords, from its bulges alone, and tries each two.
func bruteCrossings(corners []corner) (places []r2.Vec) {
	const chords = 200
	var path []r2.Vec
	for i, c := range corners {
		next := corners[(i+1)%len(corners)]
		a, b, half := r2.Vec{X: c[0], Y: c[1]}, r2.Vec{X: next[0], Y: next[1]}, 2*math.Atan(c[2])
		path = append(path, a)
		for step := 1.0; step < chords && half != 0; step++ {
			part := half * step / chords
			path = append(path, geom.Along(a, r2.Rotate(r2.Sub(b, a), part-half, r2.Vec{}), math.Sin(part)/math.Sin(half)))
		}
	}
	side := func(a, b, p r2.Vec) float64 { return r2.Cross(r2.Sub(b, a), r2.Sub(p, a)) }
	path = append(path, path[0])
	for i := 1; i < len(path); i++ {
		for j := 1; j < i; j++ {
			a, b, p, q := path[i-1], path[i], path[j-1], path[j]
			if u, v := side(a, b, p), side(a, b, q); u*v < 0 && side(p, q, a)*side(p, q, b) < 0 {
				places = append(places, geom.Along(p, r2.Sub(q, p), u/(u-v)))
			}
		}
	}
	return places
}

func TestCrossingsAgreeWithBruteForceAtAnyScaleAndPlace(t *testing.T) {
	const chordError = 0.1
	crossed := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		corners := make([]corner, 3+random.IntN(6))
		for i := range corners {
			corners[i] = corner{100 * random.Float64(), 100 * random.Float64(), float64(random.IntN(3)/2) * (3*random.Float64() - 1.5)}
		}
		want := bruteCrossings(corners)
		crossed += min(1, len(want))
		for _, d := range []*drawing{newDrawing(0), newDrawing(seed + 1)} {
			d.outline(corners...)
			d.want(t, chordError, want...)
		}
	}
	if crossed < 50 || crossed > 190 {
		t.Errorf("%d of the outlines cross, which tests only one answer", crossed)
	}
}

func sunburst(count int) (corners []corner) {
	for i := range count {
		p := r2.Scale(float64(10+90*(i%2)), geom.Polar(geom.Turn*float64(i)/float64(count)))
		corners = append(corners, corner{p.X, p.Y})
	}
	return corners
}

func slantedComb(count int) (corners []corner) {
	for i := range count {
		height := float64(count * (i / 2 % 2))
		corners = append(corners, corner{float64((i+1)/2) + height, height})
	}
	return append(corners, corner{float64(count), -1}, corner{0, -1})
}

func TestTheSearchIsNearLinear(t *testing.T) {
	const sides, mostPairsASide = 8000, 8
	for name, corners := range map[string][]corner{"sunburst": sunburst(sides), "slanted comb": slantedComb(sides)} {
		d := newDrawing(0)
		d.outline(corners...)
		d.want(t, exactly)
		pairs := 0
		for edges := range contour.NewGraph(&d.Sketch, nil, tolerance).Loops() {
			l := newLoop(&d.Sketch, edges)
			for range l.tree.pairs(t.Context(), l.tolerance) {
				pairs++
			}
		}
		if pairs < sides || pairs > mostPairsASide*sides {
			t.Errorf("%s: %d pairs of %d sides were compared", name, pairs, sides)
		}
	}
}

func TestAScribbleIsCutShort(t *testing.T) {
	d := newDrawing(0)
	corners := make([]corner, 2000)
	for i := range corners {
		corners[i] = corner{d.random.Float64(), d.random.Float64()}
	}
	d.outline(corners...)
	if f := d.faults(t); len(f) != 1 || !f[0].More || len(f[0].Places) > maxPlaces+1 {
		t.Errorf("%d faults, or too many places", len(f))
	}
}

func BenchmarkFaults(b *testing.B) {
	for name, shape := range map[string]func(int) []corner{"sunburst": sunburst, "comb": slantedComb} {
		for size, sides := range map[string]int{"1000": 1000, "10000": 10000, "100000": 100000} {
			b.Run(name+"-"+size, func(b *testing.B) {
				d := newDrawing(0)
				for d.outline(shape(sides)...); b.Loop(); {
					d.faults(b)
				}
			})
		}
	}
}

func TestSplinesCrossThemselvesAndTheirNeighbours(t *testing.T) {
	for seed := range uint64(12) {
		spline := func(closed bool, xy ...float64) (*drawing, []sketch.Ref) {
			d, net := newDrawing(seed), sketch.Net{Closed: closed}
			for i := 0; i < len(xy); i += 2 {
				net.Points = append(net.Points, d.point(xy[i], xy[i+1]))
			}
			d.AddSpline(net)
			return d, net.Points
		}
		d, _ := spline(true, -30, -20, 30, 20, 30, -20, -30, 20)
		d.want(t, 0.01, r2.Vec{})
		d, _ = spline(true, -30, -20, 30, -20, 30, 20, -30, 20)
		d.want(t, 0)
		d, points := spline(false, -30, 0, -10, 40, 10, -40, 30, 0)
		d.AddLine(points[0], points[3])
		d.want(t, 0.01, r2.Vec{})
		d, points = spline(false, -30, 0, -10, 0, 10, 40, 30, 0) // it leaves the line in a cusp
		d.AddLine(points[0], points[3])
		d.want(t, 0)
	}
}
