//go:build !amd64 || purego

package plain

func vectors() bool { return false }

// The compiler drops every call of these.

func concatenateVectors(_, _ []uint32, _ []span)           {}
func drainVectors(_ []uint64, _ []uint32)                  {}
func spreadVectors(_ *[64]uint64, _, _ []uint64)           {}
func overlapVectors(_, _ *[64]uint64, _, _, _ []uint64)    {}
func subtractVectors(_ []uint64, _ []correction, _, _ int) {}
