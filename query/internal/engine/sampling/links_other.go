//go:build !amd64 || purego

package sampling

func vectors() bool { return false }

// The compiler drops every call of this.
func readMatrixVectors(*matrixRead) {}
