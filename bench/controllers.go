package main

// controllers holds three large controllers against their models for 100,000 steps, and times their C.
// That needs the tests' oracle, so the work is in a benchmark beside them.
func (*bench) controllers() {
	goBenchmark("^BenchmarkControllers$", "-benchtime", "1x", "-timeout", "0", "./internal/result/codegen")
}
