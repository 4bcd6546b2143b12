//go:build !purego

package labelled

import "golang.org/x/sys/cpu"

func vectors() bool { return cpu.X86.HasAVX512F && cpu.X86.HasBMI2 }

// sumRowsVector sets words to the sum of one or more rows of its length.
//
//go:noescape
func sumRowsVector(words []uint64, rows []*uint64)
