//go:build !purego

package order6

import "golang.org/x/sys/cpu"

// vectors says whether the processor and the system support the assembly, which
// checks no bounds. GODEBUG=cpu.avx512dq=off turns it off.
var vectors = cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasBMI2

//go:noescape
func gatherVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)

//go:noescape
func scatterVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)

//go:noescape
func gatherWeightedVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)

//go:noescape
func scatterWeightedVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)

//go:noescape
func multiplyVectors(dst, a, b []uint64)

//go:noescape
func dotVectors(a, b []uint64) uint64

//go:noescape
func addMultipleVectors(sums, cells []uint64, factor uint64)

//go:noescape
func commonBitsVectors(tails, heads, byArc []uint64, arcs *adjacency)

// prefetch asks for some cells to be brought into the cache.
//
//go:noescape
func prefetch(cells []uint64)

//go:noescape
func addStripsVectors(rows []uint64, width int, members []uint32, strips []strip, first int)
