// Package compare measures how alike graphs are, from their counts of orbits and
// graphlets. [Graphs] compares each two, and [Sets] two sets as wholes.
//
// Each graph is counted once, and only a summary of it is kept. The graphs must
// have the same direction and labels, as those of one read.Result do.
// docs/compare.md defines the measures, and says which to choose.
package compare

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/stream"
)

// Options say how to compare. Only Measure is needed.
type Options struct {
	Measure Measure
	// Order is the highest order that is counted. If 0, it is the measure's own,
	// or else 5 for plain hosts and 4 for others and for the two of Sets.
	Order int
	// Catalogue, if not nil, lists the columns, and stays the caller's to close.
	Catalogue *catalogue.Catalogue
	// SkipUnlisted leaves out the patterns that a sparse catalogue lacks, which are otherwise an error.
	SkipUnlisted bool
	// Names, if not nil, names the graphs of the first list and then those of the
	// second, in errors, notices and output. Otherwise they are numbered from 1.
	Names []string
	// Format says how the table will be written, which only its cost depends on:
	// "wide" for WriteMatrix, "npy", "svg", and otherwise as pairs.
	Format string
	// Permutations and Seed are for [SetsWithP], and its Cost.
	Permutations int
	Seed         uint64

	Threads int   // at most 0: all cores. It never changes a result.
	Memory  int64 // the bytes that the work may hold beside the graphs; 0 for no limit

	// Notice, Progress and Forecast may be nil, and are called from any goroutine.
	Notice func(message string)
	// Progress has one stage, which is complete when the last value is known.
	Progress func(stage string, done, total int64)
	// Forecast hears once, early in the work, what [Cost] would say.
	Forecast func(query.Cost)
}

// A summary is what a measure keeps of a graph, by column of the graph's table.
type summary interface {
	bytes() int
	// between returns the measure for this graph, which is the pair's first, and
	// the second, whose summary is of the same type.
	between(second summary, p *pair) float64
}

// A comparison holds the summaries of two lists of graphs.
type comparison struct {
	Options
	method
	plan  counts.Request // its graphs are distinct
	lists [2][]int       // places in plan.Graphs

	columns   *counts.Columns
	summaries []summary
	occurring [][]int32 // by graph: its columns' places among those that occur
}

func newComparison(first, second []*host.Graph, opts Options) (*comparison, error) {
	all := slices.Concat(first, second)
	switch {
	case len(first) == 0:
		return nil, errors.New("there are no graphs to compare")
	case slices.Contains(all, nil):
		return nil, errors.New("a graph is nil")
	case opts.Names != nil && len(opts.Names) != len(all):
		return nil, fmt.Errorf("there are %d graphs, but %d names for them", len(all), len(opts.Names))
	}
	for len(opts.Names) < len(all) {
		opts.Names = append(opts.Names, strconv.Itoa(len(opts.Names)+1))
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	if opts.Notice == nil {
		opts.Notice = func(string) {}
	}
	c := &comparison{Options: opts}
	places := make(map[*host.Graph]int, len(all))
	for i, g := range all {
		if _, met := places[g]; !met {
			places[g], c.plan.Graphs = len(places), append(c.plan.Graphs, g)
		}
		list := &c.lists[min(i/len(first), 1)]
		*list = append(*list, places[g])
	}
	if err := c.choose(); err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(c.plan.Graphs, func(g *host.Graph) bool { return c.lacks(g) != "" }); at >= 0 {
		return nil, fmt.Errorf("the graph %s has no %s, so %s is not defined for it", c.name(at), c.lacks(c.plan.Graphs[at]), c.Measure)
	}
	return c, nil
}

// name returns the first name of one of the plan's graphs, in quotes.
func (c *comparison) name(graph int) string {
	at := slices.Index(c.lists[0], graph)
	if at < 0 {
		at = len(c.lists[0]) + slices.Index(c.lists[1], graph)
	}
	return strconv.Quote(c.Names[at])
}

// count makes the summaries.
func (c *comparison) count(ctx context.Context) (err error) {
	c.summaries, c.occurring = make([]summary, len(c.plan.Graphs)), make([][]int32, len(c.plan.Graphs))
	c.columns, err = counts.Each(ctx, c.plan, func(t *counts.Table) int {
		s := c.summarise(ctx, t)
		c.summaries[t.Graph], c.occurring[t.Graph] = s, t.IDs()
		return s.bytes() + 4*len(t.Columns)
	})
	if err = c.explain(ctx, err); err != nil {
		return err
	}
	for _, ids := range c.occurring {
		c.columns.Places(ids)
	}
	c.noticeIrregular()
	return nil
}

// explain puts the outcome of counting in the comparison's terms.
func (c *comparison) explain(ctx context.Context, err error) error {
	var failed *stream.GraphError
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, counts.ErrTooManyColumns):
		return c.tooManyColumns()
	case errors.As(err, &failed):
		return fmt.Errorf("graph %s: %w", c.name(failed.Graph), err)
	}
	return err
}

// noticeIrregular names the graphs for which the measure needs a convention.
func (c *comparison) noticeIrregular() {
	const most = 5
	var names []string
	n := 0
	for graph, s := range c.summaries {
		if c.irregular != nil && c.irregular(s, c.columns.Len) {
			if n++; n <= most {
				names = append(names, c.name(graph))
			}
		}
	}
	if n > most {
		names = append(names, "...")
	}
	if n > 0 {
		c.Notice(fmt.Sprintf("in %d of %d graphs %s: %s", n, len(c.summaries), c.convention, strings.Join(names, ", ")))
	}
}

// A pair is one goroutine's room for comparing two graphs.
type pair struct {
	// columns has those that occur in either graph, in their order: each one's
	// place in the first graph's table and in the second's, or absent.
	columns [][2]int32
	total   int // of columns, with those that neither graph has

	differences, room []difference // for netemd
}

const absent = -1

// between returns the measure for two of the plan's graphs.
func (c *comparison) between(first, second int, p *pair) float64 {
	first, second = min(first, second), max(first, second) // so that both ways round alike
	a, b := c.occurring[first], c.occurring[second]
	p.columns, p.total = p.columns[:0], c.columns.Len
	for i, j := 0, 0; i < len(a) || j < len(b); {
		column := [2]int32{int32(i), int32(j)}
		switch {
		case j == len(b) || i < len(a) && a[i] < b[j]:
			column[1], i = absent, i+1
		case i == len(a) || b[j] < a[i]:
			column[0], j = absent, j+1
		default:
			i, j = i+1, j+1
		}
		p.columns = append(p.columns, column)
	}
	return c.summaries[first].between(c.summaries[second], p)
}

// at returns the element for a place in a table, or else the zero value.
func at[T any](byColumn []T, place int32) (element T) {
	if place == absent {
		return element
	}
	return byColumn[place]
}
