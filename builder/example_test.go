package builder_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

func ExampleBuild() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	t := graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 1}
	path := filepath.Join(dir, t.FileName())
	if _, err := builder.Build(context.Background(), path, t, builder.Options{}); err != nil {
		log.Fatal(err)
	}
	c, err := catalogue.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = c.Close() }()
	fmt.Println(c.Len(graphlet.VertexOrbit, 4, graphlet.Connected), "connected orbits")
	// Output: 627 connected orbits
}

func ExampleNewPlan() {
	plan, err := builder.NewPlan(graphlet.Type{Order: 5, VertexColours: 3, EdgeColours: 5}, false)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Entries, plan.Refusal)
	// Output: 743375631 <nil>
}
