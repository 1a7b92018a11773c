package budget

// An [Account] is for what one search holds while it runs. A table that is passed on and
// shared has no owner to close an account, so it is charged for as long as it is reachable.

import (
	"runtime"
	"sync"
	"unsafe"
	"weak"
)

// smallTable is the size up to which a table is part of the program's overhead.
const smallTable = 256 << 10

// Make returns n zero elements, unless they do not fit in the meter's memory. They are
// charged to it until they are garbage. A nil meter sets no bound. The error calls
// them by the name what.
func Make[T any](m *Meter, what string, n int) ([]T, error) {
	bytes := int64(n) * int64(unsafe.Sizeof(*new(T)))
	if bytes <= smallTable || m == nil {
		return make([]T, n), nil
	}
	limit, fits := m.take(bytes)
	if !fits {
		return nil, TooLarge(what, bytes, limit)
	}
	s := make([]T, n)
	first := weak.Make(&s[0])
	t := &table{meter: m, bytes: bytes, isGarbage: func() bool { return first.Value() == nil }}
	tables.Store(t, nil)
	runtime.AddCleanup(&s[0], (*table).release, t)
	return s, nil
}

// Fits reports whether so many more bytes would fit, for work that can be done without them. A
// caller that goes on to allocate them must then charge them. A nil meter sets no bound.
func (m *Meter) Fits(bytes int64) bool {
	if bytes <= smallTable || m == nil {
		return true
	}
	_, fits := m.take(bytes)
	if fits {
		m.hold(-bytes)
	}
	return fits
}

// A table is the charge for a slice from [Make].
type table struct {
	meter     *Meter
	bytes     int64
	isGarbage func() bool
	once      sync.Once
}

// tables has a key for each *table that is still charged.
var tables sync.Map

func (t *table) release() {
	t.once.Do(func() {
		t.meter.hold(-t.bytes)
		tables.Delete(t)
	})
}

// reclaim returns the memory of the tables that are garbage, and reports whether any table
// was charged. It comes before every refusal, which thus does not depend on when the
// collector last ran.
func reclaim() (charged bool) {
	for range tables.Range {
		charged = true
		break
	}
	if !charged {
		return false
	}
	runtime.GC()
	runtime.GC() // what a sync.Pool holds outlives one collection
	for key := range tables.Range {
		t := key.(*table)
		if t.isGarbage() {
			t.release()
		}
	}
	return true
}
