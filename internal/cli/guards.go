package cli

// What supervisor and simulate do with guards. Neither needs the model's states written out.

import (
	"slices"

	"bfdverify/check"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/render"
	"bfdverify/model"
	"bfdverify/synth"
)

// wantsRules reports whether the supervisor is printed as its requirements' guards. Those
// read the state, which a supervisor that misses events does not know.
func (c *supervisorCommand) wantsRules(m *loaded) bool {
	return m.Logic != nil && !c.table && !c.reduce && *c.format != render.CSV && len(synth.Unseen(m.Model)) == 0
}

func (c *supervisorCommand) printRules(s *session, m *loaded) error {
	refusal, err := supervise.Refute(s.ctx, m.Model, c.limits.limits(s))
	if err != nil {
		return inFile(m.path, err)
	}
	if refusal != nil {
		return refuse(*c.format, s, m, (*synth.NoSupervisorError)(refusal))
	}
	noteRounding(s, m)
	caveats := m.subject().WithFiles(caveat.OfSupervisor(s.ctx, c.limits.limits(s), m.Model))
	tellCaveats(s, m, caveats)
	overflows := func(c caveat.Caveat) bool { return c.Kind == caveat.Overflow || c.Kind == caveat.OverflowUnknown }
	undefined := slices.ContainsFunc(caveats, overflows)
	if err := render.PrintRules(*c.format, s.stream, m.Model, undefined); err != nil {
		return err
	}
	return c.strict.status(caveats)
}

// followsRun reports whether a simulation goes along a witness's run, and not its string.
func followsRun(m *loaded, w *check.Witness) bool { return w != nil && w.Run != nil && m.Composed() }

// followedAtOnce bounds the initial tuples that a simulation follows side by side.
const followedAtOnce = 1 << 10

// walk returns what a simulation goes along, and the model with the initial tuples that it
// follows. The witness may be nil.
func walk(s *session, m *loaded, w *check.Witness, meter *budget.Meter) (_ render.Walk, from *model.Model, err error) {
	if followsRun(m, w) {
		along, err := render.AlongRun(m.Model, w, meter)
		return along, m.Model, err
	}
	from = m.Model
	if w == nil && m.Logic != nil && !initial.Few(from, followedAtOnce) {
		x, err := initial.Any(from, meter)
		if err != nil {
			return nil, nil, err
		}
		from = modelop.KeepingStart(from, x)
		s.stream.Diagnose("note: " + m.path + ": there may be too many initial states to follow at once, so this starts from one; `initial when` in the model chooses it")
	}
	start := initial.State(from, meter)
	return render.AlongString(from, start), from, start.Err()
}
