//go:build !purego

package labelled

import (
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
)

func TestLinearMapWithAndWithoutVectors(t *testing.T) {
	defer func(has bool) { cpu.X86.HasAVX512F = has }(cpu.X86.HasAVX512F)
	for range 2 {
		for width := 1; width < 20; width++ {
			m, want := &linearMap{width: width, chunks: []chunk{{values: 3}, {values: 2}}}, make([]uint64, width+1)
			for i := range uint64(3 * width) {
				m.byColour, m.chunks[0].rows, m.chunks[1].rows = append(m.byColour, i), append(m.chunks[0].rows, i<<16), append(m.chunks[1].rows, i<<32)
			}
			for i := range width {
				want[i] = uint64(width+i) + uint64(2*width+i)<<16 + uint64(i)<<32
			}
			got := make([]uint64, width+1) // the last stays 0
			m.apply(got[:width], 1, 2)
			if !slices.Equal(got, want) {
				t.Errorf("got %x, want %x", got, want)
			}
		}
		cpu.X86.HasAVX512F = false
	}
}
