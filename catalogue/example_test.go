package catalogue_test

import (
	"fmt"
	"log"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

func Example() {
	c, err := catalogue.Open("testdata/v1/n3v2e1.orbcat")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = c.Close() }()

	// A path of three vertices, rooted at an end that alone has colour 1.
	f, err := graphlet.Canonical(graphlet.Form{1, 1, 0, 0, 1, 0}, false, graphlet.VertexOrbit)
	if err != nil {
		log.Fatal(err)
	}
	number, err := c.Number(graphlet.VertexOrbit, graphlet.Connected, f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f, "is orbit", number, "of", c.Len(graphlet.VertexOrbit, 3, graphlet.Connected))
	// Output: 1,0,0,1,1,0 is orbit 10 of 20
}

func ExampleCatalogue_Forms() {
	c, err := catalogue.Open("testdata/v1/n3v2e1.orbcat")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = c.Close() }()
	for f, err := range c.Forms(graphlet.Graphlet, 2, graphlet.Connected) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f)
	}
	// Output:
	// 0,1,0
	// 0,1,1
	// 1,1,1
}
