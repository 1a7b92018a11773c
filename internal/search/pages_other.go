//go:build !linux

package search

import "bfdverify/internal/intern"

// large returns n zero words.
func large[T intern.Word](n int) []T { return make([]T, n) }
