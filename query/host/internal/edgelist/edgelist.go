// Package edgelist reads files with one edge a row: SNAP's, KONECT's and
// networkx's lists, triples, and the CSV and TSV of spreadsheets, Gephi,
// Cytoscape, pandas and R.
//
// The layout is judged from a sample. The stream is then read in blocks, which
// workers parse while the next ones are being decompressed.
package edgelist

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Options says what the user has settled.
type Options struct {
	draft.Request
	Header, NoHeader           bool
	SourceColumn, TargetColumn string
	Triples                    bool // the columns are head, relation, tail
	Directed                   bool
	Certain                    bool // the file is an edge list: no row is a size line

	// IsListed reports whether the table of vertices has a name.
	IsListed func(name string) bool
}

// Read reads the edge list of which sample is the start.
func Read(s *text.Stream, sample *table.Sample, opts Options) (*draft.File, error) {
	if len(sample.Rows) == 0 {
		f := draft.One(&draft.Graph{}, "the file is empty, or has only comments")
		readComments(f, sample.Comments)
		return f, nil
	}
	l, err := newLayout(sample, opts)
	if err != nil {
		return nil, err
	}
	s.Skip(l.skip)
	chunks, workers, readErr := parseBlocks(s, l, opts.Threads)
	if err := l.firstError(chunks, readErr); err != nil {
		return nil, err
	}
	g := &draft.Graph{EdgeAttrs: l.attrs}
	if err := l.collect(g, chunks, workers); err != nil {
		return nil, err
	}
	f := draft.One(g, l.notices...)
	sized, err := l.takeSizeLine(f, sample, chunks, opts)
	if err != nil {
		return nil, err
	}
	if !sized {
		numberVertices(g, chunks, workers)
		if err := l.checkFirstRow(f, sample, opts); err != nil {
			return nil, err
		}
	}
	readComments(f, sample.Comments)
	return f, nil
}

// parseBlocks parses the stream on up to the given number of threads, and
// returns the chunks in order. The reading goroutine parses too whenever the
// others are all busy, so that no thread idles whichever task is the slower.
func parseBlocks(s *text.Stream, l *layout, threads int) (chunks []*chunk, workers []*worker, err error) {
	type task struct {
		block []byte
		chunk *chunk
	}
	var (
		helpers = max(threads-1, 0)
		tasks   = make(chan task, 2*helpers)
		spare   = make(chan []byte, 3*helpers+1)
		failed  atomic.Bool
		running sync.WaitGroup
	)
	do := func(w *worker, t task, last bool) (unread []byte) {
		unread = w.parse(t.block, last, t.chunk)
		if t.chunk.err != nil {
			failed.Store(true)
		}
		return unread
	}
	self := newWorker(l, s)
	workers = []*worker{self}
	var block []byte
	for last := false; !last && !failed.Load(); {
		if block, last, err = s.Block(block); err != nil {
			break
		}
		t := task{block, &chunk{}}
		chunks = append(chunks, t.chunk)
		// A block with quotes may end inside a field, and so shape the next one.
		if last || len(tasks) == cap(tasks) || hasQuote(block) {
			if unread := do(self, t, last); unread != nil {
				s.Unread(unread)
			}
			continue
		}
		if len(workers) <= helpers {
			w := newWorker(l, s)
			workers = append(workers, w)
			running.Go(func() {
				for t := range tasks {
					do(w, t, true)
					spare <- t.block
				}
			})
		}
		tasks <- t
		select {
		case block = <-spare:
		default:
			block = nil
		}
	}
	close(tasks)
	for t := range tasks {
		do(self, t, true)
	}
	running.Wait()
	return chunks, workers, err
}

// firstError returns the first fault in the file, with its true line.
func (l *layout) firstError(chunks []*chunk, readErr error) error {
	lines, hidden, hiddenLine := l.skip, 0, 0
	for _, c := range chunks {
		if fault := (*text.LineError)(nil); errors.As(c.err, &fault) {
			fault.Line += lines
			return fault
		}
		if hidden == 0 {
			hiddenLine = lines + c.hiddenLine
		}
		lines, hidden = lines+c.lines, hidden+c.hidden
	}
	if errors.Is(readErr, text.ErrLongLine) {
		return text.Errorf(lines+1, "%w", readErr)
	}
	if hidden > 1 || hidden == 1 && hiddenLine > l.firstLine {
		l.noticef("skipped %s shaped like an edge, the first at line %d; a name that starts with # or %% needs quotes",
			text.Count(hidden, "comment", "comments"), hiddenLine)
	}
	return readErr
}

// collect gives g the edges, directions, attributes and labels that the workers found.
func (l *layout) collect(g *draft.Graph, chunks []*chunk, workers []*worker) error {
	position := 0
	for _, c := range chunks {
		g.Edges = append(g.Edges, c.edges)
		for _, at := range c.twoWay {
			g.TwoWay = append(g.TwoWay, position+at)
		}
		position += len(c.edges)
	}
	if l.kind != none {
		g.SettleDirection()
	}
	var keys []string
	for _, w := range workers {
		keys = append(keys, w.keys.Strings()...)
		for i := l.width; i < w.columns; i++ {
			g.EdgeAttrs.Named(columnName(i))
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		g.EdgeAttrs.Named(key)
	}
	if l.key != "" && !slices.Contains(keys, l.key) {
		return draft.Unknown("--edge-attr", l.key, g.EdgeAttrs.Names())
	}
	if l.label == none && l.key == "" {
		return nil
	}
	var labels draft.Labeller
	for _, w := range workers {
		own := w.labels.Labels()
		number := make([]uint16, len(own))
		for i, label := range own {
			var err error
			if number[i], err = labels.Number([]byte(label)); err != nil {
				return err
			}
		}
		for _, c := range chunks {
			if c.worker == w && w != workers[0] {
				for i := range c.edges {
					c.edges[i].Colour = number[c.edges[i].Colour]
				}
			}
		}
	}
	g.Labels = labels.Labels()
	return nil
}
