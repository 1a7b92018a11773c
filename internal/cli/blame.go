package cli

import (
	"context"
	"strings"

	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/internal/support/shell"
	"bfdverify/model"
	"bfdverify/synth"
)

// argumentsFor names a model to the commands that a synthesis advises.
func argumentsFor(m *loaded, reading *loadFlags) string {
	options := reading.options()
	options.NonblockingTo = nil // the advice is to change it
	args := options.Arguments()
	if m.Path == batch.Stdin {
		args = append(args, "MODEL")
	} else if !reading.assembled() {
		args = append(args, shell.Path(m.Path))
	}
	return strings.Join(args, " ")
}

// blameFor looks for the uncontrollable string and the entries that keep a result below 1.
func blameFor(ctx context.Context, m *loaded, wanted synth.Options, result *synth.Result, summary *record.Synthesis) *record.Blame {
	found := new(record.Blame)
	w, err := blame.Uncontrollable(ctx, m.Model, wanted.Limits)
	if err != nil {
		found.Reason = err.Error()
	} else if w != nil {
		found.String, found.Forced, found.Allowed = m.EventNames(w.Events()), &w.Left, &w.Right
	}
	found.AsksToFinish = !wanted.PrefixClosed && !wanted.BestNonblocking && modelop.Marks(m.Model)
	if result.AtEmpty.IsZero() {
		return found
	}
	wanted.BestNonblocking, wanted.Count = false, false
	asked := modelop.WithNonblockingTo(m.Model, modelop.NonblockingTo(result.Model))
	if wanted.PrefixClosed {
		asked.Automata = modelop.Generated(asked.Automata...)
	}
	trials := blame.Trial(ctx)
	found.SetBy = blame.Entries(asked, summary.Start(), func(cut *model.Model) bool {
		r, err := synth.Supremal(trials, cut, wanted)
		return err == nil && !r.AtEmpty.IsZero() && (summary.LeastStart == nil || !r.FewerStarts)
	})
	return found
}
