//go:build !linux

package search

import "bfdverify/internal/intern"

// large returns n zero words.
func large[T intern.Word](n int) []T { return make([]T, n) }

// discard leaves a slice that will not be read again to the collector.
func discard[T intern.Word]([]T) {}
