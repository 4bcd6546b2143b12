package graphlet_test

import (
	"fmt"
	"log"

	"orbitcat/catalogue/graphlet"
)

func ExampleCanonical() {
	// A path whose middle vertex, of colour 1, comes first.
	path, err := graphlet.FromMatrix([][]uint16{
		{1, 1, 1},
		{1, 0, 0},
		{1, 0, 0},
	}, false)
	if err != nil {
		log.Fatal(err)
	}
	for _, kind := range []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit} {
		form, err := graphlet.Canonical(path, false, kind)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(form, form.Matrix(false))
	}
	// Output:
	// 0,0,0,1,1,1 [[0 0 1] [0 0 1] [1 1 1]]
	// 1,1,0,1,0,0 [[1 1 1] [1 0 0] [1 0 0]]
}

func ExampleCanoniser() {
	var c graphlet.Canoniser
	arc := graphlet.Form{0, 1, 0, 0} // from vertex 0 to vertex 1
	fmt.Println(c.Canonical(nil, arc, true, graphlet.Graphlet), c.Labelling())
	// Output: 0,0,0,1 [1 0]
}

func ExampleType_Size() {
	t := graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 2, Directed: true}
	fmt.Println(t, "has", t.Size(graphlet.VertexOrbit, graphlet.Connected), "connected orbits")
	// Output: directed (4,3,2) has 7161912 connected orbits
}
