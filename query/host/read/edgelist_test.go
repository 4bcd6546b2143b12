package read_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

const (
	abc  = "a b c | a-b b-c"
	n123 = "1 2 3 | 1-2 2-3"
)

func edgeListSamples() []sample {
	type o = read.Options
	return []sample{
		{in: "", want: "|"},
		{in: "# nothing\n\n", name: "g.csv", want: "|", notice: "the file is empty"},
		{in: "", name: "g.gml", err: "there is no graph"},
		{in: "source,target\n", want: "|"},
		{in: "5 5\n", want: "5 |", notice: "dropped 1 loop"},
		{in: "1 2\n1 6\n1 4\n4 5\n4 3\n3 5\n", want: "1 2 3 4 5 6 | 1-2 1-4 1-6 3-4 3-5 4-5", notice: "-"},
		{in: "10 9\n007 7\n-2 -10\n99999999999999999999 9\n", want: "-10 -2 007 7 9 10 99999999999999999999 | -10--2 007-7 9-10 9-99999999999999999999"},
		{in: "2000000000 5\n5 100\n", want: "5 100 2000000000 | 5-100 5-2000000000"},
		{in: "9 b\n1 9\n", want: "9 b 1 | 9-b 9-1"},
		{in: "b a\nb c\nc b\n", opts: o{Directed: read.Yes}, want: "b a c | b>a b>c c>b"},
		{in: "1 2\n2 1\n1 2\n", want: "1 2 | 1-2", notice: "dropped 2 repeated edges"},

		{in: "10.0 9.0\n9.0 2.0\n", want: "2.0 9.0 10.0 | 2.0-9.0 9.0-10.0", notice: "-"},
		{in: "1,2.0\n2,3.0\n", want: "1 2 2.0 3.0 | 1-2.0 2-3.0", notice: `"2" and "2.0" are different vertices`},
		{in: "a b,c\na\u00a0b,c\n", want: "a b c a\u00a0b | a b-c c-a\u00a0b", notice: `"a b" and "a\u00a0b"`},
		{in: "1 2\n3 4\n4 NaN\n", want: "1 2 3 4 NaN | 1-2 3-4 4-NaN", notice: `"NaN" is read as a vertex`},

		// Delimiters and quotes.
		{in: "```csv\na,b\nb,c\n```\n", want: abc},
		{in: "a;b;0,5\nb;c;-1,5\n", opts: o{EdgeSign: true}, want: "a b c | a-b:+ b-c:-"},
		{in: "1 2 0,5\n2 3 1,5\n", want: n123},
		{in: "sep=;\nsource;target\na,1;b\n", want: "a,1 b | a,1-b"},
		{in: "a|b\nb|c\n", want: abc},
		{in: "1\t2\n2 3\n", want: n123},
		{in: "1\t\t2\n2\t\t3\n", want: n123},
		{in: "  1   2  \n\n 2 3 # remark\n", want: n123, notice: "-"},
		{in: "a x\tb, y\nb, y\tc\n", want: "a x b, y c | a x-b, y b, y-c"},
		{in: ` "a" , b ,` + "\n,,\nb\u00a0,\"c\"\n", want: abc},
		{in: `"a ""x""","b,` + "\n" + `y"` + "\n" + `c,"a ""x"""`, want: "a \"x\" b,\ny c | a \"x\"-b,\ny a \"x\"-c"},
		{in: `"a x" "b \"y\""` + "\n", want: `a x b "y" | a x-b "y"`},
		{in: "\"Al\" Y\t5\" disk\n", want: `"Al" Y 5" disk | "Al" Y-5" disk`},
		{in: "source,target,note\na,b,\"one\ntwo\n\"\"three\"\"\nfour\nfive\"\nb,c,\"x\ty\nz\"", want: abc},
		{in: "a\tb\t5\" disk\nb\tc\t3\" disk\n", want: abc},
		{in: "a:b\nb:c\n", opts: o{Delimiter: ":"}, want: abc},
		{in: "#a,#b\n#b,c\n", want: "#a #b c | #a-#b #b-c"},
		{in: "1,2\n#5,6\n2,3\n", want: n123, notice: "skipped 1 comment shaped like an edge, the first at line 2"},
		{in: ",1,2\n,2,3\n", want: n123},

		// Headers and titles.
		{in: "SOURCE,Target\na,b\nb,c\n", want: abc, notice: "-"},
		{in: "Id,Target,Source,Type,Weight\n0,b,a,Directed,1\n1,c,b,Undirected,1\n", want: "a b c | a>b b>c c>b"},
		{in: "Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", want: abc, notice: "-"},
		{in: ",source,target\n0,a,b\n1,b,c\n", want: abc, notice: "-"},
		{in: "Unnamed: 0,p,q\n0,1,2\n1,2,3\n", want: n123},
		{in: ",0,1\n0,1,2\n1,2,3\n2,1,2\n", want: n123},
		{in: "0,1\na,b\nb,c\n", want: abc},
		{in: `"","V1","V2"` + "\n" + `"1","a","b"` + "\n" + `"2","b","c"` + "\n", want: abc},
		{in: `"from" "to"` + "\n" + `"1" "a" "b"` + "\n" + `"2" "b" "c"` + "\n", want: abc},
		{in: "SUID,interaction,name\n70,pp,a (pp) b\n71,pd,b (pd) c\n", opts: o{EdgeAttr: "interaction"}, want: "a b c | a-b:pp b-c:pd"},
		{in: "SUID,name,selected\n70,a (pp) b,false\n71,b (pd) c,false\n", want: abc},
		{in: "protein1 protein2\na b\nb c\n", want: abc},
		{in: "v1 v2\nv3 v4\n", want: "v1 v2 v3 v4 | v1-v2 v3-v4"},
		{in: "source target\nsource a\na target\n", want: "source target a | source-target source-a target-a"},
		{in: "node3 node4\nnode1 node2\n", want: "node3 node4 node1 node2 | node3-node4 node1-node2", notice: "-"},
		{in: "node1,node2\n", want: "|", notice: "--no-header"},
		{in: "a c red\nb c blue\n", want: "a c b | a-c c-b"},
		{in: "x y\ny z\n", want: "x y z | x-y y-z", notice: "-"},
		{in: "left right\n1 2\n2 3\n", want: n123, notice: "taken for a header"},
		{in: "who,whom,times\na,b,1\nb,c,2\n", want: abc},
		{in: "who,whom\na,b\nb,c\n", want: "who whom a b c | who-whom a-b b-c", notice: "if it is a header, pass --header"},
		{in: "who,whom\na,b\nb,c\n", opts: o{Header: read.Yes}, want: abc},
		{in: "from,to\na,b\n", opts: o{Header: read.No}, want: "from to a b | from-to a-b"},
		{in: "My network,,\n,,\nsource,target,weight\na,b,1\nb,c,1\n", want: abc, notice: "taken for a title"},
		{in: "Edges of my network\n1 2\n2 3\n", want: n123, notice: "taken for a title"},
		{in: "source,target\na,b\nsource,target\nb,c\n", want: abc},
		{in: "# source target kind\n1 2 x\n2 3 y\n", opts: o{EdgeAttr: "kind"}, want: "1 2 3 | 1-2:x 2-3:y"},
		{in: "from_user,to_user\na,b\nb,c\n", want: abc, notice: "taken for a header"},
		{in: "id,target_gene,source_gene\n1,b,a\n2,c,b\n", opts: o{Directed: read.Yes}, want: "a b c | a>b b>c", notice: `"source_gene" and "target_gene"`},
		{in: "kind,to_user,,from_user\nx,b,,a\ny,c,,b\n", opts: o{Directed: read.Yes}, want: "a b c | a>b b>c"},
		{in: "from_user,to_user\n", want: "|", notice: "taken for a header"},
		{in: "Source Airport,Destination Airport\na,b\nb,c\n", want: abc},
		{in: "start end\nstart a\n", want: "start end a | start-end start-a", notice: "-"},
		{in: "p,q,start,end\n1,2,5,6\n2,3,7,8\n", want: n123},
		{in: "Kinase,Substrate\nAKT,GSK\nSRC,MYC\n", err: `line 1: "Kinase Substrate" could be an edge, but looks like a header`},
		{in: "Kinase,Substrate\nAKT,GSK\nGSK,MYC\n", opts: o{Header: read.No}, want: "Kinase Substrate AKT GSK MYC | Kinase-Substrate AKT-GSK GSK-MYC"},
		{in: "Al,Bo\nx,y\ny,z\n", nodes: "name\nAl\nBo\nx\ny\nz\n", want: "Al Bo x y z | Al-Bo x-y y-z"},
		{in: "who,whom\n" + strings.Repeat("a,b\nb,c\n", 10), err: "looks like a header"},
		{in: "p,q\nx,y\n" + strings.Repeat("a,b\nb,c\n", 10), want: "p q x y a b c | p-q x-y a-b b-c", notice: "pass --header"},
		{in: "v7,v9\n" + strings.Repeat("v1,v2\nv2,v3\n", 10), want: "v7 v9 v1 v2 v3 | v7-v9 v1-v2 v2-v3"},
		{in: "0,a,b\n1,b,c\n2,c,d\n", want: "a b c d | a-b b-c c-d", notice: "read as edges between columns 2 and 3"},
		{in: "year,seller,buyer\n1999,a,b\n1999,b,c\n", want: abc, notice: `"seller" and "buyer"`},

		// Layouts that would pass for edge lists.
		{in: "(1, 2)\n(2, 3)\n", err: "line 1: this looks like pairs in brackets"},
		{in: "[(1, 2), (2, 3)]\n", err: "pairs in brackets"},
		{in: "[1, 2]\n[2, 3]\n", err: "pairs in brackets"},
		{in: "(a),(b)\n(b),(c)\n", want: "(a) (b) (c) | (a)-(b) (b)-(c)"},
		{in: "1 A\n2 B\n#\n1 2\n", name: "g.tgf", err: "Trivial Graph Format"},
		{in: "nodedef>name,label\na,A\nedgedef>node1,node2\na,a\n", err: "GDF"},
		{in: "digraph G {\na -> b;\n}\n", err: "DOT"},
		{in: "c roads\np sp 3 2\na 1 2 5\na 2 3 6\n", err: "DIMACS"},
		{in: "<a> <p> <b> .\n<b> <p> <c> .\n", err: "N-Triples"},
		{in: "1: 2 3\n2: 1 3\n3:\n", err: "after colons"},
		{in: "0 1 2 3 4 5\n1 2 3 4 5 0\n", want: "0 1 2 3 4 5 | 0-1 0-5 1-2 2-3 3-4 4-5", notice: "a row of sources"},
		{in: "0 1 2 3 4 5\n1 2 3 4 5 0\n", opts: o{Format: "edges"}, want: "0 1 2 | 0-1 1-2"},
		{in: ",x,y,z\na,1,0,0\nb,0,1,1\nc,0,0,1\nd,1,1,0\n", want: "a b c d x y z | a-x b-y b-z c-z d-x d-y", notice: "two kinds of vertex"},

		// Size lines.
		{in: "3 2\na b\nb c\n", err: "could be an edge, or the numbers"},
		{in: "3 2\n1 2\n1 3\n", opts: o{Directed: read.Yes}, want: "1 2 3 | 1>2 1>3 3>2", notice: "if it gives the numbers of vertices and edges"},
		{in: "4 2\n0 1\n1 2\n", want: "0 1 2 3 | 0-1 1-2", notice: "numbers of vertices and edges"},
		{in: "2,1\n1,0\n", want: "0 1 2 | 0-1 1-2"},
		{in: "0 1 2\n1 0 3\n2 3 0\n", opts: o{EdgeAttr: "3", Directed: read.Yes}, want: "0 1 2 3 | 0>1:2 1>0:3 2>3:0"},
		{in: "2 1\n1 0\n", opts: o{Directed: read.Yes}, want: "0 1 2 | 1>0 2>1"},
		{in: "1 0\n", want: "0 |"},
		{in: "0 0\n", want: "|"},
		{in: "4 2\n0 1\n1 2\n", opts: o{Format: "edges"}, want: "0 1 2 4 | 0-1 1-2 2-4"},
		{in: "3 3 2\n1 2\n2 3\n", want: n123},
		{in: "3\n1 2\n2 3\n", want: n123},
		{in: "3 2\n1 2\n2 3\n", err: "line 1: \"3 2\" could be an edge, or the numbers"},
		{in: "4 3\n1 2\n2 3\n1 3\n", err: "line 1: \"4 3\" could be an edge, or the numbers"},
		{in: "3 2\n1 2\n2 3\n", opts: o{Header: read.Yes}, want: n123},
		{in: "4 6\n0 1\n0 2\n0 3\n1 2\n", err: "but 4 edges follow"},
		{in: "17\n1 2\n", err: "line 1: the lone number 17"},

		// SNAP, KONECT, networkx, triples.
		{in: "# Directed graph: g\n1\t2\r\n2\t3", want: n123, notice: "pass --directed"},
		{in: "% asym unweighted\n% 2 3 3\n3 2\n1 2\n1 3\n", want: "1 2 3 | 1>2 1>3 3>2"},
		{in: "% bip unweighted\n1 1\n2 1\n", opts: o{VertexAttr: "side"}, want: "L1:L L2:L R1:R | L1-R1 L2-R1"},
		{in: "a b {}\nb c {'w': 1, 'k': 'x, y'}\n", want: abc, notice: `"k", "w" are not used`},
		{in: "1 2 {'w': (1, 2), 'k': \"it's\"}\n2 3 {'k': None}\n", opts: o{EdgeAttr: "k"}, want: "1 2 3 | 1-2:it's 2-3:NA"},
		{in: "1,2,{'weight': np.float64(-0.5), 'n': 1}\n2,3,{'weight': 2}\n", opts: o{EdgeSign: true}, want: "1 2 3 | 1-2:- 2-3:+"},
		{in: "1 2 {'weight': 1}\n", opts: o{EdgeAttr: "wieght"}, err: `did you mean "weight"?`},
		{in: "a x b {}\n", err: "3 fields before the attributes"},
		{in: "a\tr\tb\nb\ts\tc\n", opts: o{EdgeAttr: "2"}, want: "a b c | a-b:r b-c:s", notice: "head, relation, tail"},
		{in: "head,relation,tail\na,r,b\nb,r,c\n", want: abc},
		{in: "1 9 2\n2 9 3\n", opts: o{SourceColumn: "1", TargetColumn: "3"}, want: n123},
		{in: "1 9 2\n2 8 3\n", opts: o{Format: "triples", EdgeAttr: "relation"}, want: "1 2 3 | 1-2:9 2-3:8"},
		{in: "1 2 1\n2 3 1\n1 3 2\n", want: "1 2 3 | 1-2 1-3 2-3", notice: "column 3 is not used; --edge-attr 3"},

		// Faults.
		{in: "1 2\n3\n", err: "g: line 2: an edge needs a source and a target"},
		{in: "a,b\n,c\n", err: "line 2: the source, in column 1, is missing"},
		{in: "source,target\na,b\nSmith, J,c\n", err: "line 3: there are 3 fields"},
		{in: "a,b\nc,\"d\ne,f\n", err: "line 2: a quote is never closed"},
		{in: "1 2 3 4\n2 3 4\n3 4\n2 1\n", err: "line 1: the rows have 3 different numbers of fields"},
		{in: "1 2 3\n2 3 x\n", opts: o{EdgeSign: true}, err: `line 2: --edge-sign needs numbers, but "x"`},
		{in: "1 2\n", opts: o{EdgeAttr: "3"}, err: "there is no column 3"},
		{in: "source,target,Kind\n1,2,3\n", opts: o{EdgeAttr: "knid"}, err: `did you mean "Kind"?`},
		{in: "source,target\n1,2\n", opts: o{SourceColumn: "sorce"}, err: `did you mean "source"?`},
		{in: "1 2\n2 3\x00\n", err: "line 2: a zero byte"},
		{in: "1 2\n", opts: o{Format: "grahpml"}, err: `did you mean "graphml"?`},
	}
}

func TestEdgeLists(t *testing.T) { check(t, edgeListSamples()) }

// Small lists are where a guess at a header, a title or a matrix has least to go
// on. Of random ones, each must give its arcs.
func TestShortListsKeepEveryArc(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 4000 {
		n, density := 2+random.IntN(9), 0.6*random.Float64()
		style, sep, labels := random.IntN(4), string(" ,\t"[random.IntN(3)]), [][]string{nil, {"1", "2"}, {"red", "blue"}}[random.IntN(3)]
		name := func(v int) string {
			return []string{strconv.Itoa(v), "v" + strconv.Itoa(v), "node" + strconv.Itoa(v), string(rune('q' + v))}[style]
		}
		var rows, want []string
		for _, cell := range random.Perm(n * n) {
			if from, to := name(cell/n), name(cell%n); from != to && random.Float64() < density {
				row := from + sep + to
				if labels != nil {
					row += sep + labels[random.IntN(2)]
				}
				rows, want = append(rows, row), append(want, from+">"+to)
			}
		}
		if len(rows) < 2 {
			continue // one row may be a header
		}
		res, err := sample{in: strings.Join(rows, "\n"), opts: read.Options{Directed: read.Yes}}.read(t)
		if err != nil {
			t.Errorf("%q: %v", rows, err)
			continue
		}
		_, arcs, _ := strings.Cut(showAll(res), "|")
		slices.Sort(want)
		if !slices.Equal(slices.Sorted(strings.FieldsSeq(arcs)), want) {
			t.Errorf("%q gives %s", rows, arcs)
		}
	}
}

// A long list of random edges in a random style spans many blocks and takes the
// fast and the general path by turns. It must give the arcs that were written.
func TestLongListsKeepEveryArc(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 5))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
		sep, end, labelled := pick(" ", "\t", ",", ", ", ";"), pick("\n", "\r\n", "\r"), seed%2 == 0
		names := make([]string, 3000)
		for i := range names {
			switch number := random.IntN(1 << random.IntN(34)); {
			case seed%4 < 2:
				names[i] = strconv.Itoa(i * int(1+seed%8/4*300000))
			case i%50 == 0:
				names[i] = pick("0", "é", "x", "-") + strconv.Itoa(number)
			default:
				names[i] = strconv.Itoa(number)
			}
		}
		var file strings.Builder
		file.WriteString("source" + sep + "target" + sep + "w" + end)
		want, lines := make(map[string]bool), 1
		for ; file.Len() < 280<<10; lines++ {
			from, to := pick(names...), pick(names...)
			label := []string{"-1", "0.25", "a_long_label", "é"}[(len(from)+len(to))%4]
			if from != to && labelled {
				want[from+">"+to+":"+label] = true
			} else if from != to {
				want[from+">"+to] = true
			}
			if seed%3 == 0 && sep == "," && random.IntN(3) == 0 {
				to, lines = `"`+to+end+`"`, lines+1
			}
			if labelled || random.IntN(9) == 0 {
				to += sep + label
			}
			file.WriteString(from + sep + to + end)
			if random.IntN(500) == 0 {
				file.WriteString(pick("", "# remark", "  ") + end)
				lines++
			}
		}
		opts := read.Options{Directed: read.Yes, Threads: 1 + int(seed%5)}
		if labelled {
			opts.EdgeAttr = "w"
		}
		res, err := sample{in: file.String(), opts: opts}.read(t)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		order, arcs, _ := strings.Cut(showAll(res), " | ")
		if got := strings.Fields(arcs); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(maps.Keys(want))) {
			t.Errorf("seed %d: the %d arcs are not the %d written", seed, len(got), len(want))
		}
		opts.Threads = 1
		if res, err = (sample{in: file.String(), opts: opts}).read(t); err != nil || !strings.HasPrefix(showAll(res), order+" | ") {
			t.Errorf("seed %d: one thread orders the vertices otherwise, or fails: %v", seed, err)
		}
		opts.Threads = 3
		check(t, []sample{{in: file.String() + "1" + end + file.String() + "2", opts: opts, err: fmt.Sprintf("line %d: an edge needs", lines+1)}})
	}
}
