package synth

import (
	"errors"
	"sync"

	"bfdverify/internal/limit/budget"
)

// A memo remembers the latest looks. It is safe for concurrent use, and its zero value is empty.
type memo[K comparable] struct {
	lock  sync.Mutex
	looks map[K]firstLook
}

// get returns the look at a key. If that must be taken, take also says whether it is small enough to remember. No
// limit is remembered, since that may be due to the work beside it.
func (m *memo[K]) get(key K, take func() (_ firstLook, small bool)) firstLook {
	const mostLooks = 1 << 12
	m.lock.Lock()
	look, known := m.looks[key]
	m.lock.Unlock()
	if known {
		return look
	}
	look, small := take()
	if !small || errors.Is(look.err, budget.ErrLimit) {
		return look
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.looks == nil || len(m.looks) == mostLooks {
		m.looks = map[K]firstLook{}
	}
	m.looks[key] = look
	return look
}
