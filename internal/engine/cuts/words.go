package cuts

// A set of at most 64 states is one word, which is its signature. Its successor is the union of a
// word for each member, and its members are listed only if they are asked for.

import (
	"math/bits"

	"bfdverify/internal/support/array"
	"bfdverify/internal/support/bitrows"
)

type wordSets struct {
	used, ready       bool
	numbers           pairMap  // by word: its set
	successors        []uint64 // by event and state
	known             []uint64 // by event: the states whose successors are there
	marked, universal uint64
	listed            []int32 // the members of the sets, where their setInfo says
}

func (w *wordSets) reset(v *cutProblem) {
	w.used = fitsWords(v.right, v.events)
	w.ready = false
	w.listed = w.listed[:0]
}

func (w *wordSets) size() int64 {
	return w.numbers.size() + int64(8*cap(w.successors)+8*cap(w.known)+4*cap(w.listed))
}

// prepareWords is put off until a set has two members, which in many cuts none has.
func (s *sets) prepareWords() {
	w := &s.words
	w.ready = true
	w.numbers.reset()
	w.successors = array.Grow(w.successors[:0], s.events*s.right.States())[:s.events*s.right.States()]
	w.known = array.Zeroed(w.known, s.events)
	w.marked, w.universal = 0, 0
	for q := range int32(s.right.States()) {
		info := s.about(q)
		if info.marked {
			w.marked |= info.signature
		}
		if info.universal {
			w.universal |= info.signature
		}
	}
}

// ofWord returns the set that has the states of a word.
func (s *sets) ofWord(word uint64) set {
	switch {
	case word == 0:
		return s.empty
	case word&(word-1) == 0:
		return set(bits.TrailingZeros64(word))
	case !s.words.ready:
		s.prepareWords()
	}
	id, added := s.words.numbers.add(word, set(s.right.States()+len(s.info)))
	if added {
		s.add(setInfo{signature: word, marked: word&s.words.marked != 0, universal: word&s.words.universal != 0})
	}
	return id
}

// listWord is [sets.list] for a set that is not single.
func (s *sets) listWord(id set) []int32 {
	w, info := &s.words, &s.info[int(id)-s.right.States()]
	members := bits.OnesCount64(info.signature)
	if info.listed == 0 {
		w.listed = array.Grow(w.listed, members)
		for word := info.signature; word != 0; word &= word - 1 {
			w.listed = append(w.listed, int32(bits.TrailingZeros64(word)))
		}
		info.listed = int32(len(w.listed))
	}
	return w.listed[int(info.listed)-members : info.listed : info.listed]
}

// computeByWords is [sets.compute] for a set that is not single.
func (s *sets) computeByWords(id set, event int32) set {
	word := s.info[int(id)-s.right.States()].signature
	if word == 0 {
		return s.empty
	}
	w := &s.words
	successors := w.successors[int(event)*s.right.States():]
	for missing := word &^ w.known[event]; missing != 0; missing &= missing - 1 {
		q := bits.TrailingZeros64(missing)
		s.fillRow(successors[q:q+1], int32(q), event)
	}
	w.known[event] |= word
	s.work += 1 + bits.OnesCount64(word)
	return s.ofWord(bitrows.Image(successors, word))
}
