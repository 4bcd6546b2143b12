package draft

import (
	"bytes"
	"slices"
	"strings"
)

// A vertex or an edge with several labels has them as one text, with setMark between
// them, until it gets its colour. No label of a file is taken to hold that mark.
const setMark = "\x00\x1f"

// JoinSet returns the one text for some labels, which may be sets themselves.
func JoinSet(labels []string) string {
	all := SplitSet(strings.Join(labels, setMark))
	slices.Sort(all)
	return strings.Join(slices.Compact(all), setMark)
}

// SplitSet returns the single labels in a label.
func SplitSet(label string) []string { return strings.Split(label, setMark) }

// IsSet reports whether a label is several.
func IsSet(label string) bool { return strings.Contains(label, setMark) }

// splits reports whether some of the values hold several labels.
func (l *Labeller) splits(first []byte, others [][]byte) bool {
	holds := func(value []byte) bool { return bytes.Contains(value, []byte(l.Separator)) }
	return l.Separator != "" && (holds(first) || slices.ContainsFunc(others, holds))
}

// eachPart appends a label for each way to take one part of each value from at on.
func (l *Labeller) eachPart(labels []string, values [][]byte, at int) (_ []string, err error) {
	if at == len(values) {
		label, err := l.single(values[0], values[1:])
		return append(labels, string(label)), err
	}
	whole, before := values[at], len(labels)
	for part := range bytes.SplitSeq(whole, []byte(l.Separator)) {
		if values[at] = bytes.TrimSpace(part); len(values[at]) > 0 && err == nil {
			labels, err = l.eachPart(labels, values, at+1)
		}
	}
	if len(labels) == before && err == nil { // the value is nothing but separators
		values[at] = nil
		labels, err = l.eachPart(labels, values, at+1)
	}
	values[at] = whole
	return labels, err
}
