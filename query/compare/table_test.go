package compare

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/query"
	"orbitcat/query/write"
)

// A matrix is the same whether or not there is room to keep its upper half.
func TestMatrixHasEveryValue(t *testing.T) {
	graphs := someHosts(t, rand.New(rand.NewPCG(7, 7)), plain)
	for _, measure := range []Measure{GCD11, GDDA, RGF, NetEmd} {
		for _, n := range []int{1, len(graphs)} {
			table := must(Graphs(t.Context(), graphs[:n], nil, Options{Measure: measure, Order: 4}))
			var want []byte
			for i := range n * n {
				want = binary.LittleEndian.AppendUint64(want, math.Float64bits(table.At(i/n, i%n)))
			}
			for _, table.c.columns.Spare = range []float64{0, 1e6} {
				var got bytes.Buffer
				if err := table.WriteNPY(t.Context(), &got); err != nil || !bytes.Equal(got.Bytes()[128:], want) {
					t.Errorf("%s of %d graphs, with %v bytes to spare, has other values (%v)", measure, n, table.c.columns.Spare, err)
				}
			}
		}
	}
}

func TestProgressEndsOnce(t *testing.T) {
	graphs := someHosts(t, rand.New(rand.NewPCG(8, 8)), plain)
	for _, format := range []string{"tsv", "wide", "svg", "mmd"} {
		for _, split := range []int{2, len(graphs)} {
			var shares []float64
			forecasts := 0
			opts := Options{Measure: GCD11, Format: format, Forecast: func(query.Cost) { forecasts++ },
				Progress: func(_ string, done, total int64) { shares = append(shares, float64(done)/float64(total)) }}
			var err error
			if format == "mmd" {
				opts.Measure = MMD
				_, err = Sets(t.Context(), graphs[:split], graphs[1:], opts)
			} else if table := must(Graphs(t.Context(), graphs[:split], graphs[split:], opts)); format == "svg" {
				err = table.WriteSVG(t.Context(), io.Discard)
			} else if format == "wide" {
				err = table.WriteMatrix(t.Context(), io.Discard, write.TSV)
			} else {
				err = table.WritePairs(t.Context(), io.Discard, write.TSV)
			}
			if err != nil || forecasts != 1 || len(shares) == 0 || !slices.IsSorted(shares) || slices.Index(shares, 1) != len(shares)-1 {
				t.Errorf("%s of %d graphs: %d forecasts, and the progress %v (%v)", format, split, forecasts, shares, err)
			}
		}
	}
}
