package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/motifs"
)

func newHost(t *testing.T, spec host.Spec) *host.Graph {
	t.Helper()
	g, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func pageOf(t *testing.T, g *host.Graph, o Options, limit int) string {
	t.Helper()
	var b strings.Builder
	if err := write(t.Context(), &b, g, o, limit); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// profilesOn returns a page's profiles by vertex name, each a list of "form count".
func profilesOn(t *testing.T, page string) map[string][]string {
	t.Helper()
	_, text, _ := strings.Cut(page, `id="data">`)
	text, _, _ = strings.Cut(text, "</script>")
	var data struct{ Vertices, Orbits [][]any }
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		t.Fatal(err)
	}
	all := map[string][]string{}
	for _, v := range data.Vertices {
		var profile []string
		for pair := range slices.Chunk(strings.Fields(v[5].(string)), 2) {
			orbit, err := strconv.Atoi(pair[0])
			if err != nil {
				t.Fatal(err)
			}
			profile = append(profile, fmt.Sprint(data.Orbits[orbit][1], " ", pair[1]))
		}
		all[v[0].(string)] = profile
	}
	return all
}

func TestProfilesShrinkToFitAndSaySo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	spec := host.Spec{Vertices: 300}
	for v := range int32(spec.Vertices) {
		spec.Colours = append(spec.Colours, uint16(random.IntN(2)))
		for u := range v {
			if random.IntN(int(u)+8) == 0 {
				spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: 1})
			}
		}
	}
	g, rows := newHost(t, spec), map[string][]query.Row{}
	for row, err := range query.Count(t.Context(), g, query.Options{Order: 4, Numbering: query.ByForm}) {
		if err != nil {
			t.Fatal(err)
		}
		rows[g.Name(row.Vertex)] = append(rows[g.Name(row.Vertex)], row)
	}
	want := map[string][]string{}
	for name, list := range rows {
		slices.SortStableFunc(list, func(a, b query.Row) int { return cmp.Compare(b.Count.Lo, a.Count.Lo) })
		for _, row := range list {
			want[name] = append(want[name], fmt.Sprint(row.Form, " ", row.Count))
		}
	}

	for _, c := range []struct {
		limit                      int
		fewerOrbits, fewerVertices bool
	}{{maxBytes, false, false}, {100_000, true, false}, {65_000, true, true}} {
		page := pageOf(t, g, Options{Order: 4, Numbering: query.ByForm}, c.limit)
		got := profilesOn(t, page)
		depth, cut := 0, 0
		for name, profile := range got {
			if !slices.Equal(profile, want[name][:len(profile)]) {
				t.Fatalf("limit %d: vertex %s has %q, which does not start %q", c.limit, name, profile, want[name])
			}
			if len(profile) < len(want[name]) {
				depth, cut = len(profile), cut+1
			}
		}
		if len(page) > c.limit || len(got) == 0 || (cut > 0) != c.fewerOrbits || (len(got) < g.Len()) != c.fewerVertices {
			t.Errorf("limit %d: %d bytes, %d profiles, %d shortened", c.limit, len(page), len(got), cut)
		}
		for sentence, due := range map[string]bool{
			fmt.Sprintf("after the %d most frequent at a vertex, which shortens %d of", depth, cut): c.fewerOrbits,
			fmt.Sprintf("The profiles of %d of the 300 vertices", g.Len()-len(got)):                 c.fewerVertices,
			"Graphlets after the 24 most frequent":                                                  true,
		} {
			if strings.Contains(page, sentence) != due {
				t.Errorf("limit %d: %q on the page: %v", c.limit, sentence, !due)
			}
		}
	}
}

func TestShortlistKeepsTheLargestAndEarliest(t *testing.T) {
	s := shortlist[[2]int]{size: 3, compare: func(a, b [2]int) int { return b[1] - a[1] }}
	for i, count := range []int{1, 5, 2, 5, 3, 1, 3, 9, 5, 4, 0, 7} {
		s.offer([2]int{i, count})
	}
	if got := s.best(); !slices.Equal(got, [][2]int{{7, 9}, {11, 7}, {1, 5}}) {
		t.Errorf("got %v, want rows 7, 11 and 1", got)
	}
}

func TestHostsWithoutGraphlets(t *testing.T) {
	for _, n := range []int{0, 2} {
		page := pageOf(t, newHost(t, host.Spec{Vertices: n}), Options{Order: 3}, maxBytes)
		if !strings.Contains(page, "No 3 vertices of this host are connected") || len(profilesOn(t, page)) != n {
			t.Errorf("the page of %d isolated vertices is wrong", n)
		}
	}
}

func TestLongAndManyLabelsCannotSwellThePage(t *testing.T) {
	const n = 3 * maxColours
	spec, long := host.Spec{Vertices: n}, strings.Repeat("+", 5000) // five bytes each, once escaped
	for v := range int32(n) {
		spec.Colours = append(spec.Colours, uint16(v))
		spec.Edges = append(spec.Edges, host.Edge{From: v, To: (v + 1) % n, Colour: uint16(v + 1)})
		spec.Names = append(spec.Names, fmt.Sprint(v, long))
	}
	spec.VertexLabels, spec.EdgeLabels = spec.Names, spec.Names
	page := pageOf(t, newHost(t, spec), Options{Order: 2, Numbering: query.ByForm, Input: spec.Names}, maxBytes)
	if len(page) > maxBytes || !strings.Contains(page, "The labels of the 1,000 rarest edge colours") {
		t.Errorf("the page has %d bytes, or does not say that labels were left out", len(page))
	}
	if outside := regexp.MustCompile(`(?i)https?:|src=|url\(|@import|href="[^#]`).FindString(page[:50_000]); outside != "" {
		t.Errorf("the page refers to something outside it: %s", outside)
	}
}

func TestNumbersAreWrittenForReading(t *testing.T) {
	for _, c := range [][2]string{
		{grouped(999), "999"}, {grouped(1234567), "1,234,567"}, {rounded(-12345.6), "−12,346"}, {rounded(13.96), "14"},
		{rounded(0.0099), "0.0099"}, {percent(0.0004), "< 0.1%"}, {percent(0), "0.0%"}, {percent(0.256), "25.6%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestProgressEndsOnce(t *testing.T) {
	spec := host.Spec{Vertices: 50}
	for v := range int32(50) {
		spec.Edges = append(spec.Edges, host.Edge{From: v, To: (v + 1) % 50, Colour: 1})
	}
	for _, chance := range []*motifs.Options{nil, {Random: 20}} {
		var shares []float64
		run, err := Start(t.Context(), newHost(t, spec), Options{Order: 4, Chance: chance, Progress: func(_ string, done, total int64) {
			shares = append(shares, float64(done)/float64(total))
		}})
		if err != nil {
			t.Fatal(err)
		}
		var page strings.Builder
		cost, err := run.Cost(t.Context())
		if err := errors.Join(err, run.Write(t.Context(), &page), run.Close()); err != nil {
			t.Fatal(err)
		}
		if len(shares) < 2 || !slices.IsSorted(shares) || slices.Index(shares, 1) != len(shares)-1 {
			t.Errorf("the progress was %v", shares)
		}
		if ratio := cost.OutputBytes / float64(page.Len()); ratio < 1.0/3 || ratio > 3 {
			t.Errorf("the page has %d bytes, but the forecast was %+v", page.Len(), cost)
		}
	}
}
