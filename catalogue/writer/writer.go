// Package writer writes catalogue files and their shards, one segment at a time.
// It knows the bytes and nothing of how forms are found. To make a catalogue, use
// package builder; docs/format.md defines the parents, keys, sets and segments.
package writer

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"iter"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// MaxShards is the most parts that a build can be split into.
const MaxShards = 1 << 20

// A Spec says what a file holds.
type Spec struct {
	Type       graphlet.Type
	EdgeOrbits bool

	// With Shards above 0 the file is the part numbered Shard, from 0, of that many.
	Shard, Shards int
}

func (s Spec) whole() format.Spec { return format.Spec{Type: s.Type, EdgeOrbits: s.EdgeOrbits} }

func (s Spec) String() string {
	return nameOf(&format.Header{Spec: s.whole(), Shard: s.Shard, Shards: s.Shards})
}

// nameOf says what file a header starts.
func nameOf(h *format.Header) string {
	if h.Shards > 0 {
		return fmt.Sprintf("shard %d/%d of %v", h.Shard, h.Shards, h.Spec)
	}
	return h.String()
}

func checkShard(shard, shards int) error {
	if shards < 0 || shards > MaxShards || shard < 0 || shard >= max(shards, 1) {
		return fmt.Errorf("there is no shard %d/%d: shards count from 0, and there are at most %d", shard, shards, MaxShards)
	}
	return nil
}

// Check reports why the file format cannot hold such a file, if it cannot.
func (s Spec) Check() error {
	_, err := s.layout()
	return err
}

func (s Spec) layout() (*format.Layout, error) {
	if err := checkShard(s.Shard, s.Shards); err != nil {
		return nil, err
	}
	counts, err := s.whole().Expected()
	if err != nil {
		return nil, err
	}
	return format.NewLayout(s.whole(), counts)
}

// Storage is where a file is written. An *os.File is one.
type Storage interface {
	io.ReaderAt
	io.WriterAt
	Truncate(size int64) error
	Sync() error
}

// A Segment is a unit of work: consecutive parents of the forms of one kind and order.
type Segment struct {
	Kind    graphlet.Kind
	Order   int
	First   uint64 // the number of its first parent among all forms of the order before
	Parents int

	table *format.Table
	index uint64
}

// A Writer appends segments to a file. Until Finish, the file is a checkpoint
// from which another Writer can go on, however this one was stopped.
type Writer struct {
	dst    Storage
	header format.Header
	end    int64  // of the segments in dst
	buffer []byte // segments that belong after those

	// A file is either sparse, or has the rest.
	sparse    *sparseState
	layout    *format.Layout
	digest    hash.Hash
	directory []byte
	next      uint64 // the number of the next segment
}

const bufferSize = 1 << 15

// ErrOtherBuild means that the storage holds the checkpoint of a different file.
var ErrOtherBuild = errors.New("checkpoint of another build")

// New returns a writer to dst. It keeps the segments of the same file that dst
// already holds, up to the first that is not whole, and discards the rest.
func New(dst Storage, s Spec) (*Writer, error) {
	layout, err := s.layout()
	if err != nil {
		return nil, err
	}
	w := &Writer{
		dst:    dst,
		layout: layout,
		header: format.Header{Spec: s.whole(), Shard: s.Shard, Shards: s.Shards},
		digest: s.whole().NewDigest(),
		next:   uint64(s.Shard),
		end:    format.HeaderSize,
	}
	if err := w.start(nil, w.recover); err != nil {
		return nil, err
	}
	return w, nil
}

// start makes dst a checkpoint of the segments that keep finds there.
func (w *Writer) start(description []byte, keep func() error) error {
	// A header that is torn or absent is no obstacle: each segment says what it is.
	old, oldDescription, err := readHeader(w.dst)
	switch {
	case err == nil && nameOf(old) != nameOf(&w.header):
		return fmt.Errorf("%w, %s", ErrOtherBuild, nameOf(old))
	case err == nil && !bytes.Equal(oldDescription, description):
		return fmt.Errorf("%w, from a different schema", ErrOtherBuild)
	case errors.Is(err, format.ErrNewer):
		return fmt.Errorf("%w: %w", ErrOtherBuild, err)
	case err != nil && !unsound(err):
		return err
	}
	header := append(w.header.Bytes(), description...)
	if err := keep(); err != nil {
		return err
	}
	if _, err := w.dst.WriteAt(header, 0); err != nil {
		return err
	}
	return w.dst.Truncate(w.end)
}

func (w *Writer) recover() error {
	r := segmentReader{src: w.dst, offset: w.end}
	for w.next < w.layout.Segments {
		head, _, err := r.read(w.layout.Locate(w.next))
		if unsound(err) {
			break
		}
		if err != nil {
			return err
		}
		w.record(head)
		w.end = r.offset
	}
	return nil
}

func (w *Writer) stride() uint64 { return uint64(max(w.header.Shards, 1)) }

// Progress returns how many segments the file has, and how many it will have. For a
// sparse file it counts forms.
func (w *Writer) Progress() (done, total uint64) {
	if w.sparse != nil {
		return w.sparse.progress(w.stride())
	}
	shard := uint64(w.header.Shard)
	return w.next / w.stride(), (w.layout.Segments + w.stride() - 1 - shard) / w.stride()
}

// Pending yields the segments that are missing at the time of the call, in the
// order in which Append takes them. A sparse file has none.
func (w *Writer) Pending() iter.Seq[Segment] {
	start, stride := w.next, w.stride()
	return func(yield func(Segment) bool) {
		for number := start; w.sparse == nil && number < w.layout.Segments; number += stride {
			t, i := w.layout.Locate(number)
			first, n := t.SegmentParents(i)
			if !yield(Segment{Kind: t.Kind, Order: t.Order, First: first, Parents: n, table: t, index: i}) {
				return
			}
		}
	}
}

// Append adds the next segment, as an Encoder made it.
func (w *Writer) Append(segment []byte) error {
	if w.sparse != nil {
		return w.appendSparse(segment)
	}
	if w.next >= w.layout.Segments {
		return errors.New("the file has all its segments")
	}
	t, i := w.layout.Locate(w.next)
	if len(segment) < t.HeadSize(i) {
		return fmt.Errorf("segment %d is shorter than its head", w.next)
	}
	head, err := t.ParseHead(i, segment[:t.HeadSize(i)])
	if err != nil {
		return err
	}
	if head.Size != uint64(len(segment)) {
		return head.Damaged("it has %d of its %d bytes", len(segment), head.Size)
	}
	w.record(head)
	return w.write(segment)
}

// offset returns the present end of the file.
func (w *Writer) offset() uint64 { return uint64(w.end) + uint64(len(w.buffer)) }

func (w *Writer) write(segment []byte) error {
	if w.buffer = append(w.buffer, segment...); len(w.buffer) < bufferSize {
		return nil
	}
	return w.flush()
}

// record accounts for a segment that starts at the present end of the file.
func (w *Writer) record(h *format.Head) {
	count := &w.header.Counts[h.Table.Kind][h.Table.Order-1]
	if w.header.Shards == 0 {
		entry := format.Entry{Offset: w.offset(), FirstKey: h.FirstKey, Before: *count}
		w.directory = entry.Append(w.directory)
	}
	*count = count.Plus(h.Count)
	w.digest.Write(h.Hash[:])
	w.next += w.stride()
}

func (w *Writer) flush() error {
	if _, err := w.dst.WriteAt(w.buffer, w.end); err != nil {
		return err
	}
	w.end += int64(len(w.buffer))
	w.buffer = w.buffer[:0]
	return nil
}

// Checkpoint makes all that was appended survive a crash.
func (w *Writer) Checkpoint() error {
	if err := w.flush(); err != nil {
		return err
	}
	return w.dst.Sync()
}

// Finish checks a whole catalogue's counts against Burnside's lemma, completes
// the file and syncs it. It returns the digest and the file's length.
func (w *Writer) Finish() (digest string, length int64, err error) {
	finish := w.finishWhole
	if w.sparse != nil {
		finish = w.finishSparse
	}
	directory, err := finish()
	if err != nil {
		return "", 0, err
	}
	w.buffer = append(w.buffer, directory...)
	if err := w.flush(); err != nil {
		return "", 0, err
	}
	w.header.Length = uint64(w.end)
	if _, err := w.dst.WriteAt(w.header.Bytes(), 0); err != nil {
		return "", 0, err
	}
	if err := w.dst.Sync(); err != nil {
		return "", 0, err
	}
	return hex.EncodeToString(w.header.Digest[:]), w.end, nil
}

// finishWhole completes the header, and returns the directory.
func (w *Writer) finishWhole() (directory []byte, err error) {
	if done, total := w.Progress(); done < total {
		return nil, fmt.Errorf("the file has only %d of its %d segments", done, total)
	}
	for _, t := range w.layout.Tables {
		if got := w.header.Counts[t.Kind][t.Order-1]; w.header.Shards == 0 && got != t.Count {
			return nil, fmt.Errorf("found %d %v (%d connected), but by Burnside's lemma there are %d (%d connected)",
				got[graphlet.All], t, got[graphlet.Connected], t.Count[graphlet.All], t.Count[graphlet.Connected])
		}
	}
	w.digest.Sum(w.header.Digest[:0])
	directory, w.directory = w.directory, nil
	return directory, nil
}

// An Encoder compresses, indexes and hashes segments. Each goroutine needs its
// own. The zero value is ready for use.
type Encoder struct{ encoder *format.Encoder }

// Encode returns the bytes of a segment from Pending, given its parents' keys. It
// calls extend for each parent in turn, to overwrite set with its extensions.
func (e *Encoder) Encode(s Segment, keys []uint64, extend func(parent graphlet.Form, set []uint64)) ([]byte, error) {
	if s.table == nil || len(keys) != s.Parents {
		return nil, fmt.Errorf("found %d parents of order %d for a segment of %d", len(keys), s.Order-1, s.Parents)
	}
	if e.encoder == nil {
		encoder, err := format.NewEncoder()
		if err != nil {
			return nil, err
		}
		e.encoder = encoder
	}
	return e.encoder.Segment(s.table, s.index, keys, extend), nil
}
