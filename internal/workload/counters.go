package workload

// This file has crisp models that count far.

import (
	"fmt"
	"slices"
	"strings"
)

// counters declares variables. All but the first start at 0.
func counters(names []string, top, first int) (lines []string) {
	for _, name := range names {
		lines = append(lines, fmt.Sprintf("variable %s from 0 to %d initially %d", name, top, first))
		first = 0
	}
	return lines
}

// suffixed returns each name with a text after it.
func suffixed(names []string, suffix string) (all []string) {
	for _, name := range names {
		all = append(all, name+suffix)
	}
	return all
}

func allEqual(names []string, value int) string {
	return strings.Join(suffixed(names, fmt.Sprint(" = ", value)), " and ")
}

func tanks(count, top int) []byte {
	names := numbered("n", count)
	b := header(numbered("pump", count), nil, append(counters(names, top, top), "marked when "+allEqual(names[:1], top))...)
	for i, from := range names {
		const pump = "on pump%[1]d on when %[2]s > 0 and %[3]s < %[4]d do %[2]s := %[2]s - 1, %[3]s := %[3]s + 1"
		b = appendMachine(b, fmt.Sprint("plant pump", i), []string{fmt.Sprintf(pump, i, from, names[(i+1)%count], top)})
	}
	return b
}

func stock(count, top int) []byte {
	names := numbered("n", count)
	overfull := fmt.Sprintf("forbidden when %s > %d", strings.Join(names, " + "), top)
	b := header(numbered("order", count), numbered("deliver sell", count), append(counters(names, top, 0), overfull, "marked when "+allEqual(names, 0))...)
	for i := range count {
		b = appendMachine(b, fmt.Sprint("plant product", i), station(i,
			"idle order# waiting",
			fmt.Sprintf("waiting deliver# idle when n# < %d do n# := n# + 1", top),
			"idle sell# idle when n# > 0 do n# := n# - 1",
			"waiting sell# waiting when n# > 0 do n# := n# - 1"))
	}
	return b
}

func batch(_ *random, top int) []byte {
	names := []string{"cart", "store"}
	b := header([]string{"add", "move", "ship"}, nil, append(counters(names, top, 0), "marked when "+allEqual(names, 0))...)
	return appendMachine(b, "plant depot", []string{
		fmt.Sprintf("on add on when cart < %d do cart := cart + 1", top),
		fmt.Sprintf("on move on when store + cart <= %d do store := store + cart, cart := 0", top),
		"on ship on when store > 0 do store := store - 1",
	})
}

func odometer(count, top int) []byte {
	names := numbered("n", count)
	b := header(numbered("up", count), nil, append(counters(names, top, 0), "forbidden when "+allEqual(names, top))...)
	for i, name := range names {
		guard := append([]string{fmt.Sprint(name, " < ", top)}, suffixed(names[:i], fmt.Sprint(" = ", top))...)
		updates := append([]string{name + " := " + name + " + 1"}, suffixed(names[:i], " := 0")...)
		edge := fmt.Sprintf("on up%d on when %s do %s", i, strings.Join(guard, " and "), strings.Join(updates, ", "))
		b = appendMachine(b, fmt.Sprint("plant digit", i), []string{edge})
	}
	return b
}

// kanban is the Petri net of Ciardo and Tilgner, with an automaton for each place.
func kanban(_ *random, cards int) []byte {
	const cells = 4
	transitions := []string{"card0 > work0", "out0 card1 card2 > card0 work1 work2", "out1 out2 card3 > card1 card2 work3", "out3 > card3"}
	for i := range cells {
		transitions = append(transitions, station(i, "work# > redo#", "redo# > work#", "work# > out#")...)
	}
	b := header(numbered("t", len(transitions)), nil, "epsilon computed")
	for k, place := range numbered("card work redo out", cells) {
		var events, edges []string
		for t, transition := range transitions {
			takes, gives, _ := strings.Cut(transition, ">")
			step := "edge n@ t%d n#"
			if slices.Contains(strings.Fields(takes), place) {
				step = "edge n# t%d n@"
			} else if !slices.Contains(strings.Fields(gives), place) {
				continue
			}
			events = append(events, fmt.Sprint("t", t))
			for n := 1; n <= cards; n++ {
				edges = append(edges, station(n, fmt.Sprintf(step, t))...)
			}
		}
		initial := "initial n0"
		if strings.HasPrefix(place, "card") {
			initial = fmt.Sprint("initial n", cards)
		}
		b = appendBlock(b, fmt.Sprint("plant u", k), numbered("n", cards+1), []string{"alphabet " + spaced(events), initial}, edges)
	}
	return b
}
