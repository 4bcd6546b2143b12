package runs

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// pairs are records of a key in the high half and a count in the low.
var pairs = Format[uint64]{
	Merge: func(dst, a, b []uint64) (_, _, _ []uint64) {
		for len(a) > 0 && len(b) > 0 {
			switch {
			case a[0]>>32 < b[0]>>32:
				dst, a = append(dst, a[0]), a[1:]
			case a[0]>>32 > b[0]>>32:
				dst, b = append(dst, b[0]), b[1:]
			default:
				dst, a, b = append(dst, a[0]+b[0]&(1<<32-1)), a[1:], b[1:]
			}
		}
		return dst, a, b
	},
	Encode: func(dst []byte, block []uint64) []byte {
		dst, _ = binary.Append(dst, binary.BigEndian, block)
		return dst
	},
	Decode: func(dst []uint64, data []byte) []uint64 {
		for word := range slices.Chunk(data, 8) {
			dst = append(dst, binary.BigEndian.Uint64(word))
		}
		return dst
	},
}

func TestPileAddsUpItsRuns(t *testing.T) {
	for _, memory := range []int64{0, 100_000, 1 << 30} {
		rng, counts := rand.New(rand.NewPCG(1, 1)), make([]uint64, 10_000)
		p := Pile[uint64]{Format: pairs, Width: 3, Memory: memory, Dir: t.TempDir()}
		for run := range 41 {
			for key := range counts {
				if rng.IntN(10) < run%7 { // some runs are empty
					counts[key]++
					if err := p.Append([]uint64{uint64(key)<<32 | 1}); err != nil {
						t.Fatal(err)
					}
				}
			}
			if err := p.EndRun(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		var got, want []uint64
		for key, count := range counts {
			want = append(want, uint64(key)<<32|count)
		}
		for next := Merge(t.Context(), pairs, p.Runs()); ; {
			block, err := next()
			if err != nil {
				t.Fatal(err)
			} else if len(block) == 0 {
				break
			}
			got = append(got, block...)
		}
		if !slices.Equal(got, want) || len(p.Runs()) != 5 { // 41 is 1112 in base 3
			t.Errorf("in %d bytes: %d records from %d runs differ from the sums", memory, len(got), len(p.Runs()))
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Merge(ctx, pairs, p.Runs())(); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled merge gave %v", err)
		}
		p.Close()
		if left, _ := os.ReadDir(p.Dir); len(left) > 0 || p.Memory != memory {
			t.Errorf("%d files are left, and %d of %d bytes are free", len(left), p.Memory, memory)
		}
	}
}

func TestMissingFolderIsAnError(t *testing.T) {
	p := Pile[uint64]{Format: pairs, Width: 2, Dir: filepath.Join(t.TempDir(), "absent")}
	defer p.Close()
	if err := errors.Join(p.Append([]uint64{1}), p.EndRun(t.Context())); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
