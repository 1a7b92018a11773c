package fd

// Rank is the position of a value on a [Grid]. Use the narrowest type that
// holds [Grid.Top]: narrower ranks put more entries in a vector register.
type Rank interface {
	uint8 | uint16 | uint32
}
