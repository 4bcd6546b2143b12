package motifs_test

import (
	"context"
	"fmt"
	"log"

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
