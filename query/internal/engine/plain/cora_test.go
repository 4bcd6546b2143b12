package plain

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"os"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// expected returns the rows of a table of expected values, without its header.
func expected(t *testing.T, name string) (rows [][]string) {
	t.Helper()
	data, err := os.ReadFile(enginetest.Shared(t, "expected/"+name))
	if err == nil && strings.HasSuffix(name, ".gz") {
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(r)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Fields(line))
	}
	return rows[1:]
}

// The expected counts are ORCA's, whose edge orbits have no direction.
func TestCora(t *testing.T) {
	result, err := read.File(t.Context(), enginetest.Shared(t, "data/cora/cora_edgelist.txt"), read.Options{Directed: read.No})
	if err != nil {
		t.Fatal(err)
	}
	g := result.Graphs[0]
	for _, c := range []struct {
		kind           graphlet.Kind
		orbits, counts string
		roots          int
	}{
		{graphlet.VertexOrbit, "orca-vertex-orbits.tsv", "cora.plain.orca5.tsv.gz", g.Len()},
		{graphlet.EdgeOrbit, "orca-edge-orbits.tsv", "cora.plain.orca5-edges.tsv.gz", g.Links()},
	} {
		orbits, rows := expected(t, c.orbits), expected(t, c.counts)
		if len(rows) != c.roots {
			t.Fatalf("%s has %d rows for %d roots", c.counts, len(rows), c.roots)
		}
		roots := make([]tally.Root, len(rows))
		for i, row := range rows {
			roots[i].U, _ = g.Vertex(row[0])
			roots[i].V, _ = g.Vertex(row[c.kind-1])
		}
		job := jobFor(g, c.kind, 5)
		job.MinOrder = int(c.kind) + 1
		counts := enginetest.Run(t, Prepare, job, roots)
		for i, row := range rows {
			got, want := map[string]string{}, map[string]string{}
			for key, count := range counts[roots[i]] {
				sum := counts[roots[i]][enginetest.Key{Form: key.Form, Flipped: !key.Flipped}].Add(count)
				got[key.Form] = sum.String()
			}
			for orbit, count := range row[c.kind:] {
				if count != "0" {
					want[orbits[orbit][2]] = count
				}
			}
			if !maps.Equal(got, want) {
				t.Fatalf("%s, at %v:\ngot  %v\nwant %v", c.counts, row[:c.kind], got, want)
			}
		}
	}
}
