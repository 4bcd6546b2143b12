package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/text"
)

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

// DelimiterName returns the name that ParseDelimiter takes for a delimiter.
func DelimiterName(delimiter byte) string {
	switch delimiter {
	case '\t':
		return "tab"
	case Blanks:
		return "space"
	}
	return string(delimiter)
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
