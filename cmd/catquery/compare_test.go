package main

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

// The expected values come from the authors' program, as the README beside them says.
func TestSarajlic(t *testing.T) {
	expected := func(name string) string {
		text, err := os.ReadFile(sharedPath(t, "expected/compare/sarajlic-"+name+".tsv"))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	const seventh = "formats/konect/out.moreno_seventh_seventh --directed --edge-attr none -n 4 --numbering sarajlic "
	sorted := func(rows []string) []string { return slices.Compact(slices.Sorted(slices.Values(rows))) }
	sameRows(t, sorted(splitLines(countShared(t, seventh+"--format wide"))), sorted(splitLines(expected("counts.seventh"))))
	// Every form occurs in this graph.
	sameRows(t, sorted(pickColumns(t, countShared(t, seventh+"--forms"), "orbit", "order", "form")),
		sorted(pickColumns(t, expected("orbits"), "orbit", "order", "form")))
	sameRows(t, pickColumns(t, countShared(t, seventh+"--forms --per graph"), "graphlet", "form"), pickColumns(t, expected("graphlets"), "graphlet", "form"))
}

func TestDryRunsForetellTheOutput(t *testing.T) {
	for _, args := range []string{
		"compare mutag --measure rgf -n 3",
		"compare mutag --measure gdda -n 2 --format wide",
		"compare mutag --measure gcd -n 2 --format npy",
		"compare mutag --measure netemd -n 2 --format svg",
		"similar cora/cora_edgelist.txt -n 3 --top 4",
		"find cora/cora_edgelist.txt --pattern A-B-C",
	} {
		run := func(flags string) string {
			return output(t, command(t, sharedPath(t, "data"), "catquery", strings.Fields(args+flags)...))
		}
		var cost struct {
			Rows  float64
			Bytes float64 `json:"output_bytes"`
		}
		if err := json.Unmarshal([]byte(run(" --dry-run")), &cost); err != nil {
			t.Fatal(err)
		}
		text := run("")
		if ratio := cost.Bytes / float64(len(text)); ratio < 0.5 || ratio > 2 {
			t.Errorf("%s writes %d bytes, not %v", args, len(text), cost.Bytes)
		}
		rows := float64(strings.Count(text, "\n") - 1)
		if ratio := cost.Rows / rows; (ratio < 0.8 || ratio > 1.25) && !strings.Contains(args, "npy") && !strings.Contains(args, "svg") {
			t.Errorf("%s writes %v rows, not %v", args, rows, cost.Rows)
		}
	}
}
