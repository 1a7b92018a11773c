//go:build !linux

package parsed

import "bfdverify/model"

// Make returns n zero values that the caller is about to fill.
func Make[T Move | byte | model.Edge](n int) []T { return make([]T, n) }
