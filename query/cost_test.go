package query_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
)

// manyLabels returns a host in which nearly every vertex set has its own pattern.
func manyLabels(t *testing.T, vertices int) []*host.Graph {
	return []*host.Graph{enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 2)), enginetest.Dense, vertices, typeOf(30, 30, true))}
}

func TestBudgetChangesNoResult(t *testing.T) {
	graphs, folder := manyLabels(t, 42), t.TempDir()
	opts := query.Options{Order: 4, Per: query.PerGraph, Numbering: query.ByForm, Threads: 64}
	want := rows(t, opts, graphs...)
	opts.Memory = 13 << 20
	t.Setenv("TMPDIR", folder)
	if !reflect.DeepEqual(rows(t, opts, graphs...), want) {
		t.Error("the rows differ")
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%d temporary files are left", len(left))
	}

	// It did spill: without a folder for that, it fails.
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, filepath.Join(folder, "absent"))
	}
	for _, err := range query.Count(t.Context(), graphs[0], opts) {
		if err == nil || !strings.Contains(err.Error(), "temporary file") {
			t.Fatalf("got %v", err)
		}
	}

	opts.Memory = 1 << 20
	if _, err := query.Start(t.Context(), graphs, opts); err == nil || !strings.Contains(err.Error(), "MB more memory") {
		t.Errorf("with too little memory, got %v", err)
	}
}

func TestCostTellsTheRows(t *testing.T) {
	for _, graphs := range [][]*host.Graph{manyLabels(t, 16), append(manyLabels(t, 8), manyLabels(t, 12)...)} {
		for _, per := range []query.Per{query.PerVertex, query.PerEdge, query.PerGraph} {
			opts := query.Options{Order: 4, Per: per, Numbering: query.ByForm, DryRun: true}
			run, err := query.Start(t.Context(), graphs, opts)
			if err != nil {
				t.Fatal(err)
			}
			cost, err := run.Cost(t.Context())
			if ratio := cost.Rows / float64(len(rows(t, opts, graphs...))); err != nil || ratio < 0.7 || ratio > 1.4 {
				t.Errorf("%d graphs, per %d: %+v is %v times the rows, with the error %v", len(graphs), per, cost, ratio, err)
			}
			if err := run.Close(); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestProgressEndsOnce(t *testing.T) {
	for _, per := range []query.Per{query.PerVertex, query.PerGraph} {
		var mu sync.Mutex
		var last, ends int64
		rows(t, query.Options{Order: 4, UpTo: true, Per: per, Numbering: query.ByForm, Progress: func(_ string, done, total int64) {
			mu.Lock()
			defer mu.Unlock()
			if done < last {
				t.Errorf("progress goes back from %d to %d", last, done)
			}
			last = done
			if done == total {
				ends++
			}
		}}, manyLabels(t, 20)...)
		if ends != 1 {
			t.Errorf("per %d: progress is complete %d times", per, ends)
		}
	}
}
