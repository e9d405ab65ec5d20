package explain

import (
	"context"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/incremental"
	"strut/sketch"
)

// Rigidity finds how many DOF only displace the whole figure, and the rigid parts. Both span the pieces.
func Rigidity(ctx context.Context, r *incremental.Report) (placing int, parts [][]sketch.Ref) {
	bounds := r.Figure.Bounds()
	placement := diagnose.Placement{Center: bounds.Center(), Radius: r.Figure.Size()}
	if placement.Radius == 0 {
		placement.Radius = 1
	}
	var rigid diagnose.Rigidity
	for p := range r.AllPieces() {
		if ctx.Err() != nil {
			return 0, nil
		}
		if p.DOF() == 0 {
			values := p.NewValues()
			values.Evaluate(p.Pose)
			placement.Add(values, p.Pose)
			rigid.Add(p.Result, p.Pose, nil)
			continue
		}
		witness, factors := p.Witness(ctx)
		placement.Add(factors.Values, witness)
		rigid.Add(p.Result, witness, factors)
	}
	return min(r.DOF, placement.Count(r.Figure.Space())), rigid.Parts(ctx)
}
