package main

import (
	"bufio"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// A fileFormat is a way of writing a host, named by its file's ending.
type fileFormat string

const (
	edgeList      fileFormat = "edges"   // from to [colour]
	nodeTable     fileFormat = "nodes"   // vertex colour
	colouredEdges fileFormat = "arcs"    // from to colour
	colourList    fileFormat = "colours" // vertex colour, without a header
	orcaInput     fileFormat = "in"      // "n m", then the edges
	matrixMarket  fileFormat = "mtx"     // the lower triangle, from 1
	fanmodInput   fileFormat = "fanmod"  // from to [from's colour, to's colour] [colour]
)

// input returns the file of a host in a layout, and writes it on first use. If
// that fails it says so and leaves no file, which fails the command that reads it.
func (b *bench) input(h *host, l fileFormat) string {
	path := filepath.Join(b.work, "hosts", h.name+"."+string(l))
	if _, err := os.Stat(path); err == nil {
		return path
	}
	f, err := os.Create(path)
	if err == nil {
		w := bufio.NewWriter(f)
		h.write(w, l)
		err = errors.Join(w.Flush(), f.Sync(), f.Close())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, errors.Join(err, os.Remove(path)))
	}
	return path
}

func (h *host) write(w *bufio.Writer, l fileFormat) {
	switch l {
	case nodeTable, colourList:
		if l == nodeTable {
			fmt.Fprintln(w, "id\tcolour")
		}
		for v, colour := range h.colours {
			fmt.Fprintf(w, "%d\t%d\n", v, colour)
		}
		return
	case orcaInput:
		fmt.Fprintln(w, h.n, len(h.edges))
	case matrixMarket:
		fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %d %d\n", h.n, h.n, len(h.edges))
	}
	for _, e := range h.edges {
		row := []any{e.from, e.to}
		if l == matrixMarket {
			row = []any{e.to + 1, e.from + 1}
		}
		if l == fanmodInput && h.colours != nil {
			row = append(row, h.colours[e.from], h.colours[e.to])
		}
		if h.signed || l == colouredEdges {
			row = append(row, e.colour)
		}
		fmt.Fprintln(w, row...)
	}
}

// errEnough ends eachLine early, without an error.
var errEnough = errors.New("enough lines")

// eachLine calls visit with the fields of each line that has any, split at
// blanks and commas. A file that ends in .gz is decompressed.
func eachLine(path string, visit func(fields []string) error) (err error) {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	var r io.Reader = f
	if strings.HasSuffix(path, ".gz") {
		if r, err = gzip.NewReader(f); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		fields := strings.FieldsFunc(lines.Text(), func(r rune) bool { return r == ' ' || r == '\t' || r == ',' })
		if len(fields) == 0 {
			continue
		}
		if err := visit(fields); errors.Is(err, errEnough) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s:%d: %w", path, n, err)
		}
	}
	return lines.Err()
}

func checksum(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return fmt.Sprintf("%x", hash.Sum(nil)), errors.Join(err, f.Close())
}

// sameBytes fails unless two files are equal.
func sameBytes(a, b string) error {
	sumA, errA := checksum(a)
	sumB, errB := checksum(b)
	if err := errors.Join(errA, errB); err != nil || sumA == sumB {
		return err
	}
	return fmt.Errorf("%s and %s differ", a, b)
}

func fileSize(path string) (float64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()), nil
}
