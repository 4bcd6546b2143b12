package contrast_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/contrast"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func result(t *testing.T, groups [2]contrast.Group, opts contrast.Options) *contrast.Result {
	t.Helper()
	run := must(contrast.Start(t.Context(), groups[0], groups[1], opts))
	defer func() { _ = run.Close() }()
	return must(run.Result(t.Context()))
}

func randomSpec(r *rand.Rand, t graphlet.Type, vertices int, density float64) host.Spec {
	s := host.Spec{Vertices: vertices, Directed: t.Directed, VertexLabels: strings.Split("abcde"[:t.VertexColours], ""), EdgeLabels: strings.Split("xy"[:t.EdgeColours], "")}
	for v := range int32(vertices) {
		s.Colours = append(s.Colours, uint16(r.IntN(t.VertexColours)))
		for u := range int32(vertices) {
			if (u < v || t.Directed && u != v) && r.Float64() < density {
				s.Edges = append(s.Edges, host.Edge{From: u, To: v, Colour: uint16(1 + r.IntN(t.EdgeColours))})
			}
		}
	}
	return s
}

// twoGroups makes each graph a subject, and the first few the first group.
func twoGroups(graphs []*host.Graph, first int) [2]contrast.Group {
	groups := [2]contrast.Group{{Name: "a"}, {Name: "<b>"}}
	for i, g := range graphs {
		group := &groups[min(i/first, 1)]
		group.Subjects = append(group.Subjects, contrast.Subject{Name: strconv.Itoa(i), Graphs: []*host.Graph{g}})
	}
	return groups
}

// meanCounts returns the mean count of each form in some graphs.
func meanCounts(t *testing.T, graphs []*host.Graph, order int) map[string]float64 {
	run := must(query.Start(t.Context(), graphs, query.Options{Order: order, Per: query.PerGraph, Numbering: query.ByForm}))
	defer func() { _ = run.Close() }()
	means := make(map[string]float64)
	for row, err := range run.Rows(t.Context()) {
		means[must(row, err).Form.String()] += float64(row.Count.Lo) / float64(len(graphs))
	}
	return means
}

// shuffles returns the graph with each arrangement of its colours from a place on.
func shuffles(s host.Spec, from int) (graphs []*host.Graph) {
	if from == s.Vertices {
		return []*host.Graph{must(must(host.New(s)).EachLabel())}
	}
	for i := from; i < s.Vertices; i++ {
		if !slices.Contains(s.Colours[from:i], s.Colours[i]) {
			s.Colours[from], s.Colours[i] = s.Colours[i], s.Colours[from]
			graphs = append(graphs, shuffles(s, from+1)...)
			s.Colours[from], s.Colours[i] = s.Colours[i], s.Colours[from]
		}
	}
	return graphs
}

func TestValuesAgainstAllShuffles(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for at, typ := range []graphlet.Type{
		{Order: 3, VertexColours: 4, EdgeColours: 2}, {Order: 4, VertexColours: 4, EdgeColours: 1}, // with several labels
		{Order: 2, VertexColours: 2, EdgeColours: 2, Directed: true}, {Order: 3, VertexColours: 3, EdgeColours: 2, Directed: true},
		{Order: 4, VertexColours: 3, EdgeColours: 1}, {Order: 5, VertexColours: 2, EdgeColours: 2}, {Order: 6, VertexColours: 2, EdgeColours: 1},
	} {
		var graphs []*host.Graph
		var counts, expected []map[string]float64
		occurring := make(map[string]bool)
		for i, density := range []float64{0.5, 1, 0.3, 0.7, 0, 0.6} {
			s := randomSpec(r, typ, 7-i%3, density)
			if at < 2 {
				s.VertexSets = map[string][]string{"c": {"a", "b"}, "d": {"a", "b", "e"}}
				s.EdgeSets = map[string][]string{"y": {"x", "z"}}
			}
			graphs = append(graphs, must(must(host.New(s)).EachLabel()))
			counts, expected = append(counts, meanCounts(t, graphs[i:], typ.Order)), append(expected, meanCounts(t, shuffles(s, 0), typ.Order))
			for form := range counts[i] {
				occurring[form] = true
			}
		}
		groups := twoGroups(graphs[:5], 2)
		groups[1].Subjects[2].Graphs = graphs[4:]
		for value, of := range map[contrast.Value]func(int, string) float64{
			contrast.Count:      func(i int, form string) float64 { return counts[i][form] },
			contrast.Enrichment: func(i int, form string) float64 { return math.Log2((counts[i][form] + 1) / (expected[i][form] + 1)) },
			contrast.Share: func(i int, form string) float64 {
				var total float64
				for _, count := range counts[i] {
					total += count
				}
				return counts[i][form] / max(total, 1)
			},
		} {
			res := result(t, groups, contrast.Options{Order: typ.Order, Value: value})
			if res.Len() != len(occurring) {
				t.Errorf("%v: %d rows for %d graphlets", typ, res.Len(), len(occurring))
			}
			for row := range res.Rows() {
				f, values := row.Form.String(), res.Values(row)
				want := []float64{of(0, f), of(1, f), of(2, f), of(3, f), (of(4, f) + of(5, f)) / 2}
				want = append(want, (want[0]+want[1])/2, (want[2]+want[3]+want[4])/3)
				if got := slices.Concat(values[0], values[1], row.Means[:]); !slices.EqualFunc(got, want, near) {
					t.Fatalf("%v, %s of %s: got %v, want %v", typ, value, f, got, want)
				}
			}
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*math.Abs(b)+1e-12 }

func TestPIsUniformOrConservativeInRandomGroups(t *testing.T) {
	trials := 120
	if testing.Short() {
		trials = 60
	}
	r, typ := rand.New(rand.NewPCG(3, 4)), graphlet.Type{VertexColours: 4, EdgeColours: 1}
	for _, size := range []int{6, 12} { // for the exact test and the approximate one
		graphs := make([]*host.Graph, 2*size)
		for i := range graphs {
			graphs[i] = must(host.New(randomSpec(r, typ, 15+i, 0.2)))
		}
		var ps []float64
		discoveries := 0
		for range trials {
			r.Shuffle(len(graphs), func(i, j int) { graphs[i], graphs[j] = graphs[j], graphs[i] })
			rows := slices.Collect(result(t, twoGroups(graphs, size), contrast.Options{Order: 3}).Ranked())
			for _, row := range rows {
				ps = append(ps, row.P)
			}
			if rows[0].Q <= 0.05 {
				discoveries++
			}
		}
		slices.Sort(ps)
		for _, level := range []float64{0.01, 0.05, 0.25, 0.5} {
			below, _ := slices.BinarySearch(ps, level)
			if share := float64(below) / float64(len(ps)); share > 1.1*level+0.005 || share < level/3 {
				t.Errorf("groups of %d: %.3f of the p-values are below %v", size, share, level)
			}
		}
		if discoveries > trials/10 {
			t.Errorf("groups of %d: %d of %d random groupings have a q of 0.05", size, discoveries, trials)
		}
	}
}

func manyRows() [2]contrast.Group {
	r, graphs := rand.New(rand.NewPCG(5, 6)), make([]*host.Graph, 9)
	for i := range graphs {
		graphs[i] = must(host.New(randomSpec(r, graphlet.Type{VertexColours: 5, EdgeColours: 2}, 30, 0.25)))
	}
	return twoGroups(graphs, 4)
}

func TestThreadsAndMemoryChangeNothing(t *testing.T) {
	groups := manyRows()
	want := slices.Collect(result(t, groups, contrast.Options{Order: 4, Threads: 1}).Rows())
	got := slices.Collect(result(t, groups, contrast.Options{Order: 4, Threads: 5, Memory: 100 << 20}).Rows())
	if len(want) < 1000 || !reflect.DeepEqual(got, want) || !slices.IsSortedFunc(got, func(a, b contrast.Row) int { return slices.Compare(a.Form, b.Form) }) {
		t.Errorf("the %d rows differ from the %d on one thread, or are not in order", len(got), len(want))
	}
	run, err := contrast.Start(t.Context(), groups[0], groups[1], contrast.Options{Order: 7, Memory: 20 << 20})
	if err == nil {
		defer func() { _ = run.Close() }()
		_, err = run.Result(t.Context())
	}
	if lack := interface{ Lacking() int64 }(nil); !errors.As(err, &lack) {
		t.Errorf("too little memory gave %v", err)
	}
}

func TestPictureShowsEverySubject(t *testing.T) {
	res := result(t, manyRows(), contrast.Options{Order: 3})
	for _, n := range []int{0, 1, 7} {
		var panels []contrast.Panel
		for _, row := range slices.Collect(res.Ranked())[:n] {
			panels = append(panels, contrast.Panel{Row: row, Caption: "a & b"})
		}
		var svg bytes.Buffer
		if err := errors.Join(res.WriteSVG(&svg, panels), xml.Unmarshal(svg.Bytes(), new(struct{}))); err != nil {
			t.Fatal(err)
		}
		if dots := strings.Count(svg.String(), `class="subject"`); dots != 9*n || strings.Contains(svg.String(), "NaN") {
			t.Errorf("%d panels of 9 subjects have %d dots, or a place that is not a number", n, dots)
		}
	}
}

// The expected values come from scipy.stats and the definition.
func TestBreastTumours(t *testing.T) {
	const shared = "../../../shared/"
	packed, err := os.ReadFile(shared + "expected/cohort/tnbc.contrast3.tsv.gz")
	if err != nil {
		t.Skip("the public data are absent: ", err)
	}
	input := must(read.File(t.Context(), shared+"data/tnbc/cells.csv.gz", read.Options{Points: []string{"x", "y"}, MaxDistance: 100, SplitBy: "patient", VertexAttr: "type"}))
	table := must(read.GroupsOf(t.Context(), input, shared+"data/tnbc/groups.csv", read.Options{}))
	var groups [2]contrast.Group
	for i, g := range input.Graphs {
		group := &groups[slices.Index(table.Labels, table.Group[i])]
		group.Subjects = append(group.Subjects, contrast.Subject{Graphs: []*host.Graph{g}})
	}
	expected := csv.NewReader(must(gzip.NewReader(bytes.NewReader(packed))))
	expected.Comma = '\t'
	must(expected.Read())
	for _, value := range []contrast.Value{contrast.Enrichment, contrast.Share} {
		res := result(t, groups, contrast.Options{Order: 3, Value: value})
		for row := range res.Rows() {
			want := must(expected.Read())
			got := []float64{row.Means[0], row.Means[1], row.AUC, row.P, row.Q}
			if want[0] != string(value) || want[1] != row.Form.String() ||
				!slices.EqualFunc(got, want[2:], func(x float64, s string) bool { return near(x, must(strconv.ParseFloat(s, 64))) }) {
				t.Fatalf("got %+v, want %v", row, want)
			}
		}
		if res.Warnings != nil {
			t.Errorf("%s: %v", value, res.Warnings)
		}
	}
	if _, err := expected.Read(); !errors.Is(err, io.EOF) {
		t.Error("there are too few rows")
	}
}
