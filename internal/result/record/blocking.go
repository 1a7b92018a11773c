package record

import (
	"context"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/analysis/blocking"
	"bfdverify/model"
)

// Blocking says how R blocks after the witness against nonblocking.
type Blocking struct {
	Kind blocking.Kind `json:"kind"`
	// Continuation leads from the witness into a deadlock.
	Continuation []string `json:"continuation,omitempty"`
	// Components are automata that cannot reach a marked state together after the witness.
	Components []string `json:"components,omitempty"`
	Reason     string   `json:"reason,omitempty"` // the limit that left the kind unknown
}

// ClassifyBlocking adds to a result, if nonblocking fails, whether that is a
// deadlock or a livelock. It takes a search within the limits.
func (r *Result) ClassifyBlocking(ctx context.Context, m *model.Model, checked *check.Result, limits explore.Limits) {
	for _, o := range checked.Outcomes {
		if o.Property != model.Nonblocking || o.Witness == nil {
			continue
		}
		kind, events, limit := blocking.Classify(ctx, limits, m, o.Witness, checked.States)
		b := &Blocking{Kind: kind}
		if len(events) > 0 {
			b.Continuation = m.EventNames(events)
		}
		for _, i := range o.Witness.Blamed {
			b.Components = append(b.Components, m.Automata[i].Name)
		}
		if limit != nil {
			b.Reason = limit.Error()
		}
		r.Properties.Get(o.Property).Blocking = b
	}
}
