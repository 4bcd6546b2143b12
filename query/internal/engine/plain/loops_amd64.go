//go:build !purego

package plain

import "golang.org/x/sys/cpu"

// vectors reports whether the processor and the system support the assembly,
// which checks no bounds. GODEBUG=cpu.avx512vpopcntdq=off turns it off.
func vectors() bool {
	return cpu.X86.HasAVX512VPOPCNTDQ && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasBMI2
}

//go:noescape
func concatenateVectors(dst, src []uint32, spans []span)

//go:noescape
func drainVectors(sums []uint64, counts []uint32)

//go:noescape
func spreadVectors(sums *[64]uint64, masks, weights []uint64)

//go:noescape
func overlapVectors(sums, rows *[64]uint64, masks, sets, totals []uint64)

//go:noescape
func subtractVectors(cells []uint64, corrections []correction, size, stride int)
