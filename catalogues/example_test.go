package catalogues_test

import (
	"context"
	"fmt"
	"log"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
)

func ExampleFind() {
	t := graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 2, Directed: true}
	c, err := catalogues.Find(context.Background(), t, catalogues.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = c.Close() }()
	fmt.Println(c.Len(graphlet.VertexOrbit, t.Order, graphlet.Connected))
	// Output: 7161912
}

// The second connected orbit of (4,1,1), as the GEOMINE paper prints it.
func ExampleGeomine() {
	ctx := context.Background()
	c, err := catalogues.Find(ctx, graphlet.Type{Order: 4, VertexColours: 1, EdgeColours: 1}, catalogues.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = c.Close() }()
	numbering, err := catalogues.Geomine(ctx, c, graphlet.VertexOrbit, 4, graphlet.Connected, catalogues.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(numbering.Form(1))
	// Output: 0,0,0,0,1,0,1,1,1,0 <nil>
}
