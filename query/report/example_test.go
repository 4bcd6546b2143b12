package report_test

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"orbitcat/query/host/read"
	"orbitcat/query/motifs"
	"orbitcat/query/report"
)

func ExampleWrite() {
	ctx := context.Background()
	input, err := read.File(ctx, "../../docs/example/edges.csv", read.Options{Directed: read.Yes})
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder
	err = report.Write(ctx, &page, input.Graphs[0], report.Options{
		Order: 3, Title: "A gene network", Input: []string{input.Summary}, Chance: &motifs.Options{Random: 50},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, heading := range regexp.MustCompile("<h2>(.*)</h2>").FindAllStringSubmatch(page.String(), -1) {
		fmt.Println(heading[1])
	}
	// Output:
	// What was read
	// Most frequent graphlets
	// Most surprising graphlets
	// Vertex profiles
	// Left out
}
