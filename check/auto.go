package check

import (
	"slices"

	"bfdverify/internal/packed"
	"bfdverify/model"
)

const (
	// With more cuts than manyCuts, even a glance at each can cost more than the
	// pairs do. So the pairs go first, up to glancePairs of them: enough to find
	// an early violation or to finish a small graph.
	manyCuts    = 256
	glancePairs = 256
	// Nonblocking enumerates a crisp deterministic product with either engine. If
	// that has at most productPairs states, one pass decides everything.
	productPairs = 2048
)

// auto picks the engine.
func (j *job) auto() error {
	m, trial := j.model, 0
	switch {
	case j.yield != nil: // only pairs can list the violating pairs
		return j.pairs(0)
	case int(m.Top())*m.Lanes > manyCuts:
		trial = glancePairs
	case m.Crisp() && j.wants(model.Nonblocking) && packed.Deterministic(m.Plants) && packed.Deterministic(m.Specs):
		trial = productPairs
	default:
		return j.cuts()
	}
	if err := j.pairs(trial); err != nil || j.decided() {
		return err
	}
	return j.cuts()
}

func (j *job) wants(p model.Property) bool {
	return slices.ContainsFunc(j.Outcomes, func(o Outcome) bool { return o.Property == p })
}

func (j *job) decided() bool {
	return !slices.ContainsFunc(j.Outcomes, func(o Outcome) bool { return o.Verdict == Unknown })
}
