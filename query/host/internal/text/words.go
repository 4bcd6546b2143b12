package text

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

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

// Fields appends to dst[:0] the words of line, which spaces and tabs separate.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] > ' ' {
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
