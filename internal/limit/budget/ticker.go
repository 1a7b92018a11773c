package budget

// A Ticker is an account for a search of many small steps. It counts them, and now and then
// charges the search's size. It is for one goroutine at a time, and must be closed.
type Ticker struct {
	account Account
	size    func() (states int, bytes int64)
	steps   int
	err     error
}

// stepsPerCharge makes a charge cost next to nothing beside the steps.
const stepsPerCharge = 256

// NewTicker returns a ticker for a search whose size a function tells.
func (m *Meter) NewTicker(size func() (states int, bytes int64)) Ticker {
	return Ticker{account: m.Open(), size: size}
}

// Stopped counts a step, and reports whether a limit has been met.
func (t *Ticker) Stopped() bool {
	t.steps++
	if t.steps%stepsPerCharge == 0 {
		t.Charge()
	}
	return t.err != nil
}

// Charge charges the size now, and returns [Ticker.Err].
func (t *Ticker) Charge() error {
	if t.err == nil {
		t.err = t.account.Use(t.size())
	}
	return t.err
}

// Err returns the first limit that was met, or nil.
func (t *Ticker) Err() error { return t.err }

// Close returns the search's memory.
func (t *Ticker) Close() { t.account.Close() }
