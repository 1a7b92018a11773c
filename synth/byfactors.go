package synth

// Only a string that blocks, or a loss that does not bind, calls for the product of the factors. So a large model
// is first solved by the games of its factors alone. K↑ has lost all that those have. If the engines find what
// is left nonblocking, that is a solution, and so it is K↑.

import (
	"errors"

	"bfdverify/fd"
	"bfdverify/model"
)

var errNeedsProduct = errors.New("the factors alone do not solve the cuts")

// byFactors returns that composition, or [errNeedsProduct].
func (s *synthesis) byFactors(reduced *model.Model) (*union, error) {
	account := s.meter.Open()
	defer account.Close()
	f, trim, err := s.trimFactors(reduced, s.trimmed, &account)
	if err != nil {
		return nil, err
	}
	if f.degree.IsZero() {
		return nil, errNeedsProduct
	}
	f.degree = fd.Degree{}
	k := &flatLanguage{factors: trim, floor: f}
	known := newSupervisors(s.meter)
	defer known.account.Close()
	solved, err := s.solveCuts(k, known)
	if err != nil {
		return nil, err
	}
	u, err := s.newUnion(k, solved)
	if err != nil {
		return nil, err
	}
	var proofs []func() error
	for i := range u.parts {
		proofs = append(proofs, func() error {
			p := &u.parts[i]
			w, err := s.disproof(s.supervisedFactors(f.automata(), p.Automaton, p.window), model.Nonblocking)
			if w != nil {
				return errNeedsProduct
			}
			p.nonblocking = err == nil
			return err
		})
	}
	return u, s.together(proofs...)
}
