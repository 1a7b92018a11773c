package compose

import (
	"errors"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Product returns the reachable part of R as one automaton over all events.
// Under epsilon one its degrees at the empty string are still the computed
// ones; see [modelop.WithEmptyString].
func Product(m *model.Model, meter *budget.Meter) (*model.Automaton, error) {
	if m.Logic != nil {
		r, err := flatten.Side(m, model.SpecSide, meter)
		if err != nil {
			return nil, err
		}
		return r.Automata[0], nil
	}
	a, _, err := FlattenWithTuples(m, meter)
	return a, err
}

// FlattenWithTuples is [Product], and also returns for each state in turn the
// states that it stands for, one for each of [modelop.Factors].
func FlattenWithTuples(m *model.Model, meter *budget.Meter) (a *model.Automaton, tuples []int32, err error) {
	return FlattenWithin(m, meter, 0)
}

// ErrLarge reports that a product is larger than the caller cared to build.
var ErrLarge = errors.New("the product is too large")

// FlattenWithin is [FlattenWithTuples]. If maxEdges is not 0, more edges than that may give [ErrLarge].
func FlattenWithin(m *model.Model, meter *budget.Meter, maxEdges int) (a *model.Automaton, tuples []int32, err error) {
	if m.Logic != nil {
		return nil, nil, automaton.ErrGuards
	}
	factors := modelop.Factors(m)
	p, err := automaton.Pack(modelop.With(m, modelop.As(model.Plant, factors...)), meter)
	if err != nil {
		return nil, nil, err
	}
	account := meter.Open()
	defer account.Close()
	product, err := automaton.Composition{Table: p.Table, Factors: p.Plants, Alphabet: p.AllEvents(), MaxArcs: maxEdges}.Build(&account)
	if err != nil {
		return nil, nil, err
	}
	if product.Depth != automaton.Whole {
		return nil, nil, ErrLarge
	}
	cells := len(factors) * product.States() // each is a part of a tuple and of a name
	if err := account.Use(product.States(), product.Size()+automaton.UnpackedSize(product.Automaton)+12*int64(cells)); err != nil {
		return nil, nil, err
	}
	a = automaton.Unpack(p.Grid, product.Automaton)
	tuples = make([]int32, 0, cells)
	parts := make([]string, len(factors))
	taken := make(map[string]bool, len(a.States))
	for q := range a.States {
		for i, f := range factors {
			state := product.State(int32(q), i)
			tuples = append(tuples, state)
			parts[i] = f.States[state]
		}
		name := strings.Join(parts, "|")
		for taken[name] {
			name += "'"
		}
		a.States[q], taken[name] = name, true
	}
	modelop.Inherit(a, factors, tuples)
	return a, tuples, nil
}

// Side returns the model whose one plant has the languages of m's G, or with
// spec those of its R. It takes part in every event, looping on those that the
// side ignores.
func Side(m *model.Model, spec bool, meter *budget.Meter) (*model.Model, error) {
	if m.Logic != nil && spec {
		return flatten.Side(m, model.SpecSide, meter)
	}
	if m.Logic != nil {
		return flatten.Side(m, model.PlantSide, meter)
	}
	factors := modelop.Factors(m)
	name := "R"
	if !spec {
		factors = modelop.Plants(m)
		name = "G"
	}
	if len(factors) == 1 {
		name = factors[0].Name
	}
	a, err := Product(modelop.With(m, modelop.As(model.Plant, factors...)), meter)
	if err != nil {
		return nil, err
	}
	a.Name = name
	return modelop.With(m, []*model.Automaton{a}), nil
}

// A Closure is a prefix closure, with the evidence for it.
type Closure struct {
	*model.Automaton
	Origin []int32     // by state: that of the automaton it was made from
	Caps   []fd.Degree // by state of that automaton
}

// PrefixClosure returns an automaton that generates and marks the prefix
// closure of the marked language of a, with the states of a that matter to it.
// It caps each way into a state at the degree to which that is coreachable.
func PrefixClosure(m *model.Model, a *model.Automaton, meter *budget.Meter) (*Closure, error) {
	p, err := automaton.Pack(modelop.Alone(m, a), meter)
	if err != nil {
		return nil, err
	}
	account := meter.Open()
	defer account.Close()
	err = account.Use(0, p.Plants[0].CoreachableSize())
	if err != nil {
		return nil, err
	}
	live := p.Plants[0].MarkCoreachable()
	err = account.Use(0, live.Size()+live.RelabelSize()+automaton.UnpackedSize(live))
	if err != nil {
		return nil, err
	}
	trim, origin := live.Generated().Relabel(func(dst []uint32, _, to int32, d automaton.Degree) {
		copy(dst, live.Row(d))
		if to >= 0 {
			fd.Meet(dst, dst, live.Row(live.Marked[to]))
		}
	})
	b := automaton.Unpack(p.Grid, trim)
	for q, old := range origin {
		b.States[q] = a.States[old]
	}
	modelop.Inherit(b, []*model.Automaton{a}, origin)
	return &Closure{Automaton: b, Origin: origin, Caps: automaton.UnpackMarking(p.Grid, live)}, nil
}
