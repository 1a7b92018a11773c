package cli

import (
	"strings"

	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/render"
	"bfdverify/internal/support/shell"
	"bfdverify/model"
	"bfdverify/synth"
)

// blameFor looks for the uncontrollable string and the entries that keep a result below 1.
func blameFor(s *session, m *loaded, reading *loadFlags, wanted synth.Options, result *synth.Result) *render.Blame {
	options := reading.options()
	options.NonblockingTo = nil // the advice is to change it
	args := options.Arguments()
	if m.Path == batch.Stdin {
		args = append(args, "MODEL")
	} else if !reading.assembled() {
		args = append(args, shell.Path(m.Path))
	}
	witness, err := blame.Uncontrollable(s.ctx, m.Model, wanted.Limits)
	found := render.NewBlame(m.Model, witness, err, strings.Join(args, " "))
	found.AsksToFinish = !wanted.PrefixClosed && !wanted.BestNonblocking && modelop.Marks(m.Model)
	if result.AtEmpty.IsZero() {
		return found
	}
	wanted.BestNonblocking, wanted.Count = false, false
	asked := modelop.WithNonblockingTo(m.Model, modelop.NonblockingTo(result.Model))
	if wanted.PrefixClosed {
		asked.Automata = modelop.Generated(asked.Automata...)
	}
	found.SetBy = blame.Entries(asked, result.AtEmpty, func(cut *model.Model) bool {
		r, err := synth.Supremal(s.ctx, cut, wanted)
		return err == nil && !r.AtEmpty.IsZero()
	})
	return found
}
