package contrast_test

import (
	"context"
	"fmt"
	"log"
	"strconv"

	"orbitcat/query/contrast"
	"orbitcat/query/host"
)

// Four rings against four rings with a chord.
func ExampleStart() {
	groups := [2]contrast.Group{{Name: "rings"}, {Name: "with a chord"}}
	for size := 5; size < 13; size++ {
		spec := host.Spec{Vertices: size}
		for v := range size {
			spec.Edges = append(spec.Edges, host.Edge{From: int32(v), To: int32((v + 1) % size), Colour: 1})
		}
		if size%2 == 1 {
			spec.Edges = append(spec.Edges, host.Edge{From: 0, To: 2, Colour: 1})
		}
		g, err := host.New(spec)
		if err != nil {
			log.Fatal(err)
		}
		group := &groups[size%2]
		group.Subjects = append(group.Subjects, contrast.Subject{Name: strconv.Itoa(size), Graphs: []*host.Graph{g}})
	}
	ctx := context.Background()
	run, err := contrast.Start(ctx, groups[0], groups[1], contrast.Options{Order: 3})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = run.Close() }()
	result, err := run.Result(ctx)
	if err != nil {
		fmt.Println(err)
		return
	}
	for row := range result.Rows() {
		fmt.Printf("%v: auc %v, q %.3f\n", row.Form, row.AUC, row.Q)
	}
	// Output:
	// 0,0,0,1,1,0: auc 0, q 0.021
	// 0,1,0,1,1,0: auc 1, q 0.021
}
