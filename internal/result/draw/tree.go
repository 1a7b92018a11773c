package draw

import (
	"fmt"
	"strings"

	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// maxTail is the most events that are drawn of a witness beyond the cut.
const maxTail = 8

// follow walks a string from the root; from a leaf it goes on at the inner
// vertex of the same pair. It returns the vertices that it enters, the last of
// them, and the events that are left where the tree ends.
func follow(t *record.Tree, events []int32) (entered map[int]bool, last int, rest []int32) {
	entered = map[int]bool{0: true}
	for i, e := range events {
		children := t.Vertices[t.Inner[t.Vertices[last].Pair]].Children
		if int(e) >= len(children) {
			return entered, last, events[i:]
		}
		last = children[e]
		entered[last] = true
	}
	return entered, last, nil
}

// Tree draws the computing tree of a model, the paper's Figure 2.
func Tree(m *model.Model, t *record.Tree, opts Options) Graph {
	w := newWriter(m, opts, "TB")
	w.line("  ordering=out;")
	entered, last, rest := follow(t, w.witnessEvents())
	if w.Witness == nil {
		entered = nil
	}
	for i, v := range t.Vertices {
		name, shape, styles := fmt.Sprintf("Y<SUB>%d</SUB>", v.Pair), "circle", []string{"solid"}
		if t.Inner[v.Pair] != i {
			name, shape = "<U>"+name+"</U>", "plaintext"
		} else if len(v.Children) < len(m.Events) {
			styles[0] = "dotted"
		}
		more := ""
		if entered[i] {
			more = ", " + witnessLine
		}
		if entered[i] && i == last && len(rest) == 0 {
			styles, more = append(styles, "filled"), more+", "+witnessFill
		}
		w.line(`  v%d [label=<%s>, shape=%s, margin=0.02, style="%s"%s];`, i, name, shape, strings.Join(styles, ","), more)
		for e, child := range v.Children {
			more = ""
			if entered[child] {
				more = ", " + witnessLine
			}
			w.line("  v%d -> v%d [label=%s%s];", i, child, quote("", " "+w.event(int32(e))), more)
		}
	}
	w.tail(fmt.Sprintf("v%d", last), rest)

	legend := []string{"Yi is pair i of bfdverify explore. An underlined leaf repeats a pair."}
	if t.Complete {
		return w.finish(legend, "")
	}
	return w.finish(append(legend, "Dotted: not all of its children are drawn."),
		fmt.Sprintf("only the tree's first %s, with %s, are drawn", label.Count(len(t.Vertices), "node"), label.Count(len(t.Inner), "pair")))
}

// tail draws the part of a witness that lies beyond the cut, through vertices
// without numbers.
func (w *writer) tail(from string, events []int32) {
	for i := 0; i < len(events); i++ {
		text, style, fill := w.event(events[i]), "solid", ""
		skipped := len(events) - maxTail
		if i == maxTail/2 && skipped > 1 {
			text, style = "… "+label.Count(skipped, "event")+" …", "dotted"
			i += skipped - 1
		}
		if i == len(events)-1 {
			fill = ", style=filled, " + witnessFill
		}
		to := fmt.Sprintf("w%d", i)
		w.line(`  %s [label="", shape=circle, width=0.2, height=0.2, %s%s];`, to, witnessLine, fill)
		w.line("  %s -> %s [label=%s, style=%s, %s];", from, to, quote("", " "+text), style, witnessLine)
		from = to
	}
}
