package explore

import (
	"math"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

// An entry of a factor's successor table is a vector's number, with these flags.
const (
	lower = 1 << 31        // the successor's height is below its source's
	dead  = math.MaxUint32 // the successor is 0, and with it L_R
	// elsewhere fills the one row that all vectors of a wide factor share.
	elsewhere = dead - 1
)

// A factor is one lane of one automaton, determinised on demand.
type factor struct {
	automaton.Field
	next   []uint32 // by vector and position in the alphabet
	events int      // in the alphabet
	stride int      // between the rows of next: events, or 0 if the factor is wide
	info   []vectorInfo
	// disabledEvents has, for each vector of a pruning factor, a bit for each of the
	// first 64 events that is dead there.
	disabledEvents []uint64
	alphabet       []int32
	wide           *wideRows // or nil

	stepper             // nil if the factor is tabulated
	states          int // if it is
	lane            int
	inG, inR        bool
	prunesWhenEmpty bool // a pair is dropped when this vector becomes 0
	bound           int  // on the number of vectors, or 0 if none is known

	vectors  intern.Table
	expanded int // how many
	swept    int // all vectors before this one are expanded
	clips    map[clipping]uint32
	account  budget.Account
	chargeAt int64 // the size past which the account is settled again
	slack    int64 // its share of the search's
	scratch  [][]byte
	_        [64]byte // workers write to neighbouring factors
}

type vectorInfo struct {
	height, marked uint32
	expanded       bool
}

// A clipping names a vector of a factor with no rank above top.
type clipping struct {
	factor, vector, top uint32
}

func (f *factor) init(s *search, a *automaton.Automaton, lane int, plant bool) {
	f.events, f.lane = len(a.Alphabet), lane
	f.alphabet, f.stride = a.Alphabet, f.events
	f.inG, f.inR = plant, !plant || s.model.Composed
	f.prunesWhenEmpty = s.opts.Prune && f.inR && lane == a.Lanes-1 // no lane is above the last
	if a.Crisp() && a.Deterministic() {
		f.bound = a.States()
		if !f.prunesWhenEmpty {
			f.bound++
		}
	}
	f.account = s.meter.Open()
	f.slack = int64(slack / len(s.factors))
	if f.bound == 0 || !f.tabulate(a) {
		if isWide(a) {
			f.widen(a)
		} else {
			f.stepper = newStepper(a, lane)
		}
		f.add(f.initial())
	}
}

func (f *factor) add(x []byte) uint32 {
	id, added := f.vectors.Add(x)
	if added {
		height, marked := f.measure(x)
		f.info = append(array.Grow(f.info, 1), vectorInfo{height: height, marked: marked})
		if f.wide != nil {
			f.wide.rows = append(array.Grow(f.wide.rows, 1), nil)
		} else {
			f.next = array.Grow(f.next, f.events)[:len(f.info)*f.events]
		}
		if f.prunesWhenEmpty {
			f.disabledEvents = append(f.disabledEvents, 0)
		}
	}
	return id
}

// open expands the vectors that the pairs from lo to hi have.
func (f *factor) open(keys *arena[uint64], lo, hi int) (err error) {
	// Expanding a few too many is cheaper than looking through many pairs.
	pending := len(f.info) - f.expanded
	if 8*pending <= hi-lo {
		for end := len(f.info); f.swept < end && err == nil; f.swept++ {
			if !f.info[f.swept].expanded {
				err = f.expand(uint32(f.swept))
			}
		}
		return err
	}
	for pair := lo; pair < hi && err == nil; pair++ {
		id := f.Get(keys.at(pair))
		if !f.info[id].expanded {
			err = f.expand(id)
		}
	}
	return err
}

// expand fills in the successors of a vector.
func (f *factor) expand(id uint32) error {
	if f.wide != nil {
		f.fillWide(id)
	} else {
		f.fill(id)
	}
	f.expanded++
	f.info[id].expanded = true
	if f.expanded%64 == 1 || f.bytes() > f.chargeAt {
		return f.settleAccount()
	}
	return nil
}

func (f *factor) fill(id uint32) {
	f.scratch = f.successors(f.scratch[:0], f.vectors.Key(id))
	row := int(id) * f.events
	for local, x := range f.scratch {
		if f.prunesWhenEmpty {
			height, _ := f.measure(x)
			if height == 0 {
				f.next[row+local] = dead
				f.disabledEvents[id] |= 1 << f.alphabet[local]
				continue
			}
		}
		to := f.add(x)
		if f.info[to].height < f.info[id].height {
			to |= lower
		}
		f.next[row+local] = to
	}
}

// successor returns the entry for an expanded vector and a position in the alphabet.
func (f *factor) successor(at *position, local int32) uint32 {
	if f.wide != nil {
		return f.lookUp(at.id, local)
	}
	return f.next[at.row+int(local)]
}

func (f *factor) settleAccount() error {
	if len(f.info) >= lower/2 {
		return &budget.Error{Kind: budget.States, Detail: "an automaton has too many fuzzy states to number"}
	}
	bytes := f.bytes()
	f.chargeAt = bytes + bytes/8 + f.slack
	return f.account.Use(0, bytes)
}

func (f *factor) bytes() int64 {
	const bytesPerClip = 48
	size := f.vectors.Size() + int64(24*cap(f.scratch))
	if f.stepper != nil {
		size += f.size()
	}
	if f.wide != nil {
		size += f.wide.size()
	}
	return size + int64(4*cap(f.next)+12*cap(f.info)+8*cap(f.disabledEvents)+bytesPerClip*len(f.clips))
}

// addClip makes a clipping known to the cursors.
func (f *factor) addClip(c clipping) uint32 {
	id, ok := f.clips[c]
	if !ok {
		if f.clips == nil {
			f.clips = map[clipping]uint32{}
		}
		if f.stepper == nil {
			id = f.zero()
		} else {
			id = f.add(f.clip(f.vectors.Key(c.vector), c.top))
		}
		f.clips[c] = id
	}
	return id
}
