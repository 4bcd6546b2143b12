package draw_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/draw"
)

func ExampleSheet() {
	sheet := draw.Sheet{
		Type:         graphlet.Type{Order: 3, VertexColours: 2, EdgeColours: 1},
		Kind:         graphlet.VertexOrbit,
		VertexLabels: []string{"plant", "insect"},
		Pictures: []draw.Picture{
			{Form: graphlet.Form{0, 1, 1, 1, 0, 1}, Caption: "shared flower"},
			{Form: graphlet.Form{1, 1, 0, 1, 0, 0}, Caption: "generalist"},
		},
	}
	var svg strings.Builder
	if err := sheet.WriteSVG(context.Background(), &svg); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Count(svg.String(), `class="picture"`), "pictures")
	fmt.Println(strings.Count(svg.String(), `class="key"`), "keys: plant, insect and the root")
	// Output:
	// 2 pictures
	// 3 keys: plant, insect and the root
}
