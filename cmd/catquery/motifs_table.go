package main

import (
	"bufio"
	"cmp"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"orbitcat/query"
	"orbitcat/query/motifs"
)

// A motifTable writes the rows of comparisons.
type motifTable struct {
	format             string
	sort               motifs.Sort
	estimated, profile bool
	columns            *formColumns
	beforeWriting      func() // may be nil

	out       *bufio.Writer
	separator byte
	header    []byte // until it is written, which is only once a count has succeeded
}

// A motifLine is a row with its printed form, and its number.
type motifLine struct {
	motifs.Row
	name formName
}

func (t *motifTable) begin(w io.Writer, ofCollection bool) {
	t.out, t.separator = bufio.NewWriterSize(w, 64<<10), t.columns.separator
	headings := []string{"count"}
	if t.estimated {
		headings = []string{"estimate", "low", "high", "hits"}
	}
	headings = append(headings, "mean", "sd", "z", "p", "q")
	if t.profile {
		headings = append(headings, "profile")
	}
	if ofCollection {
		t.header = appendFields(nil, t.columns.format, "graph")
	}
	t.header = append(t.header, t.columns.header(headings...)...)
}

func (t *motifTable) writeHeader() {
	if t.header != nil && t.beforeWriting != nil {
		t.beforeWriting()
	}
	_, _ = t.out.Write(t.header) // out keeps its first error
	t.header = nil
}

// write writes the rows of one comparison, after the name of its graph if there is one.
func (t *motifTable) write(rows iter.Seq2[motifs.Row, error], graph ...string) error {
	start := appendFields(nil, t.columns.format, graph...)
	writeLine := func(line motifLine) error {
		t.writeHeader()
		_, err := t.out.Write(t.appendLine(append(t.out.AvailableBuffer(), start...), line))
		return err
	}
	var held []motifLine
	for row, err := range rows {
		line := motifLine{Row: row}
		if err == nil {
			line.name, err = t.columns.name(row.Form)
		}
		if err != nil {
			return err
		}
		if t.columns.renumbered {
			held = append(held, line)
		} else if err := writeLine(line); err != nil {
			return err
		}
	}
	slices.SortFunc(held, t.compare)
	for _, line := range held {
		if err := writeLine(line); err != nil {
			return err
		}
	}
	t.writeHeader()
	return t.out.Flush()
}

func (t *motifTable) compare(a, b motifLine) (first int) {
	switch t.sort {
	case motifs.ByCount:
		first = b.Count.Cmp(a.Count)
	case motifs.ByZ:
		first = cmp.Compare(b.Z, a.Z)
	}
	return cmp.Or(first, a.name.compare(b.name))
}

func (t *motifTable) appendLine(b []byte, l motifLine) []byte {
	b = append(t.columns.appendLeading(b, l.name), t.separator)
	switch {
	case t.estimated:
		b = t.appendEstimate(b, l.Estimate)
	case l.Count.IsUint64():
		b = strconv.AppendUint(b, l.Count.Uint64(), 10)
	default:
		b = l.Count.Append(b, 10)
	}
	for _, x := range [...]float64{l.Mean, l.SD, l.Z, l.P, l.Q} {
		b = appendStatistic(append(b, t.separator), x)
	}
	if t.profile {
		b = appendStatistic(append(b, t.separator), l.Profile)
	}
	return t.columns.appendTrailing(b, l.name)
}

// appendEstimate rounds as count does. A graphlet that no sample of the host found has no interval.
func (t *motifTable) appendEstimate(b []byte, e query.Estimate) []byte {
	if e.Hits == 0 {
		return append(b, '0', t.separator, 'N', 'A', t.separator, 'N', 'A', t.separator, '0')
	}
	for _, x := range [...]float64{e.Value, e.Low, e.High} {
		if x < 1000 {
			x = math.Round(1000*x) / 1000
		} else {
			x = math.Round(x)
		}
		b = append(strconv.AppendFloat(b, x, 'f', -1, 64), t.separator)
	}
	return strconv.AppendInt(b, e.Hits, 10)
}

// appendStatistic writes x to six figures or three decimals, whichever is finer,
// so that a mean can always be told from a count that is near it.
func appendStatistic(b []byte, x float64) []byte {
	format, precision := byte('g'), 6
	switch size := math.Abs(x); {
	case size >= 1000:
		format, precision = 'f', 3
	case size >= 1e-4: // where 'g' has no exponent
		return strconv.AppendFloat(b, x, format, precision, 64)
	}
	var room [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], x, format, precision, 64)), 64) // it was just formatted
	return strconv.AppendFloat(b, rounded, 'f', -1, 64)
}
