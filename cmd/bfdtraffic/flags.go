package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"bfdverify/internal/traffic"
)

func (o *options) flags() *pflag.FlagSet {
	f, s := pflag.NewFlagSet("bfdtraffic", pflag.ContinueOnError), &o.study
	f.SortFlags = false

	f.Float64SliceVar(&s.Rates, "rates", s.Rates, "arrival rates `N,...` in vehicles an hour")
	f.Lookup("rates").DefValue = strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Rates), "[]"), " ", ",")
	f.IntVar(&s.Seeds, "seeds", s.Seeds, "`N` runs for each controller and rate")
	f.Uint64Var(&s.FirstSeed, "seed", s.FirstSeed, "number the runs' seeds from `N`")
	f.StringVar(&o.format, "format", "text", "print tables for people, or one JSON object a line: `text|jsonl`")
	f.StringVar(&o.plot, "plot", "bfdtraffic.svg", "plot the queue lengths in `FILE` (.svg, .png or .pdf); empty for no plot")
	f.IntVarP(&o.jobs, "jobs", "j", 0, "use `N` workers (default: one for each core)")

	// Table V.
	f.Float64Var(&s.Hours, "hours", s.Hours, "the length of a run, in `HOURS`")
	f.IntVar(&s.Lanes, "lanes", s.Lanes, "`N` lanes in each approach")
	f.Var((*interval)(&s.MaxGreen), "max-green", "t_max of the bi-fuzzy controller, in seconds")
	f.Float64Var(&s.Type1MaxGreen, "type1-max-green", 0, "t_max of the type-1 controller, in `SECONDS` (default: the middle of --max-green)")
	f.IntVar(&s.BasicGreen, "basic-green", s.BasicGreen, "t_bsc, in whole `SECONDS`")
	f.IntVar(&s.Extension, "extension", s.Extension, "t_ext, in whole `SECONDS`")
	f.Var((*interval)(&s.Sigma), "sigma", "σ of the bi-fuzzy evaluating function, in vehicles")
	f.Float64Var(&s.Type1Sigma, "type1-sigma", 0, "σ of the type-1 evaluating function, in `VEHICLES` (default: the middle of --sigma)")
	f.Float64Var(&s.MaxQueue, "max-queue", s.MaxQueue, "Q_max, the end of the sensors' scale, in `VEHICLES`")
	f.Float64Var(&s.SwitchWeight, "switch-weight", s.SwitchWeight, "γ1, a `WEIGHT` from 0 to 1")
	f.Float64Var(&s.ExtendWeight, "extend-weight", s.ExtendWeight, "γ2, a `WEIGHT` from 0 to 1")
	f.Float64Var(&s.Saturation, "saturation", s.Saturation, "the saturation flow of one lane, in `VEHICLES` an hour")
	f.Float64Var(&s.LostTime, "lost-time", s.LostTime, "`SECONDS` lost in each cycle")
	f.Float64Var(&s.Noise, "noise", s.Noise, "a sensor's largest error, as a `SHARE` of the queue")

	// What the paper leaves open.
	f.StringVar(&o.reading, "reading", "both", "read Equation 42 as `printed|exchanged|both`")
	f.StringVar((*string)(&s.RatePer), "rate-per", string(s.RatePer), "a rate counts the vehicles of each `approach|lane|intersection`")
	f.BoolVar(&s.Carry, "carry", false, "carry the fuzzy state from one decision to the next")
	f.IntVar(&s.FixedGreen, "fixed-green", 0, "the fixed-time controller's green, in whole `SECONDS` (default: Webster's optimum, within the others' limits)")
	return f
}

// An interval is written LO,HI or [LO,HI], or as one number.
type interval traffic.Interval

func (i *interval) String() string { return fmt.Sprintf("%g,%g", i.Lo, i.Hi) }
func (i *interval) Type() string   { return "LO,HI" }

func (i *interval) Set(s string) error {
	lo, hi, two := strings.Cut(strings.Trim(s, "[] "), ",")
	if !two {
		hi = lo
	}
	var errLo, errHi error
	i.Lo, errLo = strconv.ParseFloat(strings.TrimSpace(lo), 64)
	i.Hi, errHi = strconv.ParseFloat(strings.TrimSpace(hi), 64)
	if errLo != nil || errHi != nil {
		return errors.New("want two numbers, such as 60,80")
	}
	return nil
}
