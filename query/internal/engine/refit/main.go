// Refit fits the nanoseconds of the engines' steps (tally.Steps) to this machine.
//
//	go run ./query/internal/engine/refit [-jobs N] [-seconds S] ENGINE...
//
// It times an engine on one thread at generated jobs, and finds the prices that make
// the errors of its forecasts least, as factors. Each price is drawn weakly towards
// the one in the source, so that one which the jobs hardly test stays as it is. The
// table that it prints has both; put the new ones into the engine's Price function.
// Run it on a quiet machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"text/tabwriter"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
)

func main() {
	jobs := flag.Int("jobs", 200, "the `number` of jobs to time for each engine")
	seconds := flag.Float64("seconds", 1, "leave out jobs that are forecast to take longer than `S`")
	flag.Parse()
	engines := slices.Concat(engine.Exact, engine.Estimating)
	for _, name := range flag.Args() {
		i := slices.IndexFunc(engines, func(e tally.Engine) bool { return e.Name == name })
		err := errors.New("no engine has this name")
		if i >= 0 {
			err = refit(engines[i], i >= len(engine.Exact), *jobs, *seconds)
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "refit: %s: %v\n", name, err)
			os.Exit(1)
		}
	}
}

func refit(e tally.Engine, estimates bool, jobs int, seconds float64) error {
	const shortest = 0.002 // seconds; the clock cannot tell much about a shorter job
	var runs []run
	for seed := uint64(0); len(runs) < jobs && seed < 200*uint64(jobs); seed++ {
		job, err := generate(rand.New(rand.NewPCG(seed, 1)), estimates, e.Pairs)
		if err != nil {
			return err
		}
		if job.Pairs != nil && !e.Pairs || !e.Takes(job) {
			continue
		}
		cost := e.Price(job, func(float64) tally.Effort { return sets.Survey(job, 0.02) })
		if s := cost.Work.Seconds(); s < shortest || s > seconds {
			continue
		}
		took, rows, err := measure(e, job, 5*seconds)
		if errors.Is(err, context.DeadlineExceeded) {
			continue
		} else if err != nil {
			return err
		}
		runs = append(runs, run{append(cost.Work, tally.Step("rows", rows*cost.RowSeconds*1e9/rowUnit, rowUnit)), took})
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "%s, %d jobs\nstep\tns now\tns fitted\n", e.Name, len(runs))
	factors := fit(runs)
	for _, p := range sortedPrices(factors) {
		fmt.Fprintf(out, "%s\t%.3g\t%.3g\n", p.name, p.nanoseconds, p.nanoseconds*factors[p])
	}
	fmt.Fprintf(out, "typical error, as a factor\t%.2f\t%.2f\n\n", typicalError(runs, nil), typicalError(runs, factors))
	return out.Flush()
}

// rowUnit stands in the table for Cost.RowSeconds, which differs from job to job: a
// fitted 150 asks for half as much again.
const rowUnit = 100

// generate draws a job: a sparse, dense or skewed host of any type.
func generate(rng *rand.Rand, estimates, pairs bool) (tally.Job, error) {
	pick := func(choices ...int) int { return choices[rng.IntN(len(choices))] }
	labels := func(n int) (all []string) {
		for i := range n {
			all = append(all, strconv.Itoa(i))
		}
		return all
	}
	n, skew := pick(30, 100, 300, 1000, 3000, 10_000, 50_000), float64(pick(1, 1, 2, 3))
	spec := host.Spec{Vertices: n, Directed: rng.IntN(4) == 0, Colours: make([]uint16, n),
		VertexLabels: labels(pick(1, 1, 1, 2, 2, 3, 7, 40)), EdgeLabels: labels(pick(1, 1, 1, 1, 2, 20))}
	for v := range spec.Colours {
		spec.Colours[v] = uint16(rng.IntN(len(spec.VertexLabels)))
	}
	var drawn []tally.Root
	seen := map[tally.Root]bool{}
	for range min(n*pick(2, 3, 10, 25), n*n/4, 150_000) {
		u, v := int32(float64(n)*math.Pow(rng.Float64(), skew)), int32(float64(n)*math.Pow(rng.Float64(), skew))
		if pair := (tally.Root{U: min(u, v), V: max(u, v)}); u != v && !seen[pair] {
			seen[pair] = true
			spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: uint16(1 + rng.IntN(len(spec.EdgeLabels)))})
			drawn = append(drawn, tally.Root{U: u, V: (u + 1 + rng.Int32N(int32(n-1))) % int32(n), Colour: 1})
		}
	}
	g, err := host.New(spec)
	order := pick(3, 4, 4, 5, 5, 6)
	job := tally.Job{Host: g, Kind: graphlet.Kind(pick(0, 1, 1, 2)), MinOrder: order, MaxOrder: order, Threads: 1}
	switch {
	case estimates:
		job.Kind, job.MinOrder, job.MaxOrder = graphlet.Kind(pick(0, 1)), order+1, order+1
		job.Sampling.Samples = int64(pick(100_000, 1_000_000)/[]int{1, n}[job.Kind] + 1)
	case pairs && job.Kind == graphlet.EdgeOrbit && rng.IntN(2) == 0:
		job.Pairs = drawn
	}
	return job, err
}

// measure returns the seconds that a job takes, up to a limit, and its rows.
func measure(e tally.Engine, job tally.Job, limit float64) (seconds, rows float64, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(limit*float64(time.Second)))
	defer cancel()
	roots := job.Pairs
	for u := int32(0); job.Pairs == nil && int(u) < job.Host.Len(); u++ {
		if job.Kind == graphlet.VertexOrbit || job.Kind == graphlet.Graphlet && u == 0 {
			roots = append(roots, tally.Root{U: u})
		}
		for _, v := range job.Host.Neighbours(u) {
			if job.Kind == graphlet.EdgeOrbit && u < v {
				roots = append(roots, tally.Root{U: u, V: v})
			}
		}
	}
	start := time.Now()
	counter, err := e.Prepare(ctx, job)
	if err != nil {
		return 0, 0, err
	}
	worker := counter.NewWorker()
	for _, root := range roots {
		entries, err := worker.Count(ctx, root)
		if err != nil {
			return 0, 0, err
		}
		rows += float64(len(entries))
	}
	return time.Since(start).Seconds(), rows, nil
}
