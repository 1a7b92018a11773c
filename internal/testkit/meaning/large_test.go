package meaning

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// Over the whole ranges, each of these would take some 10^8 edges.
func TestPredicatesAndNextValuesKeepWideRangesCheap(t *testing.T) {
	const listed = "variable x from 0 to 10000 initially 1\nvariable y from 0 to 10000 initially 2\n"
	const open = "variable x from 0 to 10000 initially any\nvariable y from 0 to 10000 initially any\ninitial when x = 1 and y = 2\n"
	for _, c := range []struct{ logic, action string }{
		{listed + "invariant x * y < 20\n", "do x := x + y"},
		{listed + "invariant x + y <= 9000\n", "when x < 9 do x := x + y"},
		{open, "when x < 9 do x := x + y"},
		{listed, "when x < 9 and next x = x + y"},
	} {
		m := modeltest.Parse(t, "bfd 2\nevent a uncontrollable\n"+c.logic+"plant p\n states s\n initial s\n edge s a s "+c.action+"\nend\nforbidden when x = 4\n")
		result, err := check.Run(t.Context(), m, check.Options{Engine: check.Symbolic, Count: true, Limits: explore.Limits{MaxMemory: 64 << 20}})
		if err != nil || result.Verdict() != check.Holds || result.Reachable == nil || result.Reachable.Int64() != 5 {
			t.Errorf("%q: %+v, %v", c, result, err)
		}
	}
}

// lamps returns, in a random order, so many lamps that each follow a switch of their own. All
// also read one master switch.
func lamps(t *testing.T, n int, seed uint64) *model.Model {
	var events string
	var automata []string
	toggle := func(name, toOn, toOff string) {
		events += fmt.Sprintf("event %[1]s_on\nevent %[1]s_off\n", name)
		automata = append(automata, fmt.Sprintf("plant %[1]s\n alphabet %[1]s_on %[1]s_off\n states off on\n initial off\n marked off\n"+
			" edge off %[1]s_on on %s\n edge on %[1]s_off off %s\nend\n", name, toOn, toOff))
	}
	toggle("master", "", "")
	for i := range n {
		toggle(fmt.Sprint("switch", i), "", "")
		toggle(fmt.Sprint("lamp", i), fmt.Sprintf("when switch%d is on and master is on", i), fmt.Sprintf("when switch%d is off", i))
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(automata), func(i, j int) { automata[i], automata[j] = automata[j], automata[i] })
	return modeltest.Parse(t, "bfd 2\n"+events+strings.Join(automata, ""))
}

func TestLayersTakeFewNodesInAnyOrderOfDeclarations(t *testing.T) {
	const n = 60
	want := new(big.Int).Lsh(big.NewInt(1), 2*n+1)
	for seed := range uint64(4) {
		options := check.Options{Engine: check.Symbolic, Count: true, Limits: explore.Limits{MaxStates: 20000}}
		result, err := check.Run(t.Context(), lamps(t, n, seed), options)
		if err != nil || result.Verdict() != check.Holds || result.Reachable == nil || result.Reachable.Cmp(want) != 0 {
			t.Errorf("seed %d: %+v, %v", seed, result, err)
		}
	}
}

// Nothing is bad, so a backward search ends at once, with fewer nodes than the reachable set takes.
func TestLimitOnTheCountKeepsTheSupervisor(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
event a
event b
event c
variable x from 0 to 60 initially 0
variable y from 0 to 60 initially 1
variable z from 0 to 60 initially 2
plant p
  states s
  initial s
  edge s a s do x := (7 * x + 3) mod 61, y := (5 * y + 1) mod 61
  edge s b s do y := (11 * y + 2) mod 61, z := (2 * z + 9) mod 61
  edge s c s do z := (17 * z + 5) mod 61, x := (6 * x + 4) mod 61
end
`)
	for states := int64(256); states < 1<<16; states += states / 2 {
		r, err := synth.Supremal(t.Context(), m, synth.Options{Count: true, Limits: explore.Limits{MaxStates: states}})
		if r != nil && errors.Is(err, budget.ErrLimit) && r.Controlled == nil && r.Guards {
			return
		}
		if err == nil {
			break
		}
	}
	t.Error("no limit stopped the count alone")
}
