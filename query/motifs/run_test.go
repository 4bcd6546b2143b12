package motifs

import (
	"cmp"
	"context"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"orbitcat/query"
	"orbitcat/query/host"
)

func start(t *testing.T, g *host.Graph, o Options) *Run {
	t.Helper()
	run, err := Start(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(run.stop)
	return run
}

func rowsOf(t *testing.T, run *Run) (rows []Row) {
	t.Helper()
	for row, err := range run.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return rows
}

// With many labels most graphlets are in few hosts. The rows must be what the
// counts of each host give, with the ledgers on disk and sorted in many batches.
func TestLedgersOnDisk(t *testing.T) {
	g, o := randomHost(t, 7, 30, 0.2, 6, 2, false), Options{Order: 4, Random: 7, Null: Recolour, Swaps: 1, Threads: 3}
	counts := map[string][]float64{} // in the host, and then in each random one
	for i, version := range append([]*host.Graph{g}, randomVersions(t, g, o)...) {
		for row, err := range query.Count(t.Context(), version, query.Options{Order: 4, Per: query.PerGraph, Numbering: query.ByForm}) {
			if err != nil {
				t.Fatal(err)
			}
			form := row.Form.String()
			if counts[form] == nil {
				counts[form] = make([]float64, 1+o.Random)
			}
			counts[form][i] = float64(row.Count.Lo)
		}
	}
	for o.Sort = range ByZ + 1 {
		folder, run := t.TempDir(), start(t, g, o)
		t.Setenv("TMPDIR", folder)
		run.budget.ledgers, run.budget.batch = 0, 5000
		rows := rowsOf(t, run)
		for _, row := range rows {
			c, sum, reach := counts[row.Form.String()], 0.0, 1.0
			for _, x := range c[1:] {
				sum += x
				if x >= c[0] {
					reach++
				}
			}
			if float(row.Count) != c[0] || row.Mean != sum/7 || row.P != reach/8 {
				t.Fatalf("the counts %v give %+v", c, row)
			}
		}
		sorted := slices.IsSortedFunc(rows, func(a, b Row) int {
			return cmp.Or([]int{ByCount: b.Count.Cmp(a.Count), ByZ: cmp.Compare(b.Z, a.Z)}[o.Sort], slices.Compare(a.Form, b.Form))
		})
		if left, _ := os.ReadDir(folder); len(rows) != len(counts) || !sorted || len(left) > 0 {
			t.Errorf("sort %d: %d rows of %d, sorted: %v, %d files left", o.Sort, len(rows), len(counts), sorted, len(left))
		}
	}
	run := start(t, g, o)
	run.budget.ledgers = 0
	t.Setenv("TMPDIR", os.DevNull)
	t.Setenv("TMP", os.DevNull)
	for _, err := range run.Rows(t.Context()) {
		if err == nil {
			t.Fatal("there are rows though the ledgers have nowhere to go")
		}
	}
}

func TestEstimatesApproachTheExactRows(t *testing.T) {
	for _, colours := range []int{1, 2} {
		g, o := randomHost(t, 2, 40, 0.2, colours, 1, false), Options{Order: 4, Random: 4, Threads: 1}
		exact := compare(t, g, o)
		o.Estimate = &query.Sampling{Samples: 100_000, Seed: 3}
		got := compare(t, g, o)
		if len(got.Rows) != len(exact.Rows) || got.Samples != 100_000 {
			t.Fatalf("%d rows from %d samples, want %d", len(got.Rows), got.Samples, len(exact.Rows))
		}
		for i, row := range got.Rows {
			want, e := exact.Rows[i], row.Estimate
			if math.Abs(e.Value-float(want.Count)) > 2*(e.High-e.Low) || float(row.Count) != math.Round(e.Value) || math.Abs(row.Mean-want.Mean) > 1+0.05*want.Mean {
				t.Errorf("got %+v, want about %+v", row, want)
			}
		}
		o.Threads, o.Memory = 9, 20<<20
		if !reflect.DeepEqual(compare(t, g, o), got) {
			t.Error("threads or memory change the estimates")
		}
	}
}

// In a host that cannot be changed, only the samples differ. Were they the same
// in all hosts, or fewer in some, the p-values would be wrong.
func TestEachHostHasItsOwnSamples(t *testing.T) {
	o := Options{Order: 5, Random: 19, Null: Recolour, Threads: 1, Estimate: &query.Sampling{Samples: 2000}}
	var sum float64
	rows := compare(t, randomHost(t, 2, 60, 0.5, 1, 1, false), o).Rows
	for _, row := range rows {
		sum += row.Z * row.Z
		if row.SD == 0 {
			t.Errorf("%v does not vary", row.Form)
		}
	}
	if mean := sum / float64(len(rows)); mean < 0.4 || mean > 2.5 {
		t.Errorf("the mean square of z is %v, want about 1", mean)
	}
}

func TestProgressEndsOnceAndCostHasTheRandomHosts(t *testing.T) {
	g, ctx := randomHost(t, 1, 40, 0.2, 2, 1, false), context.Background()
	var shares []float64
	run := start(t, g, Options{Order: 4, Random: 50, Advance: func(done, total int64) { shares = append(shares, float64(done)/float64(total)) }})
	few, err := run.Cost(ctx)
	rows := float64(len(rowsOf(t, run)))
	if len(shares) < 50 || !slices.IsSorted(shares) || slices.Index(shares, 1) != len(shares)-1 {
		t.Errorf("the progress was %v", shares)
	}
	many, err2 := start(t, g, Options{Order: 4, Random: maxRandom}).Cost(ctx)
	if err != nil || err2 != nil || few.Rows < rows || few.Rows > 2*rows || many.Seconds < 1000*few.Seconds {
		t.Errorf("%v rows; the costs are %+v and %+v, with the errors %v and %v", rows, few, many, err, err2)
	}
}
