//go:build !purego

package sampling

import "golang.org/x/sys/cpu"

// vectors reports whether the processor and the system support the assembly,
// which checks no bounds. GODEBUG=cpu.avx2=off turns it off.
func vectors() bool { return cpu.X86.HasAVX2 }

//go:noescape
func readMatrixVectors(r *matrixRead)
