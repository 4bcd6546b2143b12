package write

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
	"orbitcat/query/internal/stream"
	"orbitcat/query/pattern"
)

// Text of up to shortText bytes is copied as one block of that size, which is
// faster than a call to copy.
const shortText = 32

func writeTable(ctx context.Context, w io.Writer, source *stream.Source, opts Options, estimates *precisions) error {
	spec, numbers := source.Spec(), source.Numbering()
	t := tableEncoder{
		nameStyle: newLayout(opts.Format == CSV, spec.Kind, opts.Graphs),
		numbers:   numbers,
		directed:  spec.Type.Directed,
		oneDigit:  spec.Type.VertexColours <= 10 && spec.Type.EdgeColours <= 9,
		orders:    spec.UpTo,
		formFirst: numbers.ByForm(),
		formLast:  opts.Forms && !numbers.ByForm(),
		explained: opts.Explain,
		named:     opts.Names,
		chosen:    spec.Patterns != nil,
		hideRoot:  spec.HideRoot,
		estimated: estimates != nil,
	}
	// A row is its root's names, a number, a count or the four fields of an estimate, an order and a form.
	t.room = 2*shortText + 5*countRoom + len("65535,")*graphlet.FormLen(spec.Type.Order, t.directed)
	if opts.Notice != nil && opts.Graphs != nil {
		t.hasRows = make([]atomic.Bool, len(opts.Graphs))
	}
	err := streamTo(ctx, w, source, stream.Parts[byte], t.header(), func() stream.Encoder[byte] {
		own := t
		own.precision = estimates.newThread()
		return own.encode
	})
	if err == nil {
		t.noticeAbsent(opts)
	}
	return err
}

// noticeAbsent names the graphs of a collection that the table does not show.
func (t *tableEncoder) noticeAbsent(opts Options) {
	const most = 5
	var names []string
	absent := 0
	for i := range t.hasRows {
		if !t.hasRows[i].Load() {
			if absent++; absent <= most {
				names = append(names, strconv.Quote(opts.Graphs[i]))
			}
		}
	}
	if absent > most {
		names = append(names, "...")
	}
	if absent > 0 {
		opts.Notice(fmt.Sprintf("the table leaves out %d of %d graphs, whose counts are all zero: %s; matrix formats, such as --format wide, keep them",
			absent, len(t.hasRows), strings.Join(names, ", ")))
	}
}

// A tableEncoder writes the rows of one thread.
type tableEncoder struct {
	nameStyle
	numbers                 *numbering.Numbering
	directed, orders        bool
	oneDigit                bool // no colour is above 9
	formFirst, formLast     bool
	explained, estimated    bool
	hideRoot, named, chosen bool
	room                    int           // enough for any row without its root's names
	hasRows                 []atomic.Bool // by graph, shared by the threads; nil if not wanted

	precision *precision
	namer     pattern.Namer
	prefixes  [2][]byte // the root's names as it is, and flipped
	forms     stream.Memo[formText]
	text      []byte
}

// A formText is where a pattern's form lies in table.text, and after it any
// explanation, with its separator.
type formText struct {
	start  int
	words  uint32
	length uint16
	order  uint8
}

func (t *tableEncoder) header() []byte {
	b := t.appendHeader(nil)
	if t.formFirst {
		b = t.appendFields(b, "form")
	} else if t.chosen {
		b = t.appendFields(b, "pattern")
	} else {
		b = t.appendFields(b, t.numberHeading())
	}
	if t.estimated {
		b = t.appendFields(b, "estimate", "low", "high", "hits")
	} else {
		b = t.appendFields(b, "count")
	}
	if t.orders {
		b = t.appendFields(b, "order")
	}
	if t.formLast {
		b = t.appendFields(b, "form")
	}
	if t.explained {
		b = t.appendFields(b, "pattern")
	}
	if t.named {
		b = t.appendFields(b, "triad", "mfinder")
	}
	return endLine(b, 0)
}

func (t *tableEncoder) encode(dst []byte, b *stream.Batch) ([]byte, error) {
	if len(b.Items) == 0 {
		return dst, nil
	}
	if t.hasRows != nil && !t.hasRows[b.Graph].Load() {
		t.hasRows[b.Graph].Store(true)
	}
	t.prefixes[0] = padded(t.appendRoot(t.prefixes[0][:0], b.Graph, b.Host, b.Root))
	if t.kind == graphlet.EdgeOrbit {
		t.prefixes[1] = padded(t.appendRoot(t.prefixes[1][:0], b.Graph, b.Host, tally.Root{U: b.Root.V, V: b.Root.U}))
	}
	if t.formFirst || t.formLast || t.explained || t.named || t.estimated {
		return t.encodeForms(dst, b), nil
	}
	return t.encodeNumbers(dst, b), nil
}

// padded returns text with the capacity that putText needs.
func padded(text []byte) []byte { return whole(text, len(text), shortText)[:len(text)] }

// putText writes text at b[at:], and returns the end. Both must have a capacity
// of shortText bytes there.
func putText(b []byte, at int, text []byte) int {
	if len(text) <= shortText {
		to, from := b[at:at+shortText:at+shortText], text[:shortText]
		*(*[16]byte)(to) = [16]byte(from) // halves are single moves, while the whole would be a call
		*(*[16]byte)(to[16:]) = [16]byte(from[16:])
	} else {
		copy(b[at:], text)
	}
	return at + len(text)
}

// encodeNumbers writes rows without forms.
func (t *tableEncoder) encodeNumbers(dst []byte, b *stream.Batch) []byte {
	at, room, separator := len(dst), t.room+len(t.prefixes[0]), t.separator
	dst = dst[:cap(dst)]
	entries := b.Entries
	var order int
	var base, end uint64 // of the order's numbers and columns
	for _, item := range b.Items {
		column := item.Column()
		if column >= end {
			order = t.numbers.Order(column)
			base, end = t.numbers.Base(order), t.numbers.Start(order+1)
		}
		if len(dst)-at < room {
			dst = whole(dst, at, max(room, at))
		}
		at = putText(dst, at, t.prefixes[item.Side()])
		if number := column - base; number < 1e8 {
			at = putDigits(dst, at, digits(uint32(number)))
		} else {
			at = putUint(dst, at, number)
		}
		dst[at] = separator
		if count := entries[item.Entry].Count; count.Hi == 0 && count.Lo < 1e8 {
			at = putDigits(dst, at+1, digits(uint32(count.Lo)))
		} else {
			at = putCount(dst, at+1, count)
		}
		if t.orders {
			dst[at], dst[at+1] = separator, '0'+byte(order)
			at += 2
		}
		dst[at] = '\n'
		at++
	}
	return dst[:at]
}

// appendFormText is appendForm, but quicker where every entry is one digit.
func (t *tableEncoder) appendFormText(dst []byte, f graphlet.Form) []byte {
	if !t.oneDigit || t.format == CSV {
		return t.appendForm(dst, f)
	}
	at := len(dst)
	dst = whole(dst, at, 2*len(f))[:at+2*len(f)]
	for ; len(f) >= 4; f, at = f[4:], at+8 {
		entries := uint64(f[0]) | uint64(f[1])<<16 | uint64(f[2])<<32 | uint64(f[3])<<48
		binary.LittleEndian.PutUint64(dst[at:], entries+(','<<8|'0')*0x0001000100010001)
	}
	for i, entry := range f {
		dst[at+2*i], dst[at+2*i+1] = '0'+byte(entry), ','
	}
	return dst[:len(dst)-1]
}

// encodeForms writes rows with a form, in place of the number or at the end, or with an explanation or an estimate.
func (t *tableEncoder) encodeForms(dst []byte, b *stream.Batch) []byte {
	if t.forms.Stale(b) {
		t.text = t.text[:0]
	}
	forms := t.forms.For(b)
	at, room, separator := len(dst), t.room+len(t.prefixes[0]), t.separator
	dst = dst[:cap(dst)]
	for _, item := range b.Items {
		form := &forms[item.Pattern]
		if form.length == 0 {
			f, start := b.Form(item.Pattern), len(t.text)
			t.text = t.appendFormText(t.text, f)
			end := len(t.text)
			if t.explained {
				t.text = AppendName(append(t.text, separator), explain(f, b.Host, t.hideRoot), t.format)
			}
			if t.named {
				triad, mfinder := t.namer.Names(f)
				t.text = fmt.Appendf(t.text, "%c%s%[1]c%[3]d", separator, cmp.Or(triad, "NA"), mfinder)
			}
			t.text = padded(t.text)
			*form = formText{start, uint32(len(t.text) - end), uint16(end - start), uint8(f.Order(t.directed))}
		}
		text := t.text[form.start:][:form.length]
		if need := room + int(form.words); len(dst)-at < need {
			dst = whole(dst, at, max(need, at))
		}
		at = putText(dst, at, t.prefixes[item.Side()])
		if t.formFirst {
			at = putText(dst, at, text)
		} else {
			at = putUint(dst, at, item.Column()-t.numbers.Base(int(form.order)))
		}
		dst[at] = separator
		if t.estimated {
			at = putEstimate(dst, at+1, t.precision.estimate(b, item), separator)
		} else {
			at = putCount(dst, at+1, b.Entries[item.Entry].Count)
		}
		if t.orders {
			dst[at], dst[at+1] = separator, '0'+form.order
			at += 2
		}
		if t.formLast {
			dst[at] = separator
			at = putText(dst, at+1, text)
		}
		if t.explained || t.named {
			at += copy(dst[at:], t.text[form.start+int(form.length):][:form.words])
		}
		dst[at] = '\n'
		at++
	}
	return dst[:at]
}
