package pattern_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/pattern"
)

func ExampleLabels_Parse() {
	labels := pattern.Labels{Directed: true, Vertex: []string{"enzyme", "regulator"}, Edge: []string{"activates", "represses"}}
	p, _ := labels.Parse("A=regulator; A -represses-> B", 0)
	fmt.Println(p.Form, p.Any)
	fmt.Println(labels.Explain(p.Form))

	_, err := labels.Parse("A -activate-> B", 0)
	fmt.Println(err)
	// Output:
	// 1,2,0,0 [false false true false]
	// A=regulator B=enzyme; A -represses-> B
	// at character 4: no edge has the label "activate"; the edge labels are activates, represses; did you mean activates?
	//   A -activate-> B
	//      ^
}

func roundTrip(t *testing.T, labels pattern.Labels, f graphlet.Form) {
	t.Helper()
	text := labels.Explain(f)
	if strings.ContainsAny(text, "\t\r\n\x1b") {
		t.Fatalf("%q would not survive a table", text)
	}
	if got, err := labels.ParseForm(text, f.Order(labels.Directed)); err != nil || !slices.Equal(got, f) {
		t.Fatalf("%v with the labels %q and %q is %s, which is read as %v, %v", f, labels.Vertex, labels.Edge, text, got, err)
	}
}

func TestRoundTrip(t *testing.T) {
	awkward := []string{"", " ", "-", "+", "--", "->", "<-", "<", "a", "a b", "a B=b", "a,b", `"a,b"`, `"a"`, `""`, `"`, `5"`, `"a" b`, " a",
		"a;", "no edges", "B", "x- y", "x -y", "co-occurs", "x-", "-x", "a\tb", `a\tb`, "\n", "\xff", "é\u00a0", "日本", "[0.3,0.7)", ">=1", "a+b", "'"}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		pick := func() []string {
			rng.Shuffle(len(awkward), func(i, j int) { awkward[i], awkward[j] = awkward[j], awkward[i] })
			return slices.Clone(awkward[:[]int{1, 2, len(awkward)}[rng.IntN(3)]])
		}
		labels, order := pattern.Labels{Directed: rng.IntN(2) == 0, Vertex: pick(), Edge: pick()}, 1+rng.IntN(graphlet.MaxOrder)
		f := make(graphlet.Form, graphlet.FormLen(order, labels.Directed))
		for i := range f {
			f[i] = uint16(rng.IntN(2) * (1 + rng.IntN(len(labels.Edge))))
		}
		for v := range order {
			f[graphlet.Index(v, v, labels.Directed)] = uint16(rng.IntN(len(labels.Vertex)))
		}
		roundTrip(t, labels, f)
	}
}

func FuzzLabels(f *testing.F) {
	f.Add("a B=b", `"a"`, true)
	f.Add("A -x- B, C", "-", false)
	f.Fuzz(func(t *testing.T, a, b string, directed bool) {
		labels := pattern.Labels{Directed: directed, Vertex: []string{a, b}, Edge: []string{a, b}}
		if p, err := labels.Parse(a, 0); err == nil && p.Form.Order(directed) == 0 {
			t.Errorf("%q is read as %v", a, p.Form)
		}
		if form, _ := graphlet.FromMatrix([][]uint16{{0, 1, 2}, {1, 1, 0}, {2, 0, 0}}, directed); a != b {
			roundTrip(t, labels, form)
		}
	})
}

func TestSpellings(t *testing.T) {
	for want, texts := range map[string][]string{
		"A - B, B - C":        {"A-B,B-C", "A -- B -- C", "A - B - C", "A-B-C", "A-B-1-C", "x - y; y - z;", "C - B\n, B - A"},
		"A -> B, C -> B":      {"A->B<-C", "A --> B <-- C", "C -> B, A -> B", "tf -> gene, other -> gene", "A -1-> B, B <-1- C"},
		"A -> B, B -> A":      {"A <-> B", "A <-1-> B"},
		"A - C":               {"C - A", "x, y, z, x - z"},
		"A - B, A - C, B - C": {`A = 0 B="0"; A-1-B, B -"1"- C - A`},
	} {
		labels := pattern.Labels{Directed: strings.Contains(want, ">"), Vertex: []string{"0"}, Edge: []string{"1"}}
		for _, text := range texts {
			if f, err := labels.ParseForm(text, 0); err != nil || labels.Explain(f) != want {
				t.Errorf("%q is read as %v, %v; want %s", text, f, err, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	labels := pattern.Labels{Directed: true, Vertex: []string{"red", "a,b"}, Edge: []string{"+", "-"}}
	for text, want := range map[string]string{
		"":                    "character 1: the pattern names no vertex",
		"A=blue; A -> B":      `character 3: no vertex has the label "blue"; the vertex labels are red, "a,b"`,
		"é=red; é -x-> B":     `character 11: no edge has the label "x"; the edge labels are +, -`,
		"A -B-> C":            `character 4: no edge has the label "B"`,
		"A - B":               "character 3: the type is directed",
		"A -> ":               "character 6: expected the name of a vertex",
		"A -> B C -> D":       "character 8: expected a comma",
		"A -> B=red":          "character 7: expected a comma",
		"A => B":              `character 4: no vertex has the label "> B"`,
		"A=; A -> B":          "character 3: a label must follow",
		`A="red`:              "character 3: this quote is not closed",
		`A -"+"> B`:           "character 7: an edge's label must be followed",
		"A -> A":              "character 3: this edge is a loop",
		"A -> B, B <- A":      "character 11: this edge between B and A is given twice",
		`A=red A="a,b"`:       "character 9: A already has the label red",
		"a,b,c,d,e,f,g,h,a,i": "character 19: i is vertex number 9",
	} {
		if _, err := labels.Parse(text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"A=red; A -+-> B":      "character 15: B needs a label",
		"A=red B=red; A -> B":  "character 16: this edge needs a label",
		"A=red C=red; A -+->C": "character 7: C is vertex number 3, but the order is 2",
	} {
		if _, err := labels.ParseForm(text, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}
