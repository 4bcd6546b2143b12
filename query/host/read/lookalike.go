package read

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"orbitcat/query/host/internal/text"
)

// plainly returns the usual way to write what a name looks like: 1 for 1.0, one
// character for a letter and its accent, a space for a no-break space.
func plainly(name string) string {
	ascii, fraction := true, false
	for i := range len(name) {
		ascii = ascii && name[i] < 0x80
		fraction = fraction || name[i] == '.' || name[i] == '+'
	}
	if !ascii {
		return strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Cf, r) { // invisible
				return -1
			}
			return r
		}, norm.NFKC.String(name))
	}
	if fraction {
		if value, ok := text.Number(name); ok && value == math.Trunc(value) && math.Abs(value) < 1<<53 {
			return strconv.FormatInt(int64(value), 10)
		}
	}
	return name
}

// lookalikes returns two of the distinct names that are plainly the same, in
// quotes that show the difference, or "". Names stay text, so such a pair is
// kept apart, but it is more often a slip than meant.
func lookalikes(names []string, plainly func(string) string) string {
	both := func(a, b string) string {
		return strconv.QuoteToASCII(a[:min(len(a), 60)]) + " and " + strconv.QuoteToASCII(b[:min(len(b), 60)])
	}
	var odd map[string]string
	for _, name := range names {
		if key := plainly(name); key != name {
			if other, ok := odd[key]; ok {
				return both(other, name)
			}
			if odd == nil {
				odd = make(map[string]string)
			}
			odd[key] = name
		}
	}
	for i := 0; odd != nil && i < len(names); i++ {
		if other, ok := odd[names[i]]; ok {
			return both(names[i], other)
		}
	}
	return ""
}

// strayName returns a name that is no number, if nearly all others are.
func strayName(names []string) string {
	stray, strays := "", 0
	for _, name := range names {
		if !text.IsInteger(name) && !text.IsNumber(name) {
			if stray, strays = name, strays+1; 4*strays > len(names) {
				return ""
			}
		}
	}
	return stray
}

// noticeNames points out names that may be slips.
func (it *item) noticeNames() {
	names := it.parts.Names.Text
	if it.members == nil {
		it.noticeAmong(names)
	}
	for i := 0; i < len(it.members) && names != nil && len(it.notices) < maxNotices; i++ {
		it.noticeAmong(names[it.Before(i).Vertices:it.members[i].Vertices])
	}
}

func (it *item) noticeAmong(names []string) {
	if pair := lookalikes(names, plainly); pair != "" {
		it.notices = append(it.notices, "the names "+pair+" are different vertices")
	} else if stray := strayName(names); stray != "" && !it.Listed {
		it.notices = append(it.notices, text.Quote(stray)+" is read as a vertex, though most names are numbers")
	}
}
