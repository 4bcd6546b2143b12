package read_test

import (
	"fmt"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

func TestPairs(t *testing.T) {
	words := host.Spec{Vertices: 4, Names: []string{"a", "b c", "#d", "source"}, EdgeLabels: []string{"binds", "2"}}
	numbers := host.Spec{Vertices: 4}
	for _, c := range []struct {
		name       string
		host       host.Spec
		text, want string
		opts       read.PairOptions
	}{
		{name: "repeats stay", host: numbers, text: "3 1\n1 3\n3 1\n", want: "[{3 1 0} {1 3 0} {3 1 0}]"},
		{name: "empty", host: numbers, want: "[]"},
		{name: "comments", host: numbers, text: "# candidates\n\n3\t1\r\n", want: "[{3 1 0}]"},
		{name: "any header over numbers", host: numbers, text: "drug,protein\n3,1\n", want: "[{3 1 0}]"},
		{name: "numpy", host: numbers, text: "3.000000000000000000e+00 1.0\n", want: "[{3 1 0}]"},
		{name: "title", host: numbers, text: "Candidates,,\n,,\nfrom,to\n3,1\n", want: "[{3 1 0}] standard input: the lines above the header in line 3"},
		{name: "pandas", host: numbers, text: ",0,1\n0,3,1\n", want: "[{3 1 0}]"},
		{name: "R", host: numbers, text: "\"from\" \"to\"\n\"1\" 3 1\n\"2\" 0 2\n\"3\" 0 1\n", want: "[{3 1 0} {0 2 0} {0 1 0}]"},
		{name: "a label without a heading", host: numbers, text: "source target\n1 3 1\n", want: "[{1 3 1}]"},
		{name: "an unknown target before a label", host: numbers, text: "3 9 1\n", want: `line 1: no vertex is named "9"`},
		{name: "target first", host: numbers, text: "target,source\n3,1\n", want: "[{1 3 0}]"},
		{name: "answers", host: numbers, text: "source,target,y\n3,1,0\n", want: `[{3 1 0}] standard input: the column "y" is not used`},
		{name: "answers as labels", host: numbers, text: "3 1 1\n2 1 0\n", want: `line 2: no edge has the label "0"`},
		{name: "labels ignored", host: numbers, text: "3 1 0.5 x\n", opts: read.PairOptions{Unlabelled: true}, want: "[{3 1 0}]"},
		{name: "leading zeros", host: numbers, text: "03 1\n", want: `line 1: no vertex is named "03"`},
		{name: "unknown numbers", host: numbers, text: "8 9\n3 1\n", want: `line 1: no vertex is named "8"`},
		{name: "one field", host: numbers, text: "3 1\n2\n", want: "line 2: the row lacks a vertex"},
		{name: "four fields", host: numbers, text: "3 1 1 1\n", want: "line 1: there are 4 fields"},
		{name: "loop", host: numbers, text: "3 1\n2 2\n", want: `line 2: the vertex "2" is paired with itself`},
		{name: "labels", host: words, text: "a,b c,binds\na,b c,2.0\nb c,a,\n", want: "[{0 1 1} {0 1 2} {1 0 0}]"},
		{name: "hashtags", host: words, text: "#d,a\na,#d\n", want: "[{2 0 0} {0 2 0}]"},
		{name: "triples", host: words, text: "a\tbinds\tb c\n", want: "[{0 1 1}]"},
		{name: "headed triples", host: words, text: "head\trelation\ttail\na\t2\tb c\n", want: "[{0 1 2}]"},
		{name: "the graph's attribute", host: words, text: "from,to,label,how\na,b c,0,2\n", opts: read.PairOptions{Graph: read.Options{EdgeAttr: "how"}}, want: "[{0 1 2}]"},
		{name: "a vertex called source", host: words, text: "source,target\nsource,a\n", want: "[{3 0 0}]"},
		{name: "unusual header", host: words, text: "drug,protein\na,b c\n", want: "pass --pairs-header"},
		{name: "declared header", host: words, text: "drug,protein\na,b c\n", opts: read.PairOptions{Header: true}, want: "[{0 1 0}]"},
	} {
		g, err := host.New(c.host)
		if err != nil {
			t.Fatal(err)
		}
		c.opts.Graph.Stdin = strings.NewReader(c.text)
		res, err := read.Pairs(t.Context(), "-", g, c.opts)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(res.Edges, " ", strings.Join(res.Notices, " "))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
