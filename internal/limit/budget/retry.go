package budget

// RetryAlone is for n tasks that have run side by side. Memory that ran out among others may
// suffice for one alone, so it runs each such task again, until one has an error.
func RetryAlone(n int, outOfMemory func(task int) bool, again func(task int) error) error {
	for task := 0; task < n && n > 1; task++ {
		if !outOfMemory(task) {
			continue
		}
		if err := again(task); err != nil {
			return err
		}
	}
	return nil
}
