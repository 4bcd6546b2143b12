package text

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Clean returns whole raw lines, the first of which has the given number, as
// clean text. It does not change raw, and is safe for concurrent use.
func (s *Stream) Clean(raw []byte, line int) ([]byte, error) {
	b := withoutBareCR(raw)
	if at := bytes.IndexByte(b, 0); at >= 0 {
		return nil, Errorf(line-1+LineAt(b, at), "a zero byte: this is not a text file, or it is damaged")
	}
	if s.decoded {
		// A decoder gives one character for all that it cannot read, which would merge names.
		if at := bytes.Index(b, []byte("\ufffd")); at >= 0 {
			return nil, Errorf(line-1+LineAt(b, at), "the text is not valid in the encoding that was named; --encoding names another")
		}
	}
	// Files that were joined keep their marks, and DOS programs end with Ctrl-Z.
	if bytes.Contains(b, []byte(bom)) {
		b = bytes.ReplaceAll(b, []byte(bom), nil)
	}
	if b = bytes.TrimSuffix(b, []byte{0x1a}); utf8.Valid(b) {
		return b, nil
	}
	out := make([]byte, 0, len(b)+len(b)/8)
	for l := range bytes.Lines(b) {
		switch {
		case utf8.Valid(l):
			out = append(out, l...)
		case s.onlyUTF8:
			return nil, Errorf(line, "the text is not valid UTF-8; name its encoding with --encoding")
		default:
			out = appendWindows1252(out, l)
		}
		line++
	}
	s.recoded.Store(true)
	return out, nil
}

func withoutBareCR(raw []byte) []byte {
	b, copied := raw, false
	for at := 0; ; at++ {
		next := bytes.IndexByte(b[at:], '\r')
		if next < 0 {
			return b
		}
		if at += next; at+1 == len(b) || b[at+1] != '\n' {
			if !copied {
				b, copied = bytes.Clone(b), true
			}
			b[at] = '\n'
		}
	}
}

// appendWindows1252 decodes only the bytes that are not UTF-8, so that a name
// reads the same whatever else is on its line.
func appendWindows1252(out, raw []byte) []byte {
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(raw[0]); r == utf8.RuneError {
				r = rune(raw[0]) // an unassigned byte must still tell two names apart
			}
		}
		out, raw = utf8.AppendRune(out, r), raw[size:]
	}
	return out
}

// LineAt returns the number of the line that holds the byte at offset.
func LineAt[S string | []byte](clean S, offset int) int {
	return 1 + bytes.Count([]byte(clean[:min(offset, len(clean))]), []byte{'\n'})
}

// A LineError is a fault in one line.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *LineError) Unwrap() error { return e.Err }

// Errorf returns a LineError.
func Errorf(line int, format string, args ...any) error {
	return &LineError{line, fmt.Errorf(format, args...)}
}
