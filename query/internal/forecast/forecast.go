// Package forecast adds up what the steps of a command are expected to take.
// Commands that are more than one count, such as motifs and compare, ask each count
// for its Cost, add their own steps, and so need to know no engine.
package forecast

import (
	"cmp"
	"context"
)

// A Cost has the fields of query.Cost, which explains them, and converts to it.
type Cost struct {
	Seconds     float64
	MemoryBytes float64
	Rows        float64
	OutputBytes float64
	RowsAtMost  bool

	Engine              string
	QuickestSeconds     float64
	QuickestMemoryBytes float64
}

// A Func tells the cost of some work, before that starts or meanwhile.
type Func func(context.Context) (Cost, error)

// Step returns the cost of a step that no limit on memory slows down.
func Step(seconds, bytes float64) Cost {
	return Cost{Seconds: seconds, MemoryBytes: bytes, QuickestSeconds: seconds, QuickestMemoryBytes: bytes}
}

// Then returns the cost of doing c and afterwards d, in the same memory. The rows
// and the output are those of both, and the engine is that of the longer.
func (c Cost) Then(d Cost) Cost {
	if d.Seconds > c.Seconds {
		c.Engine, d.Engine = d.Engine, c.Engine
	}
	return Cost{
		Seconds: c.Seconds + d.Seconds, MemoryBytes: max(c.MemoryBytes, d.MemoryBytes),
		Rows: c.Rows + d.Rows, OutputBytes: c.OutputBytes + d.OutputBytes, RowsAtMost: c.RowsAtMost || d.RowsAtMost,
		Engine:          cmp.Or(c.Engine, d.Engine),
		QuickestSeconds: c.QuickestSeconds + d.QuickestSeconds, QuickestMemoryBytes: max(c.QuickestMemoryBytes, d.QuickestMemoryBytes),
	}
}

// Plus is Then for steps that hold their memory at the same time.
func (c Cost) Plus(d Cost) Cost {
	sum := c.Then(d)
	sum.MemoryBytes, sum.QuickestMemoryBytes = c.MemoryBytes+d.MemoryBytes, c.QuickestMemoryBytes+d.QuickestMemoryBytes
	return sum
}

// Repeated returns the cost of doing c some times, of which some run at once and
// so need memory of their own.
func (c Cost) Repeated(times, atOnce float64) Cost {
	c.Seconds, c.QuickestSeconds = c.Seconds*times, c.QuickestSeconds*times
	c.MemoryBytes, c.QuickestMemoryBytes = c.MemoryBytes*atOnce, c.QuickestMemoryBytes*atOnce
	return c
}

// GivenShare returns c for a step that gets only some share of its command's memory.
// The command then needs so much more for the step to be quickest.
func (c Cost) GivenShare(share float64) Cost {
	c.QuickestMemoryBytes /= share
	return c
}

// Writing returns c with its rows and output replaced.
func (c Cost) Writing(rows, bytes float64, atMost bool) Cost {
	c.Rows, c.OutputBytes, c.RowsAtMost = rows, bytes, atMost
	return c
}

// The steps that follow a count are not fitted to runs. Each counts its operations,
// and prices them at these round figures for a processor of today, in seconds.
const (
	Arithmetic = 1e-9   // on numbers that lie side by side
	Branch     = 20e-9  // a comparison that cannot be predicted, or a look-up in a small table
	Miss       = 150e-9 // a look-up in a large table, or a number written as text
)
