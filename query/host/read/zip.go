package read

import (
	"archive/zip"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// cutArchive splits a path such as data.zip/edges.csv into a zip file and the name of a
// member. For any other path the name is "".
func cutArchive(name string) (archive, member string) {
	const ending = ".zip"
	at := strings.Index(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), ending+"/") + len(ending)
	if at < len(ending) || at >= len(name) {
		return name, ""
	}
	if info, err := os.Stat(name[:at]); err != nil || info.IsDir() {
		return name, ""
	}
	return name[:at], strings.ReplaceAll(name[at+1:], `\`, "/")
}

// namedMember makes read, which reads a file, read one member of a zip file instead.
func (r *reader) namedMember(name string, read func(*text.Stream) error) func(*text.Stream) error {
	return func(s *text.Stream) error {
		archive, err := s.Archive()
		if err != nil {
			return err
		}
		member := archive.Find(name)
		if names := contents(archive); member == nil {
			return fmt.Errorf("the archive has no member %s%s; there are: %s", text.Quote(name), text.Suggest(name, names), text.List(names, 20))
		}
		return archive.Stream(member, r.Encoding, read)
	}
}

// contents returns the names of an archive's files, without those that describe the
// others or that an operating system left there.
func contents(archive *text.Archive) (names []string) {
	for _, f := range archive.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		stem, _, _ := strings.Cut(path.Base(name), ".")
		if !strings.HasSuffix(name, "/") && stem != "" && !strings.HasPrefix(name, "__MACOSX/") &&
			!table.OneOf(table.Word(stem), "readme license licence copying citation thumbs") && !table.OneOf(ending(name), "md html pdf bib png jpg") {
			names = append(names, name)
		}
	}
	return names
}

// parseZip reads the data set that an archive holds, or else its one graph.
func (r *reader) parseZip(src *source, archive *text.Archive, threads int) error {
	names := contents(archive)
	if slices.Contains(names, "content.xml") || slices.Contains(names, "xl/workbook.bin") {
		return errors.New("this is an OpenDocument file or a binary workbook, which is not read: save it as .xlsx or CSV")
	}
	if format, stem := zippedDataSet(names); format != "" && (r.Format == "" || r.Format == format) {
		return r.parseDataSet(src, format, threads, func(ending string, read func(*text.Stream) error) error {
			for _, packed := range append([]string{""}, text.PackedEndings()...) {
				if member := archive.Find(stem + ending + packed); member != nil {
					return archive.Stream(member, r.Encoding, read)
				}
			}
			return nil
		})
	}
	return r.likeliestMember(src, archive, "edge link", func(s *text.Stream) error { return r.parse(src, s, threads) })
}

// zippedDataSet returns the format of the one data set among an archive's files, and
// their names up to their endings. The format is "" if there is none, or several.
func zippedDataSet(names []string) (format, stem string) {
	has := func(name string) bool {
		return slices.ContainsFunc(names, func(other string) bool { return text.Unpacked(other) == name })
	}
	found := 0
	for _, name := range names {
		if own, ok := strings.CutSuffix(text.Unpacked(name), formats.TUIndicator); ok && found < 2 && has(own+formats.TUEdges) {
			format, stem, found = "tu", own, found+1
		}
		if own, ok := strings.CutSuffix(text.Unpacked(name), formats.OGBEdgeCounts); ok && found < 2 && has(own+formats.OGBEdges) && has(own+formats.OGBVertexCounts) {
			format, stem, found = "ogb", own, found+1
		}
	}
	if found != 1 {
		return "", ""
	}
	return format, stem
}

// likeliestMember calls read on an archive's only file; or else on the only one whose name
// has one of the usual words; or else on the only one with the ending of a graph format.
func (r *reader) likeliestMember(src *source, archive *text.Archive, usual string, read func(*text.Stream) error) error {
	if src.member != "" {
		return errors.New("this is a zip archive within another: unpack that first")
	}
	names := contents(archive)
	var member *zip.File
	for _, isLikely := range []func(name string) bool{
		func(string) bool { return true },
		func(name string) bool {
			return slices.ContainsFunc(strings.Fields(usual), func(word string) bool { return strings.Contains(strings.ToLower(path.Base(name)), word) })
		},
		func(name string) bool {
			return src != r.tableSource && table.OneOf(canonicalFormat(ending(name)), "gml graphml gexf pajek mtx sif leda graph6")
		},
	} {
		if likely := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isLikely(name) }); len(likely) == 1 && member == nil {
			src.member, member = likely[0], archive.Find(likely[0])
		}
	}
	switch {
	case len(names) == 0:
		return errors.New("the zip archive holds no data")
	case member == nil:
		return fmt.Errorf("the zip archive holds %s; name one, as in %s", text.List(names, 10), text.Argument(src.name+"/"+names[0]))
	case len(names) > 1:
		others := slices.DeleteFunc(names, func(name string) bool { return name == src.member })
		src.noticef("read the member %s, and not %s; a path such as %s names another", text.Quote(src.member), text.List(others, 10), text.Argument(src.name+"/"+others[0]))
	}
	return archive.Stream(member, r.Encoding, read)
}
