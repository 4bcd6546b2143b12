package parquetin

import (
	"math"

	"github.com/parquet-go/parquet-go/encoding"
)

// A Cursor walks through one column of one row group, a page at a time.
type Cursor struct {
	spell speller
	*pageReader
	row  int // the next of the page
	next int // the next of its values, or of its indices

	spelt      []byte
	speltBytes int64   // that the limit has not been told of
	numbers    []int32 // that Ends returns
	named      []int32 // by entry of the dictionary: its number in Ends, or 0 if that is not known
}

func (f *File) cursor(group, column int) *Cursor {
	return &Cursor{spell: f.Columns[column].spell, pageReader: newPageReader(&f.limits, f.Columns[column].leaf, &f.file.Metadata().RowGroups[group])}
}

// fill makes sure that the page has a row left.
func (c *Cursor) fill() error {
	if c.speltBytes > 1<<20 {
		if err := c.limits.spendText(c.speltBytes); err != nil {
			return err
		}
		c.speltBytes = 0
	}
	if c.row < c.rows {
		return nil
	}
	c.row, c.next = 0, 0
	return c.nextPage()
}

// Next returns the text of the next row's value, which is valid until the next call.
func (c *Cursor) Next() []byte {
	c.row++
	if c.levels != nil && int(c.levels[c.row-1]) < c.leaf.MaxDefinitionLevel() {
		return nil
	}
	at := c.next
	if c.indices != nil {
		at = int(c.indices[at])
	}
	c.next++
	return c.text(at)
}

// text spells a value. A plain string is not copied, which would stall the look-up of it.
func (c *Cursor) text(at int) []byte {
	if c.spell.plainString {
		if b := bytesAt(&c.values, at); isGraphicASCII(b) {
			c.speltBytes += int64(len(b))
			return b
		}
	}
	c.spelt = c.spell.append(c.spelt[:0], &c.values, at)
	c.speltBytes += int64(len(c.spelt))
	return c.spelt
}

// Ends returns a number for the value of each of the next rows, without moving past them.
// An integer from 0 to 2^31 - 1 stands for itself. Any other value has the number that name
// gives its text, which is asked once for each entry of a dictionary. If some value is
// missing, Ends returns nil.
func (c *Cursor) Ends(rows int, name func(text []byte) int32) []int32 {
	if c.levels != nil {
		return nil
	}
	if cap(c.numbers) < rows {
		c.numbers = make([]int32, rows)
	}
	numbers := c.numbers[:rows]
	if c.spell.plainInteger && (c.values.Kind() == encoding.Int32 && gather(numbers, c.values.Int32(), c.indices, c.next) ||
		c.values.Kind() == encoding.Int64 && gather(numbers, c.values.Int64(), c.indices, c.next)) {
		return numbers
	}
	if c.indices != nil && len(c.named) != c.entries {
		c.named = make([]int32, c.entries)
	}
	for i := range numbers {
		at := c.next + i
		if c.indices != nil {
			at = int(c.indices[at])
			if numbers[i] = c.named[at]; numbers[i] != 0 {
				continue
			}
		}
		text := c.text(at)
		if len(text) == 0 {
			return nil
		}
		numbers[i] = name(text)
		if c.indices != nil {
			c.named[at] = numbers[i]
		}
	}
	return numbers
}

// Skip moves past the rows that Ends returned.
func (c *Cursor) Skip(rows int) { c.row, c.next = c.row+rows, c.next+rows }

// gather copies values to numbers, and reports whether all are from 0 to 2^31 - 1.
func gather[T int32 | int64](numbers []int32, values []T, indices []int32, from int) bool {
	var bits T
	if indices == nil {
		for i, value := range values[from:][:len(numbers)] {
			numbers[i], bits = int32(value), bits|value
		}
	} else {
		for i, at := range indices[from:][:len(numbers)] {
			numbers[i], bits = int32(values[at]), bits|values[at]
		}
	}
	return bits >= 0 && bits <= math.MaxInt32
}
