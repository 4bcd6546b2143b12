package read_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

func layoutSamples() []sample {
	type o = read.Options
	const (
		paw        = "a b c d | a-b a-c b-c c-d"
		layers     = "1 1 2 1\n1 1 3 1\n1 2 3 1\n1 3 4 1\n1 4 5 1\n2 1 2 1\n2 2 4 1\n2 5 6 1\n"
		coloured   = "1 2 3 4 5 6 | 1-2:1+2 1-3:1 2-3:1 2-4:2 3-4:1 4-5:1 5-6:2"
		ratings    = "userId,movieId,rating\n1,1,4\n1,2,3\n2,1,5\n2,2,1\n"
		neighbours = "1 2 3 4\n2 1 3\n3 1 2\n4 1\n"
	)
	return []sample{
		// Ends that are not the first two columns.
		{in: "#Record\tGene A\tGene B\tAssay\n11\ta\tb\tx\n12\ta\tc\tx\n13\tb\tc\ty\n14\tc\td\tx\n", want: paw, notice: `"Gene A" and "Gene B"`},
		{in: "#Record\tGene A\tGene B\tAssay\n11\ta\tb\tx\n12\tb\tc\ty\n", opts: o{SourceColumn: "Gene B", TargetColumn: "gene a", EdgeAttr: "assay", Directed: read.Yes},
			want: "b a c | b>a:x c>b:y"},
		{in: "100 1 2\n100 2 3\n120 1 2\n120 3 4\n140 1 3\n140 2 3\n160 1 4\n160 1 2\n", want: "1 2 3 4 | 1-2 1-3 1-4 2-3 3-4", notice: "columns 2 and 3"},
		{in: "onset,terminus,p,q\n" + strings.Repeat("0.1,0.1,1,2\n0.2,0.2,2,3\n0.3,0.3,3,1\n", 3), want: "0.1 0.2 0.3 |", notice: "(pass --source-column 3 --target-column 4)"},
		{in: strings.Repeat("X,7,a,1,b,2\nX,7,b,2,c,3\nX,7,c,3,a,1\n", 3), want: "X 7 | X-7", notice: "warning: g: read as edges between columns 1 and 2, which is a guess: it could be edges between columns 3 and 5"},
		{in: "binds a b\nbinds b c\nbinds c a\n", want: "binds a b c | binds-a binds-b binds-c", notice: "could be edges between columns 2 and 3"},
		{in: "Id,Label\na,Ann\nb,Bo\nc,Cy\nd,Di\n", want: "a Ann b Bo c Cy d Di | a-Ann b-Bo c-Cy d-Di", notice: "could be a table of vertices"},

		// Layers.
		{in: layers, want: coloured, notice: "multiplex"},
		{in: layers, opts: o{EdgeAttr: "none"}, want: "1 2 3 4 5 6 | 1-2 1-3 2-3 2-4 3-4 4-5 5-6"},
		{in: layers, opts: o{Where: []string{"layer=2"}}, want: "1 2 3 4 5 6 | 1-2 2-4 5-6"},
		{in: "#layer node node weight\n1 1 2 1\n2 2 3 1\n", want: "1 2 3 | 1-2:1 2-3:2"},
		{in: "layer,p,q\nwork,a,b\nhome,b,c\n", want: "a b c | a-b:work b-c:home"},
		{in: "a x b x 1\nb x c x 1\nc y a y 1\nc x d y 1\nd y b y 1\n", want: "a b c d | a-b:x a-c:y b-c:x b-d:y c-d:x/y"},
		{in: "7 1 2\n8 2 3\n", opts: o{Format: "multiplex"}, want: "1 2 3 | 1-2:7 2-3:8"},

		// Two kinds of vertex.
		{in: ratings, want: "1 2 | 1-2", notice: "(pass --input-format bipartite)"},
		{in: "rating,item,user\n4,1,1\n3,2,1\n", opts: o{Format: "bipartite"}, want: "L1 L2 R1 | L1-R1 L2-R1", notice: `"item" and "user"`},
		{in: ratings, opts: o{Format: "bipartite", VertexAttr: "side", Where: []string{"rating>3"}}, want: "L1:L L2:L R1:R R2:R | L1-R1 L2-R1"},
		{in: "\"x\" \"y\" \"z\"\n\"a\" 1 0 0\n\"b\" 0 1 1\n", opts: o{VertexAttr: "side"}, want: "a:L b:L x:R y:R z:R | a-x b-y b-z"},
		{in: ",x,y\na,3,0\nb,1,2\nc,0,0\n", opts: o{EdgeAttr: "weight", Directed: read.Yes}, want: "a b c x y | a>x:3 b>x:1 b>y:2"},
		{in: "1 0 1\n0 1 0\n", opts: o{Format: "biadjacency"}, want: "L1 L2 R1 R2 R3 | L1-R1 L1-R3 L2-R2"},
		{in: ",1,2\n1,1,0\n2,1,1\n", opts: o{Format: "biadjacency"}, want: "L1 L2 R1 R2 | L1-R1 L2-R1 L2-R2"},
		{in: ",a,b,c\na,NA,1,NA\nb,1,NA,1\nc,#N/A,1,n/a\n", want: abc, notice: "read 2 missing entries as no edge"},
		{in: ",x,y\na,1,0\nb,1,1\nTotal,2,1\n", want: "a b Total x y | a-x b-x b-y Total-x Total-y", notice: `warning: g: "Total" is read as a vertex`},

		// Lists of neighbours.
		{in: "A survey,,,\n,,,\nid,pick1,pick2,pick3\na,b,c,\nb,c,,\nc,d,a,b\n", want: paw, notice: "taken for a title"},
		{in: "Survey\nid,pick1,pick2,pick3\na,b,c,\nb,c,,\nc,d,a,b\n", want: paw, notice: "taken for a title"},
		{in: "id,pick1,pick2,pick3,note\na,b,c,,x\nb,c,,,x\nc,d,a,b,y\n", want: "a b c d | a-b b-c c-d", notice: "could be lists of neighbours beside other columns"},
		{in: neighbours, want: "1 2 3 4 | 1-2 1-3 1-4 2-3", notice: "its neighbours"},
		{in: neighbours + "4 2 3\n", err: "(pass --input-format adjlist), or an edge"},
		{in: "id,pick1,pick2,pick3\na,b,c,\nb,c,NA,NA\nc,d,a,b\n", want: paw, notice: "is taken for a header"},
		{in: "who,whom\na,b,c\n", opts: o{Format: "adjlist", Header: read.Yes}, want: "a b c | a-b a-c"},
		{name: "g.adjlist", in: "a x,b,c\n", opts: o{Delimiter: ","}, want: "a x b c | a x-b a x-c"},
		{name: "g.sif", in: "source\tinteraction\ttarget\na\tpp\tb\nb\tpp\tc\n", want: abc, notice: "is taken for a header"},
		{name: "g.sif", in: "#a pp b\nb pp c\n", want: "#a b c | #a-b b-c"},

		// Arrays of edges.
		{in: "My edges,,,,\n0,1,0,2,3\n1,2,2,3,4\n", want: "0 1 2 3 4 | 0-1 0-2 1-2 2-3 3-4", notice: "taken for a title"},
		{in: "0,1,2,0\n1,2,3,2\n", opts: o{Format: "edge-index"}, want: "0 1 2 3 | 0-1 0-2 1-2 2-3"},
		{in: "0,1,2,0\n1,2,3,2\n", want: "0 1 2 | 0-1 1-2", notice: "(pass --input-format edge-index)"},
		{in: "0 1\n1 3\n5 -5\n", opts: o{Format: "edge-index", EdgeSign: true}, want: "0 1 2 3 | 0-1:+ 1-3:-", notice: "1 isolated vertex"},
		{in: "0 1\n1\n", opts: o{Format: "edge-index"}, err: "line 2: the row has 1 fields, but there are 2 sources"},

		// KONECT's counts and removals, and Gephi's mutual edges.
		{in: "% sym unweighted\n% 1 4 4\n2 3\n", want: "1 2 3 4 | 2-3"},
		{in: "% bip unweighted\n% 1 2 2\n2 1\n", want: "L1 L2 R1 R2 | L2-R1"},
		{in: "% sym dynamic\n1 2 +1 1\n2 3 +1 2\n3 1 -1 4\n1 3 +1 3\n", want: n123, notice: "without 1 removed edge"},
		{in: "% sym dynamic\n1 2 +1 1\n2 3 +1 2\n2 1 -1 4\n", opts: o{Where: []string{"4<3"}}, want: n123},
		{in: "Source,Target,Type\na,b,Mutual\n", opts: o{Directed: read.Yes}, want: "a b | a>b b>a"},
		{in: "# directed, weighted\n1 2\n2 3\n", want: n123, notice: "a comment calls the graph directed"},

		// What is refused by name.
		{in: "# a\nb 0.5\nc 1.5\n# b\nc 2.5\n", err: "LGL"},
		{in: "a 2\nb {}\nc {}\nb 1\nc {}\nc 0\n", err: "multi-line adjacency list"},
		{in: "/* made by igraph */\ngraph {\n0 -- 1;\n}\n", err: "DOT"},
		{in: "dl n=3\nformat=edgelist1\ndata:\n1 2\n", err: "UCINET"},
		{in: "4 4\n2 3\n1 3\n1 2 4\n3\n", err: "METIS"},
	}
}

func TestLayouts(t *testing.T) { check(t, layoutSamples()) }

// A message that names flags for a reading must name ones under which the file is read.
func TestSuggestedFlagsWork(t *testing.T) {
	tried := 0
	for _, s := range slices.Concat(layoutSamples(), edgeListSamples(), matrixSamples()) {
		res, err := s.read(t)
		message := fmt.Sprint(err)
		if err == nil {
			message = strings.Join(res.Notices, "\n")
		}
		for _, advice := range strings.Split(message, "(pass ")[1:] {
			advice, _, _ = strings.Cut(advice, ")")
			again := s
			again.opts = withFlags(t, s.opts, strings.Fields(strings.TrimSuffix(advice, " for weights or matrix for colours")))
			if _, err := again.read(t); err != nil {
				t.Errorf("%q: %s gives %v", s.in, advice, err)
			}
			tried++
		}
	}
	if tried < 8 {
		t.Errorf("only %d suggestions were found", tried)
	}
}

// A randomList is a graph too large for a sample to repeat many of its names.
type randomList struct {
	*rand.Rand
	edges  [][2]int
	sparse bool // few of its vertices are in two edges
}

func newRandomList(seed uint64) randomList {
	l := randomList{Rand: rand.New(rand.NewPCG(seed, 9))}
	n, first := []int{30, 300, 3000, 100_000}[l.IntN(4)], l.IntN(2)
	l.sparse = n > 10_000
	seen, hubs := make(map[[2]int]bool), l.IntN(2) == 0
	for len(l.edges) < 260 {
		e := [2]int{first + l.IntN(n), first + l.IntN(n)}
		if hubs {
			e[0] = first + l.IntN(1+l.IntN(n))
		}
		if e[0] != e[1] && !seen[e] {
			seen[e], l.edges = true, append(l.edges, e)
		}
	}
	return l
}

// read returns the arcs that are read from a row for each edge, and those that should be.
func (l randomList) read(t *testing.T, row func(i int, from, to string) string) (got, want []string, notices string) {
	t.Helper()
	var file strings.Builder
	for i, e := range l.edges {
		from, to := strconv.Itoa(e[0]), strconv.Itoa(e[1])
		file.WriteString(row(i, from, to) + "\n")
		want = append(want, from+">"+to)
	}
	slices.Sort(want)
	res, err := sample{in: file.String(), opts: read.Options{Directed: read.Yes, EdgeAttr: "none"}}.read(t)
	if err != nil {
		t.Fatalf("%.80q: %v", file.String(), err)
	}
	_, arcs, _ := strings.Cut(showAll(res), "|")
	return slices.Sorted(strings.FieldsSeq(arcs)), want, strings.Join(res.Notices, "\n")
}

// Whatever follows the ends of an ordinary list, it is read as one, and seldom doubted.
func TestOrdinaryListsStayLists(t *testing.T) {
	const lists = 400
	doubted := 0
	for seed := range uint64(lists) {
		l := newRandomList(seed)
		if side := l.IntN(3); side < 2 {
			slices.SortStableFunc(l.edges, func(a, b [2]int) int { return a[side] - b[side] })
		}
		kinds := []func(i int) string{
			func(int) string { return "1" },
			func(int) string { return strconv.Itoa(1 + l.IntN(5)) },
			func(int) string { return strconv.Itoa(1 + l.IntN(1+l.IntN(1000))) },
			func(int) string { return fmt.Sprintf("%.3f", l.Float64()) },
			func(i int) string { return strconv.Itoa(1_400_000_000 + 20*i) },
			func(i int) string { return strconv.Itoa(i) },
			func(int) string { return []string{"red", "green", "blue"}[l.IntN(3)] },
		}
		l.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
		kinds = kinds[:1+l.IntN(3)]
		got, want, notices := l.read(t, func(i int, from, to string) string {
			fields := []string{from, to}
			for _, kind := range kinds {
				fields = append(fields, kind(i))
			}
			return strings.Join(fields, " ")
		})
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: another graph is read: %s", seed, notices)
		}
		// Nothing bears out the ends of a list of lone edges, so it deserves a warning.
		if !l.sparse && strings.Contains(notices, "warning:") {
			t.Logf("seed %d: %s", seed, notices)
			doubted++
		}
	}
	if doubted > lists*3/4/50 {
		t.Errorf("%d of %d lists get a warning", doubted, lists)
	}
}

// Whatever stands before or between the ends, they are found, or there is a warning.
func TestOtherEndsAreNeverPassedOver(t *testing.T) {
	for seed := range uint64(60) {
		l := newRandomList(seed)
		for name, row := range map[string]func(i int, from, to string) string{
			"record":   func(i int, from, to string) string { return fmt.Sprint(1001+i, " ", from, " ", to) },
			"time":     func(i int, from, to string) string { return fmt.Sprint(1_400_000_000+i/3*20, " ", from, " ", to) },
			"layer":    func(i int, from, to string) string { return fmt.Sprint(1+i/150, " ", from, " ", to, " 1") },
			"keyword":  func(_ int, from, to string) string { return "edge " + from + " " + to },
			"relation": func(_ int, from, to string) string { return fmt.Sprint(from, " ", l.IntN(4), " ", to) },
			"layers": func(_ int, from, to string) string {
				return fmt.Sprint(from, " ", l.IntN(3), " ", to, " ", l.IntN(3), " 1")
			},
		} {
			if got, want, notices := l.read(t, row); !slices.Equal(got, want) && !strings.Contains(notices, "warning:") {
				t.Errorf("seed %d, %s: another graph is read without a warning: %s", seed, name, notices)
			}
		}
	}
}

func TestRatingsWithoutAHeader(t *testing.T) {
	var ratings strings.Builder
	for row := range 240 {
		fmt.Fprintln(&ratings, 1+row*row%7+row%6, 1+row*7%31, 1+row%5)
	}
	for format, want := range map[string]bool{"": true, "edges": false, "bipartite": false} {
		path := filepath.Join(t.TempDir(), "u.data")
		if err := os.WriteFile(path, []byte(ratings.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		input, err := read.File(t.Context(), path, read.Options{Format: format})
		if err != nil {
			t.Fatal(err)
		}
		if notices := fmt.Sprint(input.Notices); strings.Contains(notices, "pass --input-format bipartite") != want {
			t.Errorf("format %q: %s", format, notices)
		}
	}
}
