// Package table splits delimited text into rows, and works out the delimiter.
// Edge lists, matrices and tables of vertices are all read through it.
package table

import (
	"bytes"
	"errors"
	"fmt"

	"orbitcat/query/host/internal/text"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// maxFields bounds any row, and MaxColumns those whose fields are attributes.
const (
	maxFields  = 1 << 20
	MaxColumns = 1 << 16
)

// ErrTooWide is the cause for a row of more than MaxColumns fields.
var ErrTooWide = errors.New("the row has more than the limit of 65536 columns")

// A Dialect says how a table is written.
type Dialect struct {
	Delimiter byte

	// Hashtags says that names may start with # or %, so that only such a sign
	// followed by a blank starts a comment.
	Hashtags bool
}

// A Splitter splits clean text into rows. It reuses its memory.
type Splitter struct {
	Dialect
	Fields  [][]byte // of the last row, trimmed, without empty ones at the end
	Comment []byte   // the last row, if it was a comment
}

// ErrOpenQuote says that the text ends inside a quoted field.
var ErrOpenQuote = errors.New("a quote is never closed")

// Split splits the first row of data. It returns the text after it, and the
// number of lines that it took: more than one if a quoted field has line breaks.
// A comment or an empty row has no fields.
func (s *Splitter) Split(data []byte) (rest []byte, lines int, err error) {
	s.Fields, s.Comment = s.Fields[:0], nil
	line, rest := cutLine(data)
	lines = 1
	at := s.skipPadding(line, 0)
	if s.isComment(line[at:]) {
		s.Comment = bytes.TrimSpace(line[at:])
		return rest, 1, nil
	}
	for at < len(line) {
		if len(s.Fields) == maxFields {
			return nil, 0, fmt.Errorf("the row has more than the limit of %d fields", maxFields)
		}
		var field []byte
		switch c := line[at]; {
		case c == '"':
			var end int
			if field, end, err = s.quoted(data, at, len(line)); err != nil {
				return nil, 0, err
			}
			if end > len(line) {
				field = bytes.ReplaceAll(field, []byte("\r\n"), []byte("\n"))
				lines += bytes.Count(data[len(line):end], []byte{'\n'})
				line, rest = cutLine(data[end:])
				line = data[:end+len(line)]
			}
			if end > at {
				at = end
				break
			}
			field, at = s.bare(line, at)
		case c == '{' && len(s.Fields) >= 2 && bytes.HasSuffix(trim(line), []byte{'}'}):
			field, at = trim(line[at:]), len(line) // networkx's dictionary of attributes
		case c == '#' && s.Delimiter == Blanks && len(s.Fields) >= 2 && (at+1 == len(line) || line[at+1] <= ' '):
			return rest, lines, nil
		default:
			field, at = s.bare(line, at)
		}
		if len(field) > 0 || s.Delimiter != Blanks || line[at-1] == '"' {
			s.Fields = append(s.Fields, field)
		}
		at = s.skipPadding(line, min(at+1, len(line)))
	}
	for n := len(s.Fields); n > 0 && len(s.Fields[n-1]) == 0; n-- {
		s.Fields = s.Fields[:n-1]
	}
	return rest, lines, nil
}

// cutLine returns the first line, with any CR, and what follows its LF.
func cutLine(data []byte) (line, rest []byte) {
	if end := bytes.IndexByte(data, '\n'); end >= 0 {
		return data[:end], data[end+1:]
	}
	return data, nil
}

func (s *Splitter) isComment(line []byte) bool {
	if len(line) == 0 || line[0] != '#' && line[0] != '%' {
		return len(line) > 2 && string(line[:3]) == "```" // the fence around pasted Markdown
	}
	return !s.Hashtags || len(line) == 1 || line[1] <= ' ' || line[1] == line[0]
}

func (s *Splitter) skipPadding(line []byte, at int) int {
	for at < len(line) && text.IsBlank(line[at]) && line[at] != '\n' && (line[at] != s.Delimiter || s.Delimiter == Blanks) {
		at++
	}
	return at
}

// bare returns the unquoted field that starts at at, and where it ends.
func (s *Splitter) bare(line []byte, at int) (field []byte, end int) {
	end = at
	if delimiter := s.Delimiter; delimiter == Blanks {
		for end < len(line) && !text.IsBlank(line[end]) {
			end++
		}
	} else {
		for end < len(line) && line[end] != delimiter {
			end++
		}
	}
	return trim(line[at:end]), end
}

// trim is bytes.TrimSpace, which also takes no-break spaces, but quick to see
// that there is nothing to do.
func trim(b []byte) []byte {
	if len(b) > 0 && b[0]-'!' < 0x5f && b[len(b)-1]-'!' < 0x5f {
		return b
	}
	return bytes.TrimSpace(b)
}

// quoted returns the field whose opening quote is data[open], and the position
// of the delimiter or line end after it. That is 0 if the quotes turn out to be
// a part of the name, as in `"Weird Al" Yankovic`.
func (s *Splitter) quoted(data []byte, open, lineEnd int) (field []byte, end int, err error) {
	if s.Delimiter == Blanks {
		data = data[:lineEnd]
	}
	start := open + 1
	for at := start; ; {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return nil, 0, ErrOpenQuote
		}
		at += next
		end = s.skipPadding(data, at+1)
		closes := end == len(data) || data[end] == '\n' || data[end] == s.Delimiter
		if s.Delimiter == Blanks && end > at+1 {
			closes, end = true, at+1
		}
		doubled := at+1 < len(data) && data[at+1] == '"'
		switch {
		case closes && field == nil:
			return trim(data[start:at]), end, nil
		case closes:
			return trim(append(field, data[start:at]...)), end, nil
		case at > start && data[at-1] == '\\' && (!doubled || s.Delimiter == Blanks): // as R's write.table has it
			field = append(append(field, data[start:at-1]...), '"')
			at++
		case doubled:
			field = append(field, data[start:at+1]...)
			at += 2
		case at < lineEnd:
			return nil, 0, nil
		default:
			return nil, 0, errors.New("a quote is not closed on this line, and the next quote does not end a field")
		}
		start = at
	}
}
