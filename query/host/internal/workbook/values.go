package workbook

import (
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// richText is a string whose runs may have their own fonts. Its phonetic guide is left out.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Text + strings.Join(t.Runs, "")) }

var escapes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescape decodes the characters that XML cannot hold, such as _x000D_.
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escapes().ReplaceAllStringFunc(s, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has four digits
		return string(rune(code))
	})
}

func (b *book) readStrings(part string) error {
	return b.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		var item richText
		err := d.DecodeElement(&item, &e)
		b.strings = append(draft.Room(b.strings, 1), item.String())
		return err
	})
}

// A numberKind is what a style shows a number as.
type numberKind uint8

const (
	plainNumber numberKind = iota
	date
	clock
)

func (b *book) readStyles(part string) error {
	codes := make(map[string]string) // of the workbook's own number formats, which come first
	ofCells := false
	return b.walk(part, func(_ *xml.Decoder, e xml.StartElement) error {
		switch id := attr(e, "numFmtId"); e.Name.Local {
		case "numFmt":
			codes[id] = attr(e, "formatCode")
		case "cellXfs", "cellStyleXfs":
			ofCells = e.Name.Local == "cellXfs"
		case "xf":
			if ofCells {
				b.styles = append(b.styles, kindOf(id, codes[id]))
			}
		}
		return nil
	})
}

// literals matches the parts of a number format that stand for no part of the number:
// quoted text, escaped characters, and colours or locales in brackets.
var literals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`) })

// kindOf returns the kind of a number format: by its code, or by its id if it is built in.
func kindOf(id, code string) numberKind {
	if code != "" {
		switch code = literals().ReplaceAllString(strings.ToLower(code), ""); {
		case strings.ContainsAny(code, "dy"), strings.Contains(code, "mmm"):
			return date
		case strings.ContainsAny(code, "hms"):
			return clock
		}
		return plainNumber
	}
	switch n, _ := text.Natural(id); {
	case 18 <= n && n <= 21, 45 <= n && n <= 47, n == 32, n == 33:
		return clock
	case 14 <= n && n <= 22, 27 <= n && n <= 36, 50 <= n && n <= 58:
		return date
	}
	return plainNumber
}

// A storedCell is a cell as a sheet has it.
type storedCell struct {
	Place   string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   uint      `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  richText  `xml:"is"`
}

// value returns the text of a cell.
func (b *book) value(c *storedCell) (string, error) {
	if c.Value == nil {
		return c.Inline.String(), nil
	}
	value := strings.TrimSpace(*c.Value)
	number, isNumber := text.Number(value)
	switch {
	case value == "":
	case c.Type == "s":
		if n, ok := text.Natural(value); ok && n < int64(len(b.strings)) {
			return b.strings[n], nil
		}
		return "", fmt.Errorf("a cell names the string %s, but there are %d", text.Quote(value), len(b.strings))
	case c.Type == "b":
		return strings.ToUpper(strconv.FormatBool(isTrue(value))), nil
	case c.Type == "d":
		if moment, ok := draft.Date(value); ok && moment.Year() > 0 {
			return draft.DateText(moment), nil
		}
	case c.Type != "" && c.Type != "n" || !isNumber:
	case c.Style < uint(len(b.styles)) && b.styles[c.Style] != plainNumber && number >= 0 && number < lastDay:
		return b.dateText(number, b.styles[c.Style]), nil
	case !text.IsInteger(value):
		return draft.NumberText(number), nil // it is stored with 17 digits, so 0.1 may be 0.10000000000000001
	}
	return unescape(value), nil
}

// lastDay is the number of the day after 31 December 9999.
const lastDay = 2958466

// dateText writes a number of days as a date or a time, to the millisecond as Excel does.
func (b *book) dateText(days float64, kind numberKind) string {
	const daysOfAYear, leapDayOf1900 = 366, 60
	whole, fraction := math.Modf(days)
	sinceMidnight := time.Duration(math.Round(fraction*24*60*60*1000)) * time.Millisecond
	if kind == clock && whole < daysOfAYear {
		return draft.ClockText(time.Duration(whole)*24*time.Hour + sinceMidnight)
	}
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if whole < leapDayOf1900 { // which Excel counts, though there was none
		whole++
	}
	return draft.DateText(start.AddDate(0, 0, int(whole)).Add(sinceMidnight))
}
