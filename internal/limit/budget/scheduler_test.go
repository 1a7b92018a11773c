package budget

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
)

// Each task but the last goes on until the next has ended, so a task that waited for
// those before it would never start.
func TestInterleaveStarvesNoTask(t *testing.T) {
	t.Run("flat", func(t *testing.T) { testStarvesNoTask(t, (*Meter).Interleave) })
	t.Run("nested", func(t *testing.T) {
		testStarvesNoTask(t, func(m *Meter, n int, task func(int) error) error {
			return m.Interleave(2, func(half int) error {
				return m.Interleave(n/2, func(i int) error { return task(half*n/2 + i) })
			})
		})
	})
}

func testStarvesNoTask(t *testing.T, interleave func(*Meter, int, func(int) error) error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, workers := range []int{1, 2, 8} {
		m := NewMeter(t.Context(), Limits{Workers: workers})
		var ended [4]atomic.Bool
		var running, most atomic.Int32
		err := interleave(m, len(ended), func(i int) error {
			for i+1 < len(ended) && !ended[i+1].Load() {
				most.Store(max(most.Load(), running.Add(1)))
				runtime.Gosched()
				running.Add(-1)
				if err := m.Err(); err != nil {
					return err
				}
			}
			ended[i].Store(true)
			return nil
		})
		if err != nil || int(most.Load()) > workers {
			t.Errorf("%d workers: %v, with %d tasks at once", workers, err, most.Load())
		}
		if idle := m.pool.idle.Load(); idle != int64(workers-1) {
			t.Errorf("%d workers: %d are idle afterwards", workers, idle)
		}
	}
}

func TestInterleaveReturnsTheFirstFault(t *testing.T) {
	fault := errors.New("fault")
	m := NewMeter(t.Context(), Limits{Workers: 2})
	if err := m.Interleave(3, func(i int) error { return []error{nil, fault, errors.New("later")}[i] }); err != fault {
		t.Errorf("got %v, want the second task's error", err)
	}
	if err := m.Interleave(2, func(int) error { panic("lost") }); err == nil {
		t.Error("a panic gave no error")
	}
}
