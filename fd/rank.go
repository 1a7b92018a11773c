package fd

// Rank is the position of a value on a [Grid]. Use the narrowest type that
// holds [Grid.Top]: narrower ranks put more entries in a vector register.
//
// The functions on packed degrees take slices of one length from one grid. The
// destination may be one of the operands.
type Rank interface {
	uint8 | uint16 | uint32
}

// Meet sets dst to a ⊓ b.
func Meet[T Rank](dst, a, b []T) {
	for i := range dst {
		dst[i] = min(a[i], b[i])
	}
}

// Join sets dst to a ⊔ b.
func Join[T Rank](dst, a, b []T) {
	for i := range dst {
		dst[i] = max(a[i], b[i])
	}
}

// Leq reports whether a ⊑ b.
func Leq[T Rank](a, b []T) bool {
	for i, r := range a {
		if r > b[i] {
			return false
		}
	}
	return true
}

// Implies sets dst to a → b, the greatest c such that c ⊓ a ⊑ b.
func Implies[T Rank](g *Grid, dst, a, b []T) {
	bound := T(g.Top())
	for i := len(dst) - 1; i >= 0; i-- {
		if a[i] > b[i] {
			bound = min(bound, b[i])
		}
		dst[i] = bound
	}
}

// Complement sets dst to ¬a.
func Complement[T Rank](g *Grid, dst, a []T) {
	top := T(g.Top())
	for i, j := 0, len(dst)-1; i <= j; i, j = i+1, j-1 {
		dst[i], dst[j] = top-a[j], top-a[i]
	}
}
