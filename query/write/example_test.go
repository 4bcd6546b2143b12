package write_test

import (
	"context"
	"errors"
	"log"
	"os"
	"strings"

	"orbitcat/query"
	"orbitcat/query/host/read"
	"orbitcat/query/write"
)

func ExampleCounts() {
	ctx := context.Background()
	input, err := read.From(ctx, strings.NewReader("a b\nb c\nc a\nc d\n"), "paw.txt", read.Options{})
	if err != nil {
		log.Fatal(err)
	}
	run, err := query.Start(ctx, input.Graphs, query.Options{Order: 3, Numbering: query.ORCA})
	if err != nil {
		log.Fatal(err)
	}
	err = write.Counts(ctx, os.Stdout, run, write.Options{Format: write.Wide, Commas: true})
	if err := errors.Join(err, run.Close()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// vertex,0,1,2,3
	// a,2,1,0,1
	// b,2,1,0,1
	// c,3,0,2,1
	// d,1,2,0,0
}
