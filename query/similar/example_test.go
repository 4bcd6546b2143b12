package similar_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"orbitcat/query/host/read"
	"orbitcat/query/similar"
)

func ExampleVertices() {
	ctx := context.Background()
	input, err := read.From(ctx, strings.NewReader("a b\nb c\nc d\nd e\n"), "path.txt", read.Options{})
	if err != nil {
		log.Fatal(err)
	}
	g := input.Graphs[0]
	for match, err := range similar.Vertices(ctx, g, similar.Options{Vertices: []string{"b"}, Top: 2}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.3f\n", g.Name(match.Other), match.Similarity)
	}
	// Output:
	// d 1.000
	// c 0.963
}
