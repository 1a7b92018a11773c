package check

// The cuts engine turns each property into questions about crisp automata; see
// package internal/cuts. It applies to every model. It takes polynomial time
// where a simulation exists, as for a plant under a deterministic guard, and at
// worst the sum of the cuts' subset constructions, where pairs takes the product.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/budget"
	"bfdverify/internal/cuts"
	"bfdverify/internal/packed"
	"bfdverify/model"
)

// cuts decides the open outcomes.
func (j *job) cuts() error {
	j.Engine, j.States = Cuts, 0
	solver := cuts.Solver{Model: j.model, Meter: j.meter}
	for i := range j.Outcomes {
		o := &j.Outcomes[i]
		if o.Verdict != Unknown {
			continue
		}
		w, err := j.violation(&solver, o.Property)
		if w != nil {
			_, err = j.fail(o, w.String, w.Event, w.Shortest)
		}
		if err := o.conclude(err); err != nil {
			return err
		}
	}
	if j.States == 0 { // the size of a product says more than that of a proof
		j.States = solver.States
	}
	return nil
}

// violation returns a witness against a property, or nil if it holds.
func (j *job) violation(solver *cuts.Solver, p model.Property) (*cuts.Witness, error) {
	m := j.model
	var questions []cuts.Question
	within := func(left, rights []*packed.Automaton) {
		for _, right := range rights {
			questions = append(questions, cuts.Question{Left: left, Right: right})
		}
	}
	switch {
	case j.byConstruction(p):
	case p == model.Controllable:
		if w := j.atEmptyString(); w != nil {
			return w, nil
		}
		for _, spec := range m.Specs {
			if restricts(m, spec) {
				questions = append(questions, cuts.Question{Left: m.Plants, Right: spec, Control: true, Others: m.Specs})
			}
		}
	case p == model.Contained:
		within(generated(m.Specs), generated(m.Plants))
	case p == model.MarkedContained:
		within(m.Specs, m.Plants)
	case p == model.Closed: // Lm_R ⊑ L_R always, which leaves Lm_R ⊑ Lm_G and L_R ⊓ Lm_G ⊑ Lm_R
		if !m.Composed {
			within(m.Specs, m.Plants)
		}
		marking := slices.DeleteFunc(slices.Clone(m.Specs), func(a *packed.Automaton) bool { return !a.Marks() })
		within(slices.Concat(generated(m.Specs), m.Plants), marking)
	case (len(m.Factors()) > 1 || m.Crisp()) && packed.Deterministic(m.Factors()):
		return j.blockingCut()
	default:
		return solver.Blocking(m.Factors())
	}
	return solver.Solve(questions)
}

// restricts reports whether some state of a spec allows an event to less than
// its uncontrollability. A spec that does not is controllable against any plant.
func restricts(m *packed.Model, spec *packed.Automaton) bool {
	for _, event := range spec.Alphabet {
		for lane, uc := range m.Row(m.Uncontrollable[event]) {
			for q := int32(0); uc > 0 && int(q) < spec.States(); q++ {
				if !slices.ContainsFunc(spec.On(q, event), func(a packed.Arc) bool { return spec.Rank(a.Degree, lane) >= uc }) {
					return true
				}
			}
		}
	}
	return false
}

func generated(automata []*packed.Automaton) []*packed.Automaton {
	out := make([]*packed.Automaton, len(automata))
	for i, a := range automata {
		out[i] = a.Generated()
	}
	return out
}

// atEmptyString judges controllability at the empty string where epsilon one
// makes L_R higher there than the automata do.
func (j *job) atEmptyString() *cuts.Witness {
	m := j.model
	if !m.EpsilonOne || !slices.ContainsFunc(m.Factors(), func(a *packed.Automaton) bool { return !slices.Contains(a.Initial, packed.One) }) {
		return nil
	}
	start := j.source.Start()
	for e, event := range j.source.Events {
		if event.Uncontrollable == (fd.Degree{}) {
			continue
		}
		if l := start.Step(int32(e)).Languages(); !event.Uncontrollable.Meet(l.Plant).Leq(l.Spec) {
			return &cuts.Witness{String: []int32{}, Event: int32(e), Shortest: true}
		}
	}
	return nil
}

// The pairs that a cut may have in the first look at it, and in the search for a
// shorter witness than one that is known.
const (
	firstLook  = 1 << 12
	secondLook = 1 << 17
)

// blockingCut decides nonblocking for deterministic factors. Each cut of them
// has only as many pairs as its product has states, and a packed tuple for each
// costs far less than the product's transitions would. The small cuts go first,
// since one of them may block where a large one is out of reach.
func (j *job) blockingCut() (best *cuts.Witness, open error) {
	r := *j.model
	r.Plants, r.Specs, r.Composed = j.model.Factors(), nil, true
	pending := cuts.Distinct(r.Plants...)
	for first := len(pending) > 1; len(pending) > 0 && open == nil; first = false {
		all := pending
		pending = nil
		for _, cut := range all {
			o := &Outcome{Property: model.Nonblocking, Verdict: Unknown}
			run := &pairsRun{job: j, packed: cut.Model(&r), graph: o}
			if first {
				run.trial = firstLook
			} else if best != nil {
				run.trial = secondLook
			}
			if err := run.run(); err != nil {
				return nil, err
			}
			if w := o.Witness; w != nil && (best == nil || len(w.String) < len(best.String)) {
				if best = (&cuts.Witness{String: w.String, Event: -1, Shortest: true}); len(w.String) == 0 {
					return best, nil
				}
			}
			if first && (o.Reason != nil || o.Witness != nil && !o.Witness.Shortest) {
				pending = append(pending, cut)
			} else if open = o.Reason; open == nil && o.Witness != nil && !o.Witness.Shortest {
				open = budget.ErrLimit
			}
			if open != nil {
				break
			}
		}
	}
	if best == nil {
		return nil, open
	}
	best.Shortest = open == nil
	return best, nil
}
