package motifs_test

import (
	"context"
	"fmt"
	"log"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/motifs"
)

// Ten separate triangles have no open path, but nearly all rewired hosts do.
func ExampleCompare() {
	spec := host.Spec{Vertices: 30}
	for v := range int32(30) {
		spec.Edges = append(spec.Edges, host.Edge{From: v, To: v/3*3 + (v+1)%3, Colour: 1})
	}
	g, err := host.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	result, err := motifs.Compare(context.Background(), g, motifs.Options{Order: 3, Random: 99, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("%v: %v against about %.0f, p = %v\n", row.Form, row.Count, row.Mean, row.P)
	}
	// Output:
	// 0,0,0,1,1,0: 0 against about 29, p = 1
	// 0,1,0,1,1,0: 10 against about 0, p = 0.01
}

// A run tells its cost, and yields rows that need not fit in memory. Here it
// estimates the counts in a ring lattice, and starts with the largest z.
func ExampleStart() {
	ctx, spec := context.Background(), host.Spec{Vertices: 60}
	for v := range int32(60) {
		spec.Edges = append(spec.Edges, host.Edge{From: v, To: (v + 1) % 60, Colour: 1}, host.Edge{From: v, To: (v + 2) % 60, Colour: 1})
	}
	g, err := host.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	run, err := motifs.Start(ctx, g, motifs.Options{Order: 3, Random: 19, Sort: motifs.ByZ, Memory: 100e6, Estimate: &query.Sampling{Samples: 100_000}})
	if err != nil {
		log.Fatal(err)
	}
	if cost, err := run.Cost(ctx); err != nil || cost.Seconds > 3600 {
		log.Fatal(cost, err)
	}
	for row, err := range run.Rows(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: about %.0f, p = %v\n", row.Form, row.Estimate.Value, row.P)
	}
	if err := run.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0,1,0,1,1,0: about 60, p = 0.05
	// 0,0,0,1,1,0: about 181, p = 1
}
