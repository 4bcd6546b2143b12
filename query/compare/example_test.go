package compare_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"orbitcat/query/compare"
	"orbitcat/query/host"
	"orbitcat/query/write"
)

// band joins each of n vertices in a row to the next few.
func band(n, reach int32) *host.Graph {
	s := host.Spec{Vertices: int(n)}
	for v := range n {
		for u := max(0, v-reach); u < v; u++ {
			s.Edges = append(s.Edges, host.Edge{From: u, To: v, Colour: 1})
		}
	}
	g, err := host.New(s)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleGraphs() {
	ctx, graphs := context.Background(), []*host.Graph{band(20, 1), band(30, 1), band(20, 3)}
	table, err := compare.Graphs(ctx, graphs, nil, compare.Options{Measure: compare.GCD11, Names: []string{"path", "long path", "band"}})
	if err != nil {
		log.Fatal(err)
	}
	if err := table.WritePairs(ctx, os.Stdout, write.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// a,b,value
	// path,long path,0.141934184476
	// path,band,6.22948488757
	// long path,band,6.28442924229
}

func ExampleSets() {
	narrow, wide := []*host.Graph{band(20, 1), band(30, 2)}, []*host.Graph{band(20, 3), band(30, 3)}
	value, err := compare.Sets(context.Background(), narrow, wide, compare.Options{Measure: compare.MMD})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", value)
	// Output: 0.6653
}
