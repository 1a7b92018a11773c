package cif

import (
	"slices"
	"strconv"
	"strings"

	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// literal evaluates a list, a set, a tuple or a dictionary that is written out.
func (b *builder) literal(s *scope, n *node) *value {
	items := make([]*value, len(n.operands))
	for i, operand := range n.operands {
		items[i] = b.evaluate(s, operand).data(operand.position).shared(s)
	}
	if n.op != opDictionary {
		return b.collect(n.position, map[string]form{"(": tupleForm, "[": listForm, "{": setForm}[n.op], items)
	}
	var keys, values []*value
	for pair := range slices.Chunk(items, 2) {
		keys, values = append(keys, pair[0]), append(values, pair[1])
	}
	v := b.dictionary(n.position, keys, values)
	if len(v.keys) < len(keys) {
		n.undefined("the dictionary has a key twice")
	}
	return v
}

// collect makes a list, a set or a tuple. A set of constants has each of them once.
func (b *builder) collect(at position, f form, items []*value) *value {
	b.charge(at, len(items))
	v := &value{form: f, items: items}
	for _, item := range items {
		v.varies = v.varies || !item.isConstant()
		v.partial = v.partial || b.isPartial(item)
	}
	if f == tupleForm {
		return v
	}
	v.items = alike(at, items)
	if f == setForm && !v.varies {
		distinct := b.indexed(at, v.items, v.items)
		v.items, v.index = distinct.items, distinct.index
	}
	return v
}

// dictionary pairs constant keys with values. Of two values for a key, the later counts.
func (b *builder) dictionary(at position, keys, values []*value) *value {
	all := b.collect(at, listForm, values)
	v := b.indexed(at, alike(at, keys), all.items)
	v.varies, v.partial = all.varies, all.partial
	return v
}

func (b *builder) indexed(at position, keys, values []*value) *value {
	v := &value{form: dictForm, index: map[string]int{}}
	for i, k := range keys {
		key := b.key(at, k)
		ordinal, known := v.index[key]
		if known {
			v.items[ordinal] = values[i]
			continue
		}
		v.index[key] = len(v.keys)
		v.keys, v.items = append(v.keys, k), append(v.items, values[i])
	}
	return v
}

// alike checks that items are of one kind. Among reals, an integer becomes one.
func alike(at position, items []*value) []*value {
	for _, item := range items {
		needAlike(at, items[0], item)
	}
	if !slices.ContainsFunc(items, func(v *value) bool { return v.form == realForm }) {
		return items
	}
	widened := make([]*value, len(items))
	for i, item := range items {
		widened[i] = item.asReal(at)
	}
	return widened
}

func needAlike(at position, wanted, v *value) {
	switch {
	case wanted.isNumber() && v.isNumber():
	case wanted.isDictionary() && v.isDictionary():
	case wanted.form != v.form || v.scalar != nil && !v.scalar.Type.Equal(wanted.scalar.Type):
		at.fail("%v stands where %v is needed", v, wanted)
	}
}

// key returns a text that two constants of a type share just if they are equal.
func (b *builder) key(at position, v *value) string {
	if !v.isConstant() {
		at.refuse("this use of a value that depends on the state")
	}
	var parts []string
	switch v.form {
	case scalarForm:
		parts = []string{strconv.Itoa(int(v.scalar.Value))}
	case realForm:
		mayDiffer(at, v)
		parts = []string{strconv.FormatFloat(v.real, 'f', -1, 64)}
	case stringForm:
		parts = []string{strconv.Quote(v.text)}
	}
	for i, item := range v.items {
		parts = append(parts, b.key(at, item))
		if v.form == dictForm {
			parts[i] = b.key(at, v.keys[i]) + parts[i]
		}
	}
	if v.form == setForm || v.form == dictForm {
		slices.Sort(parts)
	}
	key := "(" + strings.Join(parts, "") + ")"
	b.charge(at, 1+len(key)/bytesPerPart)
	return key
}

func (b *builder) isPartial(v *value) bool {
	return v.partial || v.scalar != nil && b.inAnyState.boundsOf(v.scalar).partial
}

// mayPassOver is for values of which the model may evaluate a part only, where CIF
// evaluates the whole. The two differ if the rest is undefined.
func (b *builder) mayPassOver(at position, values ...*value) {
	if slices.ContainsFunc(values, b.isPartial) {
		at.assume("a part of an expression may divide by zero or pass 32 bits; that is taken to be no error where the result does not depend on the part")
	}
}

// equal returns the predicate that two values are the same.
func (b *builder) equal(at position, x, y *value) *logic.Expr {
	x, y = x.data(at), y.data(at)
	needAlike(at, x, y)
	switch {
	case x.scalar != nil && y.scalar != nil:
		return b.apply(at, logic.Equal, x.scalar, y.scalar)
	case x.isNumber():
		return realOperation(at, "=", x, y).scalar
	case x.form == stringForm:
		return logic.Truth(x.text == y.text)
	case x.form == setForm && y.form == setForm:
		return b.apply(at, logic.And, b.subset(at, x, y), b.subset(at, y, x))
	}
	b.mayPassOver(at, x, y)
	if len(x.items) != len(y.items) {
		return logic.Truth(false)
	}
	each := make([]*logic.Expr, len(x.items))
	for i, item := range x.items {
		ordinal, found := i, true
		if x.form == dictForm {
			ordinal, found = b.find(at, y, x.keys[i])
		}
		if !found {
			return logic.Truth(false)
		}
		each[i] = b.equal(at, item, y.items[ordinal])
	}
	return b.apply(at, logic.And, each...)
}

// members returns the items of a list or a set, or the keys of a dictionary.
func (v *value) members(at position) []*value {
	switch v.form {
	case listForm, setForm:
		return v.items
	case dictForm:
		return v.keys
	}
	at.fail("%v stands where a list, a set or a dictionary is needed", v.data(at))
	return nil
}

// find returns the position of a constant in a dictionary or a set of constants.
func (b *builder) find(at position, in, v *value) (ordinal int, found bool) {
	if len(in.items) > 0 {
		needAlike(at, in.members(at)[0], v)
	}
	ordinal, found = in.index[b.key(at, v)]
	return ordinal, found
}

// among returns the predicate that a value is a member of a collection.
func (b *builder) among(at position, v, in *value) *logic.Expr {
	b.mayPassOver(at, in)
	if in.index != nil && v.isConstant() {
		_, found := b.find(at, in, v)
		return logic.Truth(found)
	}
	var equal []*logic.Expr
	for _, member := range in.members(at) {
		equal = append(equal, b.equal(at, v, member))
	}
	if equal == nil {
		b.mayPassOver(at, v)
	}
	return b.apply(at, logic.Or, equal...)
}

func (b *builder) subset(at position, x, y *value) *logic.Expr {
	b.mayPassOver(at, x, y)
	var each []*logic.Expr
	for _, member := range x.members(at) {
		each = append(each, b.among(at, member, y))
	}
	return b.apply(at, logic.And, each...)
}

// combine applies +, -, "and" or "or" to a collection and another.
func (b *builder) combine(at position, op string, x, y *value) *value {
	b.mayPassOver(at, x, y)
	switch {
	case op == "+" && x.form == listForm && y.form == listForm, op == "or" && x.form == setForm && y.form == setForm:
		return b.collect(at, x.form, slices.Concat(x.items, y.items))
	case op == "+" && x.isDictionary() && y.isDictionary():
		return b.dictionary(at, slices.Concat(x.keys, y.keys), slices.Concat(x.items, y.items))
	case op == "-" && x.isDictionary(), (op == "-" || op == "and") && x.form == setForm && y.form == setForm:
		return b.filter(at, x, b.collect(at, setForm, y.members(at)), op == "and")
	}
	at.fail("%q does not apply to %v and %v", op, x, y)
	return nil
}

// filter keeps the members of a set or a dictionary that are in a set, or those that are not.
func (b *builder) filter(at position, v, set *value, inside bool) *value {
	if set.varies {
		at.refuse("this use of a set that depends on the state")
	}
	var members, items []*value
	for i, member := range v.members(at) {
		_, found := b.find(at, set, member)
		if found == inside {
			members, items = append(members, member), append(items, v.items[i])
		}
	}
	if v.form == setForm {
		return b.collect(at, setForm, items)
	}
	return b.dictionary(at, members, items)
}

// project evaluates whole[index]. The name of a tuple's field hides any other name.
func (b *builder) project(s *scope, n *node) *value {
	whole, index := b.evaluate(s, n.operands[0]).data(n.position), n.operands[1]
	b.mayPassOver(n.position, whole)
	if index.op == opName && slices.Contains(whole.fields, index.text) {
		return whole.items[slices.Index(whole.fields, index.text)]
	}
	if index.op == opName && whole.fields != nil && !strings.ContainsAny(index.text, ".^") && !slices.Contains(s.visibleNames(), index.text) {
		index.fail("the tuple has no field %s%s", words.Quote(index.text), words.Suggest(index.text, whole.fields))
	}
	i := b.evaluate(s, index).data(index.position)
	if !i.isConstant() {
		index.refuse("an index that depends on the state")
	}
	switch {
	case whole.isDictionary():
		ordinal, found := b.find(n.position, whole, i)
		if !found {
			index.undefined("the dictionary has no such key")
		}
		return whole.items[ordinal]
	case whole.form == stringForm:
		ordinal := ordinalOf(n.position, i, len(whole.text))
		return b.string(n.position, whole.text[ordinal:ordinal+1])
	case whole.form != listForm && whole.form != tupleForm:
		n.fail("%v has no item at an index", whole)
	}
	return whole.items[ordinalOf(n.position, i, len(whole.items))]
}

// ordinalOf returns the position that an index names. A negative one counts from the end.
func ordinalOf(at position, index *value, size int) int {
	i := int(index.integer(at))
	if i < -size || i >= size {
		at.undefined("there is no item %d among %d", i, size)
	}
	return (i + size) % size
}

// slice evaluates whole[from:to]. A bound that lies outside stands for the nearer end.
func (b *builder) slice(s *scope, n *node) *value {
	whole := b.evaluate(s, n.operands[0]).data(n.position)
	if whole.form != listForm && whole.form != stringForm {
		n.fail("%v stands where a list or a string is needed", whole)
	}
	b.mayPassOver(n.position, whole)
	size := len(whole.items) + len(whole.text)
	bound := func(given *node, otherwise int) int {
		if given == nil {
			return otherwise
		}
		i := int(b.constant(s, given))
		if i < 0 {
			i += size
		}
		return min(max(i, 0), size)
	}
	from := bound(n.operands[1], 0)
	to := max(from, bound(n.operands[2], size))
	if whole.form == stringForm {
		return b.string(n.position, whole.text[from:to])
	}
	return b.collect(n.position, listForm, whole.items[from:to])
}
