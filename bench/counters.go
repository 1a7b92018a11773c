package main

import "time"

// counters times models whose states are the values of a few wide variables.
func (b *bench) counters() {
	b.targets([]target{
		{"tanks-3-300", "check", 100 * time.Millisecond},
		{"stock-3-300", "check", 500 * time.Millisecond},
		{"batch-1000", "check", 2 * time.Second},
	})
}
