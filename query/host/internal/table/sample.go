package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/text"
)

// sampleRows is how many rows the layout of a table is judged by.
const sampleRows = 200

// A Row is a row that has fields.
type Row struct {
	Line, Last int // its first and last lines
	Fields     []string
}

// Cell returns field i, which is empty if the row is too short.
func (r Row) Cell(i int) string {
	if i < len(r.Fields) {
		return r.Fields[i]
	}
	return ""
}

// A Sample is the start of a table. It has rows unless the table has none.
type Sample struct {
	Dialect
	Rows     []Row
	Comments []string // those above the first row
	Whole    bool     // there are no more rows
	Preamble int      // the lines that the dialect itself accounts for
}

// ParseDelimiter returns the delimiter that a user names, or 0 for "".
func ParseDelimiter(name string) (byte, error) {
	switch {
	case name == "":
		return 0, nil
	case name == "tab" || name == `\t`:
		return '\t', nil
	case name == "space":
		return Blanks, nil
	case len(name) == 1 && (name == "\t" || strings.Contains(" ,;|:^~/&@!$*=>", name)):
		return name[0], nil
	}
	return 0, fmt.Errorf("--delimiter is a punctuation mark, tab or space, not %q", name)
}

// Sniff samples a table, leaving the stream as it was. It works out the
// delimiter if that is 0.
func Sniff(s *text.Stream, delimiter byte) (*Sample, error) {
	data, whole, err := s.Sample()
	if err != nil {
		return nil, err
	}
	sample := &Sample{Dialect: Dialect{Delimiter: delimiter}}
	if first, rest := cutLine(data); len(first) >= 5 {
		// Excel's line that names the delimiter, perhaps quoted or padded with it.
		if first = bytes.TrimPrefix(first, []byte{'"'}); len(first) >= 5 && strings.EqualFold(string(first[:4]), "sep=") {
			data, sample.Preamble = rest, 1
			if delimiter == 0 {
				if sample.Delimiter, err = ParseDelimiter(string(first[4:5])); err != nil {
					return nil, text.Errorf(1, "%s does not name a delimiter", text.Quote(first))
				}
			}
		}
	}
	if sample.Delimiter == 0 {
		sample.Delimiter = guessDelimiter(data)
	}
	if err := sample.split(data, whole); err != nil {
		return nil, err
	}
	if sample.hasHashtags(data) {
		sample.Hashtags = true
		err = sample.split(data, whole)
	}
	if err == nil && len(sample.Rows) == 0 && !sample.Whole {
		err = text.Errorf(text.LineAt(data, len(data)), "there is no whole row within the limit of %d MiB from the start", text.MaxLine>>20)
	}
	return sample, err
}

func (s *Sample) split(data []byte, whole bool) error {
	s.Rows, s.Comments = nil, nil
	splitter := Splitter{Dialect: s.Dialect}
	for line, cells := s.Preamble+1, 0; len(data) > 0 && len(s.Rows) < sampleRows && cells <= maxFields; {
		rest, lines, err := splitter.Split(data)
		if errors.Is(err, ErrOpenQuote) && !whole && len(s.Rows) > 0 {
			break
		}
		if err != nil {
			return text.Errorf(line, "%w", err)
		}
		if len(splitter.Fields) > 0 {
			s.Rows = append(s.Rows, Row{line, line + lines - 1, splitter.Strings()})
		} else if splitter.Comment != nil && len(s.Rows) == 0 {
			s.Comments = append(s.Comments, string(splitter.Comment))
		}
		data, line, cells = rest, line+lines, cells+len(splitter.Fields)
	}
	s.Whole = whole && len(data) == 0
	return nil
}

// Strings returns a copy of the fields.
func (s *Splitter) Strings() []string {
	fields := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		fields[i] = string(f)
	}
	return fields
}

// hasHashtags reports whether names start with a comment sign: some second
// field does, and its row is not simply followed by a remark.
func (s *Sample) hasHashtags(data []byte) bool {
	if !bytes.ContainsAny(data, "#%") {
		return false
	}
	trial := Sample{Dialect: Dialect{s.Delimiter, true}}
	if trial.split(data, false) != nil {
		return false
	}
	return slices.ContainsFunc(trial.Rows, func(r Row) bool {
		second := r.Cell(1)
		return len(second) > 1 && (second[0] == '#' || second[0] == '%') && second[1] > ' '
	})
}

// guessDelimiter picks the first likely delimiter that nearly all lines have
// outside quotes. Semicolons come before commas, which may be decimal ones.
func guessDelimiter(data []byte) byte {
	var lines [][]byte
	for len(data) > 0 {
		line := data[:rowLength(data)]
		data = data[len(line):]
		if line = unquoted(line); len(bytes.TrimSpace(line)) > 0 && !bytes.HasPrefix(line, []byte("# ")) && !bytes.HasPrefix(line, []byte("% ")) {
			lines = append(lines, line)
		}
		if len(lines) == sampleRows {
			break
		}
	}
	if rows := slices.DeleteFunc(slices.Clone(lines), new(Splitter).isComment); len(rows) > 0 {
		lines = rows
	}
	best, most := byte(Blanks), 0
	for _, delimiter := range []byte("\t;,|") {
		splits := 0
		for _, line := range lines {
			if splitsWell(line, delimiter) {
				splits++
			}
		}
		// A title or a bad line may lack it, but the last line is rarely either.
		enough := 2*splits > len(lines) || 2*splits == len(lines) && splits > 0 && splitsWell(lines[len(lines)-1], delimiter)
		if enough && splits > most+most/4 {
			best, most = delimiter, splits
		}
	}
	if best == '\t' && most < len(lines) && !slices.ContainsFunc(lines, hasWords) {
		return Blanks // numbers, some set apart by tabs and some by spaces
	}
	return best
}

// rowLength returns the length of the first line, together with those that a
// quoted field in it runs on to, whatever the delimiter.
func rowLength(data []byte) int {
	const delimiters = "\t;,|"
	line := len(data)
	if end := bytes.IndexByte(data, '\n'); end >= 0 {
		line = end + 1
	}
	if bytes.Count(data[:line], []byte{'"'})%2 == 0 || data[0] == '#' || data[0] == '%' {
		return line
	}
	open := false
	for i, c := range data {
		switch {
		case c == '\n' && !open:
			return i + 1
		case c != '"':
		case !open && i > 0 && strings.IndexByte(delimiters+` "`, data[i-1]) < 0,
			open && i+1 < len(data) && strings.IndexByte(delimiters+" \"\r\n", data[i+1]) < 0:
			return line // a quote within a field, such as an inch mark
		default:
			open = !open
		}
	}
	if open {
		return line
	}
	return len(data)
}

func hasWords(line []byte) bool { return len(bytes.Trim(line, "0123456789.+-eE \t\r\n")) > 0 }

// splitsWell reports whether line has the delimiter between two fields, other
// than after numbers that blanks set apart, as in "1 2 0,5".
func splitsWell(line []byte, delimiter byte) bool {
	if delimiter == '\t' {
		line = bytes.TrimRight(line, " \t\r\n")
	}
	first, after, found := bytes.Cut(line, []byte{delimiter})
	if !found {
		return false
	}
	first = bytes.TrimSpace(first)
	if delimiter == '\t' {
		// Runs of tabs line numbers up; they do not enclose empty names.
		if !hasWords(line) && (bytes.HasPrefix(after, []byte{'\t'}) || len(first) == 0 && bytes.Count(after, []byte{'\t'}) < 2) {
			return false
		}
	}
	words := bytes.Fields(first)
	if len(words) < 2 {
		return true
	}
	return hasWords(first) && (delimiter == '\t' || !text.IsInteger(string(words[len(words)-1])) || len(words) < 3 || hasWords(after))
}

// unquoted returns line with each quoted field as one letter, and without any
// dictionary or remark at its end.
func unquoted(line []byte) []byte {
	if bytes.IndexByte(line, '"') >= 0 {
		var out []byte
		for i, part := range bytes.Split(line, []byte{'"'}) {
			if i%2 == 1 {
				part = []byte{'q'}
			}
			out = append(out, part...)
		}
		line = out
	}
	if at := bytes.IndexByte(line, '{'); at > 0 && bytes.HasSuffix(bytes.TrimSpace(line), []byte{'}'}) {
		line = line[:at]
	}
	if at := bytes.Index(line, []byte(" # ")); at > 0 {
		line = line[:at]
	}
	return line
}

// Each calls visit for each row after the first skip lines, whose fields are
// valid during the call. An error from visit is given the row's line.
func Each(s *text.Stream, d Dialect, skip int, visit func(line int, fields [][]byte) error) error {
	s.Skip(skip)
	splitter, line := Splitter{Dialect: d}, skip+1
	var buffer, data []byte
	for last := false; !last; {
		var err error
		if buffer, last, err = s.Block(buffer); errors.Is(err, text.ErrLongLine) {
			return text.Errorf(line, "%w", err)
		} else if err != nil {
			return err
		}
		if data, err = s.Clean(buffer, line); err != nil {
			return err
		}
		for len(data) > 0 {
			rest, lines, err := splitter.Split(data)
			if splitter.MayClose(err, data, last) {
				s.Unread(data)
				break
			}
			if err == nil && len(splitter.Fields) > 0 {
				err = visit(line, splitter.Fields)
			}
			if err != nil {
				return text.Errorf(line, "%w", err)
			}
			data, line = rest, line+lines
		}
	}
	return nil
}

// MayClose reports whether Split failed on data only because a quoted field
// goes on in the next block.
func (s *Splitter) MayClose(err error, data []byte, last bool) bool {
	return errors.Is(err, ErrOpenQuote) && !last && s.Delimiter != Blanks && len(data) < text.MaxLine
}

// Word returns a header's text in lower case, with letters and digits only.
func Word(header string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case 'A' <= r && r <= 'Z':
			return r - 'A' + 'a'
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9', r > 0x7f:
			return r
		}
		return -1
	}, header)
}

// OneOf reports whether word is among the words of list.
func OneOf(word, list string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

// IsIndex reports whether a first column with this header holds the row numbers
// that pandas and R write.
func IsIndex(header string) bool {
	return header == "" || OneOf(Word(header), "unnamed0 index rownames rowid row")
}

// IsAttributeWord reports whether a header is a usual name for an attribute.
func IsAttributeWord(header string) bool {
	return OneOf(Word(header), `weight weights value type label labels class group colour color category kind
		sign score rating relation relationship interaction predicate time timestamp date count attribute attr
		sex gender community cluster role`)
}
