package read_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

func pointSamples() []sample {
	type o = read.Options
	xy := []string{"x", "y"}
	const line = "x,y,type\n0,0,a\n1,0,b\n3,0,a\n"
	return []sample{
		{in: line, opts: o{Points: xy}, want: "0 1 2 | 0-1 1-2", notice: `attribute "type" is not used`},
		{in: line, opts: o{Points: xy, VertexAttr: "type", MaxDistance: 1}, want: "0:a 1:b 2:a | 0-1", notice: "-"},
		{in: line, opts: o{Points: xy, VertexAttr: "3", Join: "radius:3"}, want: "0:a 1:b 2:a | 0-1 0-2 1-2", notice: "-"},
		{in: line, opts: o{Points: xy, VertexAttr: "none", Join: "nearest:1"}, want: "0 1 2 | 0-1 1-2", notice: "-"},
		{in: line, opts: o{Points: xy, Join: "nearest:1", Directed: read.Yes}, want: "0 1 2 | 0>1 1>0 2>1"},
		{in: line, opts: o{Points: xy, Directed: read.Yes}, want: "0 1 2 | 0>1 1>0 1>2 2>1"},
		{in: line, opts: o{Points: xy, EdgeBins: []float64{2}}, want: "0 1 2 | 0-1:<2 1-2:>=2"},
		{in: line, opts: o{Points: xy, Where: []string{"distance>1"}}, want: "0 1 2 | 1-2"},
		{in: line + "x,y,type\n3,0,b\n", opts: o{Points: xy}, want: "0 1 2 3 | 0-1 1-2 1-3 2-3"},
		{in: "0 0 0\n0 0 5\n0 1 0\n", opts: o{Points: []string{"1", "2", "3"}, Join: "radius:1"}, want: "0 1 2 | 0-2", notice: "-"},
		{in: "# x y\n0 0\n0 1\n", opts: o{Points: xy}, want: "0 1 | 0-1"},
		{in: "X;Y\n0,1;0\n0,2;0\n0,4;0\n", opts: o{Points: xy, Join: "radius:0.1"}, want: "0 1 2 | 0-1"},
		{in: "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 0 1\n\"3\" 0 9\n", opts: o{Points: xy, Join: "radius:2"}, want: "0 1 2 | 0-1", notice: "-"},
		{in: "label,x,y\np,0,0\nq,1,1\n", opts: o{Points: xy}, want: "0 1 | 0-1"},
		{in: "id,x,y\np,0,0\nq,1,1\n", nodes: "id,type\nq,T\np,B\n", opts: o{Points: xy, VertexName: "id"}, want: "p:B q:T | p-q"},
		{in: "g,id,x,y\na,p,0,0\na,q,1,1\nb,p,0,0\n", nodes: "g,id,type\nb,p,T\na,q,T\na,p,B\n", opts: o{Points: xy, SplitBy: "g", VertexName: "id"}, want: "p:B q:T | p-q / p:T |"},
		{in: "g,x,y\nb,0,0\na,0,0\nb,1,1\n", opts: o{Points: xy, SplitBy: "g"}, want: "0 1 | 0-1 / 0 |", notice: "-"},
		{in: "t,x,y\n25,0,0\n3,0,0\n20,1,1\n", opts: o{Points: xy, SplitBy: "t", SplitEvery: "10"}, want: "0 | / 0 1 | 0-1", notice: "1 window without rows"},
		{in: "x,y\n.5,-1\n0.50,-1e0\n5e-1,-1.\n50,1\n", opts: o{Points: xy, Join: "radius:0"}, want: "0 1 2 3 | 0-1 0-2 1-2"},
		{in: "A survey\nx,y\n0,0\n1,1\n", opts: o{Points: xy}, want: "0 1 | 0-1", notice: "above the header in line 2"},
		{in: "x\ty\n990\t0\n1,010\t0\n", opts: o{Points: xy}, want: "0 1 | 0-1", notice: "if the comma parts thousands"},
		{in: "g,x,y\n1,0,0\n1.0,0,0\n", opts: o{Points: xy, SplitBy: "g"}, want: "0 | / 0 |", notice: `"1" and "1.0" of --split-by`},
		{in: "x,y\n", opts: o{Points: xy}, want: "|"},

		{in: "x,y\n0,0\n1,NA\n", opts: o{Points: xy}, err: `line 3: the coordinate in column 2 is "NA"`},
		{in: "x,y\n0,1.2.3\n", opts: o{Points: xy}, err: "must be a number"},
		{in: "x,y\n0,.\n", opts: o{Points: xy}, err: "must be a number"},
		{in: "x,y\n0,inf\n", opts: o{Points: xy}, err: "must be a number"},
		{in: "x,y\n0,0\n0,1,5\n", opts: o{Points: xy}, err: "line 3: there are 3 fields"},
		{in: "g,x,y\na,0,0\n,1,1\n", opts: o{Points: xy, SplitBy: "g"}, err: "line 3: the value of --split-by is missing"},
		{in: line, opts: o{Points: []string{"x", "z"}}, err: `--points: there is no attribute or column "z"`},
		{in: line, opts: o{Points: []string{"x", "1"}}, err: "twice"},
		{in: line, opts: o{Points: xy, VertexAttr: "kind"}, err: `"kind"`},
		{in: line, opts: o{Points: []string{"x", "y", "z"}}, err: "two dimensions"},
		{in: line, opts: o{Points: xy, Join: "nearest:0"}, err: "--join takes"},
		{in: line, opts: o{Join: "delaunay"}, err: "for --points"},
		{in: "graph [ node [ id 1 ] ]", opts: o{Points: xy}, err: "--points is for a table"},
	}
}

func splitSamples() []sample {
	type o = read.Options
	const edges = "case,source,target,kind\nq,1,2,x\np,2,1,y\nq,2,10,y\n"
	return []sample{
		{in: edges, opts: o{SplitBy: "case"}, want: "1 2 10 | 1-2 2-10 / 1 2 | 1-2", notice: `attribute "kind" is not used`},
		{in: edges, opts: o{SplitBy: "case", EdgeAttr: "kind", Directed: read.Yes}, want: "1 2 10 | 1>2:x 2>10:y / 1 2 | 2>1:y", notice: "-"},
		{in: edges, opts: o{SplitBy: "1", Where: []string{"kind=x"}}, want: "1 2 10 | 1-2 / 1 2 |"},
		{in: edges, opts: o{SplitBy: "case", Graph: "p"}, want: "1 2 | 1-2"},
		{in: "g a b\nh c b\ng b c\n", opts: o{SplitBy: "1"}, want: "a b c | a-b b-c / c b | c-b"},
		{in: "7 1 2\n7 2 3\n8 1 3\n", opts: o{SplitBy: "1"}, want: "1 2 3 | 1-2 2-3 / 1 3 | 1-3"},
		{in: "net,gene1,gene2\ng,a,b\nh,b,c\n", opts: o{SplitBy: "net"}, want: "a b | a-b / b c | b-c"},
		{in: "a b {'day': 1}\nb c {'day': 2}\n", opts: o{SplitBy: "day"}, want: "a b | a-b / b c | b-c", notice: "-"},
		{in: "graph [ node [ id 1 k 5 ] node [ id 2 k 6 ] node [ id 3 k 5 ] edge [ source 1 target 2 t 1 w 8 ] edge [ source 2 target 3 t 2 w 9 ] ]",
			opts: o{SplitBy: "t", VertexAttr: "k", EdgeAttr: "w"}, want: "1:5 2:6 3:5 | 1-2:8 / 1:5 2:6 3:5 | 2-3:9", notice: "-"},
		{in: edges, nodes: "id,type\n1,a\n2,b\n10,a\n", opts: o{SplitBy: "case"}, want: "1:a 2:b 10:a | 1-2 2-10 / 1:a 2:b | 1-2"},
		{in: edges, nodes: "case,cell,type\np,1,b\np,2,b\np,3,a\nq,1,a\nq,2,b\nq,10,a\nr,1,a\n", opts: o{SplitBy: "case"},
			want: "1:a 2:b 10:a | 1-2 2-10 / 1:b 2:b 3:a | 1-2 / 1:a |", notice: `graph "r": the table adds this graph`},
		{in: edges, nodes: "id,case,type\n1,q,a\n2,q,b\n10,q,a\n", opts: o{SplitBy: "case"}, err: `no row of the graph "p"`},
		{in: edges, opts: o{SplitBy: "cases"}, err: `--split-by: there is no attribute or column "cases"`},
		{in: edges + ",3,4,x\n", opts: o{SplitBy: "case"}, err: `the edge from "3" to "4": the value of --split-by is missing`},
		{in: edges, opts: o{SplitBy: "case", SplitEvery: "7d"}, err: `"q" is neither`},
		{in: edges, opts: o{SplitBy: "case", SplitEvery: "1y"}, err: "--split-every takes"},
		{in: edges, opts: o{SplitEvery: "1"}, err: "needs --split-by"},
		{in: "1 2 45352\n2 3 45380\n", opts: o{SplitBy: "3", SplitEvery: "7d"}, want: "1 2 3 | 1-2 2-3", notice: "taken for seconds"},
		{in: "1 2 1700000000000\n", opts: o{SplitBy: "3", SplitEvery: "7d"}, err: "too large for seconds"},
	}
}

func TestPoints(t *testing.T) { check(t, pointSamples()) }

func TestSplitting(t *testing.T) { check(t, splitSamples()) }

func FuzzCohorts(f *testing.F) {
	for _, s := range append(pointSamples(), splitSamples()...) {
		f.Add(s.in, s.nodes, strings.Join(s.opts.Points, " "), s.opts.Join, s.opts.SplitBy, s.opts.SplitEvery, s.opts.VertexAttr)
	}
	f.Fuzz(func(t *testing.T, in, nodes, points, join, by, every, attr string) {
		opts := read.Options{Join: join, SplitBy: by, SplitEvery: every, VertexAttr: attr}
		if points != "" {
			opts.Points = strings.Fields(points)
		}
		res, err := sample{in: in, nodes: nodes, opts: opts}.read(t)
		if err != nil {
			return
		}
		if names := slices.Compact(slices.Sorted(slices.Values(res.Names))); len(names) != len(res.Graphs) {
			t.Errorf("%d graphs have the names %q: %s", len(res.Graphs), res.Names, showAll(res))
		}
		showAll(res) // which visits every vertex, edge and label
	})
}

func TestGroups(t *testing.T) {
	graphs := &read.Result{Names: []string{"in/1.txt.gz", "in/2.txt"}}
	for table, want := range map[string]string{
		"1 a\n2.txt b\n":                                   "[a b] [in/1.txt.gz in/2.txt]",
		"9,a,p\n1,a,q\n2,b,r\n":                            "[a b] [q r]",
		",file,status\n1,2,a\n2,1,b\n":                     "[b a] [in/1.txt.gz in/2.txt]",
		"Subject;;Group;image;age\np;;1;2;50\nq;;2;1;60\n": "[2 1] [q p]",
		"file,group\n1,a\n2,NA\n":                          `line 3: the graph "in/2.txt" has no group`,
		"file,group\n1,a\n2,a\n1,b\n":                      "line 4: the graph \"in/1.txt.gz\" is listed again",
		"file,x,y,z\n1,a,b,c\n":                            "a column named group",
	} {
		groups, err := read.GroupsOf(t.Context(), graphs, write(t, t.TempDir(), "groups", table), read.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(groups.Group, groups.Subject)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", table, got, want)
		}
	}
}

func TestWindows(t *testing.T) {
	for _, test := range []struct{ width, values, want string }{
		{"10", "25|-1|0|9.99|1e1", "-10 0 10 20"},
		{"0.1", "0.3|0.7|0.29", "0.2 0.3 0.7"},
		{"1d", "86399|86400", "1970-01-01 1970-01-02"},
		{"7d", "2024-03-07|2024-03-06 23:59:59.5|2024-03-07T01:00:00+02:00", "2024-02-29 2024-03-07"},
		{"3600", "1969-12-31 23:30", "1969-12-31T23:00:00"},
	} {
		in := "source,target,time\na,b," + strings.ReplaceAll(test.values, "|", "\na,b,")
		res, err := sample{in: in, opts: read.Options{SplitBy: "time", SplitEvery: test.width}}.read(t)
		if err != nil {
			t.Errorf("%v: %v", test, err)
		} else if got := strings.Join(res.Names, " "); got != test.want {
			t.Errorf("%v: the windows are %s", test, got)
		}
	}
}

// The expected edges are those of scipy.spatial.
func TestJoiningCells(t *testing.T) {
	expected, err := os.ReadFile(shared(t, "expected/cohort/tnbc.edges.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(expected)), "\n")[1:]
	for i, opts := range []read.Options{{}, {MaxDistance: 100}, {Join: "nearest:6"}, {Join: "radius:40"}} {
		if testing.Short() && i > 0 {
			break
		}
		opts.Points, opts.SplitBy = []string{"x", "y"}, "patient"
		res, err := read.File(t.Context(), data(t, "tnbc/cells.csv.gz"), opts)
		if err != nil || len(res.Graphs) != len(rows) {
			t.Fatalf("%+v: %v", opts, err)
		}
		for j, g := range res.Graphs {
			want := strings.Fields(rows[j])
			if got := []string{res.Names[j], strconv.Itoa(g.Len()), strconv.Itoa(g.Links())}; !slices.Equal(got, []string{want[0], want[1], want[2+i]}) {
				t.Errorf("%q, at most %v: got %v, want %v", opts.Join, opts.MaxDistance, got, want)
			}
		}
	}
}

func TestEachWeekIsReadAsItsOwnFileWouldBe(t *testing.T) {
	const week = 7 * 24 * 3600
	var whole strings.Builder
	weeks := make([]strings.Builder, 5)
	for i := range 90000 { // enough for several blocks, and so for several threads
		row := fmt.Sprintf("v%d v%d %d %c\n", i*i%997, i%991, i*7919%(5*week), 'a'+i%2)
		whole.WriteString(row)
		weeks[i*7919%(5*week)/week].WriteString(row)
	}
	opts := read.Options{Directed: read.Yes, EdgeAttr: "4", Threads: 3, SplitBy: "3", SplitEvery: "1w"}
	res, err := sample{in: whole.String(), opts: opts}.read(t)
	if err != nil || len(res.Graphs) != len(weeks) {
		t.Fatal(err)
	}
	opts.SplitBy, opts.SplitEvery, opts.EdgeLabels = "", "", res.Graphs[0].EdgeLabels()
	for i, g := range res.Graphs {
		check(t, []sample{{in: weeks[i].String(), opts: opts, want: show(g)}})
	}
}
