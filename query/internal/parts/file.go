package parts

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// A fileWriter writes a part's file. Its blocks may come from several goroutines.
type fileWriter struct {
	mu    sync.Mutex
	out   *bufio.Writer // it keeps its first error
	sum   *xxhash.Digest
	size  uint64
	index []byte
}

func newFileWriter(w io.Writer) *fileWriter {
	f := &fileWriter{sum: xxhash.New(), size: uint64(len(magic))}
	f.out = bufio.NewWriterSize(io.MultiWriter(w, f.sum), 1<<18)
	_, _ = f.out.WriteString(magic)
	return f
}

// block writes the entries at a root's place or, at the place -1, cells.
func (f *fileWriter) block(graph, place int, data []byte) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, x := range [...]int{graph, place + 1, len(data)} {
		f.index = binary.AppendUvarint(f.index, uint64(x))
	}
	f.size += uint64(len(data))
	_, err := f.out.Write(data)
	return err
}

func (f *fileWriter) finish(m manifest) error {
	tail, err := json.Marshal(m)
	if err != nil {
		return err
	}
	tail = binary.LittleEndian.AppendUint64(tail, f.size)
	tail = binary.LittleEndian.AppendUint64(tail, f.size+uint64(len(f.index)))
	_, _ = f.out.Write(f.index)
	_, _ = f.out.Write(tail)
	if err := f.out.Flush(); err != nil {
		return err
	}
	_, _ = f.out.Write(binary.LittleEndian.AppendUint64(nil, f.sum.Sum64()))
	return f.out.Flush()
}

// A file is an open part whose checksum is right.
type file struct {
	*os.File
	manifest
	index     []byte
	blocksEnd int64
}

// openFile opens and checks a part. Its errors name the file.
func openFile(path string) (*file, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &file{File: in}
	if err := f.check(); err != nil {
		return nil, errors.Join(err, in.Close())
	}
	return f, nil
}

func (f *file) check() error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	size, head := info.Size(), make([]byte, len(magic))
	n, err := f.ReadAt(head, 0)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case string(head[:n]) != magic[:n]:
		return fmt.Errorf("%s is not a part of a count, as --part writes them", f.Name())
	case size < int64(len(magic)+footerBytes):
		return f.damaged(errors.New("it is cut short"))
	}
	sum, footer := xxhash.New(), make([]byte, footerBytes)
	if _, err := io.CopyBuffer(sum, io.NewSectionReader(f, 0, size-8), make([]byte, 1<<18)); err != nil {
		return err
	}
	if _, err := f.ReadAt(footer, size-footerBytes); err != nil {
		return err
	}
	index, manifest := binary.LittleEndian.Uint64(footer), binary.LittleEndian.Uint64(footer[8:])
	if binary.LittleEndian.Uint64(footer[16:]) != sum.Sum64() || index > manifest || manifest > uint64(size-footerBytes) {
		return f.damaged(errors.New("its checksum is wrong"))
	}
	tail := make([]byte, size-footerBytes-int64(index))
	if _, err := f.ReadAt(tail, int64(index)); err != nil {
		return err
	}
	f.index, f.blocksEnd = tail[:manifest-index], int64(index)
	if json.Unmarshal(tail[manifest-index:], &f.manifest) != nil || f.Part < 0 || f.Part >= f.Parts {
		return f.damaged(errMalformed)
	}
	return nil
}

func (f *file) damaged(why error) error {
	return fmt.Errorf("%s is damaged: %w; remove it, and count that part again", f.Name(), why)
}

// A block says where some entries or cells are.
type block struct {
	offset int64
	length uint32
	part   int32
}

// eachBlock visits the blocks in the order in which they were written, while visit accepts them.
func (f *file) eachBlock(visit func(graph, place int, b block) (valid bool)) error {
	offset := int64(len(magic))
	for r := (reader{rest: f.index}); len(r.rest) > 0; {
		graph, place, length := int(uint32(r.number())), int(uint32(r.number()))-1, uint32(r.number())
		if r.failed || offset+int64(length) > f.blocksEnd || !visit(graph, place, block{offset, length, int32(f.Part)}) {
			return f.damaged(errMalformed)
		}
		offset += int64(length)
	}
	return nil
}
