package read_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

// BenchmarkEdgeList reads a million random edges among a tenth as many vertices.
func BenchmarkEdgeList(b *testing.B) {
	for _, c := range []struct {
		name, line string
		opts       read.Options
	}{
		{"numbers", "%d %d\n", read.Options{}},
		{"gzip", "%d %d\n", read.Options{}},
		{"labelled", "%d,%d,-1,1407470400\n", read.Options{Directed: read.Yes, EdgeSign: true}},
		{"sparse", "%d1234 %d1234\n", read.Options{}},
		{"words", "gene%d\tgene%d\n", read.Options{}},
		{"quoted", "\"a %d\",\"a %d\"\n", read.Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var text strings.Builder
			random := rand.New(rand.NewPCG(1, 1))
			for range 1_000_000 {
				fmt.Fprintf(&text, c.line, 1+random.IntN(99_999), 1+random.IntN(99_999))
			}
			file := text.String()
			b.SetBytes(int64(len(file)))
			if c.name == "gzip" {
				file = gzipped(b, file)
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := read.From(b.Context(), strings.NewReader(file), c.name, c.opts); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
