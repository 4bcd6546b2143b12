package query_test

import (
	"context"
	"fmt"
	"log"

	"orbitcat/query"
	"orbitcat/query/host"
)

// Between two sides of 200 vertices, the connected sets of six are too many to
// list. C(200, 3)² = 1.725e12 of them have three on each side.
func ExampleSampling() {
	spec := host.Spec{Vertices: 400}
	for i := range int32(200 * 200) {
		spec.Edges = append(spec.Edges, host.Edge{From: i / 200, To: 200 + i%200, Colour: 1})
	}
	g, err := host.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	opts := query.Options{Order: 6, Per: query.PerGraph, Numbering: query.ByForm, Estimate: &query.Sampling{Samples: 100_000, Seed: 1}}
	for row, err := range query.Count(context.Background(), g, opts) {
		if err != nil {
			log.Fatal(err)
		}
		e := row.Estimate
		fmt.Printf("%v: %.3g (%.3g to %.3g)\n", row.Form, e.Value, e.Low, e.High)
	}
	// Output:
	// 0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1,0: 1.02e+12 (1.01e+12 to 1.02e+12)
	// 0,0,0,0,0,0,0,0,0,0,1,1,1,1,0,1,1,1,1,0,0: 2.57e+12 (2.56e+12 to 2.57e+12)
	// 0,0,0,0,0,0,1,1,1,0,1,1,1,0,0,1,1,1,0,0,0: 1.72e+12 (1.72e+12 to 1.73e+12)
}
