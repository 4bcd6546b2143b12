package formats

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// IsNumPyArchive reports whether an archive has arrays.
func IsNumPyArchive(a *text.Archive) bool {
	return slices.ContainsFunc(a.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, ".npy") })
}

// NumPyArchive reads a .npz file: a sparse matrix as scipy saves it, whose arrays
// may all have the prefix adj_ or adj_matrix.; or else an array called edge_index,
// edges, adj or adjacency, or the only one. Each other array with a number for every
// vertex is an attribute. The format is as for NumPy.
func NumPyArchive(archive *text.Archive, req draft.Request, format string) (*draft.File, error) {
	z := npz{Archive: archive, members: make(map[string]*zip.File), isFloat32: make(map[string]bool)}
	for _, member := range archive.File {
		if name, ok := strings.CutSuffix(member.Name, ".npy"); ok {
			z.members[name] = member
		}
	}
	f, err := z.graphs(req, format)
	if err != nil || len(f.Graphs) != 1 {
		return f, err
	}
	g := f.Graphs[0]
	if err := z.takeVertexCount(f); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(z.members)) {
		// Whatever else the archive holds, such as Python's objects, is no concern.
		_ = z.open(name, func(a *array) error {
			if a.entries != int64(g.Vertices) || len(a.shape) == 0 || a.shape[0] != a.entries || strings.HasPrefix(name, "edge") {
				return nil
			}
			values, err := a.values()
			if err == nil {
				g.VertexAttrs.Named(name).Fill(func(v int) string {
					if v >= len(values) {
						return "" // added by the table of vertices
					}
					return numberText(values[v], a.isFloat32())
				})
			}
			return err
		})
	}
	return f, nil
}

type npz struct {
	*text.Archive
	members   map[string]*zip.File // that have not been read
	isFloat32 map[string]bool      // of those that have
}

// takeVertexCount gives a list of edges the number of vertices that OGB or PyG saved beside it.
func (z *npz) takeVertexCount(f *draft.File) error {
	g := f.Graphs[0]
	for _, name := range []string{"num_nodes_list", "num_nodes"} {
		if z.members[name] == nil || !g.Listed || g.IDs.Text != nil {
			continue
		}
		counts, err := z.values(name)
		if err != nil {
			return err
		}
		if len(counts) != 1 || !isIndex(counts[0], math.MaxInt32) || int(counts[0]) < g.Vertices {
			return fmt.Errorf("the array %s is not one number of vertices, of which the edges name %d", name, g.Vertices)
		}
		if err := draft.CheckDeclared(int64(counts[0]), g.EdgeCount()); err != nil {
			return err
		}
		g.Vertices = int(counts[0])
		f.Notices = slices.DeleteFunc(f.Notices, func(notice string) bool { return strings.HasPrefix(notice, "the vertices are the indices") })
	}
	return nil
}

func (z *npz) open(name string, read func(*array) error) error {
	member := z.members[name]
	if member == nil {
		return fmt.Errorf("the archive lacks the array %s", text.Quote(name))
	}
	delete(z.members, name)
	return z.Member(member, func(r io.Reader) error {
		a, err := openArray(r)
		if err != nil {
			return err
		}
		z.isFloat32[name] = a.isFloat32()
		return read(a)
	})
}

// load is open for an array that is read whole. Its entries are held as float64s,
// however few bytes each has in the archive.
func (z *npz) load(name string, read func(*array) error) error {
	return z.open(name, func(a *array) error {
		if err := z.Spend(uint64(a.entries) * uint64(max(8-a.size, 0))); err != nil {
			return err
		}
		return read(a)
	})
}

func (z *npz) graphs(req draft.Request, format string) (f *draft.File, err error) {
	for _, prefix := range []string{"", "adj_", "adj_matrix."} {
		if z.members[prefix+"shape"] != nil && z.members[prefix+"data"] != nil {
			return z.sparse(prefix, req, format)
		}
	}
	if z.members["num_edges_list"] != nil {
		if sizes, err := z.values("num_edges_list"); err != nil || len(sizes) > 1 {
			return nil, cmp.Or(err, errors.New("this is a collection in OGB's binary form, which is not read: save it as OGB's CSV files"))
		}
	}
	names := slices.Sorted(maps.Keys(z.members))
	at := slices.IndexFunc(names, func(name string) bool { return len(names) == 1 || table.OneOf(name, "edge_index edges adj adjacency") })
	if at < 0 {
		return nil, fmt.Errorf("none of the arrays %s is a sparse matrix or is called edge_index, edges, adj or adjacency; save the graph alone with numpy.save", text.List(names, 10))
	}
	if names[at] == "edge_index" && format == "npz" {
		format = "edge-index"
	}
	err = z.load(names[at], func(a *array) (err error) {
		f, err = a.graphs(req, format, func(int) {})
		return err
	})
	return f, err
}

func (z *npz) values(name string) (values []float64, err error) {
	err = z.load(name, func(a *array) (err error) {
		values, err = a.values()
		return err
	})
	return values, err
}

// sparse reads a matrix in CSR, CSC or COO form. Entries in one place add up.
func (z *npz) sparse(prefix string, req draft.Request, format string) (*draft.File, error) {
	form := "csr"
	if z.members[prefix+"format"] != nil {
		if err := z.open(prefix+"format", func(a *array) (err error) { form, err = a.word(); return err }); err != nil {
			return nil, err
		}
	}
	names := []string{"shape", "data", "indptr", "indices"}
	switch {
	case format == "edges" || format == "edge-index":
		return nil, fmt.Errorf("this is a sparse matrix, which --input-format %s does not read", format)
	case form == "coo":
		names[2], names[3] = "row", "col"
	case form != "csr" && form != "csc":
		return nil, fmt.Errorf("a sparse matrix in the form %s is not read: save its tocsr()", text.Quote(form))
	}
	var arrays [4][]float64
	for i, name := range names {
		var err error
		if arrays[i], err = z.values(prefix + name); err != nil {
			return nil, err
		}
	}
	shape, d := arrays[0], dense{literal: format == "matrix", twoMode: format == "biadjacency", isFloat32: z.isFloat32[prefix+"data"]}
	if len(shape) != 2 || !isIndex(shape[0], math.MaxInt32) || !isIndex(shape[1], math.MaxInt32) {
		return nil, errors.New("the sparse array is not a matrix with fewer than 2^31 rows and columns")
	}
	vertices := shape[0]
	if d.twoMode {
		vertices += shape[1]
	} else if shape[0] != shape[1] {
		return nil, fmt.Errorf("the matrix has %.0f rows and %.0f columns; %s", shape[0], shape[1], notSquare)
	}
	if err := draft.CheckDeclared(int64(vertices), len(arrays[1])); err != nil {
		return nil, err
	}
	entries, ok := sparseEntries(form, shape, arrays[1], arrays[2], arrays[3])
	if !ok {
		return nil, errors.New("the sparse matrix is damaged: its indices do not fit its shape and its entries")
	}
	slices.SortFunc(entries, byPlace)
	d.entries = entries[:0]
	for i := 0; i < len(entries); {
		e := entries[i]
		for i++; i < len(entries) && byPlace(entries[i], e) == 0; i++ {
			e.value += entries[i].value
		}
		if err := d.set(int(e.row), int(e.column), e.value); err != nil {
			return nil, err
		}
	}
	return draft.One(d.shaped(int(shape[0]), int(shape[1]), req), d.notices()...), nil
}

func isIndex(x, size float64) bool { return x >= 0 && x < size && x == math.Trunc(x) }

// sparseEntries returns the entries of a sparse matrix. major has each one's row in
// COO form; otherwise it has where each row starts, or in CSC form each column.
func sparseEntries(form string, shape, data, major, minor []float64) ([]entry, bool) {
	majors, minors := shape[0], shape[1]
	if form == "csc" {
		majors, minors = minors, majors
	}
	if len(minor) != len(data) || form == "coo" && len(major) != len(data) ||
		form != "coo" && (len(major) != int(majors)+1 || major[0] != 0 || !slices.IsSorted(major) || major[len(major)-1] != float64(len(data))) {
		return nil, false
	}
	entries, line := make([]entry, len(data)), 0.0
	for i, value := range data {
		if form == "coo" {
			line = major[i]
		}
		for form != "coo" && major[int(line)+1] <= float64(i) {
			line++
		}
		if !isIndex(line, majors) || !isIndex(minor[i], minors) {
			return nil, false
		}
		entries[i] = (entry{int32(line), int32(minor[i]), value})
		if form == "csc" {
			entries[i].row, entries[i].column = entries[i].column, entries[i].row
		}
	}
	return entries, true
}
