package evidence

import (
	"context"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// holdsTo returns the greatest degree to which a model is nonblocking: the meet over all s of
// L_R(s) → pr(Lm_R)(s). Each violation lowers it as far as that one demands, and no further.
func holdsTo(ctx context.Context, m *model.Model, limits explore.Limits) (*fd.Degree, error) {
	ctx, meter := budget.Share(ctx, limits)
	degree := fd.One()
	for !meter.Interrupted() {
		w, err := decide.Witness(ctx, modelop.WithNonblockingTo(m, degree), limits, model.Nonblocking)
		if err != nil {
			return nil, err
		}
		if w == nil {
			return &degree, nil
		}
		degree = degree.Meet(w.Left.Implies(w.Right))
	}
	return nil, meter.Err()
}
