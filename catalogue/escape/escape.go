// Package escape writes names and labels so that they cannot command a terminal, and
// reads them back. Schemas and tables of results share it.
package escape

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text returns a name in which each byte of a control character, or that is not UTF-8,
// is \xNN. But a tab, a line feed and a carriage return become \t, \n and \r if tabs is set,
// and otherwise stay. Backslashes are doubled where they come before such an escape, or
// would start one.
func Text(name string, tabs bool) string {
	var b []byte
	backslashes := 0 // just before
	for len(name) > 0 {
		r, size := utf8.DecodeRuneInString(name)
		text := name[:size]
		switch blank := strings.IndexRune("\t\n\r", r); {
		case blank >= 0 && tabs:
			text = [...]string{`\t`, `\n`, `\r`}[blank]
		case blank < 0 && unicode.IsControl(r), r == utf8.RuneError && size == 1:
			text = strings.ReplaceAll(fmt.Sprintf(" % x", text), " ", `\x`)
		}
		if backslashes > 0 && (text != name[:size] || endsEscape(name, tabs)) {
			b = append(b, strings.Repeat(`\`, backslashes)...)
		}
		backslashes++
		if r != '\\' {
			backslashes = 0
		}
		b, name = append(b, text...), name[size:]
	}
	return string(b)
}

// endsEscape reports whether a backslash before text would start an escape.
func endsEscape(text string, tabs bool) bool {
	if text[0] == 'x' {
		return len(text) >= 3 && strings.Trim(text[1:3], "0123456789abcdef") == ""
	}
	return tabs && strings.IndexByte("tnr", text[0]) >= 0
}

// Undo returns the name for which Text gave a field.
func Undo(field []byte, tabs bool) []byte {
	if bytes.IndexByte(field, '\\') < 0 {
		return field
	}
	var name []byte
	for len(field) > 0 {
		rest := bytes.TrimLeft(field, `\`)
		backslashes := len(field) - len(rest)
		escaped, length := escapeAt(rest, tabs)
		switch {
		case backslashes == 0:
			name, rest = append(name, rest[0]), rest[1:]
		case length == 0: // backslashes are doubled only before what could be an escape
			name = append(name, field[:backslashes]...)
		case backslashes%2 == 0:
			name = append(name, field[:backslashes/2]...)
		default:
			name, rest = append(slices.Concat(name, field[:backslashes/2]), escaped), rest[length:]
		}
		field = rest
	}
	return name
}

// escapeAt returns the byte that text stands for after a backslash, and the length
// of that escape, which is 0 if text does not start with one.
func escapeAt(text []byte, tabs bool) (escaped byte, length int) {
	if len(text) == 0 {
		return 0, 0
	}
	if at := strings.IndexByte("tnr", text[0]); at >= 0 && tabs {
		return "\t\n\r"[at], 1
	}
	if len(text) < 3 || text[0] != 'x' || len(bytes.Trim(text[1:3], "0123456789abcdef")) > 0 {
		return 0, 0
	}
	code, _ := strconv.ParseUint(string(text[1:3]), 16, 8) // two hexadecimal digits
	return byte(code), 3
}
