package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"orbitcat/cmd/internal/apptest"
)

// The expected values here come from ORCA and from a brute force, as the README
// beside them says.

func sharedPath(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(apptest.Root(t), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public data are absent: %v", err)
	}
	return path
}

// command returns a command that runs in dir, with a cache of its own.
func command(t *testing.T, dir, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), name, args...)
	cache := t.TempDir()
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+cache, "XDG_CACHE_HOME="+cache, "LocalAppData="+cache, "ORBITCAT_PATH=")
	return cmd
}

func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return string(out)
}

// countShared runs count in the folder of public graphs.
func countShared(t *testing.T, args string) string {
	t.Helper()
	return output(t, command(t, sharedPath(t, "data"), "catquery", strings.Fields("count "+args)...))
}

func expectedTable(t *testing.T, name string) string {
	t.Helper()
	packed, err := os.ReadFile(sharedPath(t, "expected/"+name+".tsv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func splitLines(text string) []string { return strings.Split(strings.TrimSuffix(text, "\n"), "\n") }

// pickColumns returns the named columns of each row of a table.
func pickColumns(t *testing.T, table string, names ...string) (rows []string) {
	t.Helper()
	lines := splitLines(table)
	header := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		fields, picked := strings.Split(line, "\t"), make([]string, len(names))
		for i, name := range names {
			column := slices.Index(header, name)
			if column < 0 {
				t.Fatalf("the header %q lacks %s", header, name)
			}
			picked[i] = fields[column]
		}
		rows = append(rows, strings.Join(picked, " "))
	}
	return rows
}

func sameRows(t *testing.T, got, want []string) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("row %d is %q, want %q", i, got[i], want[i])
		}
	}
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("got %d rows, want %d", len(got), len(want))
	}
}

func sortedRows(rows []string) []string { return slices.Sorted(slices.Values(rows)) }

func TestExpectedDolphins(t *testing.T) {
	for scope, flag := range map[string]string{"connected": "", "all": " --disconnected"} {
		t.Run(scope, func(t *testing.T) {
			want := expectedTable(t, "dolphins.n4v3e1."+scope)
			args := "dolphins/dolphins.gml --nodes dolphins/dolphinsGender.txt -n 4 --forms" + flag
			columns := []string{"vertex", "orbit", "count", "form"}
			sameRows(t, pickColumns(t, countShared(t, args), columns...), pickColumns(t, want, columns...))
			sameRows(t, sortedRows(pickColumns(t, countShared(t, args+" --numbering geomine"), columns...)),
				sortedRows(pickColumns(t, want, "vertex", "geomine_orbit", "count", "geomine_form")))
		})
	}
}

func TestExpectedVertices(t *testing.T) {
	const polblogs = "polblogs/polblogs.gml.gz --vertex-name id --vertex-attr value"
	for name, args := range map[string]string{
		"polblogs.n4v2e1d":      polblogs + " -n 4",
		"polblogs.n5v2e1":       polblogs + " -n 5 --undirected",
		"bitcoin-alpha.n4v1e2d": "bitcoin-alpha/soc-sign-bitcoinalpha.csv.gz --directed --edge-attr 3 --edge-sign -n 4",
		"cora.n5v7e1":           "cora/cora_edgelist.txt --nodes cora/cora_labels.txt -n 5",
	} {
		t.Run(name, func(t *testing.T) {
			table := expectedTable(t, name+".some")
			vertices := slices.Compact(pickColumns(t, table, "vertex"))
			want := pickColumns(t, table, "vertex", "count", "form")
			chosen := countShared(t, args+" --numbering form --vertex "+strings.Join(vertices, " --vertex "))
			sameRows(t, pickColumns(t, chosen, "vertex", "count", "form"), want)
			if testing.Short() {
				return
			}
			// A count of all vertices may well use another engine.
			var kept strings.Builder
			for line := range strings.Lines(countShared(t, args+" --forms")) {
				if vertex, _, _ := strings.Cut(line, "\t"); vertex == "vertex" || slices.Contains(vertices, vertex) {
					kept.WriteString(line)
				}
			}
			sameRows(t, pickColumns(t, kept.String(), "vertex", "count", "form"), want)
		})
	}
}

func TestExpectedCora(t *testing.T) {
	vertices, edges := splitLines(expectedTable(t, "cora.plain.orca5")), splitLines(expectedTable(t, "cora.plain.orca5-edges"))
	const args = "cora/cora_edgelist.txt -n 5 --numbering orca --format wide"
	sameRows(t, splitLines(countShared(t, args)), vertices)
	unordered := func(rows []string) (out []string) {
		for _, row := range rows {
			f := strings.SplitN(row, "\t", 3)
			out = append(out, fmt.Sprintln(min(f[0], f[1]), max(f[0], f[1]), f[2]))
		}
		return sortedRows(out)
	}
	sameRows(t, unordered(splitLines(countShared(t, args+" --per edge"))), unordered(edges))

	// The same through ORCA's own input and output.
	in := fmt.Appendln(nil, len(vertices)-1, len(edges)-1)
	for _, row := range edges[1:] {
		f := strings.Split(row, "\t")
		in = fmt.Appendln(in, f[0], f[1])
	}
	for _, test := range []struct {
		kind, order    string
		rows           []string
		names, columns int
	}{{"node", "4", vertices, 1, 15}, {"node", "5", vertices, 1, 73}, {"edge", "4", edges, 2, 12}, {"edge", "5", edges, 2, 68}} {
		want := []string{"orbit counts: "}
		for _, row := range test.rows[1:] {
			want = append(want, strings.Join(strings.Split(row, "\t")[test.names:][:test.columns], " "))
		}
		cmd := command(t, t.TempDir(), "catquery", "orca", test.kind, test.order, "-", "std")
		cmd.Stdin = bytes.NewReader(in)
		sameRows(t, splitLines(output(t, cmd)), want)
	}
}

// MUTAG's 188 molecules have 3,721 bonds.
func TestCollectionInAnyParts(t *testing.T) {
	const args = "mutag/MUTAG_A.txt -n 4 --up-to --per graph --numbering form"
	whole := countShared(t, args+" --threads 1")
	bonds := 0
	for _, row := range pickColumns(t, whole, "order", "count") {
		var count int
		if _, err := fmt.Sscanf(row, "2 %d", &count); err == nil {
			bonds += count
		}
	}
	if graphs := len(slices.Compact(pickColumns(t, whole, "graph"))); graphs != 188 || bonds != 3721 {
		t.Errorf("got %d graphs with %d edges", graphs, bonds)
	}
	joined := splitLines(whole)[:1]
	for shard := range 3 {
		joined = append(joined, splitLines(countShared(t, fmt.Sprintf("%s --threads 3 --shard %d/3", args, shard)))[1:]...)
	}
	sameRows(t, joined, splitLines(whole))
}
