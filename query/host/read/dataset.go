package read

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// member returns the path of a data set's file, perhaps compressed, or "".
func member(stem, ending string) string {
	for _, packed := range append([]string{""}, text.PackedEndings()...) {
		if _, err := os.Stat(stem + ending + packed); err == nil {
			return stem + ending + packed
		}
	}
	return ""
}

func (r *reader) mayBeDataSet() bool { return r.Format == "" || r.Format == "tu" || r.Format == "ogb" }

// dataSet returns the format of the data set that path means, or "" if it is a
// plain file, and the path up to its files' endings.
func (r *reader) dataSet(path string) (format, stem string, err error) {
	if path == "-" || !r.mayBeDataSet() {
		return "", "", nil
	}
	info, _ := os.Stat(path) // a path that is no data set gets its error when it is opened
	if stem := ogbFolder(path, info); stem != "" && r.Format != "tu" {
		for _, name := range []string{formats.OGBEdges, formats.OGBVertexCounts} {
			if member(stem, name) == "" {
				return "", "", fmt.Errorf("%s: the OGB data set lacks %s", path, name)
			}
		}
		return "ogb", stem, nil
	}
	if r.Format == "ogb" && (info == nil || info.IsDir()) { // a file may be a zip archive of one
		return "", "", named(path, errors.New(dataSetAdvice(r.Format)))
	}
	if stem, err = r.tuStem(path, info); stem == "" {
		return "", "", err
	}
	return "tu", stem, nil
}

func dataSetAdvice(format string) string {
	if format == "ogb" {
		return "an OGB data set is several files: give the folder that has " + formats.OGBEdgeCounts
	}
	return "a TU data set is several files: give its folder, or the path of NAME" + formats.TUEdges
}

// ogbFolder returns the raw folder, with a final separator, that path means: by
// itself, by the folder above it or by its edges' file. Otherwise it returns "".
func ogbFolder(path string, info os.FileInfo) string {
	var folders []string
	if info != nil && info.IsDir() {
		folders = []string{path, filepath.Join(path, "raw")}
	} else if info != nil && text.Unpacked(filepath.Base(path)) == formats.OGBEdges {
		folders = []string{filepath.Dir(path)}
	}
	for _, folder := range folders {
		if stem := filepath.Clean(folder) + string(filepath.Separator); member(stem, formats.OGBEdgeCounts) != "" {
			return stem
		}
	}
	return ""
}

// tuStem returns the stem of the TU data set that path means: by its folder, by its
// edges' file or by that stem itself. Otherwise it returns "".
func (r *reader) tuStem(path string, info os.FileInfo) (string, error) {
	stem, isEdges := strings.CutSuffix(text.Unpacked(path), formats.TUEdges)
	switch {
	case info != nil && info.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			return "", named(path, err)
		}
		var stems []string
		for _, e := range entries {
			if name, ok := strings.CutSuffix(text.Unpacked(e.Name()), formats.TUEdges); ok {
				stems = append(stems, filepath.Join(path, name))
			}
		}
		if stems = slices.Compact(stems); len(stems) != 1 {
			return "", fmt.Errorf("%s: a folder is read as a data set of TU or OGB, but this has %d files named NAME%s and no %s; to read its files as a collection, list them",
				path, len(stems), formats.TUEdges, formats.OGBEdgeCounts)
		}
		stem = stems[0]
	case info == nil && !isEdges && member(path, formats.TUEdges) != "":
		stem = path
	case info == nil || !isEdges || r.Format == "" && member(stem, formats.TUIndicator) == "":
		return "", nil
	}
	if member(stem, formats.TUIndicator) == "" {
		return "", fmt.Errorf("%s: the TU data set lacks %s", path, filepath.Base(stem)+formats.TUIndicator)
	}
	return stem, nil
}

// oneForEachDataSet leaves out the files that the data set of another path
// includes, so that MUTAG/* is one data set.
func oneForEachDataSet(paths []string) []string {
	for _, path := range paths {
		name, prefix, parts := text.Unpacked(path), "", ""
		if stem, ok := strings.CutSuffix(name, formats.TUEdges); ok {
			prefix, parts = stem+"_", `graph_indicator.txt graph_labels.txt graph_attributes.txt
				node_labels.txt node_attributes.txt edge_labels.txt edge_attributes.txt`
		} else if filepath.Base(name) == formats.OGBEdges {
			prefix, parts = strings.TrimSuffix(name, formats.OGBEdges), `num-node-list.csv num-edge-list.csv
				node-feat.csv node-label.csv node_year.csv node_species.csv edge-feat.csv edge_reltype.csv edge_year.csv edge_weight.csv graph-label.csv`
		} else {
			continue
		}
		paths = slices.DeleteFunc(slices.Clone(paths), func(other string) bool {
			part, ok := strings.CutPrefix(text.Unpacked(other), prefix)
			return ok && table.OneOf(part, parts) || filepath.Clean(other) == filepath.Join(filepath.Dir(path), "README.txt")
		})
	}
	return paths
}

func (r *reader) loadDataSet(src *source, format, stem string, threads int) error {
	return r.parseDataSet(src, format, threads, func(ending string, read func(*text.Stream) error) error {
		if path := member(stem, ending); path != "" {
			return r.open(src, path, read)
		}
		return nil
	})
}

func (r *reader) parseDataSet(src *source, format string, threads int, open formats.Opener) (err error) {
	req := r.request
	req.Threads = threads
	if format == "ogb" {
		src.file, err = formats.OGB(open, req)
	} else {
		src.file, err = formats.TU(open)
	}
	if err == nil {
		src.file.Format, src.traits = format, isText
	}
	return err
}
