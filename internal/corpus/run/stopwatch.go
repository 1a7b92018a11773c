package run

import "time"

// A stopwatch times phases. The zero stopwatch costs nothing and reads 0.
type stopwatch struct{ last time.Time }

func newStopwatch(running bool) stopwatch {
	if running {
		return stopwatch{time.Now()}
	}
	return stopwatch{}
}

// lap returns the seconds since the last lap.
func (w *stopwatch) lap() float64 {
	if w.last.IsZero() {
		return 0
	}
	before := w.last
	w.last = time.Now()
	return w.last.Sub(before).Seconds()
}
