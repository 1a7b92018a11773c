package check

// This file tells the engines what each property means. A property without a
// rule is an error, never a verdict.

import (
	"fmt"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A rule says how each engine decides one property.
type rule struct {
	property model.Property
	// byConstruction reports whether it holds in every model of this one's shape.
	byConstruction func(*automaton.Model) bool

	// For the pairs engine, atPair appends the events with which a pair violates
	// it, or NoEvent. A property of the whole graph has wholeGraph instead.
	atPair     func(events []int32, m *automaton.Model, c pairs.Cursor) []int32
	wholeGraph bool

	// byCuts is its answer from the cuts engine.
	byCuts func(*query) (engine.Answer, error)
	// allCutsAtOnce, if not nil, reports whether byCuts is likely to do without a
	// look at each cut, however many there are.
	allCutsAtOnce func(*automaton.Model) bool

	// onMasks returns its solver for a model that suits package masks, or nil.
	onMasks func(*query) *masks.Solver

	// bySymbolic is its answer from the symbolic engine.
	bySymbolic func(*query) (engine.Answer, error)
	// byTuples, if not nil, is its answer by states from the plain search of the tuples.
	// Its bySymbolic must then heed the query's route.
	byTuples func(*query) (engine.Answer, error)

	// byReduction takes the place of all the engines' entries, for a property that is not
	// tested at one string. Its error may be a limit. If the rule has byTuples too, a model
	// with guards is judged by states instead.
	byReduction func(*query) (engine.Answer, error)
	// unflattened, if not nil, is its answer on the diagrams of a model with guards.
	unflattened func(*query) (engine.Answer, error)
}

var rules = []rule{
	{
		property: model.Controllable,
		// With R = G, the left side is a meet with the right one.
		byConstruction: func(m *automaton.Model) bool { return len(m.Specs) == 0 },
		atPair:         uncontrollableEvents,
		byCuts:         controllableByCuts,
		onMasks:        controllableOnMasks,
		allCutsAtOnce:  byVectorsAlone,
		bySymbolic:     controllableBySymbolic,
		byTuples:       controllableByTuples,
	},
	{
		property:       model.Contained,
		byConstruction: func(m *automaton.Model) bool { return m.Composed },
		atPair:         inSomeLane(func(l pairs.Ranks) bool { return l.Spec > l.Plant }),
		byCuts:         inclusions(containment).byCuts,
		onMasks:        inclusions(containment).onMasks,
		bySymbolic:     inclusions(containment).bySymbolic,
		allCutsAtOnce:  specBelowPlant,
	},
	{
		property:       model.MarkedContained,
		byConstruction: func(m *automaton.Model) bool { return m.Composed },
		atPair:         inSomeLane(func(l pairs.Ranks) bool { return l.SpecMarked > l.PlantMarked }),
		byCuts:         inclusions(markedContainment).byCuts,
		onMasks:        inclusions(markedContainment).onMasks,
		bySymbolic:     inclusions(markedContainment).bySymbolic,
		allCutsAtOnce:  specBelowPlant,
	},
	{
		property:       model.Closed,
		byConstruction: func(m *automaton.Model) bool { return m.Composed && !marks(m.Specs) },
		atPair:         inSomeLane(func(l pairs.Ranks) bool { return l.SpecMarked != min(l.Spec, l.PlantMarked) }),
		byCuts:         inclusions(closure).byCuts,
		onMasks:        inclusions(closure).onMasks,
		bySymbolic:     inclusions(closure).bySymbolic,
	},
	{
		property:       model.Nonblocking,
		byConstruction: func(m *automaton.Model) bool { return !marks(m.Factors()) },
		wholeGraph:     true,
		byCuts:         nonblockingByCuts,
		onMasks:        nonblockingOnMasks,
		bySymbolic:     nonblockingBySymbolic,
		byTuples:       nonblockingByTuples,
	},
}

// These rules check other models, by way of the table, so its initialiser cannot name them.
func init() {
	rules = append(rules,
		rule{property: model.Observable, byConstruction: nothingLooksAlike, byReduction: observableByTwin, unflattened: observableOnDiagrams},
		rule{property: model.Normal, byConstruction: nothingLooksAlike, byReduction: normalByTwin, unflattened: normalOnDiagrams},
		rule{property: model.Diagnosable, byConstruction: faultless, byReduction: diagnosableByTwinPlant, unflattened: diagnosableByTwinPlant},
		rule{property: model.Opaque, byConstruction: never, byReduction: opaqueInTurns, onMasks: opaqueOnMasks, unflattened: opaqueOnDiagrams},
		rule{property: model.Safe, byConstruction: never, byReduction: safeByProbes, bySymbolic: safeBySymbolic, byTuples: safeByTuples},
	)
}

// ruleFor returns the rule of a property, if it is complete and the property has
// a definition to replay its witnesses against.
func ruleFor(p model.Property) (*rule, error) {
	_, err := property.Lookup(p)
	if err != nil {
		return nil, err
	}
	for i := range rules {
		if rules[i].property == p && rules[i].complete() {
			return &rules[i], nil
		}
	}
	return nil, fmt.Errorf("internal error: the engines have no rule for the property %q", p)
}

// complete reports whether a rule has an entry for every engine, or else a reduction.
func (r *rule) complete() bool {
	onPairs := (r.atPair != nil) != r.wholeGraph
	onEveryEngine := onPairs && r.byCuts != nil && r.bySymbolic != nil
	isReduced := r.byReduction != nil
	return r.byConstruction != nil && onEveryEngine != isReduced
}

func marks(automata []*automaton.Automaton) bool {
	return slices.ContainsFunc(automata, (*automaton.Automaton).Marks)
}

// flat reports whether a model has one plant and one spec or requirement.
func flat(m *automaton.Model) bool { return len(m.Plants) == 1 && len(m.Specs) == 1 }

// specBelowPlant reports whether each plant has a spec that is that plant with no degree raised.
func specBelowPlant(m *automaton.Model) bool {
	if flat(m) {
		return cuts.Problem{Left: m.Specs[0], Right: m.Plants[0]}.ByIdentity()
	}
	return len(markedContainment(m)) == 0
}

// inSomeLane returns the test of a condition on the four languages at one string.
func inSomeLane(violated func(pairs.Ranks) bool) func([]int32, *automaton.Model, pairs.Cursor) []int32 {
	return func(events []int32, m *automaton.Model, c pairs.Cursor) []int32 {
		for lane := range m.Lanes {
			if violated(c.Ranks(lane)) {
				return append(events, engine.NoEvent)
			}
		}
		return events
	}
}
