package budget

// A Ticker counts the many small steps of a search, and now and then charges for it. It
// keeps the first limit that is met. It is for one goroutine at a time.
type Ticker struct {
	steps, due int // so far, and at the next charge
	period     int
	charge     func() error
	err        error
	account    *Account // nil unless the ticker has opened one
}

// stepsPerCharge makes a charge cost next to nothing beside the steps.
const stepsPerCharge = 256

// NewTicker returns a ticker with an account of its own, for a search whose size a function
// tells. It must be closed.
func (m *Meter) NewTicker(size func() (states int, bytes int64)) Ticker {
	account := m.Open()
	t := Every(stepsPerCharge, func() error { return account.Use(size()) })
	t.account = &account
	return t
}

// Every returns a ticker that calls charge once in so many steps. It is for a search that
// already has an account, or needs none.
func Every(steps int, charge func() error) Ticker {
	return Ticker{due: steps, period: steps, charge: charge}
}

// Stopped counts a step, and reports whether a limit has been met.
func (t *Ticker) Stopped() bool {
	t.steps++
	if t.steps >= t.due {
		return t.Charge() != nil
	}
	return t.err != nil
}

// Spend counts so many steps, and returns [Ticker.Err].
func (t *Ticker) Spend(steps int) error {
	t.steps += steps
	if t.steps >= t.due {
		return t.Charge()
	}
	return t.err
}

// Charge charges now, and returns [Ticker.Err]. It is kept out of line so that the
// counting of steps is small enough to be inlined.
//
//go:noinline
func (t *Ticker) Charge() error {
	t.due = t.steps + t.period
	if t.err == nil {
		t.err = t.charge()
	}
	return t.err
}

// Fail stops the search at a limit that something else has met.
func (t *Ticker) Fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// Spent returns the number of steps that have been counted.
func (t *Ticker) Spent() int { return t.steps }

// Err returns the first limit that was met, or nil.
func (t *Ticker) Err() error { return t.err }

// Close returns the memory of the ticker's own account.
func (t *Ticker) Close() {
	if t.account != nil {
		t.account.Close()
	}
}
