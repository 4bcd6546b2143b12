package text

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Number returns the value of a number as files write it, with a decimal point
// or comma. NaN is not one.
func Number(s string) (float64, bool) {
	if strings.HasPrefix(s, "−") {
		s = "-" + s[len("−"):]
	}
	digits := strings.TrimLeft(s, "+-")
	if digits == "" || strings.ContainsAny(digits, "_xX") {
		return 0, false
	}
	if c := digits[0]; (c < '0' || c > '9') && c != '.' && !strings.EqualFold(digits, "inf") {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange) && math.IsInf(value, 0)
}

// IsNumber reports whether Number accepts s.
func IsNumber(s string) bool {
	_, ok := Number(s)
	return ok
}

// Natural returns the value of up to 18 decimal digits.
func Natural[S string | []byte](s S) (int64, bool) {
	var value int64
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = value*10 + int64(digit)
	}
	return value, len(s) > 0 && len(s) <= 18
}

// IsInteger reports whether s is digits, with or without a minus sign.
func IsInteger(s string) bool {
	s = strings.TrimPrefix(s, "-")
	return s != "" && strings.Trim(s, "0123456789") == ""
}

// IsBlank reports whether c is white space. Other control characters may be
// parts of names.
func IsBlank(c byte) bool { return c <= ' ' && (c == ' ' || c-'\t' <= '\r'-'\t') }

// Whole returns the value of a number that is whole and not negative, however it
// is written: 7, 7.0 or 7e+00.
func Whole(s string) (int64, bool) {
	if n, ok := Natural(s); ok {
		return n, true
	}
	value, ok := Number(s)
	return int64(value), ok && value >= 0 && value < 1<<53 && value == math.Trunc(value)
}

// Fields appends to dst[:0] the words of line, which spaces and tabs separate.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && !IsBlank(line[i]) {
			i++
		}
		if i > start {
			dst = append(dst, line[start:i])
		}
	}
	return dst
}

// Quote quotes the start of something from a file, for a message.
func Quote[S string | []byte](s S) string {
	const most = 60
	if len(s) > most {
		return strconv.Quote(strings.ToValidUTF8(string(s[:most]), "") + "...")
	}
	return strconv.Quote(string(s))
}

// Plain returns a short word as it is, and anything else in quotes.
func Plain(s string) string {
	if s == "" || len(s) > 40 || strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsGraphic(r) || r == ',' }) {
		return Quote(s)
	}
	return s
}

// List quotes the first few of some words from a file, for a message.
func List(words []string, most int) string {
	var quoted []string
	for _, w := range words[:min(most, len(words))] {
		quoted = append(quoted, Quote(w))
	}
	list := strings.Join(quoted, ", ")
	if len(words) > most {
		list += fmt.Sprintf(" and %d more", len(words)-most)
	}
	return list
}

// Count writes a number with its noun, as in "1 loop" and "2 loops".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// Suggest returns ` (did you mean "x"?)` for the choice nearest to a mistyped
// word, or "" if none is near.
func Suggest(word string, choices []string) string {
	best, nearest := "", min(max(len(word)/3, 2), len(word)-1)+1
	for _, choice := range choices {
		if len(choice) > len(word)+nearest {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(choice)); d < nearest {
			best, nearest = choice, d
		}
	}
	if best == "" {
		return ""
	}
	return " (did you mean " + Quote(best) + "?)"
}

// Argument returns s as a shell would take it for one argument.
func Argument(s string) string {
	switch {
	case strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return Quote(s)
	case s == "" || strings.ContainsAny(s, " !\"#$&'()*;<>?[\\]^`{|}~"):
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	return s
}
