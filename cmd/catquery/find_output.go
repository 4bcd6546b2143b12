package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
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
func (s *search) write(c *cli.Context, w io.Writer, searches []hostSearch) error {
	progress := app.NewProgress(c, "finding")
	defer progress.Close()
	ctx, stop := context.WithCancel(c.Context)
	var watching sync.WaitGroup
	var begun atomic.Int64 // of the searches
	if !app.Quiet(c) {
		watching.Go(func() { s.watch(ctx, c, searches, &begun, progress) })
	}
	instances := s.instances(ctx, searches, &begun)
	if s.sample > 0 {
		instances = find.Sample(instances, s.sample, c.Uint64("seed"))
	}
	rows, err := s.print(w, searches, instances, func() {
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

// instances yields those of each search in turn. In a collection, the place of an
// instance's search follows its vertices.
func (s *search) instances(ctx context.Context, searches []hostSearch, begun *atomic.Int64) iter.Seq2[[]int32, error] {
	if !s.collection {
		return searches[0].Instances(ctx)
	}
	return func(yield func([]int32, error) bool) {
		var placed []int32
		for i, search := range searches {
			begun.Store(int64(i))
			for instance, err := range search.Instances(ctx) {
				placed = append(append(placed[:0], instance...), int32(i))
				if !yield(placed, err) || err != nil {
					return
				}
			}
		}
	}
}

// watch estimates a search that is not over at once, says if it is long, and follows it.
func (s *search) watch(ctx context.Context, c *cli.Context, searches []hostSearch, begun *atomic.Int64, progress *app.Progress) {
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
	whole, err := costOfAll(ctx, searches)
	if err != nil { // the search is over
		return
	}
	cost, share := s.cost(whole)
	quicker := []string{"--limit", "--vertex", "more labels"}
	if s.sample > 0 {
		quicker = quicker[1:]
	}
	announcer(c, progress, quicker...)(cost)
	for ok := true; ok; ok = wait() {
		done := float64(begun.Load()) / float64(len(searches))
		if len(searches) == 1 {
			done = searches[0].Done(whole)
		}
		progress.Set(int64(findSteps*min(done/share, 0.99)), findSteps)
	}
}

// costOfAll estimates some searches.
func costOfAll(ctx context.Context, searches []hostSearch) (find.Cost, error) {
	if len(searches) == 1 {
		return searches[0].Cost(ctx)
	}
	graphs := make([]*host.Graph, len(searches))
	for i, search := range searches {
		graphs[i] = search.host
	}
	sum, err := collectionCost(graphs, func(i int) (query.Cost, error) {
		own, err := searches[i].Cost(ctx)
		return query.Cost{Seconds: own.Seconds, MemoryBytes: float64(own.Memory), Rows: own.Instances,
			OutputBytes: own.NameBytes + own.Instances*float64(len(searches[i].name)+1)}, err
	})
	return find.Cost{Instances: sum.Rows, NameBytes: sum.OutputBytes, Seconds: sum.Seconds, Memory: int64(sum.MemoryBytes)}, err
}

// cost returns the cost of the output, and the share of the whole search that --limit leaves.
func (s *search) cost(whole find.Cost) (cost query.Cost, share float64) {
	share, order := 1, float64(s.order)
	if s.limit > 0 && float64(s.limit) < whole.Instances {
		share = float64(s.limit) / whole.Instances
	}
	written, held := share, 0.0
	if s.sample > 0 {
		written = min(1, float64(s.sample)/max(1, whole.Instances))
		held = 2 * written * whole.Instances * (20 + 4*order)
	}
	return query.Cost{Seconds: share * whole.Seconds, MemoryBytes: float64(whole.Memory) + held, Rows: written * whole.Instances,
		OutputBytes: 3*order + written*(whole.NameBytes+order*whole.Instances)}, share
}

// print writes the header and the instances, and returns how many there were.
func (s *search) print(w io.Writer, searches []hostSearch, instances iter.Seq2[[]int32, error], beforeRows func()) (rows int64, err error) {
	// The first rows are flushed one by one, as a rare pattern's come slowly.
	const promptRows = 256
	separator := byte('\t')
	if s.format == write.CSV {
		separator = ','
	}
	var line, graph []byte
	if s.collection {
		line = append([]byte("graph"), separator)
	}
	for i := range s.order {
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
	g := searches[0].host
	fields := make([][]byte, g.Len()) // by vertex: its name, escaped, and the separator
	for instance, err := range instances {
		if err != nil {
			return rows, err
		}
		if rows == 0 {
			beforeRows()
		}
		if s.collection && (graph == nil || searches[instance[s.order]].host != g) {
			search := searches[instance[s.order]]
			g, graph = search.host, append(write.AppendName(graph[:0], search.name, s.format), separator)
			fields = slices.Grow(fields[:0], g.Len())[:g.Len()]
			for v := range fields {
				fields[v] = fields[v][:0]
			}
		}
		line = append(line, graph...)
		for _, v := range instance[:s.order] {
			if len(fields[v]) == 0 {
				fields[v] = append(write.AppendName(fields[v], g.Name(v), s.format), separator)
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
	} else if s.sample > 0 && rows == int64(s.sample) {
		verb = "drew"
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
