package tupletest

import (
	"fmt"
	"strings"

	"bfdverify/internal/logic"
	"bfdverify/model"
)

// Behaviour puts the reachable tuples on a line, without the automata of one state. A
// tuple has > if it is initial, * if marked, # if forbidden, ! if not controllable, and
// then its transitions.
func Behaviour(m *model.Model) string {
	g := Search(m, 100)
	name := func(x model.Tuple) string {
		var parts []string
		for i, value := range x {
			switch n := len(m.Automata); {
			case i >= n && m.Logic.Variables[i-n].Type.Kind == logic.Enumeration:
				parts = append(parts, m.Logic.Variables[i-n].Type.Names[value])
			case i >= n:
				parts = append(parts, fmt.Sprint(value))
			case len(m.Automata[i].States) > 1:
				parts = append(parts, m.Automata[i].States[value])
			}
		}
		return strings.Join(parts, ",")
	}
	var lines []string
	for _, n := range g.Nodes {
		line := name(n.Tuple)
		for i, set := range []bool{n.Initial, n.Marked, n.Forbidden, n.Uncontrollable} {
			if set {
				line += ">*#!"[i : i+1]
			}
		}
		for _, t := range n.Out {
			line += " " + m.Events[t.Event].Name + ":" + name(g.Nodes[t.To].Tuple)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}
