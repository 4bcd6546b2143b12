package read

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// member returns the path of a TU data set's file, perhaps compressed, or "".
func member(stem, ending string) string {
	for _, packed := range []string{"", ".gz", ".zst"} {
		if _, err := os.Stat(stem + ending + packed); err == nil {
			return stem + ending + packed
		}
	}
	return ""
}

// unpacked returns a path without the ending of its compression.
func unpacked(path string) string { return strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst") }

// dataSet returns the path, up to its files' endings, of the TU data set that
// path means: by its folder, by its edges' file or by that stem itself.
func (r *reader) dataSet(path string) (stem string, ok bool, err error) {
	if path == "-" || r.Format != "" && r.Format != "tu" {
		return "", false, nil
	}
	stem, isEdges := strings.CutSuffix(unpacked(path), formats.TUEdges)
	info, _ := os.Stat(path) // a path that is no data set gets its error when it is opened
	switch {
	case info != nil && info.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			return "", false, named(path, err)
		}
		var stems []string
		for _, e := range entries {
			if name, ok := strings.CutSuffix(unpacked(e.Name()), formats.TUEdges); ok {
				stems = append(stems, filepath.Join(path, name))
			}
		}
		if stems = slices.Compact(stems); len(stems) != 1 {
			return "", false, fmt.Errorf("%s: a folder is read as a TU data set, but this has %d files named NAME%s; to read its files as a collection, list them", path, len(stems), formats.TUEdges)
		}
		stem = stems[0]
	case info == nil && !isEdges && member(path, formats.TUEdges) != "":
		stem = path
	case info == nil || !isEdges || r.Format == "" && member(stem, formats.TUIndicator) == "":
		return "", false, nil
	}
	if member(stem, formats.TUIndicator) == "" {
		return "", false, fmt.Errorf("%s: the TU data set lacks %s", path, filepath.Base(stem)+formats.TUIndicator)
	}
	return stem, true, nil
}

// oneForEachDataSet leaves out the files that the data set of another path
// includes, so that MUTAG/* is one data set.
func oneForEachDataSet(paths []string) []string {
	for _, path := range paths {
		if stem, ok := strings.CutSuffix(unpacked(path), formats.TUEdges); ok {
			paths = slices.DeleteFunc(slices.Clone(paths), func(other string) bool {
				if filepath.Clean(other) == filepath.Join(filepath.Dir(path), "README.txt") {
					return true
				}
				ending, ok := strings.CutPrefix(unpacked(other), stem+"_")
				return ok && table.OneOf(ending, `graph_indicator.txt graph_labels.txt graph_attributes.txt
					node_labels.txt node_attributes.txt edge_labels.txt edge_attributes.txt`)
			})
		}
	}
	return paths
}

func (r *reader) loadDataSet(src *source, stem string) (err error) {
	src.file, err = formats.TU(func(ending string, read func(*text.Stream) error) error {
		if path := member(stem, ending); path != "" {
			return r.open(src, path, read)
		}
		return nil
	})
	if err == nil {
		src.file.Format = "tu"
	}
	return err
}
