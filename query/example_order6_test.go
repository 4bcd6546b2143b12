package query_test

import (
	"context"
	"fmt"
	"log"

	"orbitcat/query"
	"orbitcat/query/host"
)

// Without colours or directions, order 6 is counted and not listed. Here two hubs
// share 50,000 neighbours, and the stars are too many for 64 bits.
func ExampleCount_order6() {
	const hubs, leaves = 2, 50_000
	spec := host.Spec{Vertices: hubs + leaves}
	for hub := range int32(hubs) {
		for leaf := range int32(leaves) {
			spec.Edges = append(spec.Edges, host.Edge{From: hub, To: hubs + leaf, Colour: 1})
		}
	}
	g, err := host.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range query.Count(context.Background(), g, query.Options{Order: 6, Per: query.PerGraph}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Count, "of", row.Form)
	}
	// Output:
	// 5207291739581250020000 of 0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1,0
	// 260385417812487500 of 0,0,0,0,0,0,0,0,0,0,1,1,1,1,0,1,1,1,1,0,0
}
