package main

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue"
	"orbitcat/query"
	"orbitcat/query/motifs"
)

// A motifTable says how the rows of a comparison are written.
type motifTable struct {
	separator     byte
	sort          motifs.Sort
	estimated     bool
	numbers       *query.Numbers
	renumbered    bool   // the numbers do not ascend with the canonical forms
	beforeWriting func() // may be nil
}

// A motifLine is a row with its printed form, and its number.
type motifLine struct {
	motifs.Row
	number uint64
}

func (t motifTable) write(w io.Writer, rows iter.Seq2[motifs.Row, error]) error {
	out := bufio.NewWriterSize(w, 64<<10)
	begun := false
	begin := func() { // only once the counts have succeeded
		if begun = true; t.beforeWriting != nil {
			t.beforeWriting()
		}
		_, _ = out.WriteString(t.header()) // out keeps its first error
	}
	var held []motifLine
	for row, err := range rows {
		line := motifLine{Row: row}
		if err == nil {
			err = t.number(&line)
		}
		if err != nil {
			return err
		}
		if !begun {
			begin()
		}
		if t.renumbered {
			held = append(held, line)
		} else if _, err := out.Write(t.appendLine(out.AvailableBuffer(), line)); err != nil {
			return err
		}
	}
	if !begun {
		begin()
	}
	slices.SortFunc(held, t.compare)
	for _, line := range held {
		_, _ = out.Write(t.appendLine(out.AvailableBuffer(), line))
	}
	return out.Flush()
}

func (t motifTable) number(l *motifLine) (err error) {
	if t.renumbered {
		l.Form, err = t.numbers.Printed(l.Form)
	}
	if err == nil && !t.numbers.ByForm() {
		l.number, err = t.numbers.Number(l.Form)
	}
	if errors.Is(err, catalogue.ErrNotFound) { // only random hosts have it
		l.number, err = noNumber, nil
	}
	return err
}

func (t motifTable) compare(a, b motifLine) (first int) {
	switch t.sort {
	case motifs.ByCount:
		first = b.Count.Cmp(a.Count)
	case motifs.ByZ:
		first = cmp.Compare(b.Z, a.Z)
	}
	return cmp.Or(first, cmp.Compare(a.number, b.number), slices.Compare(a.Form, b.Form))
}

func (t motifTable) header() string {
	names := "form count mean sd z p q\n"
	if t.estimated {
		names = "form estimate low high hits mean sd z p q\n"
	}
	if !t.numbers.ByForm() {
		names = "graphlet " + names
	}
	return strings.ReplaceAll(names, " ", string(t.separator))
}

func (t motifTable) appendLine(b []byte, l motifLine) []byte {
	if l.number == noNumber {
		b = append(b, 'N', 'A', t.separator)
	} else if !t.numbers.ByForm() {
		b = append(strconv.AppendUint(b, l.number, 10), t.separator)
	}
	if t.separator == ',' {
		b = append(l.Form.Append(append(b, '"')), '"', ',')
	} else {
		b = append(l.Form.Append(b), t.separator)
	}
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
	return append(b, '\n')
}

// appendEstimate rounds as count does. A graphlet that no sample of the host found has no interval.
func (t motifTable) appendEstimate(b []byte, e query.Estimate) []byte {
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
