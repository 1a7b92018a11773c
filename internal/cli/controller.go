package cli

// This file has the part of the supervisor command that writes a controller.

import (
	"cmp"
	"fmt"

	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/control"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/codegen"
	"bfdverify/internal/result/record/controller"
	"bfdverify/synth"
)

func (c *supervisorCommand) writesCode() bool { return codegen.Writes(c.save.path) }

// writeAutomata writes the controller that follows the automata of R.
func (c *supervisorCommand) writeAutomata(s *session, m *loaded) error {
	caveats, err := c.confirm(s, m)
	if err != nil {
		return err
	}
	program, err := control.OfModel(m.Model, budget.NewMeter(s.ctx, c.limits.limits(s)))
	if err != nil {
		return load.InFile(m.Path, fmt.Errorf("%w; nothing was written", err))
	}
	return cmp.Or(c.writeCode(s, m, program, caveats), c.strict.status(caveats))
}

func (c *supervisorCommand) writeTable(s *session, m *loaded, table *synth.Supervisor, caveats []caveat.Caveat) error {
	form := controller.Table
	if c.reduce {
		form = controller.ReducedTable
	}
	program, err := control.OfTable(m.Model, table, form, synth.Unseen(m.Model), budget.NewMeter(s.ctx, c.limits.limits(s)))
	if err != nil {
		return load.InFile(m.Path, fmt.Errorf("%w; nothing was written", err))
	}
	return c.writeCode(s, m, program, caveats)
}

func (c *supervisorCommand) writeCode(s *session, m *loaded, program *controller.Controller, caveats []caveat.Caveat) error {
	origin := codegen.Origin{Path: m.Path, Grid: m.Grid}
	for _, found := range caveats {
		origin.Caveats = append(origin.Caveats, found.Text)
	}
	err := codegen.WriteFile(c.save.path, program, origin)
	if err != nil {
		return err
	}
	inputs := codegen.Inputs(program)
	if inputs != "" {
		s.stream.Diagnose("note: " + c.save.path + ": events do not determine " + inputs + ", so the caller must supply that as input")
	}
	return nil
}
