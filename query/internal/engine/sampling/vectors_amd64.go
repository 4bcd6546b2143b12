//go:build !purego

package sampling

import "golang.org/x/sys/cpu"

// vectors reports whether the processor and the system support the assembly,
// which checks no bounds. GODEBUG=cpu.avx2=off turns it off.
func vectors() bool { return cpu.X86.HasAVX2 }

//go:noescape
func readMatrixVectors(r *matrixRead)

//go:noescape
func moveBitsVectors(dst, src []uint64, from, to uint, mask uint64)

//go:noescape
func exchangeBytesVectors(low, high, levels []uint64, bit uint)

//go:noescape
func narrowVectors(columns, marks, rows []uint64, bit uint, flip uint64)
