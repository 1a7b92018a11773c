package cuts

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

// plain returns the length of a shortest violation in a cut, or -1, by the
// subset construction on both sides with nothing left out.
func plain(p *problem, c Cut) int {
	mask := func(a *automaton.Automaton, ds []automaton.Degree) (set uint64) {
		for q, d := range ds {
			if c.Keeps(a.Table, d) {
				set |= 1 << q
			}
		}
		return set
	}
	after := func(a *automaton.Automaton, from uint64, event int32) (to uint64) {
		for q := range int32(a.States()) {
			for _, arc := range a.From(q) {
				if from>>q&1 != 0 && arc.Event == event && c.Keeps(a.Table, arc.Degree) {
					to |= 1 << arc.To
				}
			}
		}
		return to
	}
	root := [2]uint64{mask(p.left, p.left.Initial), mask(p.right, p.right.Initial)}
	depth := map[[2]uint64]int{root: 0}
	for queue := [][2]uint64{root}; len(queue) > 0; queue = queue[1:] {
		y := queue[0]
		if !p.control() && y[0]&mask(p.left, p.left.Marked) != 0 && y[1]&mask(p.right, p.right.Marked) == 0 {
			return depth[y]
		}
		for e := range int32(p.events) {
			next := [2]uint64{after(p.left, y[0], e), after(p.right, y[1], e)}
			if p.control() && c.Keeps(p.table, p.uc[e]) && y[1] != 0 && next[0] != 0 && next[1] == 0 {
				return depth[y]
			}
			if _, ok := depth[next]; !ok {
				depth[next], queue = depth[y]+1, append(queue, next)
			}
		}
	}
	return -1
}

func problems(t rapid.TB, m *model.Model) []*problem {
	pm, err := automaton.New(m)
	if err != nil {
		t.Fatal(err)
	}
	if len(pm.Specs) == 0 || len(pm.Plants[0].Alphabet) < pm.Events() || len(pm.Specs[0].Alphabet) < pm.Events() {
		return nil
	}
	g, r := pm.Plants[0], pm.Specs[0]
	ps := []*problem{
		{left: g, right: r, events: pm.Events(), uc: pm.Uncontrollable, table: pm.Table},
		{left: r, right: g, events: pm.Events()},
	}
	for _, p := range ps {
		p.prepare()
	}
	for _, p := range ps[:2] {
		pruned := *p
		pruned.findUniversal()
		if pruned.universal.Ranks != nil {
			ps = append(ps, &pruned)
		}
	}
	return ps
}

func search(p *problem, c Cut, antichain bool, proof *simulation) int {
	var v cutProblem
	var s subsets
	v.set(p, c)
	s.start(&v, antichain, proof)
	if s.run(math.MaxInt, Unbounded); s.witness == nil {
		return -1
	}
	return len(s.witness.String)
}

func searchSetPairs(p *problem, c Cut) int {
	var v cutProblem
	v.set(p, c)
	s := newSetPairs(&v, p.following(p.left, p.leftLive))
	s.run(math.MaxInt, Unbounded)
	if s.witness == nil {
		return -1
	}
	return len(s.witness.String)
}

func searchBestFirst(p *problem, c Cut, guided bool) (length int, lossy bool) {
	var v cutProblem
	var s simulation
	var h bestFirst
	v.set(p, c)
	s.confusable.reset(&v)
	s.start(&v)
	var alive func() bool
	if guided {
		alive = func() bool { return true }
	}
	h.start(&v, &s, alive)
	if h.run(math.MaxInt, Unbounded); h.witness == nil {
		return -1, h.lossy
	}
	return len(h.witness.String), h.lossy
}

// Each strategy is held against the plain search on its own, in every cut.
func TestStrategies(t *testing.T) {
	proofs, universal := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			m := modeltest.Models().Draw(t, "model")
			for _, p := range problems(t, m) {
				for _, c := range Distinct(p.left, p.right) {
					want := plain(p, c)
					expect := func(name string, right bool) {
						if !right {
							t.Fatalf("%s is wrong in %v (control %v, want %d)\n%s", name, c, p.control(), want, modeltest.Show(m))
						}
					}
					expect("the exact search", search(p, c, !p.control(), nil) == want)
					expect("the search of set pairs", searchSetPairs(p, c) == want)
					if c.Min <= p.right.AtStart(p.universal)[c.Lane] {
						universal++
						expect("the universal start", want < 0)
					}
					if p.control() {
						for _, guided := range []bool{false, true} {
							byBestFirst, lossy := searchBestFirst(p, c, guided)
							expect("the best-first search", byBestFirst < 0 && (lossy || want < 0) || want >= 0 && byBestFirst >= want)
						}
					} else {
						expect("the backward search", search(p.mirrored(), c, true, nil) == want)
						byBestFirst, lossy := searchBestFirst(p, c, false)
						expect("the best-first search", !lossy && (byBestFirst < 0) == (want < 0) && byBestFirst >= want)
					}
					for _, refined := range []bool{false, true} {
						var v cutProblem
						var s simulation
						v.set(p, c)
						if s.confusable.reset(&v); refined {
							s.confusable.estimate()
							s.confusable.refine(math.MaxInt)
						}
						ranged := v // may answer only with what a higher cut keeps
						ranged.inRight.min += uint32(proofs % 3)
						s.start(&ranged)
						s.limit = math.MaxInt
						if proved, _ := s.prove(); proved {
							proofs++
							extent := make([]uint32, c.Lane+1)
							s.extent(extent)
							expect("the proof", want < 0)
							for lane, upTo := range extent {
								for rank := c.Min; rank <= upTo; rank++ {
									expect("the proof's extent", plain(p, Cut{lane, rank}) < 0)
								}
							}
						}
						expect("the pruned search", search(p, c, !p.control(), &s) == want)
					}
				}
			}
		}
	})
	if proofs == 0 || universal == 0 {
		t.Errorf("%d cuts had a proof, and %d a universal start", proofs, universal)
	}
}

func TestAntichainTrap(t *testing.T) {
	p, c := problems(t, modeltest.Paper(t, "antichain-trap"))[0], Cut{0, 1}
	if byBestFirst, exact := search(p, c, true, nil), search(p, c, false, nil); byBestFirst != -1 || exact != 2 {
		t.Errorf("antichains find %d and unions %d, want nothing and a string of 2", byBestFirst, exact)
	}
	if byBestFirst, lossy := searchBestFirst(p, c, true); byBestFirst < 0 && !lossy {
		t.Error("the best-first search takes its silence for a proof")
	}
}
