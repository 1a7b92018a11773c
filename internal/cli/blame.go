package cli

import (
	"strings"

	"bfdverify/explore"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/result/render"
	"bfdverify/internal/support/shell"
)

// blameFor looks for the uncontrollable string that keeps a model's K↑ below 1.
func blameFor(s *session, m *loaded, reading *loadFlags, limits explore.Limits) *render.Blame {
	args := reading.options().Arguments()
	if m.Path == batch.Stdin {
		args = append(args, "MODEL")
	} else if !reading.assembled() {
		args = append(args, shell.Path(m.Path))
	}
	witness, err := blame.Uncontrollable(s.ctx, m.Model, limits)
	return render.NewBlame(m.Model, witness, err, strings.Join(args, " "))
}
