package traffic

import (
	"math"
	"math/rand/v2"
)

// curvePoints is the number of equal periods over which queues are averaged.
const curvePoints = 24

// A controller decides when a green phase ends.
type controller interface {
	// switches is asked after every second, with the age of the green phase and
	// the true lengths of the queues.
	switches(elapsed, green, red int) bool
}

// fixedTime gives every phase so many seconds.
type fixedTime int

func (f fixedTime) switches(elapsed, _, _ int) bool { return elapsed >= int(f) }

// arrivals counts the vehicles that reach each approach in each second.
type arrivals [][2]int32

// newArrivals gives each of the expected vehicles a uniformly random time.
func newArrivals(seconds int, perHour float64, random *rand.Rand) arrivals {
	a := make(arrivals, seconds)
	for range int(math.Round(perHour * float64(seconds) / 3600)) {
		a[random.IntN(seconds)][0]++
		a[random.IntN(seconds)][1]++
	}
	return a
}

// A run is the outcome of one simulation.
type run struct {
	delay    float64 // D_avg, in seconds
	green    float64 // the mean length of a phase
	unserved float64 // the share of the vehicles that still wait at the end
	queue    [curvePoints]float64
}

// simulate steps the intersection a second at a time: vehicles arrive, the green
// approach discharges, and those that are left wait for that second.
func simulate(p Params, a arrivals, c controller) (r run) {
	var (
		queue           [2]int
		credit          [2]float64 // the fraction of a departure that is owed to an approach
		waited, arrived int64
		green, elapsed  int
		phases          = 1
		periodSeconds   [curvePoints]float64
	)
	for t, arriving := range a {
		for i, n := range arriving {
			queue[i] += int(n)
			arrived += int64(n)
		}
		elapsed++
		effective := min(max(float64(elapsed)-p.LostTime/2, 0), 1)
		var slots float64
		slots, credit[green] = math.Modf(credit[green] + effective*p.capacity())
		queue[green] = max(queue[green]-int(slots), 0)

		waiting, period := queue[0]+queue[1], int64(t)*curvePoints/int64(len(a))
		waited += int64(waiting)
		r.queue[period] += float64(waiting) / 2
		periodSeconds[period]++

		if c.switches(elapsed, queue[green], queue[1-green]) && t+1 < len(a) {
			green, elapsed = 1-green, 0
			phases++
		}
	}
	for i, n := range periodSeconds {
		r.queue[i] /= n
	}
	r.delay = float64(waited) / float64(arrived)
	r.green = float64(len(a)) / float64(phases)
	r.unserved = float64(queue[0]+queue[1]) / float64(arrived)
	return r
}
