package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/write"
)

// findSteps is the total of a search's progress.
const findSteps = 1_000_000

// write prints the instances, and meanwhile how far the search has come.
func (s *search) write(c *cli.Context, w io.Writer, g *host.Graph, found *find.Search) error {
	progress := app.NewProgress(c, "finding")
	defer progress.Close()
	ctx, stop := context.WithCancel(c.Context)
	var watching sync.WaitGroup
	if !app.Quiet(c) {
		watching.Go(func() { s.watch(ctx, c, g, found, progress) })
	}
	rows, err := s.print(w, g, found.Instances(ctx), func() {
		if toTerminal(c) { // a bar would be torn up by the rows
			progress.Close()
		}
	})
	stop()
	watching.Wait()
	if err == nil {
		progress.Set(findSteps, findSteps)
		progress.Close()
		s.summarise(c, rows)
	}
	return err
}

// watch estimates a search that is not over at once, says if it is long, and follows it.
func (s *search) watch(ctx context.Context, c *cli.Context, g *host.Graph, found *find.Search, progress *app.Progress) {
	tick := time.NewTicker(250 * time.Millisecond)
	defer tick.Stop()
	wait := func() bool {
		select {
		case <-tick.C:
		case <-ctx.Done():
		}
		return ctx.Err() == nil
	}
	if !wait() {
		return
	}
	whole, err := found.Cost(ctx)
	if err != nil { // the search is over
		return
	}
	cost, share := s.cost(g, whole)
	announcer(c, progress, "--limit", "--vertex", "more labels")(cost)
	for ok := true; ok; ok = wait() {
		progress.Set(int64(findSteps*min(found.Done(whole)/share, 0.99)), findSteps)
	}
}

// cost returns the cost of the output, and the share of the whole search that --limit leaves.
func (s *search) cost(g *host.Graph, whole find.Cost) (cost query.Cost, share float64) {
	share, order := 1, float64(s.Form.Order(g.Directed()))
	if s.limit > 0 && float64(s.limit) < whole.Instances {
		share = float64(s.limit) / whole.Instances
	}
	return query.Cost{Seconds: share * whole.Seconds, MemoryBytes: float64(whole.Memory), Rows: share * whole.Instances,
		OutputBytes: 3*order + share*(whole.NameBytes+order*whole.Instances)}, share
}

// print writes the header and the instances, and returns how many there were.
func (s *search) print(w io.Writer, g *host.Graph, instances iter.Seq2[[]int32, error], beforeRows func()) (rows int64, err error) {
	// The first rows are flushed one by one, as a rare pattern's come slowly.
	const promptRows = 256
	separator := byte('\t')
	if s.format == write.CSV {
		separator = ','
	}
	var line []byte
	for i := range s.Form.Order(g.Directed()) {
		line = append(fmt.Appendf(line, "v%d", i), separator)
	}
	endLine := func() error {
		line[len(line)-1] = '\n'
		_, err := w.Write(line)
		if buffered, ok := w.(interface{ Flush() error }); ok && err == nil && rows < promptRows {
			err = buffered.Flush()
		}
		line = line[:0]
		return err
	}
	if err := endLine(); err != nil {
		return 0, err
	}
	fields := make([][]byte, g.Len()) // by vertex: its name, escaped, and the separator
	for instance, err := range instances {
		if err != nil {
			return rows, err
		}
		if rows == 0 {
			beforeRows()
		}
		for _, v := range instance {
			if fields[v] == nil {
				fields[v] = append(write.AppendName(nil, g.Name(v), s.format), separator)
			}
			line = append(line, fields[v]...)
		}
		rows++
		if err := endLine(); err != nil || rows == s.limit {
			return rows, err
		}
	}
	return rows, nil
}

// summarise says what was sought, since a number means another pattern in each kind.
func (s *search) summarise(c *cli.Context, rows int64) {
	verb, plural := "found", "s"
	if rows == s.limit {
		verb = "stopped at"
	}
	if rows == 1 {
		plural = ""
	}
	kind := [...]string{"graphlet", "orbit", "edge orbit"}[s.opts.Kind]
	sought, induced := s.Form.String(), ""
	if s.Any != nil {
		sought = strconv.Quote(c.String("pattern"))
	}
	if s.opts.NonInduced {
		induced = ", induced or not"
	}
	app.Summaryf(c, "%s %d instance%s of the %s %s%s", verb, rows, plural, kind, sought, induced)
}
