package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/text"
)

// attributes tests the row and counts its values, as far as that was asked for,
// and returns the number of its label or else Excluded.
func (w *worker) attributes() (uint16, error) {
	if err := w.splitDictionary(w.cell(w.Dictionary)); err != nil {
		return 0, err
	}
	if w.Inspect {
		w.count()
	}
	for i, p := range w.tests {
		if holds, err := w.Where[i].Holds(string(w.value(p))); err != nil || !holds {
			return draft.Excluded, err
		}
	}
	if len(w.colours) == 0 {
		return 0, nil
	}
	w.values = w.values[:0]
	for _, p := range w.colours {
		w.values = append(w.values, w.value(p))
	}
	label, err := w.labels.Number(w.values[0], w.values[1:]...)
	if err != nil {
		err = w.Explain(err, "edge", w.word(w.colours[0]))
	}
	return label, err
}

// value returns an attribute of the row. An edge between two layers has both.
func (w *worker) value(p pick) []byte {
	if p.key != "" {
		for _, entry := range slices.Backward(w.entries) {
			if string(entry[0]) == p.key {
				return entry[1]
			}
		}
		return nil
	}
	value := w.cell(p.column)
	if other := w.cell(w.Layers[1]); p.column == w.Layers[0] && other != nil && !bytes.Equal(value, other) {
		if bytes.Compare(value, other) > 0 {
			value, other = other, value
		}
		return slices.Concat(value, []byte(draft.Joiner), other)
	}
	return value
}

// count notes the row's values. It is for a list with one worker.
func (w *worker) count() {
	for i, value := range w.splitter.Fields {
		if i >= len(w.columns) {
			w.attrs.Named(layout.ColumnName(i)).Note(value)
		} else if attr := w.columns[i]; attr != nil {
			attr.Note(value)
		}
	}
	for _, entry := range w.entries {
		w.attrs.Named(string(entry[0])).Note(entry[1])
	}
}

// splitDictionary takes the entries of a Python dictionary, and notes their keys.
func (w *worker) splitDictionary(dictionary []byte) error {
	w.entries = w.entries[:0]
	if len(dictionary) == 0 {
		return nil
	}
	if len(dictionary) < 2 || dictionary[0] != '{' || dictionary[len(dictionary)-1] != '}' {
		return fmt.Errorf("expected attributes in braces, but found %s", text.Quote(dictionary))
	}
	for rest := bytes.TrimSpace(dictionary[1 : len(dictionary)-1]); len(rest) > 0; {
		key, after, found := cutLiteral(rest, ':')
		if !found {
			return errors.New("the attributes in braces are not pairs of the form 'key': value")
		}
		var value []byte
		value, rest, _ = cutLiteral(after, ',')
		w.keys.Number(key)
		w.entries = append(w.entries, [2][]byte{key, value})
	}
	return nil
}

// cutLiteral cuts Python source at the first sep outside quotes and brackets,
// and returns the literal before it as plain text.
func cutLiteral(source []byte, sep byte) (literal, rest []byte, found bool) {
	depth, quote := 0, byte(0)
	literal = source
	for i := 0; i < len(source) && !found; i++ {
		switch c := source[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == sep && depth == 0:
			literal, rest, found = source[:i], bytes.TrimSpace(source[i+1:]), true
		}
	}
	literal = bytes.TrimSpace(literal)
	if open := bytes.IndexByte(literal, '('); open > 0 && bytes.HasPrefix(literal, []byte("np.")) {
		literal = bytes.TrimSuffix(literal[open+1:], []byte{')'}) // np.float64(0.5)
	}
	switch n := len(literal); {
	case string(literal) == "None", string(literal) == "nan":
		literal = nil
	case n >= 2 && (literal[0] == '\'' || literal[0] == '"') && literal[n-1] == literal[0]:
		literal = literal[1 : n-1]
	}
	return literal, rest, found
}
