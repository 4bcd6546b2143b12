package compare

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/enginetest"
)

// The values here come from the authors' own programs, as the README beside them says.

func expected(t *testing.T, name string) (header []string, rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(enginetest.Shared(t, "expected/compare/"+name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	if len(rows) < 2 {
		t.Fatalf("%s has no values", name)
	}
	return rows[0], rows[1:]
}

func public(t *testing.T, name string, directed read.Choice) []*host.Graph {
	t.Helper()
	path := map[string]string{
		"karate": "formats/gml/karate.gml", "polbooks": "formats/gml/polbooks.gml", "dolphins": "dolphins/dolphins.gml",
		"miserables": "formats/node-link-json/miserables.json", "netscience": "formats/mtx/ca-netscience.mtx",
		"celegans-gap": "celegans/gap.json", "celegans-chem": "celegans/chem.json", "mutag": "mutag",
		"yeast-transcription": "yeast-transcription/yeastinter_st.txt", "seventh": "formats/konect/out.moreno_seventh_seventh",
	}[name]
	res, err := read.File(t.Context(), enginetest.Shared(t, "data/"+path), read.Options{Directed: directed, VertexAttr: "none", EdgeAttr: "none"})
	if err != nil {
		t.Fatal(err)
	}
	return res.Graphs
}

func near(t *testing.T, what any, got float64, text string) {
	t.Helper()
	if want, err := strconv.ParseFloat(text, 64); err != nil || !(math.Abs(got-want) <= 1e-8*min(1, 10*math.Abs(want)+1e-4)) {
		t.Errorf("%v: got %.12g, want %s", what, got, text)
	}
}

func TestPublishedDistances(t *testing.T) {
	options := map[string]Options{"gdda_arithmetic": {Measure: GDDA}, "rgf_paper_ln": {Measure: RGF},
		"netemd_order4": {Measure: NetEmd, Order: 4}, "netemd_order5": {Measure: NetEmd}}
	for file, directed := range map[string]read.Choice{"compare-undirected.tsv": read.No, "netdist.tsv": read.No, "compare-directed.tsv": read.Yes} {
		header, rows := expected(t, file)
		var names []string
		var graphs []*host.Graph
		for _, row := range rows {
			for _, name := range row[:2] {
				if !slices.Contains(names, name) {
					names, graphs = append(names, name), append(graphs, public(t, name, directed)...)
				}
			}
		}
		for column := 2; column < len(header); column++ {
			opts, ok := options[header[column]]
			if !ok {
				opts.Measure = Measure(header[column])
			}
			table, err := Graphs(t.Context(), graphs, nil, opts)
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range rows {
				near(t, []string{header[column], row[0], row[1]}, table.At(slices.Index(names, row[0]), slices.Index(names, row[1])), row[column])
			}
		}
	}
}

func TestPublishedCorrelations(t *testing.T) {
	_, rows := expected(t, "gcm11.tsv")
	for _, row := range rows {
		table, err := Graphs(t.Context(), public(t, row[0], read.No), nil, Options{Measure: GCD11})
		if err != nil {
			t.Fatal(err)
		}
		place := func(orbit string) int {
			number, _ := strconv.Atoi(orbit)
			return 1 + slices.Index(table.c.only, number)
		}
		near(t, row[:3], table.c.summaries[0].(*correlations).rows[place(row[2])][place(row[1])], row[3])
	}
}

func TestPublishedDiscrepancies(t *testing.T) {
	_, rows := expected(t, "orbit-mmd.mutag.tsv")
	graphs := public(t, "mutag", read.No)
	classes, err := os.ReadFile(enginetest.Shared(t, "data/mutag/MUTAG_graph_labels.txt"))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string][]*host.Graph{"graphs 1-94": graphs[:94], "graphs 95-188": graphs[94:]}
	for i, class := range strings.Fields(string(classes)) {
		parts["class "+class] = append(parts["class "+class], graphs[i])
	}
	for _, row := range rows {
		x, y, _ := strings.Cut(row[0], " | ")
		for i, measure := range []Measure{MMD, MMDTV} {
			got, err := Sets(t.Context(), parts[x], parts[y], Options{Measure: measure})
			if err != nil {
				t.Fatal(err)
			}
			near(t, []any{measure, row[0]}, got, row[1+i])
		}
	}
}
