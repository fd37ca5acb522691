package fault

// Must panics at an error. It is for tests and benchmarks, and for what can fail only through a bug.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
