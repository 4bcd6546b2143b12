package table

import (
	"bytes"
	"errors"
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

// Cell returns field i, which is empty if the row has no such field.
func (r Row) Cell(i int) string {
	if uint(i) < uint(len(r.Fields)) {
		return r.Fields[i]
	}
	return ""
}

// A Sample is the start of a table. It has rows unless the table has none.
type Sample struct {
	Dialect
	Rows     []Row
	Comments []string // those above the first row
	Remarks  []string // the comments between the rows
	Whole    bool     // there are no more rows
	Preamble int      // the lines that the dialect itself accounts for
}

// Sniff samples a table, leaving the stream as it was. It works out the
// dialect's delimiter if that is 0.
func Sniff(s *text.Stream, d Dialect) (*Sample, error) {
	data, whole, err := s.Sample()
	if err != nil {
		return nil, err
	}
	sample := &Sample{Dialect: d}
	if first, rest := cutLine(data); len(first) >= 5 {
		// Excel's line that names the delimiter, perhaps quoted or padded with it.
		if first = bytes.TrimPrefix(first, []byte{'"'}); len(first) >= 5 && strings.EqualFold(string(first[:4]), "sep=") {
			data, sample.Preamble = rest, 1
			if d.Delimiter == 0 {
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
	if !d.Hashtags && sample.hasHashtags(data) {
		sample.Hashtags = true
		err = sample.split(data, whole)
	}
	if err == nil && len(sample.Rows) == 0 && !sample.Whole {
		err = text.Errorf(text.LineAt(data, len(data)), "there is no whole row within the limit of %d MiB from the start", text.MaxLine>>20)
	}
	return sample, err
}

func (s *Sample) split(data []byte, whole bool) error {
	s.Rows, s.Comments, s.Remarks = nil, nil, nil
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
		} else if splitter.Comment != nil && len(s.Remarks) < sampleRows {
			s.Remarks = append(s.Remarks, string(splitter.Comment))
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

// CommentHeader returns the fields of the last comment above the rows, if they are
// words, as many as the widest row has or, for empty cells, a few more; or else nil.
func (s *Sample) CommentHeader(rows []Row) []string {
	if len(s.Comments) == 0 {
		return nil
	}
	splitter := Splitter{Dialect: s.Dialect}
	if _, _, err := splitter.Split([]byte(strings.TrimLeft(s.Comments[len(s.Comments)-1], "#% \t"))); err != nil {
		return nil
	}
	names, width := splitter.Strings(), 2
	for _, r := range rows {
		width = max(width, len(r.Fields))
	}
	if len(names) < width || len(names) > width && (s.Delimiter == Blanks || width == 2) || slices.ContainsFunc(names, text.IsNumber) {
		return nil
	}
	return names
}
