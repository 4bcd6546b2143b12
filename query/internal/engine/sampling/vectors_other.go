//go:build !amd64 || purego

package sampling

func vectors() bool { return false }

// The compiler drops every call of these.
func readMatrixVectors(*matrixRead)                      {}
func moveBitsVectors(_, _ []uint64, _, _ uint, _ uint64) {}
func exchangeBytesVectors(_, _, _ []uint64, _ uint)      {}
func narrowVectors(_, _, _ []uint64, _ uint, _ uint64)   {}
