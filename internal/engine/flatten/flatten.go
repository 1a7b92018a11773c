package flatten

import (
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Side returns a model whose R has the languages of m's R or, for [model.PlantSide], whose
// G has those of its G. A flattened side is one plant, with every event.
func Side(m *model.Model, side model.Side, meter *budget.Meter) (*model.Model, error) {
	if m.Logic == nil {
		return m, nil
	}
	g, err := explore(m, side, meter)
	if err != nil {
		return nil, err
	}
	defer g.close()
	g.flag()
	g.Role = model.Plant
	return modelop.With(m, []*model.Automaton{g.Automaton}), nil
}

// Languages returns a plant and a spec with the four languages of m, to be judged by strings.
// The spec has the secret and forbidden tuples. Since L_R ⊑ L_G, a string reaches one of
// them in the composition of the two exactly as far as it does in m.
func Languages(m *model.Model, meter *budget.Meter) (*model.Model, error) {
	if m.Logic == nil {
		return m, nil
	}
	plant, spec, err := exploreBoth(m, meter)
	if err != nil {
		return nil, err
	}
	defer plant.close()
	defer spec.close()
	spec.flag()
	return modelop.With(m, []*model.Automaton{plant.Automaton, spec.Automaton}), nil
}

func exploreBoth(m *model.Model, meter *budget.Meter) (plant, spec *graph, err error) {
	spec, err = explore(m, model.SpecSide, meter)
	if err != nil {
		return nil, nil, err
	}
	plant, err = explore(m, model.PlantSide, meter)
	if err != nil {
		spec.close()
		return nil, nil, err
	}
	return plant, spec, nil
}
