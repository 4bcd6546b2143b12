package main

import (
	"encoding/json"
	"strings"
	"testing"
)

// In these budgets some roots fall back on another engine, and some outgrow the derivation's memo.
func TestNonInducedCountsInTightMemory(t *testing.T) {
	const args = "../cases/budget/tight.csv --nodes ../cases/budget/tight-nodes.csv -n 5 --non-induced --numbering form --threads 1"
	want := countShared(t, args)
	if !strings.Contains(want, "\n1\t3,0,0,0,0,0,0,1,1,5,1,0,0,1,0\t525\n") {
		t.Fatal("vertex 1 lacks its count of 525")
	}
	for _, memory := range []string{"38MB", "44MB"} {
		var got, stderr strings.Builder
		cmd := command(t, sharedPath(t, "data"), "catquery", strings.Fields("count "+args+" --memory "+memory)...)
		cmd.Stdout, cmd.Stderr = &got, &stderr
		// A larger program, such as one built for the race detector, may not start in so little.
		if err := cmd.Run(); err != nil && strings.Contains(stderr.String(), "--memory") && cmd.ProcessState.ExitCode() == 1 {
			t.Logf("%s is refused: %s", memory, &stderr)
		} else if err != nil || got.String() != want {
			t.Errorf("in %s the counts differ, with the error %v: %s", memory, err, &stderr)
		}
	}
}

func TestForecastOfNonInducedRows(t *testing.T) {
	const rows = 700_147 // of the count itself
	var cost struct{ Rows float64 }
	text := countShared(t, "cora/cora_edgelist.txt --nodes cora/cora_labels.txt -n 5 --non-induced --numbering form --dry-run")
	if err := json.Unmarshal([]byte(text), &cost); err != nil || cost.Rows < rows/3 || cost.Rows > 3*rows {
		t.Errorf("%v rows are foreseen (%v), and there are %d", cost.Rows, err, rows)
	}
}

// Two neurons that also share an electrical synapse still share their chemical one.
func TestChemicalLoopsOfTheWorm(t *testing.T) {
	got := output(t, command(t, sharedPath(t, "data"), "catquery", "count", "celegans/herm_full_edgelist.csv", "--directed", "--edge-attr", "Type",
		"--non-induced", "--per", "graph", "--pattern", "A -chemical-> B -chemical-> C, A -chemical-> C"))
	if got != "pattern\tcount\n0\t14324\n" {
		t.Errorf("got %q, want 14324 feed-forward loops", got)
	}
}
