package explore

import (
	"math/bits"

	"bfdverify/internal/engine/automaton"
)

func (f *factor) fits() bool { return len(f.info) <= 1<<f.Width }

// layOut gives each factor a field wide enough for its vectors, and returns the
// words in a key. Bits left over in a word go to factors that may still grow,
// because a new layout means rewriting every key.
func layOut(factors []factor) (words int) {
	const maxWidth = 31
	for start := 0; start < len(factors); words++ {
		end, spare := start, 64
		for ; end < len(factors); end++ {
			f := &factors[end]
			width := bits.Len(uint(max(len(f.info), f.bound) - 1))
			if f.bound == 0 {
				width = min(width+1, maxWidth)
			}
			if width > spare {
				break
			}
			f.Width = uint8(width)
			spare = spare - width
		}
		for before := -1; spare != before; {
			before = spare
			for i := start; i < end && spare > 0; i++ {
				f := &factors[i]
				if f.bound == 0 && f.Width < maxWidth {
					f.Width, spare = f.Width+1, spare-1
				}
			}
		}
		shift := uint8(0)
		for ; start < end; start++ {
			f := &factors[start]
			f.Word = int32(words)
			f.Shift = shift
			shift = shift + f.Width
		}
	}
	return words
}

// refit lays the keys out anew if some factor has outgrown its field.
func (s *search) refit() error {
	fits := true
	for i := range s.factors {
		fits = fits && s.factors[i].fits()
	}
	if fits {
		return nil
	}
	fields := make([]automaton.Field, len(s.factors))
	for i := range fields {
		fields[i] = s.factors[i].Field
	}
	old := s.keys
	words := layOut(s.factors)
	err := s.account.Use(s.Len(), s.size()+int64(8*words*roomFor(s.Len())))
	if err == nil {
		s.keys = arena[uint64]{width: words}
		s.keys.extend(old.n)
		err = s.eachRange(0, old.n, rewriteGrain, func(_, lo, hi int) {
			for id := lo; id < hi; id++ {
				from, to := old.at(id), s.keys.at(id)
				for i, f := range fields {
					s.factors[i].Flip(to, f.Get(from))
				}
			}
		})
	}
	if err != nil { // keep the stored pairs readable
		s.keys = old
		for i, f := range fields {
			s.factors[i].Field = f
		}
		return err
	}
	s.visited = visited{}
	s.keyBits = keyBits(s.factors)
	err = s.reserve(s.model.Events(), 0)
	if err != nil {
		s.expanded = 0 // without an index, no successor can be looked up
	}
	return err
}

// keyBits returns the bits of a key if they fit in one word and no factor can
// outgrow them, and otherwise 0.
func keyBits(factors []factor) int {
	n := 0
	for i := range factors {
		f := &factors[i]
		n += int(f.Width)
		if f.bound == 0 || f.Word > 0 {
			return 0
		}
	}
	return n
}

// serve computes the clippings that a step has lacked.
func (s *search) serve(missing []clipping) error {
	for _, want := range missing {
		f := &s.factors[want.factor]
		known := len(f.clips)
		f.addClip(want)
		if len(f.clips) == known || f.bytes() <= f.chargeAt {
			continue
		}
		err := f.settleAccount()
		if err != nil {
			return err
		}
	}
	return s.refit()
}
