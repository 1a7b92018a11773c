package traffic

import (
	"math"
	"math/rand/v2"

	"bfdverify/fd"
	"bfdverify/mat"
)

// The two states of the decision model, and the events that lead to them.
const (
	switching = iota
	extending
)

// A decision holds a degree for switching and one for extending.
type decision [2]fd.Degree

// A supervisor is the fuzzy controller of Equations 38 to 48. The type-1 one is
// the bi-fuzzy one with points for all its intervals.
type supervisor struct {
	params          Params
	maxGreen, sigma Interval
	sense           func(queue int) Interval
	reading         Reading
	carry           bool
	state           decision
}

func newBiFuzzy(s *Study, reading Reading, random *rand.Rand) *supervisor {
	sense := func(queue int) Interval { // Equations 45 and 46
		q := float64(queue)
		return Interval{q * (1 - random.Float64()*s.Noise), q * (1 + random.Float64()*s.Noise)}
	}
	return &supervisor{s.Params, s.MaxGreen, s.Sigma, sense, reading, s.Carry, decision{switching: fd.One()}}
}

func newType1(s *Study, reading Reading, random *rand.Rand) *supervisor {
	c := newBiFuzzy(s, reading, random)
	c.maxGreen, c.sigma = point(s.type1MaxGreen()), point(s.type1Sigma())
	c.sense = func(queue int) Interval { // Equations 47 and 48
		return point(float64(queue) * (1 + (2*random.Float64()-1)*s.Noise))
	}
	return c
}

func (c *supervisor) switches(elapsed, green, red int) bool {
	if over := elapsed - c.params.BasicGreen; over < 0 || over%c.params.Extension != 0 {
		return false
	}
	demand := decision{c.demand(c.sense(green)), c.demand(c.sense(red))}
	if c.reading == Exchanged {
		demand = decision{demand[1], demand[0]}
	}
	urgency := c.urgency(elapsed)
	drive := decision{demand[switching].Meet(urgency), demand[extending].Meet(urgency.Complement())}
	next := step(c.state, drive, [2]float64{c.params.SwitchWeight, c.params.ExtendWeight})

	taken := extending
	if rank(next[switching]) >= rank(next[extending]) { // Equation 44
		taken = switching
	}
	if c.state = next; !c.carry {
		c.state = decision{}
		c.state[taken] = fd.One()
	}
	return taken == switching
}

// urgency is Equation 38: the uncontrollability of switching.
func (c *supervisor) urgency(elapsed int) fd.Degree {
	basic := float64(c.params.BasicGreen)
	at := func(maxGreen float64) float64 {
		x := max(float64(elapsed)-basic, 0) / (maxGreen - basic)
		return min(x*x, 1)
	}
	return degree(Interval{at(c.maxGreen.Hi), at(c.maxGreen.Lo)})
}

// demand is Equations 39 to 41: the range of the evaluating function over the
// sensed queue and over σ. It rises with both.
func (c *supervisor) demand(queue Interval) fd.Degree {
	at := func(x, sigma float64) float64 {
		if x <= 0 {
			return 0
		}
		short := max(c.params.MaxQueue-x, 0) / sigma
		return math.Exp(-short * short / 2)
	}
	return degree(Interval{at(queue.Lo, c.sigma.Lo), at(queue.Hi, c.sigma.Hi)})
}

// step is Equations 42 and 43. Each event's matrix leads from both states to its
// own, to the degree of its drive; the two occur at once, with their weights.
// The grid is made anew of the step's own values, so nothing is rounded.
func step(state, drive decision, weights [2]float64) (next decision) {
	grid, err := fd.NewGrid(state[0], state[1], drive[0], drive[1])
	if err != nil {
		panic(err) // intervals have one level
	}
	lanes := grid.Lanes()
	ranks := make([]uint8, lanes)
	pack := func(d fd.Degree) []uint8 {
		if !fd.Pack(grid, ranks, d) {
			panic("traffic: a degree is not on its own grid")
		}
		return ranks
	}
	before, after := mat.NewVector[uint8](lanes, len(state)), mat.NewVector[uint8](lanes, len(state))
	for i, d := range state {
		before.Set(i, pack(d))
	}
	for e, d := range drive {
		event, entry := mat.NewDense[uint8](lanes, len(state), len(state)), pack(d)
		event.Set(switching, e, entry)
		event.Set(extending, e, entry)
		event.Apply(after, before)
		for i := range next {
			after.At(ranks, i)
			next[i] = next[i].Join(scale(weights[e], fd.Unpack(grid, ranks)))
		}
	}
	return next
}

// scale multiplies the primary values of an interval degree by a weight.
func scale(weight float64, d fd.Degree) fd.Degree {
	if weight == 1 {
		return d
	}
	i := support(d)
	return degree(Interval{weight * i.Lo, weight * i.Hi})
}

// rank returns the midpoint of an interval degree, which is both its
// [fd.Degree.Centroid] and its [fd.Degree.MeanMidpoint], at less cost.
func rank(d fd.Degree) float64 { return support(d).middle() }

func support(d fd.Degree) Interval {
	widest := d.Cuts()[0]
	return Interval{widest.Lo.Float64(), widest.Hi.Float64()}
}

// degree returns the degree of an interval within [0, 1].
func degree(i Interval) fd.Degree {
	lo := value(min(i.Lo, i.Hi)) // rounding may put the ends of a narrow one out of order
	if i.Lo >= i.Hi {
		return fd.Point(lo)
	}
	d, _ := fd.Interval(lo, value(i.Hi)) // the ends are in order
	return d
}

func value(f float64) fd.Value {
	v, err := fd.ValueOf(f)
	if err != nil {
		panic(err) // valid parameters keep every membership within [0, 1]
	}
	return v
}
