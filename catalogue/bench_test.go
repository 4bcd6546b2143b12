package catalogue_test

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

const sampleSize = 1 << 18

// forEachType runs a benchmark with a built file and random connected orbits in it.
func forEachType(b *testing.B, run func(b *testing.B, path string, forms []graphlet.Form)) {
	for _, t := range []graphlet.Type{
		{Order: 4, VertexColours: 3, EdgeColours: 2, Directed: true},
		{Order: 5, VertexColours: 3, EdgeColours: 5},
	} {
		var path string
		var forms []graphlet.Form
		dir := b.TempDir()
		b.Run(t.FileName(), func(b *testing.B) {
			if forms == nil {
				path = filepath.Join(dir, t.FileName())
				forms = sample(b, path, t)
				b.ResetTimer()
			}
			run(b, path, forms)
		})
	}
}

func sample(b *testing.B, path string, t graphlet.Type) []graphlet.Form {
	_, err := builder.Build(b.Context(), path, t, builder.Options{})
	if err != nil {
		b.Fatal(err)
	}
	c, random := mustOpen(b, path), rand.New(rand.NewPCG(1, 2))
	forms := make([]graphlet.Form, sampleSize)
	for i := range forms {
		number := random.Uint64N(c.Len(graphlet.VertexOrbit, t.Order, graphlet.Connected))
		if forms[i], err = c.Form(graphlet.VertexOrbit, t.Order, graphlet.Connected, number); err != nil {
			b.Fatal(err)
		}
	}
	return forms
}

func mustNumber(b *testing.B, c *catalogue.Catalogue, f graphlet.Form) {
	if _, err := c.Number(graphlet.VertexOrbit, graphlet.Connected, f); err != nil {
		b.Error(err)
	}
}

// BenchmarkNumber looks up random forms from every core, starting with nothing cached.
func BenchmarkNumber(b *testing.B) {
	forEachType(b, func(b *testing.B, path string, forms []graphlet.Form) {
		c := mustOpen(b, path)
		b.RunParallel(func(pb *testing.PB) {
			for i := rand.IntN(sampleSize); pb.Next(); i++ {
				mustNumber(b, c, forms[i%sampleSize])
			}
		})
		b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "lookups/s")
	})
}

func BenchmarkForm(b *testing.B) {
	forEachType(b, func(b *testing.B, path string, _ []graphlet.Form) {
		c := mustOpen(b, path)
		order := c.Type().Order
		for b.Loop() {
			number := rand.Uint64N(c.Len(graphlet.VertexOrbit, order, graphlet.Connected))
			if _, err := c.Form(graphlet.VertexOrbit, order, graphlet.Connected, number); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkOpenAndNumber(b *testing.B) {
	forEachType(b, func(b *testing.B, path string, forms []graphlet.Form) {
		for i := 0; b.Loop(); i++ {
			c, err := catalogue.Open(path)
			if err != nil {
				b.Fatal(err)
			}
			mustNumber(b, c, forms[i%sampleSize])
			if err := c.Close(); err != nil {
				b.Fatal(err)
			}
		}
	})
}
