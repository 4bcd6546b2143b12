package enginetest

import "testing"

// Size returns full, or short under go test -short. CI runs every test at its full size,
// and again at the short one with the race detector, which makes it ten times slower.
func Size(full, short int) int {
	if testing.Short() {
		return short
	}
	return full
}

// SkipIfShort leaves a long test of arithmetic or statistics out of the run with the
// race detector. Use it only where other tests run the same goroutines.
func SkipIfShort(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("it runs without -short")
	}
}
