// Package read reads graph files into host graphs. It detects the format, the
// compression and the encoding, turns labels into colours, and drops loops and
// repeated edges. docs/input.md gives the rules.
//
// An error names the file and, where there is one, the line. What was guessed
// or dropped is in Result.Notices.
package read

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/nodes"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/host/internal/workbook"
)

// File reads the graph or the collection at path. The path "-" is standard
// input, and a folder is a data set of TU or OGB.
func File(ctx context.Context, path string, opts Options) (*Result, error) {
	return Files(ctx, []string{path}, opts)
}

// Files reads several files in parallel as one collection, whose graphs all
// have one mapping from labels to colours.
func Files(ctx context.Context, paths []string, opts Options) (*Result, error) {
	return files(ctx, paths, opts, nil)
}

func files(ctx context.Context, paths []string, opts Options, look *inspection) (*Result, error) {
	if len(paths) == 0 {
		return nil, OptionError("no graph file is given")
	}
	if at := slices.Index(paths, "-"); at >= 0 && (opts.Nodes == "-" || slices.Contains(paths[at+1:], "-")) {
		return nil, OptionError("standard input can be read only once")
	}
	r, err := newReader(ctx, opts)
	if err != nil {
		return nil, err
	}
	r.inspection, r.request.Inspect = look, look != nil
	if r.mayBeDataSet() {
		paths = oneForEachDataSet(paths)
	}
	sources := make([]*source, len(paths))
	err = r.parallel(len(paths), func(i int) error {
		sources[i] = &source{path: paths[i], name: displayName(paths[i])}
		return r.load(sources[i], paths[i], max(r.Threads/len(paths), 1))
	})
	if err != nil {
		return nil, err
	}
	return r.finish(sources)
}

// From reads from in what File would read from a file of the given name, whose
// ending helps to detect the format.
func From(ctx context.Context, in io.Reader, name string, opts Options) (*Result, error) {
	r, err := newReader(ctx, opts)
	if err != nil {
		return nil, err
	}
	src := &source{path: name, name: name}
	if err := r.stream(src, in, name, func(s *text.Stream) error { return r.parse(src, s, r.Threads) }); err != nil {
		return nil, err
	}
	return r.finish([]*source{src})
}

// A reader is one call of File, Files or From.
type reader struct {
	Options
	ctx       context.Context
	delimiter byte
	cohort

	request         draft.Request
	vertexColouring draft.Colouring
	inspection      *inspection // nil unless Inspect was called

	table       *nodes.VertexTable
	tableSource *source
	nodesSheet  *workbook.Sheet // that the table came from, or nil
}

// A source is one argument: a file, or the files of a data set.
type source struct {
	path     string
	name     string
	member   string // the file that was chosen in its zip archive, or ""
	file     *draft.File
	inputs   []Input
	notices  []string
	traits   trait
	ofPoints bool
	flags    []string // that settle its sheet
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func newReader(ctx context.Context, opts Options) (*reader, error) {
	r := &reader{Options: opts, ctx: ctx}
	if r.Threads <= 0 {
		r.Threads = runtime.GOMAXPROCS(0)
	}
	if err := r.check(); err != nil {
		return nil, OptionError(err.Error())
	}
	if r.Nodes != "" {
		return r, r.readNodes()
	}
	return r, nil
}

func (r *reader) load(src *source, path string, threads int) error {
	if format, stem, err := r.dataSet(path); err != nil {
		return err
	} else if format != "" {
		return r.loadDataSet(src, format, stem, threads)
	}
	return r.open(src, path, func(s *text.Stream) error { return r.parse(src, s, threads) })
}

// open calls read on the file at path, and records it among the source's inputs.
func (r *reader) open(src *source, path string, read func(*text.Stream) error) error {
	if path == "-" {
		return r.stream(src, cmp.Or[io.Reader](r.Stdin, os.Stdin), path, read)
	}
	path, member := cutArchive(path)
	if member != "" {
		read = r.namedMember(member, read)
	}
	f, err := os.Open(path)
	if err != nil {
		return named(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	return r.stream(src, f, path, read)
}

func (r *reader) stream(src *source, in io.Reader, path string, read func(*text.Stream) error) error {
	var sum hash.Hash
	file := text.InPlace(in)
	if r.Checksums {
		sum = sha256.New()
		in = io.TeeReader(in, sum)
	}
	s, err := text.Open(r.ctx, in, r.Encoding)
	if err != nil {
		return named(path, err)
	}
	defer s.Close()
	s.File = file
	if err := read(s); err != nil {
		return named(path, err)
	}
	if s.Recoded() {
		src.notice("the text is not UTF-8 and is read as Windows-1252 (--encoding names another)")
	}
	if s.Marked() && r.Encoding != "" && !strings.HasPrefix(strings.ToLower(r.Encoding), "utf") {
		src.notice("the text shows that it is Unicode, which overrides --encoding")
	}
	input := Input{Path: path}
	if sum != nil {
		if _, err := io.Copy(io.Discard, in); err != nil {
			return named(path, err)
		}
		input.SHA256 = hex.EncodeToString(sum.Sum(nil))
	}
	src.inputs = append(src.inputs, input)
	return nil
}

// named starts an error with the name of its file, once.
func named(path string, err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", displayName(path), err)
}

// parallel calls do for 0..n-1, and returns the error of the lowest that fails,
// so that the number of threads does not change the message.
func (r *reader) parallel(n int, do func(i int) error) error {
	if n == 1 {
		return do(0)
	}
	batch := max(n/(64*r.Threads), 1)
	errs := make([]error, (n+batch-1)/batch)
	group, ctx := errgroup.WithContext(r.ctx)
	group.SetLimit(r.Threads)
	for b := 0; b < len(errs) && ctx.Err() == nil; b++ {
		group.Go(func() error {
			for i := b * batch; i < min((b+1)*batch, n) && errs[b] == nil; i++ {
				errs[b] = do(i)
			}
			return errs[b]
		})
	}
	if group.Wait() != nil {
		return errs[slices.IndexFunc(errs, func(err error) bool { return err != nil })]
	}
	return r.ctx.Err()
}
