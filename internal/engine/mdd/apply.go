package mdd

// Or returns the union of two sets.
func (f *Forest) Or(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	switch a {
	case False, b:
		return b
	case True:
		return True
	}
	k := key{op: opOr, a: a, b: b}
	result, known := f.recall(k)
	if known {
		return result
	}
	floor := len(f.stack)
	level := min(f.Level(a), f.Level(b))
	x, y := f.edgesAt(a, level), f.edgesAt(b, level)
	f.Spend(len(x) + len(y))
	base := len(f.stack)
	for len(x) > 0 && len(y) > 0 {
		switch p, q := x[0], y[0]; {
		case p.Value < q.Value:
			f.stack = append(f.stack, p)
			x = x[1:]
		case p.Value > q.Value:
			f.stack = append(f.stack, q)
			y = y[1:]
		default:
			if p.To != q.To {
				p.To = f.Or(p.To, q.To)
			}
			f.stack = append(f.stack, p)
			x = x[1:]
			y = y[1:]
		}
	}
	f.stack = append(append(f.stack, x...), y...)
	return f.remember(k, f.pop(level, base, floor))
}

// And returns the intersection of two sets.
func (f *Forest) And(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	switch a {
	case False, b:
		return a
	case True:
		return b
	}
	k := key{op: opAnd, a: a, b: b}
	result, known := f.recall(k)
	if known {
		return result
	}
	a, b = f.narrowerFirst(a, b)
	base := len(f.stack)
	level := f.Level(a)
	edges := f.Edges(a)
	f.Spend(1 + len(edges))
	for _, e := range edges {
		f.push(e.Value, f.And(e.To, f.Child(b, level, e.Value)))
	}
	return f.remember(k, f.pop(level, base, base))
}

// narrowerFirst puts the node first that has fewer edges at the upper one's level.
func (f *Forest) narrowerFirst(a, b Node) (Node, Node) {
	x, y := &f.nodes[a], &f.nodes[b]
	if x.level > y.level || x.level == y.level && x.len > y.len {
		return b, a
	}
	return a, b
}

// Meets reports whether two sets have a tuple in common.
func (f *Forest) Meets(a, b Node) bool {
	if a > b {
		a, b = b, a
	}
	if a <= True || a == b {
		return a != False
	}
	k := key{op: opMeets, a: a, b: b}
	result, known := f.recall(k)
	if known {
		return result == True
	}
	a, b = f.narrowerFirst(a, b)
	level := f.Level(a)
	edges := f.Edges(a)
	f.Spend(1 + len(edges))
	for _, e := range edges {
		if f.Meets(e.To, f.Child(b, level, e.Value)) {
			f.remember(k, True)
			return true
		}
	}
	f.remember(k, False)
	return false
}

// Minus returns the tuples of a that are not in b.
func (f *Forest) Minus(a, b Node) Node {
	switch {
	case a == False || a == b || b == True:
		return False
	case b == False:
		return a
	}
	k := key{op: opMinus, a: a, b: b}
	result, known := f.recall(k)
	if known {
		return result
	}
	floor := len(f.stack)
	level := min(f.Level(a), f.Level(b))
	edges := f.edgesAt(a, level)
	f.Spend(1 + len(edges))
	base := len(f.stack)
	for _, e := range edges {
		f.push(e.Value, f.Minus(e.To, f.Child(b, level, e.Value)))
	}
	return f.remember(k, f.pop(level, base, floor))
}

// Not returns the complement of a set.
func (f *Forest) Not(a Node) Node { return f.Minus(True, a) }

// Any returns the union of the sets.
func (f *Forest) Any(sets []Node) Node { return fold(sets, False, f.Or) }

// All returns the intersection of the sets.
func (f *Forest) All(sets []Node) Node { return fold(sets, True, f.And) }

// fold combines halves, which keeps the operands of one size.
func fold(sets []Node, unit Node, combine func(a, b Node) Node) Node {
	switch len(sets) {
	case 0:
		return unit
	case 1:
		return sets[0]
	}
	half := len(sets) / 2
	return combine(fold(sets[:half], unit, combine), fold(sets[half:], unit, combine))
}

// Is returns the formula that a level has a value.
func (f *Forest) Is(level Level, value int32) Node { return f.Make(level, []Edge{{value, True}}) }

// Box returns the tuples in which each variable has one of the values, in ascending
// order, that values returns for it, or any value if it reports that it is free.
func (f *Forest) Box(values func(variable int) (allowed []int32, free bool)) Node {
	n := True
	for v := len(f.sizes) - 1; v >= 0; v-- {
		allowed, free := values(v)
		if free {
			continue
		}
		base := len(f.stack)
		for _, value := range allowed {
			f.push(value, n)
		}
		f.Spend(1 + len(allowed))
		n = f.pop(Now(v), base, base)
	}
	return n
}

// Only returns the set of one tuple.
func (f *Forest) Only(tuple []int32) Node {
	return f.Box(func(v int) ([]int32, bool) { return tuple[v : v+1], false })
}

// Forget returns the formula that some values of the forgotten levels satisfy n.
func (f *Forest) Forget(n Node, forgotten func(Level) bool) Node {
	known := map[Node]Node{False: False, True: True}
	var forget func(n Node) Node
	forget = func(n Node) Node {
		result, done := known[n]
		if done {
			return result
		}
		level := f.Level(n)
		edges := f.Edges(n)
		base := len(f.stack)
		f.Spend(4 + len(edges))
		if forgotten(level) {
			for i := 0; i < len(edges) && result != True; i++ {
				result = f.Or(result, forget(edges[i].To))
			}
		} else {
			for _, e := range edges {
				f.push(e.Value, forget(e.To))
			}
			result = f.pop(level, base, base)
		}
		known[n] = result
		return result
	}
	return forget(n)
}

// Advance returns a formula on present values with those of some variables replaced by
// their next ones.
func (f *Forest) Advance(n Node, written func(variable int) bool) Node {
	known := map[Node]Node{True: True, False: False}
	var advance func(n Node) Node
	advance = func(n Node) Node {
		result, done := known[n]
		if done {
			return result
		}
		level := f.Level(n)
		edges := f.Edges(n)
		base := len(f.stack)
		f.Spend(4 + len(edges))
		for _, e := range edges {
			f.push(e.Value, advance(e.To))
		}
		if written(level.Variable()) {
			level = Next(level.Variable())
		}
		known[n] = f.pop(level, base, base)
		return known[n]
	}
	return advance(n)
}
