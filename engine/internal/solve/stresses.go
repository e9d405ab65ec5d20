package solve

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// maxStressed bounds the rows of a stress, because following one is dense work. Longer ones stay singular.
const maxStressed = 48

// doubleRoots yields the dependencies at x, among the rows not skipped, that fail to second order.
// In a redundancy the rows cancel to every order. It leaves the factors at a tolerance of its own.
func (s *Solver) doubleRoots(x equations.Pose) iter.Seq[sparse.Vector[float64]] {
	const maxExamined, noise, cancelled = 500, 1e-4, 1e-7
	return func(yield func(sparse.Vector[float64]) bool) {
		s.Evaluate(x)
		if s.FactorAbove(nearlySingular(s.Cols)); len(s.Linear.Dependent()) == 0 || s.Linear.Nullity() == 0 {
			return
		}
		curvatures := s.rowCurvatures(x)
		for i := 0; i < min(len(s.Linear.Dependent()), maxExamined) && s.ctx.Err() == nil; i++ {
			dependency, left, gross := s.Linear.Dependency(i, noise), 0.0, 0.0
			for _, e := range dependency {
				left, gross = left+e.Value*curvatures[e.Index], gross+math.Abs(e.Value*curvatures[e.Index])
			}
			if math.Abs(left) > cancelled*gross && !yield(dependency) {
				return
			}
		}
	}
}

func (s *Solver) atDoubleRoot(x equations.Pose) bool {
	for range s.doubleRoots(x) {
		return true
	}
	return false
}

// Stresses returns the double roots that restrain a first-order motion at x. It leaves the factors at a tolerance of its own.
func (s *Solver) Stresses(x equations.Pose) (stresses []*equations.Stress) {
	room := equations.MaxDeflations
	for dependency := range s.doubleRoots(x) {
		if len(dependency) > maxStressed {
			continue
		}
		stress := s.examine(x, dependency)
		if stress != nil && stress.Equations() <= room && s.restrains(stress) && !slices.ContainsFunc(stresses, stress.SharesRow) {
			stresses, room = append(stresses, stress), room-stress.Equations()
		}
	}
	return stresses
}

// examine returns the stress of a dependency. Rows that bear no load can still make it
// definite: two equal sides may lean either way, but not if one is held upright.
func (s *Solver) examine(x equations.Pose, dependency sparse.Vector[float64]) *equations.Stress {
	const rings = 3
	stress := s.StressOf(x, dependency)
	if stress == nil || stress.Definite {
		return stress
	}
	byColumn, taken := s.Transposed(), make([]bool, len(s.Row))
	copy(taken, s.Skip)
	for _, e := range dependency {
		taken[e.Index] = true
	}
	for range rings {
		known := len(dependency)
		for _, e := range dependency[:known] {
			for _, c := range s.Columns(int(e.Index)) {
				for _, row := range byColumn.Columns(int(c)) {
					if !taken[row] && s.Row[row].IsGeometric() && len(dependency) < maxStressed {
						taken[row], dependency = true, append(dependency, sparse.Entry[float64]{Index: row})
					}
				}
			}
		}
		if len(dependency) == known {
			break
		}
		if held := s.StressOf(x, dependency); held != nil && held.Definite {
			return held
		}
	}
	return stress
}

// rowCurvatures gives each row's second derivative along one random motion of the factors, which are those of x.
func (s *Solver) rowCurvatures(x equations.Pose) []float64 {
	const step = 1e-6
	v, curvatures := s.RandomMotion(rand.New(rand.NewPCG(8, 8))), make([]float64, len(s.Row))
	s.Frozen = true
	for _, by := range [...]float64{step, -step} {
		s.Evaluate(floats.AddScaledTo(s.NewPose(), x, by, v))
		for i := range curvatures {
			curvatures[i] += s.Jacobian.Dot(i, v.Unknowns()) / (2 * by)
		}
	}
	s.Frozen = false
	s.Evaluate(x)
	return curvatures
}

// restrains reports whether the other rows leave the stress something to hold: the
// bars of 10 + 20 = 30 have a stress too, but not if they are held level.
func (s *Solver) restrains(stress *equations.Stress) bool {
	for motion := range stress.Equations() {
		v := s.NewPose()
		stress.AddGive(v, motion, 1)
		if s.Linear.Project(v.Unknowns()); floats.Norm(v, 2) > NearlySingular {
			return true
		}
	}
	return false
}

// Deflate returns the system with regular equations for the double roots at x, and
// moves x exactly onto them; nil if there are none. Unmet rows stay as they are.
func (s *Solver) Deflate(x equations.Pose) *equations.System {
	definite := slices.DeleteFunc(s.Stresses(x), func(stress *equations.Stress) bool { return !stress.Definite })
	// A triangle that is only nearly flat cannot be made flat, and must not spoil those that are.
	definite = slices.DeleteFunc(definite, func(stress *equations.Stress) bool {
		return len(definite) > 1 && s.deflated(slices.Clone(x), []*equations.Stress{stress}) == nil
	})
	if len(definite) == 0 {
		return nil
	}
	return s.deflated(x, definite)
}

func (s *Solver) deflated(x equations.Pose, stresses []*equations.Stress) *equations.System {
	regular, exact := s.beside(s.Deflated(x, stresses)), slices.Clone(x)
	regular.Keep(x, len(s.Row))
	if regular.Factor(); !regular.Correct(exact, 10*NearlySingular) {
		return nil
	}
	copy(x, exact)
	copy(regular.Stored, exact)
	return regular.System
}

// Keep makes so many of the first rows hold as they are at x: a constraint that waits stays as far from being met as it is now.
func (s *Solver) Keep(x equations.Pose, rows int) {
	s.Offset = nil
	s.Evaluate(x)
	s.Offset = make([]float64, len(s.Row))
	met := Met(x)
	for i, r := range s.Residual[:rows] {
		if r > met || r < -met {
			s.Offset[i] = s.Raw(i)
		}
	}
}

// beside returns a solver for an extension of the system, which skips the same rows.
func (s *Solver) beside(extended *equations.System) *Solver {
	other := New(s.ctx, extended, nil).Skipping(s.Skip)
	other.LongWay, other.ToTheLimit = s.LongWay, s.ToTheLimit
	return other
}
