package reshape

import (
	"bfdverify/internal/budget"
	"bfdverify/internal/machine"
	"bfdverify/model"
)

// Side returns the model whose one plant has the languages of m's G, or with
// spec those of its R. It takes part in every event, looping on those that the
// side ignores.
func Side(m *model.Model, spec bool, meter *budget.Meter) (*model.Model, error) {
	factors, name := machine.Factors(m), "R"
	if !spec {
		factors, name = machine.Plants(m), "G"
	}
	a, err := machine.Flatten(machine.With(m, machine.As(model.Plant, factors...)), meter)
	if err != nil {
		return nil, err
	}
	if a.Name = name; len(factors) == 1 {
		a.Name = factors[0].Name
	}
	return machine.With(m, []*model.Automaton{a}), nil
}
