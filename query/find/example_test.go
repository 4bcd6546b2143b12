package find_test

import (
	"context"
	"fmt"
	"log"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/find"
	"orbitcat/query/host"
)

func ExampleInstances() {
	g, err := host.New(host.Spec{
		Vertices: 4,
		Names:    []string{"a", "b", "c", "d"},
		Edges: []host.Edge{
			{From: 0, To: 1, Colour: 1}, {From: 1, To: 2, Colour: 1},
			{From: 0, To: 2, Colour: 1}, {From: 2, To: 3, Colour: 1},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	path := graphlet.Form{0, 0, 0, 1, 1, 0} // its middle vertex is the last
	for instance, err := range find.Instances(context.Background(), g, path, find.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(g.Name(instance[0]), g.Name(instance[1]), g.Name(instance[2]))
	}
	// Output:
	// a d c
	// b d c
}
