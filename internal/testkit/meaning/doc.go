// Package meaning tests that check, synth, supervisor, simulate and flattening all give a model
// with guards one meaning. It has only tests.
package meaning
