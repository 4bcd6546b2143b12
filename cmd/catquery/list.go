package main

import (
	"context"
	"io"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "list the graphlets or orbits of a type or a catalogue, with their numbers",
		UsageText: "catquery list (-n ORDER [-v N] [-e N] [--directed] | --catalogue FILE) [--orbits] [flags]",
		Description: `The columns are id and form, and for orbits also the id of their graphlet.

Examples:
  catquery list -n 4
  catquery list -n 3 -v 2 --orbits --disconnected
  catquery list -n 4 --orbits --numbering geomine --format matrix
  catquery list -n 5 --orbits --numbering orca
  catquery list -n 4 --directed --format digraph6
  catquery list --catalogue n5v3e5.orbcat -n 3
  catquery list --catalogue hetionet.orbcat -n 3 --orbits --explain`,
		Flags: append(entryFlags(), dryRunFlag()),
		Action: func(c *cli.Context) error {
			if err := app.Args(c); err != nil {
				return err
			}
			start := time.Now()
			return withEntries(c, func(e *entries) error {
				if c.Bool("dry-run") {
					cost, err := listCost(c, e)
					if err != nil {
						return err
					}
					return printCost(cost, usageSince(start))
				}
				return writeFinding(c, func(w io.Writer) error { return listEntries(c, w, e) })
			})
		},
	}
}

// listRun is the number of entries that a thread makes the text of at a time.
const listRun = 1 << 15

func listThreads(c *cli.Context) int { return min(app.Threads(c), 64) }

// listCost makes the text of a few short runs, evenly spread, and scales up.
func listCost(c *cli.Context, e *entries) (query.Cost, error) {
	const (
		runs, length = 16, 512
		// These are for what a sample does not show.
		secondsToWriteByte, secondsToSortForm = 0.5e-9, 1e-6
		mostDecodedBytes                      = 512e6
	)
	p, rows := &entryPrinter{entries: e}, float64(e.len())
	var sampled uint64
	var times []float64
	for i, end := uint64(0), uint64(0); i < runs && end < e.len(); i++ {
		first := max(end, e.len()/runs*i+e.len()/runs/2)
		if e.len() <= runs*length {
			first = end
		}
		end = min(first+length, e.len())
		// The second time is the one that counts, as a list finds most blocks decoded.
		var start time.Time
		kept := len(p.text)
		for range 2 {
			p.text, start = p.text[:kept], time.Now()
			if err := p.addRun(first, end); err != nil {
				return query.Cost{}, err
			}
		}
		sampled, times = sampled+end-first, append(times, time.Since(start).Seconds()/float64(max(end-first, 1)))
	}
	cost := query.Cost{Rows: rows, OutputBytes: float64(len(e.header()))}
	if sampled == 0 {
		return cost, nil
	}
	// The lower quartile is of runs that had the processor.
	slices.Sort(times)
	rowSeconds, rowBytes := times[len(times)/4], float64(len(p.text))/float64(sampled)
	if c.String("numbering") == "geomine" && !e.typ.Directed && e.geomine == nil {
		rowSeconds += secondsToSortForm
	}
	threads := min(float64(listThreads(c)), math.Ceil(rows/listRun))
	cost.OutputBytes += rows * rowBytes
	cost.Seconds = rows*rowSeconds/min(threads, float64(runtime.GOMAXPROCS(0))) + cost.OutputBytes*secondsToWriteByte
	cost.MemoryBytes = 4 * threads * min(rows, listRun) * rowBytes
	if e.kind != graphlet.Graphlet && e.orca == nil { // the graphlets' blocks stay decoded
		bytes := float64(e.cat.Len(graphlet.Graphlet, e.typ.Order, e.scope))
		if e.cat.Sparse() {
			bytes *= 2 * float64(e.typ.Order)
		}
		cost.MemoryBytes += min(bytes, mostDecodedBytes)
	}
	return cost, nil
}

// listEntries prints in rounds: each thread makes the text of a run of entries,
// and then the runs are written in order.
func listEntries(c *cli.Context, w io.Writer, e *entries) error {
	if _, err := io.WriteString(w, e.header()); err != nil {
		return err
	}
	printers := make([]*entryPrinter, listThreads(c))
	for i := range printers {
		printers[i] = &entryPrinter{entries: e}
	}
	// On a terminal the rows themselves show progress.
	progress := func(uint64) {}
	var bar *app.Progress
	if c.IsSet("output") && c.String("output") != "-" {
		bar = app.NewProgress(c, "listing")
		defer bar.Close()
		progress = func(done uint64) { bar.Set(int64(done), int64(e.len())) }
	}
	defer announce(c, bar, func(context.Context) (query.Cost, error) { return listCost(c, e) }, "a lower order", "lookup")()
	for next := uint64(0); next < e.len(); {
		var group errgroup.Group
		for _, p := range printers {
			first, end := next, min(next+listRun, e.len())
			next = end
			group.Go(func() error { return p.addRun(first, end) })
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for _, p := range printers {
			if _, err := w.Write(p.text); err != nil {
				return err
			}
			p.text = p.text[:0]
		}
		if err := c.Err(); err != nil {
			return err
		}
		progress(next)
	}
	return nil
}

func (p *entryPrinter) addRun(number, end uint64) error {
	for f, err := range p.forms(number, end) {
		if err == nil {
			err = p.add(number, f)
		}
		if err != nil {
			return err
		}
		number++
	}
	return nil
}
