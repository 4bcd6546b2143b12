//go:build !amd64 || purego

package order6

const vectors = false

func prefetch([]uint64) {}

// The compiler drops every call of these.

func gatherVectors(_, _, _ []uint64, _ *adjacency, _ int)              {}
func scatterVectors(_, _, _ []uint64, _ *adjacency, _ int)             {}
func gatherWeightedVectors(_, _, _ []uint64, _ *adjacency, _ int)      {}
func scatterWeightedVectors(_, _, _ []uint64, _ *adjacency, _ int)     {}
func multiplyVectors(_, _, _ []uint64)                                 {}
func dotVectors(_, _ []uint64) uint64                                  { return 0 }
func addMultipleVectors(_, _ []uint64, _ uint64)                       {}
func commonBitsVectors(_, _, _ []uint64, _ *adjacency)                 {}
func addStripsVectors(_ []uint64, _ int, _ []uint32, _ []strip, _ int) {}
