package kernel

// ManyLanes is the number of lanes from which [Raise] takes a register of them at a time.
const ManyLanes = wideBytes / 4

// Raise sets the packed degree dst to dst ⊔ (a ⊓ b), and reports whether that has changed it.
// An operand may be dst itself, but no other slice that overlaps it.
func Raise(dst, a, b []uint32) bool {
	a, b = a[:len(dst)], b[:len(dst)]
	if len(dst) < ManyLanes {
		return raiseGo(dst, a, b)
	}
	return raise(dst, a, b)
}

// raiseGo is Raise in plain Go: the loop that every assembly kernel follows.
func raiseGo(dst, a, b []uint32) bool {
	var changes uint32
	for i, was := range dst {
		dst[i] = max(was, min(a[i], b[i]))
		changes |= dst[i] ^ was
	}
	return changes != 0
}
