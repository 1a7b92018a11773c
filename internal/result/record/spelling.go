package record

import (
	"cmp"
	"slices"
	"strings"

	"bfdverify/fd"
)

// A Spelling is the let name, the votes or the stepped shape by which a model's file gives a degree.
type Spelling struct {
	Degree fd.Degree `json:"degree"`
	Text   string    `json:"text"`
}

// Spell keeps a model's spellings for the degrees that the result shows.
func (r *Result) Spell(spellings map[fd.Degree]string) {
	if len(spellings) == 0 {
		return
	}
	keep := func(degrees ...fd.Degree) {
		for _, d := range degrees {
			s := Spelling{d, spellings[d]}
			spellsItself := d.IsSloped() && strings.HasSuffix(s.Text, ")")
			if s.Text != "" && !spellsItself && !slices.Contains(r.Spellings, s) {
				r.Spellings = append(r.Spellings, s)
			}
		}
	}
	if r.Synthesis != nil {
		keep(r.AtEmpty, r.Start())
		for _, c := range r.Changes {
			keep(c.Before, c.After)
		}
	}
	for _, o := range r.Properties.All() {
		o.eachComputedDegree(keep)
		if o.Explanation != nil {
			for _, t := range o.Explanation.Tolerances {
				keep(t.Uncontrollable, t.Greatest)
			}
		}
	}
}

// eachComputedDegree visits the degrees of the witness, and the ambiguity.
func (o *Outcome) eachComputedDegree(visit func(...fd.Degree)) {
	if o.Witness != nil {
		o.Witness.eachDegree(visit)
	}
	if d := cmp.Or(o.Ambiguity, o.LeastAmbiguity); d != nil {
		visit(*d)
	}
}

func (w *Witness) eachDegree(visit func(...fd.Degree)) {
	languages := func(l Languages) { visit(l.Plant, l.PlantMarked, l.Spec, l.SpecMarked) }
	visit(w.Left, w.Right)
	visit(w.Terms...)
	for _, s := range w.Steps {
		languages(s.At)
		if s.Next != nil {
			languages(s.Next.After)
			visit(s.Next.Uncontrollable)
		}
	}
	for _, p := range w.End {
		for _, s := range p.States {
			visit(s.Degree)
		}
		visit(*cmp.Or(p.Next, &w.Left), *cmp.Or(p.Marked, &w.Left))
	}
}

// SpellingOf returns the result's spellings by their degrees.
func (r *Result) SpellingOf() map[fd.Degree]string {
	if len(r.Spellings) == 0 {
		return nil
	}
	spellings := make(map[fd.Degree]string, len(r.Spellings))
	for _, s := range r.Spellings {
		spellings[s.Degree] = s.Text
	}
	return spellings
}
