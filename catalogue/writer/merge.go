package writer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash"
	"io"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"orbitcat/catalogue/internal/format"
)

// A Part is a finished shard.
type Part struct {
	Name string // for messages
	Data io.ReaderAt
	Size int64
}

// shard is a part whose header has been read.
type shard struct {
	Part
	header      *format.Header
	description []byte // if it is sparse
	offset      int64
	digest      hash.Hash
}

// Merge copies the segments of a build's parts, given in any order, into dst,
// which must be empty, and returns the writer, ready to Finish. It names a part
// that is missing, repeated, damaged or from another build. progress may be nil.
func Merge(ctx context.Context, dst Storage, parts []Part, progress func(done, total uint64)) (*Writer, error) {
	shards, err := arrange(parts)
	if err != nil {
		return nil, err
	}
	if shards[0].header.Content != format.Whole {
		return mergeSparse(ctx, dst, shards, progress)
	}
	w, err := New(dst, Spec{Type: shards[0].header.Type, EdgeOrbits: shards[0].header.EdgeOrbits})
	if err != nil {
		return nil, err
	}
	var r segmentReader
	for number := range w.layout.Segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := shards[number%uint64(len(shards))]
		r.src, r.offset = s.Data, s.offset
		head, segment, err := r.read(w.layout.Locate(number))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, err)
		}
		s.offset = r.offset
		s.digest.Write(head.Hash[:])
		if err := w.Append(segment); err != nil {
			return nil, err
		}
		if progress != nil {
			progress(w.Progress())
		}
	}
	for _, s := range shards {
		if s.offset != s.Size || !bytes.Equal(s.digest.Sum(nil), s.header.Digest[:]) {
			return nil, fmt.Errorf("%s: %w", s.Name, format.Damaged("its segments are not those that its header describes"))
		}
	}
	return w, nil
}

// arrange returns the parts by shard number, if they are all those of one build.
func arrange(parts []Part) ([]*shard, error) {
	if len(parts) == 0 {
		return nil, errors.New("no shards to merge")
	}
	type identity struct {
		format.Spec
		shards      int
		description uint64 // its checksum
	}
	build := func(s *shard) identity { return identity{s.header.Spec, s.header.Shards, xxhash.Sum64(s.description)} }
	given := make([]*shard, len(parts))
	votes := make(map[identity]int)
	var usual *shard // from the build that most parts belong to, so that the stranger is blamed
	for i, part := range parts {
		s, err := openShard(part)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", part.Name, err)
		}
		given[i] = s
		if votes[build(s)]++; usual == nil || votes[build(s)] > votes[build(usual)] {
			usual = s
		}
	}
	shards := make([]*shard, usual.header.Shards)
	for _, s := range given {
		if s.header.Spec == usual.header.Spec && !bytes.Equal(s.description, usual.description) {
			return nil, fmt.Errorf("%s is from another build: its schema is not that of %s", s.Name, usual.Name)
		}
		if build(s) != build(usual) {
			return nil, fmt.Errorf("%s is from another build: it is %v, but %s is %v", s.Name, nameOf(s.header), usual.Name, nameOf(usual.header))
		}
		if other := shards[s.header.Shard]; other != nil {
			return nil, fmt.Errorf("shard %d/%d is repeated: %s and %s", s.header.Shard, len(shards), other.Name, s.Name)
		}
		shards[s.header.Shard] = s
	}
	if len(given) < len(shards) {
		return nil, fmt.Errorf("missing %s of %v", missing(shards), usual.header.Spec)
	}
	return shards, nil
}

func openShard(part Part) (*shard, error) {
	h, description, err := readHeader(part.Data)
	if err != nil {
		return nil, err
	}
	if err := h.CheckLength(uint64(part.Size)); err != nil {
		return nil, err
	}
	if h.Shards == 0 {
		return nil, fmt.Errorf("not a shard: it is the whole catalogue of %v", h.Spec)
	}
	if h.Content == format.Whole {
		err = Spec{h.Type, h.EdgeOrbits, h.Shard, h.Shards}.Check()
	} else {
		err = checkShard(h.Shard, h.Shards)
	}
	if err != nil {
		return nil, format.Damaged("%v", err)
	}
	return &shard{Part: part, header: h, description: description, offset: format.HeaderSize, digest: h.NewDigest()}, nil
}

// missing lists the gaps among the shards.
func missing(shards []*shard) string {
	const shown = 20
	var names []string
	gaps := 0
	for i, s := range shards {
		if s != nil {
			continue
		}
		if gaps++; gaps <= shown {
			names = append(names, strconv.Itoa(i)+"/"+strconv.Itoa(len(shards)))
		}
	}
	switch {
	case gaps == 1:
		return "shard " + names[0]
	case gaps > shown:
		return fmt.Sprintf("shards %s and %d more", strings.Join(names, ", "), gaps-shown)
	}
	return "shards " + strings.Join(names, ", ")
}
