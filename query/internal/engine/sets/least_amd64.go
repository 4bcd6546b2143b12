//go:build !purego

package sets

import "golang.org/x/sys/cpu"

// vectors reports whether the next two functions take some lanes.
func vectors(lanes int) bool { return lanes%8 == 0 && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL }

//go:noescape
func leastSumVector(x, y []uint64) uint64

// equalSumsVector sets a bit for each lane that has some sum.
//
//go:noescape
func equalSumsVector(equal *[16]byte, x, y []uint64, sum uint64)
