package read_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

// withFlags returns the options with what catquery's flags would set.
func withFlags(t *testing.T, o read.Options, flags []string) read.Options {
	t.Helper()
	words := map[string]*string{
		"--input-format": &o.Format, "--delimiter": &o.Delimiter, "--source-column": &o.SourceColumn, "--target-column": &o.TargetColumn,
		"--encoding": &o.Encoding, "--graph": &o.Graph, "--sheet": &o.Sheet, "--nodes": &o.Nodes, "--nodes-sheet": &o.NodesSheet,
		"--nodes-name-column": &o.NodesNameColumn, "--vertex-name": &o.VertexName, "--split-by": &o.SplitBy,
	}
	choices := map[string]*read.Choice{"header": &o.Header, "nodes-header": &o.NodesHeader, "directed": &o.Directed}
	attrs := map[string][]string{}
	for i := 0; i < len(flags); i++ {
		flag := flags[i]
		value := func() string { i++; return strings.Trim(flags[i], "'") }
		negated := strings.NewReplacer("--no-", "", "--un", "").Replace(flag)
		switch {
		case words[flag] != nil:
			*words[flag] = value()
		case choices[flag[2:]] != nil:
			*choices[flag[2:]] = read.Yes
		case choices[negated] != nil:
			*choices[negated] = read.No
		case flag == "--edge-sign":
			o.EdgeSign = true
		case flag == "--nodes-by-row":
			o.NodesByRow = true
		case flag == "--where":
			o.Where = append(o.Where, value())
		case flag == "--edge-attr" || flag == "--vertex-attr":
			attrs[flag] = append(attrs[flag], value())
		case flag == "--edge-bins" || flag == "--vertex-bins":
			bins := map[string]*[]float64{"--edge-bins": &o.EdgeBins, "--vertex-bins": &o.VertexBins}[flag]
			for word := range strings.SplitSeq(value(), ",") {
				bound, _ := strconv.ParseFloat(word, 64)
				*bins = append(*bins, bound)
			}
		default:
			t.Fatalf("%v: there is no flag %s", flags, flag)
		}
	}
	if list := attrs["--edge-attr"]; list != nil {
		o.EdgeAttr, o.MoreEdgeAttrs = list[0], list[1:]
	}
	if list := attrs["--vertex-attr"]; list != nil {
		o.VertexAttr, o.MoreVertexAttrs = list[0], list[1:]
	}
	return o
}

func flags(t *testing.T, line string) read.Options {
	t.Helper()
	return withFlags(t, read.Options{}, strings.Fields(line))
}

// allSamples returns the samples of every format that are read.
func allSamples(t testing.TB) []sample {
	return slices.DeleteFunc(slices.Concat(textSamples(), npySamples(), npzSamples(t), workbookSamples(t), zipSamples(t), parquetSamples(t), recordSamples()), func(s sample) bool { return s.err != "" })
}

// No format passes over a flag that would spoil the reading if it were obeyed.
func TestNoFlagIsIgnored(t *testing.T) {
	for _, s := range allSamples(t) {
		if !strings.ContainsAny(s.want[strings.Index(s.want, "|"):], "->") {
			continue // without an edge, most flags have nothing to act on
		}
		for _, line := range []string{
			"--delimiter ^", "--source-column absent", "--target-column absent", "--sheet absent", "--graph absent", "--where absent=1",
			"--edge-attr absent", "--vertex-attr absent", "--vertex-name absent", "--edge-attr 1 --edge-attr absent",
		} {
			s.opts.Threads = 1
			changed := s
			changed.opts = withFlags(t, s.opts, strings.Fields(line))
			if res, err := changed.read(t); err == nil && showAll(res) == s.want {
				t.Errorf("%.80q: %s changes nothing", s.in, line)
			}
		}
	}
}

func TestFlagsOfTablesAreWrongUsageElsewhere(t *testing.T) {
	for in, lines := range map[string][]string{
		"graph [ node [ id 1 ] ]":                  {"--header", "--no-header", "--delimiter ,", "--source-column 1", "--sheet 1"},
		"t # 0\nv 0 1\n":                           {"--header", "--delimiter space"},
		"0 1 0\n1 0 1\n0 1 0\n":                    {"--input-format adjacency --target-column 3"},
		npy("|b1", "False", "1, 1", []bool{false}): {"--encoding gbk", "--header"},
		book(t, "", "edges", [][]any{{"a", "b"}}):  {"--delimiter ,", "--encoding gbk"},
		"1 2\n": {"--nodes-name-column 1", "--edge-sign --edge-bins 1", "--edge-bins 2,1", "--where score"},
		"%%MatrixMarket matrix array real\n1 1\n0\n": {"--delimiter tab"},
	} {
		for _, line := range lines {
			if _, err := (sample{in: in, opts: flags(t, line)}).read(t); !errors.As(err, new(read.OptionError)) {
				t.Errorf("%.40q with %s: got %v", in, line, err)
			}
		}
	}
}

// The flags that an inspection prints give the same graphs, with nothing left in doubt.
func TestInspectionPinsItsReading(t *testing.T) {
	dir := t.TempDir()
	for _, s := range allSamples(t) {
		if s.nodes != "" {
			s.opts.Nodes = write(t, dir, s.opts.Nodes+".nodes", s.nodes)
		}
		path := write(t, dir, "g"+s.name, s.in)
		res, description, err := read.Inspect(t.Context(), []string{path}, s.opts)
		if err != nil || showAll(res) != s.want {
			t.Errorf("%.80q: an inspection reads it otherwise: %v", s.in, err)
			continue
		}
		_, pins, _ := strings.Cut(description, "Flags that pin this reading:")
		opts := flags(t, pins)
		opts.VertexColours, opts.EdgeColours, opts.KeepEdges = s.opts.VertexColours, s.opts.EdgeColours, s.opts.KeepEdges
		if res, err = read.File(t.Context(), path, opts); err != nil {
			t.Errorf("%.80q with %s: %v", s.in, pins, err)
		} else if showAll(res) != s.want || strings.Contains(strings.Join(res.Notices, " "), "could be") {
			t.Errorf("%.80q with %s: got %s and %q", s.in, pins, showAll(res), res.Notices)
		}
	}
}

func TestFromWeightsToColours(t *testing.T) {
	const (
		list = "source,target,score,kind\na,b,900,x\nb,c,700,y\nc,d,150,x\nd,a,NA,y\n"
		gml  = `graph [ node [ id 1 age 17 sex "f" ] node [ id 2 age 18 sex "m" ] node [ id 3 sex "m" ]
			edge [ source 1 target 2 w 0.3 ] edge [ source 2 target 3 w 0.29 ] ]`
	)
	var pairs, names strings.Builder
	for i := range 8 {
		fmt.Fprintf(&names, "%d name%d\n", i, i)
		for j := range i {
			fmt.Fprintf(&pairs, "%d %d x 0.%d\n", j, i, i+j)
		}
	}
	check(t, []sample{
		{in: list, opts: flags(t, "--where score>=700"), want: "a b c d | a-b b-c", notice: "--where keeps 2 of the 4 edges"},
		{in: list, opts: flags(t, "--where score>700"), want: "a b c d | a-b"},
		{in: list, opts: flags(t, "--where 3<=700 --where kind!=y"), want: "a b c d | c-d"},
		{in: list, opts: flags(t, "--where score=NA"), want: "a b c d | a-d"},
		{in: list, opts: flags(t, "--where score=7e2"), want: "a b c d | b-c"},
		{in: list, opts: flags(t, "--where score<0"), want: "a b c d |", notice: "warning: --where keeps none"},
		{in: list, opts: flags(t, "--where kind>1"), err: `line 2: --where compares "kind" with a number, but "x"`},
		{in: list, opts: flags(t, "--where scroe>1"), err: `did you mean "score"?`},
		{in: list, opts: flags(t, "--edge-attr score --edge-bins 700,900"), want: "a b c d | a-b:>=900 a-d:NA b-c:700..900 c-d:<700"},
		{in: list, opts: flags(t, "--edge-attr score --edge-attr kind --edge-bins 700 --where score>0"), want: "a b c d | a-b:>=700/x b-c:>=700/y c-d:<700/x"},
		{in: list, opts: flags(t, "--edge-attr kind --edge-bins 1"), err: "--edge-attr kind without --edge-bins"},
		{in: "source,target,p,q\na,b,x/y,z\nb,c,x,y/z\n", opts: flags(t, "--edge-attr p --edge-attr q"), want: `a b c | a-b:"x/y"/z b-c:x/"y/z"`},
		{in: "1 2 {'w': 2}\n2 3 {'w': 1}\n", opts: flags(t, "--where w>1"), want: "1 2 3 | 1-2"},
		{in: "0 .5 0\n.5 0 .2\n0 .2 0\n", opts: flags(t, "--where weight>0.3"), want: "0 1 2 | 0-1"},
		{in: gml, opts: flags(t, "--edge-bins 0.3 --vertex-attr age --vertex-bins 18"), want: "1:<18 2:>=18 3:NA | 1-2:>=0.3 2-3:<0.3"},
		{in: gml, opts: flags(t, "--where w<0.3 --vertex-attr age --vertex-attr sex"), want: "1:17/f 2:18/m 3:NA/m | 2-3"},
		{in: "*Vertices 3\n*Edges\n1 3 1\n1 2 5\n*Arcs\n2 3 5\n", opts: flags(t, "--where weight=5"), want: "1 2 3 | 1>2 2>1 2>3"},

		{in: "ego,alter,friend\na,b,1\nb,c,0\n", want: abc, notice: "warning: g: column friend holds only zeros and ones"},
		{in: "ego,alter,friend\na,b,1\nb,c,0\n", opts: flags(t, "--where friend=1"), want: "a b c | a-b"},
		{in: "ego,alter,friend\na,b,TRUE\nb,c,FALSE\n", opts: flags(t, "--where friend=1"), want: "a b c | a-b"},
	})
	for notice, s := range map[string]sample{
		"every two vertices are joined; if a value says which pairs are edges, pass a test such as --where '4>0'": {in: pairs.String()},
		"warning: there are 8 labels for 8 vertices":                                                              {in: "0 1\n2 3\n4 5\n6 7\n", nodes: names.String()},
	} {
		if res, err := s.read(t); err != nil || !strings.Contains(strings.Join(res.Notices, "\n"), notice) {
			t.Errorf("%.40q: got %+v, %v; want %q", s.in, res, err, notice)
		}
	}
}
