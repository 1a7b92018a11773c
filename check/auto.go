package check

const (
	// With more cuts than manyCuts, even a glance at each can cost more than the
	// pairs do. So the pairs go first, up to trialPairs of them: enough to find
	// an early violation or to finish a small graph.
	manyCuts   = 256
	trialPairs = 256
)

// auto picks the engine.
func (j *job) auto() error {
	if j.yield != nil { // only pairs can list the violating pairs
		return j.pairs(0)
	}
	if int(j.model.Top())*j.model.Lanes > manyCuts {
		if err := j.pairs(trialPairs); err != nil || j.decided() {
			return err
		}
	}
	return j.cuts()
}
