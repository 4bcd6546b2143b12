package query_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// A triangle with a tail has three orbits of order 3 between its vertices.
func ExampleCount() {
	ctx := context.Background()
	input, err := read.From(ctx, strings.NewReader("a b\nb c\nc a\nc d\n"), "paw.txt", read.Options{})
	if err != nil {
		log.Fatal(err)
	}
	g := input.Graphs[0]
	for row, err := range query.Count(ctx, g, query.Options{Order: 3, Vertices: []string{"c", "d"}}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(g.Name(row.Vertex), row.Number, row.Count, row.Form)
	}
	// Output:
	// c 1 2 0,1,0,1,0,0
	// c 2 1 0,1,0,1,1,0
	// d 0 2 0,0,0,1,1,0
}

// One run counts the graphlets of several hosts, with one numbering.
func ExampleStart() {
	ctx := context.Background()
	edges := []host.Edge{{From: 0, To: 1, Colour: 1}, {From: 1, To: 2, Colour: 1}, {From: 2, To: 0, Colour: 1}}
	path, err := host.New(host.Spec{Vertices: 3, Edges: edges[:2]})
	if err != nil {
		log.Fatal(err)
	}
	triangle, err := host.New(host.Spec{Vertices: 3, Edges: edges})
	if err != nil {
		log.Fatal(err)
	}
	run, err := query.Start(ctx, []*host.Graph{path, triangle}, query.Options{Order: 3, Per: query.PerGraph, Numbering: query.ORCA})
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range run.Rows(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("host %d has %v of G%d\n", row.Graph, row.Count, row.Number)
	}
	if err := run.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// host 0 has 2 of G0
	// host 0 has 1 of G1
	// host 1 has 3 of G0
	// host 1 has 1 of G2
}

func ExampleOpenNumbers() {
	t := graphlet.Type{Order: 4, VertexColours: 1, EdgeColours: 1}
	numbers, err := query.OpenNumbers(context.Background(), t, query.Options{Numbering: query.ORCA})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(numbers.Number(graphlet.Form{0, 1, 0, 1, 0, 0, 1, 0, 0, 0})) // the centre of a star
	fmt.Println(numbers.Form(4, 14))
	if err := numbers.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 7 <nil>
	// 0,1,0,1,1,0,1,1,1,0 <nil>
}
