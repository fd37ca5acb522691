// Package buffer reuses slices, so that a study's samples allocate nothing.
package buffer

import "slices"

// Sized returns a slice of length n with unspecified content, in old's memory if that is enough.
func Sized[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// Zeroed is Sized, with every element zero.
func Zeroed[T any](old []T, n int) []T {
	s := Sized(old, n)
	clear(s)
	return s
}

// Filled is Sized, with every element set to value.
func Filled[T any](old []T, n int, value T) []T {
	s := Sized(old, n)
	for i := range s {
		s[i] = value
	}
	return s
}
