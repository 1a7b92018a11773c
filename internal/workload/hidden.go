package workload

// This file has crisp lines of machines with unobservable events.

import "fmt"

// alarm is a line in which a machine books its buffer before it starts.
func alarm(_ *random, size int) []byte {
	return failingLine(size, "empty start@ booked", "booked alarm@ empty", "booked finish@ full")
}

// spill is a line whose buffers can overflow.
func spill(_ *random, size int) []byte { return failingLine(size, "empty finish@ full") }

// failingLine has machines whose hidden failures raise an alarm, and buffers that fill by the given edges.
func failingLine(size int, filling ...string) []byte {
	hidden := "unobservable " + spaced(numbered("work fail", size))
	b := header(numbered("start repair", size), numbered("work finish fail alarm", size), hidden, "fault fail0")
	for i := range size {
		b = appendMachine(b, fmt.Sprint("plant machine", i), station(i, "idle start# busy", "busy work# done", "done finish# idle",
			"busy fail# down", "down alarm# stopped", "stopped repair# idle"))
		if i > 0 {
			b = appendMachine(b, fmt.Sprint("requirement buffer", i), station(i, append(filling[:len(filling):len(filling)], "full start# empty")...))
		}
	}
	return b
}

// relay has buffers of two parts, and holds as many parts as it has machines. It is a secret that
// the second machine works.
func relay(_ *random, size int) []byte {
	inner := numbered("start finish", size-1)[2:]
	b := header(numbered("start", size), numbered("finish", size), "unobservable "+spaced(inner))
	var load []string
	for i := range size {
		var secret []string
		if i == 1 {
			secret = []string{"secret busy"}
		}
		b = appendMachine(b, fmt.Sprint("plant machine", i), station(i, "idle start# busy", "busy finish# idle"), secret...)
		if i > 0 {
			b = appendMachine(b, fmt.Sprint("plant buffer", i), station(i, "n0 finish@ n1", "n1 finish@ n2", "n2 start# n1", "n1 start# n0"))
		}
		load = append(load, station(i+1, "n@ start0 n#", fmt.Sprintf("n# finish%d n@", size-1))...)
	}
	return appendMachine(b, "requirement load", load)
}
