package read_test

import (
	"context"
	"fmt"
	"strings"

	"orbitcat/query/host/read"
)

func ExampleFrom() {
	const file = `source,target,rating
ann,bob,3
bob,ann,-1
bob,cy,2
cy,cy,5
`
	res, err := read.From(context.Background(), strings.NewReader(file), "trust.csv",
		read.Options{Directed: read.Yes, EdgeAttr: "rating", EdgeSign: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(res.Summary)
	fmt.Println(res.Notices)
	// Output:
	// read trust.csv (csv): 3 vertices, 3 edges, directed, 2 edge colours (1 = -, 2 = +)
	// [dropped 1 loop]
}
