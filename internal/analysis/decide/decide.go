// Package decide asks package check a question whose answer is a witness, or none.
package decide

import (
	"cmp"
	"context"

	"bfdverify/check"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// Witness returns a witness against one of the properties, or nil if all hold. Where a limit
// leaves that open, it is the error.
func Witness(ctx context.Context, m *model.Model, limits budget.Limits, properties ...model.Property) (*check.Witness, error) {
	return With(ctx, m, check.Options{Properties: properties, Limits: limits})
}

// With is [Witness] under any options.
func With(ctx context.Context, m *model.Model, opts check.Options) (*check.Witness, error) {
	result, err := check.Run(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	var limit error
	for _, o := range result.Outcomes {
		if o.Witness != nil {
			return o.Witness, nil
		}
		limit = cmp.Or(limit, o.Reason)
	}
	return nil, limit
}
