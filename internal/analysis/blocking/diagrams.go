package blocking

// Where a product is too large to write out, the symbolic engine looks at it.

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// The verdict is known without the search for a deadlock, so that has a bound: leastEffort
// steps, and effortPerState for each state or node that the verdict took.
const (
	leastEffort    = 1 << 19
	effortPerState = 1 << 10
)

// onDiagrams puts a question to a cut of a model. It returns nil for a proof, and a limit as an error.
func onDiagrams(meter *budget.Meter, m *model.Model, keeps cut, ask func(*symbolic.Engine) (engine.Answer, error)) (*engine.Witness, error) {
	crisp := modelop.Cut(m, keeps)
	packed, err := automaton.NewGuarded(crisp)
	if err != nil {
		return nil, err
	}
	diagrams := symbolic.New(crisp, packed, meter)
	defer diagrams.Close()
	answer, err := ask(diagrams)
	if err != nil || answer.IsProof() {
		return nil, err
	}
	return answer.Witness(), answer.Limit()
}

// classifyOnDiagrams is Classify for a model that starts at the witness.
func classifyOnDiagrams(meter *budget.Meter, m *model.Model, keeps cut, states int) (record.BlockingKind, []int32, error) {
	deadlock, err := onDiagrams(meter, m, keeps, func(e *symbolic.Engine) (engine.Answer, error) {
		return e.DeadlockFree(engine.Goal{Effort: leastEffort + effortPerState*states})
	})
	switch {
	case err == engine.ErrEffort:
		return record.Unclassified, nil, nil
	case err != nil:
		return record.Unclassified, nil, err
	case deadlock != nil:
		return record.Deadlock, deadlock.String, nil
	}
	return record.Livelock, nil, nil
}

// ReachesMark reports whether R reaches a marked tuple. An error is a limit.
func ReachesMark(meter *budget.Meter, m *model.Model) (bool, error) {
	computed := *m
	computed.Epsilon = model.EpsilonComputed
	w, err := onDiagrams(meter, &computed, support, func(e *symbolic.Engine) (engine.Answer, error) { return e.Unmarked(engine.Goal{}) })
	return w != nil, err
}
