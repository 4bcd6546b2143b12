package schema

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
)

func numerals(n int) (labels []string) {
	for i := range n {
		labels = append(labels, strconv.Itoa(i))
	}
	return labels
}

func mustNew(t *testing.T, v, e int, directed bool, edges []Edge) *Schema {
	t.Helper()
	s, err := New(numerals(v), numerals(e), directed, edges)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustSizes(t *testing.T, s *Schema, order int) *Sizes {
	t.Helper()
	sizes, err := s.Sizes(t.Context(), order, true)
	if err != nil {
		t.Fatal(err)
	}
	return sizes
}

func TestSchemaOfAllEdgesHasTheTypesSizes(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 3}, {40, 7}} {
		for _, directed := range []bool{false, true} {
			v, e := size[0], size[1]
			var edges []Edge
			for i := range v * v * e {
				edges = append(edges, Edge{uint16(i % v), uint16(i / v % v), uint16(1 + i/v/v)})
			}
			s := mustNew(t, v, e, directed, edges)
			for kind, sizes := range mustSizes(t, s, graphlet.MaxOrder) {
				for order := 1; order <= graphlet.MaxOrder; order++ {
					if want := s.Type(order).Size(graphlet.Kind(kind), graphlet.Connected); sizes[order].Cmp(want) != 0 {
						t.Errorf("%v, kind %d: got %v, want %v", s.Type(order), kind, sizes[order], want)
					}
				}
			}
		}
	}
}

// The expected values are from another program's use of Burnside's lemma.
func TestSizesOfPublishedSchemas(t *testing.T) {
	shared := filepath.Join("..", "..", "..", "shared")
	table, err := os.ReadFile(filepath.Join(shared, "expected", "schema-orbits.tsv"))
	if err != nil {
		t.Skip("the shared files are absent")
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var (
			name, want string
			order      int
		)
		if _, err := fmt.Sscan(line, &name, &order, &want); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(filepath.Join(shared, "data", "schemas", name+".tsv"))
		if err != nil {
			t.Fatal(err)
		}
		if got := mustSizes(t, mustRead(t, string(text)), order)[graphlet.VertexOrbit][order]; got.String() != want {
			t.Errorf("%s, order %d: got %v, want %s", name, order, got, want)
		}
	}
}

// Each pair of labels has the 148 positions of bmotif, 102 of them of order 6.
func TestStepsFollowTheAllowedForms(t *testing.T) {
	const pairs = 500
	var edges []Edge
	for i := range uint16(pairs) {
		edges = append(edges, Edge{2 * i, 2*i + 1, 1})
	}
	s := mustNew(t, 2*pairs, 1, false, edges)
	sizes, err := s.sizes(t.Context(), 6, false, 1000*pairs)
	if err != nil || sizes[graphlet.VertexOrbit][6].Cmp(big.NewInt(102*pairs)) != 0 {
		t.Errorf("got %v, %v", sizes, err)
	}
	if _, err := s.sizes(t.Context(), 6, false, 10*pairs); !errors.Is(err, ErrTooMany) || !strings.Contains(err.Error(), "at least") {
		t.Errorf("with too few steps: got %v", err)
	}
}
