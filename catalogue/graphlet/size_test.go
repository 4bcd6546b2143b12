package graphlet

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// listByTrial returns the sorted distinct forms of every matrix of a type.
func listByTrial(t Type, kind Kind, scope Scope, find func(Form, bool, Kind) (Form, error)) []string {
	f := make(Form, FormLen(t.Order, t.Directed))
	tops := slices.Repeat(Form{uint16(t.EdgeColours)}, len(f))
	for v := range t.Order {
		tops[Index(v, v, t.Directed)] = uint16(t.VertexColours - 1)
	}
	seen := map[string]bool{}
	for {
		// An error means that the roots of an edge orbit are not adjacent.
		if g, err := find(f, t.Directed, kind); err == nil && (scope == All || f.Connected(t.Directed)) {
			seen[g.String()] = true
		}
		i := 0
		for ; i < len(f) && f[i] == tops[i]; i++ {
			f[i] = 0
		}
		if i == len(f) {
			return slices.Sorted(maps.Keys(seen))
		}
		f[i]++
	}
}

func TestSizeAgainstTrial(t *testing.T) {
	for _, typ := range []Type{
		{1, 3, 2, false}, {2, 3, 2, false}, {2, 2, 3, true}, {3, 3, 2, false}, {3, 2, 2, true},
		{4, 2, 2, false}, {4, 1, 1, true}, {5, 1, 1, false}, {6, 1, 1, false},
	} {
		for kind := range EdgeOrbit + 1 {
			for scope := range All + 1 {
				if got, want := typ.Size(kind, scope), len(listByTrial(typ, kind, scope, Canonical)); got.Int64() != int64(want) {
					t.Errorf("%v, kind %d, scope %d: size %v, want %d", typ, kind, scope, got, want)
				}
			}
		}
	}
}

// The connected graphs on 8 vertices are OEIS A001349(8).
func TestSizeAtOrderEight(t *testing.T) {
	if got := (Type{8, 1, 1, false}).Size(Graphlet, Connected); got.Int64() != 11117 {
		t.Errorf("got %v, want 11117", got)
	}
}

func TestSizeAgainstSharedTable(t *testing.T) {
	data, err := os.ReadFile("../../../shared/expected/type-sizes.tsv")
	if err != nil {
		t.Skipf("the shared table of sizes is absent: %v", err)
	}
	rows := strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
	if len(rows) != 180 {
		t.Errorf("%d types, want 180", len(rows))
	}
	for _, row := range rows {
		var typ Type
		if _, err := fmt.Sscan(row, &typ.Order, &typ.VertexColours, &typ.EdgeColours, &typ.Directed); err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(typ.Size(Graphlet, All), typ.Size(VertexOrbit, All), typ.Size(Graphlet, Connected), typ.Size(VertexOrbit, Connected))
		if want := strings.Join(strings.Fields(row)[4:], " "); got != want {
			t.Errorf("%v: got %s, want %s", typ, got, want)
		}
	}
}
