package table

var transitions = &kind{
	roles: map[string]role{
		"from": from, "source": from, "from state": from, "source state": from,
		"event": event,
		"to":    to, "target": to, "to state": to, "target state": to, "next state": to,
		"degree": degree,
	},
	isHeader: func(h *header) bool { return h.has(from) && h.has(to) || h.has(event) && (h.has(from) || h.has(to)) },
	wanted:   "`from`, `event`, `to` and perhaps `degree`, or `low` and `high`",
}

// An Edge is a row of a table of transitions. Its degree is still text, since it may be a name.
type Edge struct{ From, Event, To, Degree Cell }

// Edges calls visit for each transition in what [text.Decode] returned.
func Edges(src []byte, step Step, visit func(Edge) error) error {
	h, err := readHeader(src, transitions)
	if err == nil {
		err = h.checkColumns(degree, from, event, to)
	}
	if err != nil {
		return err
	}
	source, label, target := h.column(from), h.column(event), h.column(to)
	value, lower, upper := h.column(degree), h.column(low), h.column(high)
	return h.eachRow(step, func(r row) error {
		err := r.filled(source, label, target, value, lower, upper) // an empty degree could mean 0 or 1
		if err != nil {
			return err
		}
		e := Edge{From: r[source], Event: r[label], To: r[target]}
		switch {
		case value >= 0:
			e.Degree = r[value]
			e.Degree.Text = withoutPercent(e.Degree.Text)
		case lower >= 0:
			e.Degree = r[lower]
			e.Degree.Text, err = interval(r[lower], r[upper])
		default:
			e.Degree = e.To
			e.Degree.Text = "1"
		}
		if err != nil {
			return err
		}
		return visit(e)
	})
}
