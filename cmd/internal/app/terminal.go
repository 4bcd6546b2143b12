package app

import (
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

// appendHarmless appends text with \xNN for each byte that could command a
// terminal: those of control characters other than tab and line feed, and those
// that are not UTF-8.
func appendHarmless(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if unicode.IsControl(r) && r != '\t' && r != '\n' || r == utf8.RuneError && size == 1 {
			for _, b := range text[:size] {
				dst = fmt.Appendf(dst, `\x%02x`, b)
			}
		} else {
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}

// A terminal makes all that is written to it harmless, whichever command or
// format it comes from.
type terminal struct {
	w       io.Writer
	pending []byte // the start of a character whose end is in the next write
}

func (t *terminal) Write(b []byte) (int, error) {
	text := append(t.pending, b...)
	whole := len(text)
	for i := max(whole-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			whole = i
			break
		}
	}
	if _, err := t.w.Write(appendHarmless(nil, text[:whole])); err != nil {
		return 0, err
	}
	t.pending = append(text[:0], text[whole:]...)
	return len(b), nil
}
