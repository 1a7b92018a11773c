package synth

import (
	"errors"
	"sync"

	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
)

// A game remembers its outcomes. It has only some of the model's degrees, so many cuts are the same to it.
type game struct {
	*cuts.Supervision
	lock     sync.Mutex
	outcomes map[gameKey]firstLook
}

type gameKey struct {
	cut    string
	within solution
}

func newGame(s *cuts.Supervision) *game {
	return &game{Supervision: s, outcomes: map[gameKey]firstLook{}}
}

// outcome returns what the game loses in a cut.
func (g *game) outcome(cut cuts.Cut, within solution, meter *budget.Meter) firstLook {
	const mostOutcomes, mostStates = 1 << 12, 64 // keep the memory to a few megabytes
	key := gameKey{g.Key(cut), within}
	g.lock.Lock()
	look, known := g.outcomes[key]
	g.lock.Unlock()
	if known {
		return look
	}
	look.solution, look.loss, look.err = g.Solve(cut, within, meter, trialNodes*factorTrials)
	if errors.Is(look.err, budget.ErrLimit) || look.solution != nil && look.solution.States() > mostStates {
		return look
	}
	g.lock.Lock()
	defer g.lock.Unlock()
	if len(g.outcomes) == mostOutcomes {
		clear(g.outcomes)
	}
	g.outcomes[key] = look
	return look
}
