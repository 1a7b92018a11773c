package traffic

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Estimate is a mean over the seeds with its 95% confidence interval.
type Estimate struct {
	Mean float64 `json:"mean"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// estimate uses Student's t, and needs two samples or more.
func estimate(samples []float64) Estimate {
	n := float64(len(samples))
	mean, deviation := stat.MeanStdDev(samples, nil)
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * deviation / math.Sqrt(n)
	return Estimate{mean, mean - half, mean + half}
}

// A Performance is what one controller achieves at one rate, over all seeds.
type Performance struct {
	Delay    Estimate `json:"delay"`    // D_avg, in seconds
	Green    float64  `json:"green"`    // the mean length of a phase, in seconds
	Unserved float64  `json:"unserved"` // the share of vehicles that still wait at the end
	// Queue is the mean queue of an approach in each of the run's equal periods.
	Queue [curvePoints]float64 `json:"queue"`
}

func summarise(runs []run) (p Performance) {
	n := float64(len(runs))
	delays := make([]float64, len(runs))
	for i, r := range runs {
		delays[i] = r.delay
		p.Green += r.green / n
		p.Unserved += r.unserved / n
		for period, length := range r.queue {
			p.Queue[period] += length / n
		}
	}
	p.Delay = estimate(delays)
	return p
}

// A Comparison is a row of Table VI under one reading.
type Comparison struct {
	Reading Reading     `json:"reading"`
	Rate    float64     `json:"rate"`
	BiFuzzy Performance `json:"bifuzzy"`
	Type1   Performance `json:"type1"`
	// Saving is the type-1 delay less the bi-fuzzy one, seed by seed.
	Saving Estimate `json:"saving"`
	Paper  *Delays  `json:"paper,omitempty"` // if the parameters are the paper's
}

// Delays are the mean delays of the two fuzzy controllers, in seconds.
type Delays struct {
	BiFuzzy float64 `json:"bifuzzy"`
	Type1   float64 `json:"type1"`
}

// paper returns Table VI's row for a rate, if the study has Table V's parameters.
func (s *Study) paper(rate float64) *Delays {
	p := s.Params
	if p.type1MaxGreen() == p.MaxGreen.middle() && p.type1Sigma() == p.Sigma.middle() {
		p.Type1MaxGreen, p.Type1Sigma = 0, 0
	}
	if p != TableV() {
		return nil
	}
	return map[float64]*Delays{720: {15.54, 16.46}, 1800: {19.04, 21.16}, 2480: {30.11, 34.30}}[rate]
}

// A Baseline is the fixed-time controller at one rate.
type Baseline struct {
	Rate       float64 `json:"rate"`
	FixedGreen int     `json:"fixed_green"`
	Performance
	Webster *float64 `json:"webster,omitempty"` // the formula's delay, unless the signal is overloaded
}

// Results holds a study's outcome, in the order of its readings and rates.
type Results struct {
	Study       *Study
	Comparisons [][]Comparison // by reading, then rate
	Baselines   []Baseline     // by rate
}

// The independent streams of random numbers that a seed gives.
const (
	arrivalStream = iota
	biFuzzyStream
	type1Stream
)

func (s *Study) random(seed int, stream byte) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], s.FirstSeed+uint64(seed))
	key[8] = stream
	return rand.New(rand.NewChaCha8(key))
}

// Run runs the study on so many goroutines, at least one. The results do not
// depend on their number.
func (s *Study) Run(workers int) (*Results, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	results := &Results{Study: s, Comparisons: make([][]Comparison, len(s.Readings))}
	for _, rate := range s.Rates {
		s.runRate(rate, workers, results)
	}
	return results, nil
}

// runRate adds the results for one rate. At one seed, every controller meets
// the same vehicles.
func (s *Study) runRate(rate float64, workers int, results *Results) {
	perHour, green := s.approachRate(rate), s.FixedGreen
	if green == 0 {
		green = websterGreen(s.Params, perHour)
	}
	fixed := make([]run, s.Seeds)
	biFuzzy, type1 := make([][]run, len(s.Readings)), make([][]run, len(s.Readings))
	for i := range s.Readings {
		biFuzzy[i], type1[i] = make([]run, s.Seeds), make([]run, s.Seeds)
	}
	var group errgroup.Group
	group.SetLimit(workers)
	for seed := range s.Seeds {
		group.Go(func() error {
			vehicles := newArrivals(s.seconds(), perHour, s.random(seed, arrivalStream))
			fixed[seed] = simulate(s.Params, vehicles, fixedTime(green))
			for i, reading := range s.Readings {
				biFuzzy[i][seed] = simulate(s.Params, vehicles, newBiFuzzy(s, reading, s.random(seed, biFuzzyStream)))
				type1[i][seed] = simulate(s.Params, vehicles, newType1(s, reading, s.random(seed, type1Stream)))
			}
			return nil
		})
	}
	_ = group.Wait() // no run fails

	baseline := Baseline{Rate: rate, FixedGreen: green, Performance: summarise(fixed)}
	if delay, ok := websterDelay(s.Params, perHour, green); ok {
		baseline.Webster = &delay
	}
	results.Baselines = append(results.Baselines, baseline)
	for i, reading := range s.Readings {
		savings := make([]float64, s.Seeds)
		for seed := range savings {
			savings[seed] = type1[i][seed].delay - biFuzzy[i][seed].delay
		}
		results.Comparisons[i] = append(results.Comparisons[i],
			Comparison{reading, rate, summarise(biFuzzy[i]), summarise(type1[i]), estimate(savings), s.paper(rate)})
	}
}
