package graphlet

import (
	"slices"
	"strings"
	"testing"
)

func mustParse(t *testing.T, text string) Form {
	t.Helper()
	f, err := ParseForm(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// The matrices and results are those of the paper's Examples 1 and 5; the
// forms that it does not print come from trying every permutation.
func TestPaperExamples(t *testing.T) {
	one := [][]uint16{
		{0, 1, 1, 0, 0, 0}, {1, 0, 1, 0, 0, 0}, {1, 1, 0, 1, 1, 0},
		{0, 0, 1, 0, 0, 0}, {0, 0, 1, 0, 0, 1}, {0, 0, 0, 0, 1, 0},
	}
	five := [][]uint16{
		{0, 1, 0, 0, 0, 0, 0}, {0, 0, 1, 0, 1, 1, 0}, {0, 0, 0, 1, 0, 0, 0}, {1, 0, 0, 0, 0, 0, 1},
		{0, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0, 0}, {0, 0, 1, 0, 0, 0, 0},
	}
	for _, c := range []struct {
		matrix   [][]uint16
		directed bool
		root     int
		find     func(Form, bool, Kind) (Form, error)
		want     string
	}{
		{one, false, -1, Canonical, "0,0,0,0,0,0,0,0,1,0,0,1,0,0,0,1,0,1,1,1,0"},
		{one, false, -1, Geomine, "0,0,0,0,1,0,0,0,0,0,0,0,0,1,0,1,0,1,1,1,0"},
		{one, false, 4, Canonical, "0,0,0,0,0,0,0,0,1,0,1,0,0,0,0,1,1,1,1,0,0"},
		{one, false, 4, Geomine, "0,1,0,0,0,0,0,0,0,0,0,0,0,1,0,1,0,1,1,1,0"},
		{one, true, -1, Canonical, "0,0,0,0,0,0,0,0,0,0,0,1,0,1,0,0,0,1,0,0,0,0,0,1,0,1,0,1,1,1,0,1,1,1,0,1"},
		{five, true, -1, Geomine, "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,1,0,0,0,0,1,1,1,1,0,0,0,0,0,0,0,1,1,0,0,0"},
	} {
		f, err := FromMatrix(c.matrix, c.directed)
		if err != nil || !slices.EqualFunc(f.Matrix(c.directed), c.matrix, slices.Equal) {
			t.Fatalf("the matrix of %v is %v (%v), want %v", f, f.Matrix(c.directed), err, c.matrix)
		}
		kind, perm := Graphlet, identity(len(c.matrix))
		if c.root >= 0 {
			kind, perm[0], perm[c.root] = VertexOrbit, c.root, 0
		}
		if got, err := c.find(f.Permute(c.directed, perm), c.directed, kind); err != nil || got.String() != c.want {
			t.Errorf("got %v (%v), want %s", got, err, c.want)
		}
	}
}

// The lists start as printed in the paper's Example 2.
func TestPaperLists(t *testing.T) {
	for _, c := range []struct {
		kind  Kind
		scope Scope
		want  string
	}{
		{Graphlet, All, "0,0,0,0,0,0,0,0,0,0 0,0,0,0,0,0,0,0,1,0 0,0,0,0,0,0,0,1,1,0 0,0,0,0,0,0,1,1,1,0"},
		{VertexOrbit, Connected, "0,0,0,0,0,0,1,1,1,0 0,0,0,0,1,0,1,1,1,0 0,0,0,1,0,0,0,1,1,0 0,0,0,1,0,0,1,1,1,0"},
	} {
		if got := strings.Join(listByTrial(Type{4, 1, 1, false}, c.kind, c.scope, Geomine)[:4], " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestParseForm(t *testing.T) {
	for text, want := range map[string]string{"0,1,65535": "0,1,65535", " [0, 1, 12]\r\n": "0,1,12", "7": "7"} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%q reads as %s, want %s", text, got, want)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestErrorsNameValueAndRange(t *testing.T) {
	for want, err := range map[string]error{
		"is empty":                          errorOf(ParseForm("[ ]")),
		`entry 2 of the form is ""`:         errorOf(ParseForm("0,,1")),
		`"65536": entries must be whole`:    errorOf(ParseForm("65536")),
		`"-1"`:                              errorOf(ParseForm("0,-1,0")),
		`"0 1 0"`:                           errorOf(ParseForm("0 1 0")),
		"order 9 is out of range: it must":  Type{9, 1, 1, false}.Validate(),
		"0 vertex colours":                  Type{3, 0, 1, false}.Validate(),
		"65536 edge colours":                Type{3, 1, 65536, false}.Validate(),
		"of type directed (2,1,1) has 4":    Type{2, 1, 1, true}.Check(Form{0, 1, 0}),
		"vertex colour 3 in entry 3":        Type{2, 3, 1, false}.Check(Form{0, 1, 3}),
		"(2,1,2) allows 1 to 2, or 0":       Type{2, 1, 2, true}.Check(Form{0, 1, 0, 3}),
		"row 1 of the matrix has 1 entries": errorOf(FromMatrix([][]uint16{{0, 1}, {0}}, true)),
		"must be symmetric":                 errorOf(FromMatrix([][]uint16{{0, 1}, {0, 0}}, false)),
		"hold no colours":                   errorOf(Form{0, 2, 0}.Graph6(false)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The first two are the examples in the description of the formats that comes with nauty.
func TestGraph6(t *testing.T) {
	withArcs := func(directed bool, arcs ...[2]int) Form {
		f := make(Form, FormLen(5, directed))
		for _, arc := range arcs {
			f[Index(arc[0], arc[1], directed)] = 1
		}
		return f
	}
	for _, c := range []struct {
		f        Form
		directed bool
		want     string
	}{
		{withArcs(false, [2]int{0, 2}, [2]int{0, 4}, [2]int{1, 3}, [2]int{3, 4}), false, "DQc"},
		{withArcs(true, [2]int{0, 2}, [2]int{0, 4}, [2]int{3, 1}, [2]int{3, 4}), true, "&DI?AO?"},
		{Form{0}, false, "@"},
		{make(Form, FormLen(63, false)), false, "~??~" + strings.Repeat("?", 326)},
	} {
		if got, err := c.f.Graph6(c.directed); err != nil || got != c.want {
			t.Errorf("got %q (%v), want %q", got, err, c.want)
		}
	}
}
