// Package edgelist reads files with one edge a row: SNAP's, KONECT's and
// networkx's lists, triples, and the CSV and TSV of spreadsheets, Gephi,
// Cytoscape, pandas and R.
//
// The stream is read in blocks, which workers parse while the next ones are being
// decompressed.
package edgelist

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/parquetin"
	"orbitcat/query/host/internal/text"
)

// Options says what may settle a first row that is in doubt.
type Options struct {
	draft.Request
	Directed bool

	// IsListed reports whether the table of vertices has a name.
	IsListed func(name string) bool

	// Columns, if it is not nil, has the rows of which the stream is the text.
	Columns *parquetin.File
}

// Read reads an edge list of the given layout.
func Read(s *text.Stream, shape *layout.TableLayout, opts Options) (*draft.File, error) {
	if len(shape.Sample.Rows) == 0 {
		f := draft.One(&draft.Graph{}, "the file is empty, or has only comments")
		return f, readComments(f, shape)
	}
	l, err := newList(shape, opts.Request)
	if err != nil {
		return nil, err
	}
	if l.Inspect {
		opts.Threads = 1 // one worker counts the values
	}
	var chunks []*chunk
	var workers []*worker
	if opts.Columns != nil {
		chunks, workers, err = parseGroups(opts.Columns, l, opts.Threads, s.Cancelled)
	} else {
		chunks, workers, err = parseBlocks(s, l, opts.Threads)
	}
	if err := l.firstError(chunks, err); err != nil {
		return nil, err
	}
	g := &draft.Graph{EdgeAttrs: l.attrs, Tested: true}
	if err := l.collect(g, chunks, workers); err != nil {
		return nil, err
	}
	l.collectSplit(g, chunks)
	l.warnOfTies(workers)
	f := draft.One(g, l.Notices...)
	f.Columns, f.Flags = l.roles(), l.Flags()
	sized, err := l.takeSizeLine(f, chunks, opts)
	if err != nil {
		return nil, err
	}
	if !sized {
		numberVertices(g, chunks, workers)
		if err := l.checkFirstRow(f, opts); err != nil {
			return nil, err
		}
		l.warnOfTwoKinds(f)
		l.warnOfGuess(f)
	}
	if err := readComments(f, shape); err != nil {
		return nil, err
	}
	g.Signs = l.directionSigns(g.CalledDirected)
	if l.dynamic {
		keepLatest(f, chunks)
	}
	return f, nil
}

// parseBlocks parses the stream on up to the given number of threads, and
// returns the chunks in order. The reading goroutine parses too whenever the
// others are all busy, so that no thread idles whichever task is the slower.
func parseBlocks(s *text.Stream, l *list, threads int) (chunks []*chunk, workers []*worker, err error) {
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
	s.Skip(l.Skip)
	s.Allow(l.Width / 2)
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
func (l *list) firstError(chunks []*chunk, readErr error) error {
	lines, hidden, hiddenLine := l.Skip, 0, 0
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
func (l *list) collect(g *draft.Graph, chunks []*chunk, workers []*worker) error {
	position := 0
	for _, c := range chunks {
		g.Edges = append(g.Edges, c.edges)
		for _, at := range c.twoWay {
			g.TwoWay = append(g.TwoWay, position+at)
		}
		position, g.Mutual = position+len(c.edges), g.Mutual || c.mutual
	}
	if l.Kind != none {
		g.SettleDirection()
	}
	var keys []string
	for _, w := range workers {
		keys = append(keys, w.keys.Strings()...)
		for i := l.Width; i < w.widest; i++ {
			g.EdgeAttrs.Named(layout.ColumnName(i))
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		g.EdgeAttrs.Named(key)
	}
	for i, p := range slices.Concat(l.colours, l.tests) {
		if flag := "--where"; p.key != "" && !slices.Contains(keys, p.key) {
			if i < len(l.colours) {
				flag = "--edge-attr"
			}
			return draft.Unknown(flag, p.key, g.EdgeAttrs.Names())
		}
	}
	if len(l.colours) == 0 {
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
					if e := &c.edges[i]; e.Colour != draft.Excluded {
						e.Colour = number[e.Colour]
					}
				}
			}
		}
	}
	g.Labels = labels.Labels()
	return nil
}
