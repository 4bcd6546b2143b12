package draft

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"sort"
	"strconv"
	"strings"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/text"
)

// Missing is the label of whatever has none.
const Missing = "NA"

// Joiner stands between the values of several attributes in one label.
const Joiner = "/"

// A Colouring says how values of attributes become a label. The sign or the bin
// is taken of the first attribute.
type Colouring struct {
	Attrs []string
	Sign  bool
	Bins  []float64 // ascending; each belongs to the interval above it
	Dates []string  // the bins' bounds as the user wrote them, if they are the seconds of dates

	Separator string // if not empty, it splits a value into several
}

// Asked reports whether the user asked for colours.
func (c *Colouring) Asked() bool { return len(c.Attrs) > 0 || c.Sign || len(c.Bins) > 0 }

// SetDates makes dates the bounds of the bins, and reports whether they all are dates.
func (c *Colouring) SetDates(dates []string) bool {
	c.Dates, c.Bins = dates, nil
	for _, date := range dates {
		moment, ok := Date(date)
		if !ok {
			return false
		}
		c.Bins = append(c.Bins, seconds(moment))
	}
	return true
}

func seconds(moment time.Time) float64 {
	return float64(moment.Unix()) + float64(moment.Nanosecond())/1e9
}

// Scale returns the labels of the signs or of the bins, ascending, or else nil.
func (c *Colouring) Scale() []string {
	if c.Sign {
		return []string{"-", "0", "+"}
	}
	var labels []string
	low := ""
	for i, bound := range c.Bins {
		high := strconv.FormatFloat(bound, 'f', -1, 64)
		if c.Dates != nil {
			high = c.Dates[i]
		}
		if i == 0 {
			labels = append(labels, "<"+high)
		} else {
			labels = append(labels, low+".."+high)
		}
		low = high
		if i == len(c.Bins)-1 {
			labels = append(labels, ">="+high)
		}
	}
	return labels
}

// A NotNumber is the error for a value that has no sign or bin.
type NotNumber string

func (e NotNumber) Error() string { return text.Quote(string(e)) + " is not a number" }

// Explain words a NotNumber for the flags of a kind, vertex or edge, where attr
// is the attribute that was read. Other errors stay as they are.
func (c *Colouring) Explain(err error, kind, attr string) error {
	value := NotNumber("")
	if !errors.As(err, &value) {
		return err
	}
	flag := "--" + kind + "-bins"
	if c.Sign {
		flag = "--" + kind + "-sign"
	}
	if c.Dates != nil {
		return fmt.Errorf("%s has bounds such as %s, but %s is not written like that", flag, c.Dates[0], text.Quote(string(value)))
	}
	return fmt.Errorf("%s needs numbers, but %s is not one; --%s-attr %s without %[1]s colours by the values themselves",
		flag, text.Quote(string(value)), kind, text.Argument(attr))
}

// A Labeller numbers the labels of attribute values. Its zero value is empty, and
// takes each value for its label.
type Labeller struct {
	Colouring
	scale  []string
	seen   Interner
	joined []byte
}

// Labels returns the labels by number. It is never nil.
func (l *Labeller) Labels() []string { return l.seen.Strings() }

func isMissing(value []byte) bool { return len(value) == 0 || string(value) == Missing }

// Number returns the number of the label of a value, or of one value for each attribute.
func (l *Labeller) Number(first []byte, others ...[]byte) (uint16, error) {
	label, err := l.Label(first, others)
	if err != nil {
		return 0, err
	}
	return l.NumberOf(label)
}

// NumberOf returns the number of a label, which may be a set.
func (l *Labeller) NumberOf(label []byte) (uint16, error) {
	n := l.seen.Number(label)
	if n >= graphlet.MaxColours {
		return 0, fmt.Errorf("there are more than %d labels, the limit; is this the right attribute?", graphlet.MaxColours)
	}
	return uint16(n), nil
}

// Label returns the label that Number numbers, which is valid until the next call.
func (l *Labeller) Label(first []byte, others [][]byte) ([]byte, error) {
	if !l.splits(first, others) {
		return l.single(first, others)
	}
	labels, err := l.eachPart(nil, append([][]byte{first}, others...), 0)
	return []byte(JoinSet(labels)), err
}

// single returns the label of values that are not split.
func (l *Labeller) single(first []byte, others [][]byte) ([]byte, error) {
	label := first
	if isMissing(first) {
		label = []byte(Missing)
	} else if l.Sign || len(l.Bins) > 0 {
		step, err := l.step(string(first))
		if err != nil {
			return nil, err
		}
		label = []byte(step)
	}
	if len(others) > 0 {
		label = l.join(label, others)
	}
	return label, nil
}

// join quotes a value that holds the joiner, so that different values never make one label.
func (l *Labeller) join(first []byte, others [][]byte) []byte {
	l.joined = l.joined[:0]
	missing := 0
	for i := range 1 + len(others) {
		value := first
		if i > 0 {
			value, l.joined = others[i-1], append(l.joined, Joiner...)
		}
		switch {
		case isMissing(value):
			l.joined, missing = append(l.joined, Missing...), missing+1
		case bytes.ContainsAny(value, Joiner+`"`):
			l.joined = strconv.AppendQuote(l.joined, string(value))
		default:
			l.joined = append(l.joined, value...)
		}
	}
	if missing > len(others) {
		return []byte(Missing)
	}
	return l.joined
}

// step returns the label of a value's sign or bin.
func (l *Labeller) step(value string) (string, error) {
	if l.scale == nil {
		l.scale = l.Scale()
	}
	number, ok := text.Number(value)
	if l.Dates != nil {
		moment, dated := dateLike(value, time.Unix(int64(l.Bins[0]), 0).UTC())
		number, ok = seconds(moment), dated
	}
	switch {
	case l.Sign && (value == "+" || value == "-"):
		return value, nil
	case strings.EqualFold(value, "NaN"), value == "NaT":
		return Missing, nil
	case !ok:
		return "", NotNumber(value)
	case !l.Sign:
		return l.scale[sort.Search(len(l.Bins), func(i int) bool { return l.Bins[i] > number })], nil
	}
	// The digits decide, as a number too small for a float64 has a sign too.
	if exponent := strings.IndexAny(value, "eE"); exponent >= 0 {
		number, _ = text.Number(value[:exponent])
	}
	return l.scale[1+cmp.Compare(number, 0)], nil
}
