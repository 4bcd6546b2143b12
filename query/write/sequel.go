package write

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// A Sequel writes the counts of small hosts that come one at a time, for the Python
// package, in its private format. What hosts of the same labels share is made once.
type Sequel struct {
	// Options must ask for exact counts at all roots, without a catalogue of the caller's.
	Options query.Options
	Dense   bool // write NPY instead

	run         *query.Run
	counter     *stream.Sequel
	matrix      *matrix
	encode      stream.Encoder[byte]
	description []byte // the forms and the head, if they are the same for every host

	ends, columns, counts []byte
	out                   *bufio.Writer
}

// Counts writes the counts of g. If it fails, it has written nothing, and the sequel must be closed.
func (s *Sequel) Counts(ctx context.Context, w io.Writer, g *host.Graph) error {
	if !s.suits(g) {
		if err := s.start(ctx, g); err != nil {
			return err
		}
	}
	if s.Dense {
		return s.writeNPY(ctx, w, g)
	}
	m := s.matrix
	if s.description == nil { // the columns that are described are those of this host
		if m.source.Numbering().ByForm() {
			m.met, m.forms, m.columns = new(tally.Table), nil, 0
		} else if m.columns > maxListedColumns {
			m.occupied = make(map[uint64]struct{})
		}
		s.encode = m.encoder(s.appendRow)
	}
	s.ends, s.columns, s.counts = s.ends[:0], s.columns[:0], s.counts[:0]
	err := s.counter.Count(ctx, g, false, func(b *stream.Batch) error {
		large, err := s.encode(nil, b)
		if large != nil {
			return errors.New("a count has over 64 bits")
		}
		return err
	})
	if err != nil {
		return err
	}
	description := s.description
	if description == nil {
		var made bytes.Buffer
		if err := m.packDescription(packer{bufio.NewWriter(&made)}); err != nil {
			return err
		}
		description = made.Bytes()
		if m.met == nil && m.occupied == nil {
			s.description = description
		}
	}
	s.out.Reset(w)
	p := packer{s.out}
	_, _, _ = p.piece(tagEnds, s.ends), p.piece(tagColumns, s.columns), p.piece(tagCounts, s.counts)
	m.packRoots(p)
	_, _ = p.Write(description) // the writer keeps its first error
	return p.Flush()
}

func (s *Sequel) writeNPY(ctx context.Context, w io.Writer, g *host.Graph) error {
	m := s.matrix
	if m.source.Numbering().ByForm() || m.columns > narrow {
		return errors.New("the rows are not short and dense")
	}
	if s.encode == nil {
		s.encode = m.denseEncoder(appendWide)
	}
	s.counts = s.counts[:0]
	err := s.counter.Count(ctx, g, true, func(b *stream.Batch) (err error) {
		s.counts, err = s.encode(s.counts, b)
		return err
	})
	if err != nil {
		return err
	}
	s.out.Reset(w)
	_, _ = s.out.Write(npyHeader("<i8", fmt.Sprintf("(%d, %d)", m.source.Roots().Len(), m.columns)))
	_, _ = s.out.Write(s.counts) // the writer keeps its first error
	return s.out.Flush()
}

// appendRow is a rowEncoder that writes to the sequel's arrays. It returns a byte only
// if a count does not fit them.
func (s *Sequel) appendRow(large []byte, _ *stream.Batch, cells []cell) []byte {
	order, indexSize := binary.LittleEndian, s.matrix.indexSize()
	for _, c := range cells {
		if c.count.Hi != 0 {
			large = []byte{1}
		}
		s.columns = order.AppendUint64(s.columns, c.column)[:len(s.columns)+indexSize]
		s.counts = order.AppendUint64(s.counts, c.count.Lo)
	}
	s.ends = order.AppendUint64(s.ends, uint64(len(s.counts)/8))
	return large
}

// suits reports whether g has the direction and the labels that the run was started for.
func (s *Sequel) suits(g *host.Graph) bool {
	if s.run == nil {
		return false
	}
	last := s.matrix.source.Graphs()[0]
	return g.Directed() == last.Directed() && slices.Equal(g.VertexLabels(), last.VertexLabels()) && slices.Equal(g.EdgeLabels(), last.EdgeLabels())
}

func (s *Sequel) start(ctx context.Context, g *host.Graph) (err error) {
	if err := s.Close(); err != nil {
		return err
	}
	opts := s.Options
	opts.DryRun, opts.Threads = true, 1
	// The run outlives this count, but until it has started it ends with that.
	lasting, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, stop)()
	if s.run, err = query.Start(lasting, []*host.Graph{g}, opts); err != nil {
		return err
	}
	source := stream.Of(s.run)
	s.counter, s.description, s.encode = stream.NewSequel(source), nil, nil
	s.matrix = &matrix{source: source, opts: Options{Format: packed}, columns: source.Numbering().Columns()}
	if s.Dense {
		s.matrix.opts.Format = NPY
	}
	if s.out == nil {
		s.out = bufio.NewWriterSize(nil, 32<<10)
	}
	return ctx.Err()
}

// Close releases what the sequel has kept.
func (s *Sequel) Close() error {
	run := s.run
	s.run = nil
	if run == nil {
		return nil
	}
	return run.Close()
}
