package counts

import (
	"context"
	"errors"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/internal/engine/tally"
)

// engineMemory returns the engine's part of a request's memory. The tables, their
// columns and what is kept of them share the rest.
func (r *Request) engineMemory() int64 {
	const least = 24 << 20 // it seldom fills that much, but will not start with less
	return max(int64(r.engineShare()*float64(r.Memory)), min(r.Memory, least))
}

func (r *Request) engineShare() float64 {
	if r.Options.Per == query.PerGraph {
		return 0.5
	}
	return 0.25
}

func (r *Request) tableMemory() int64 { return max(r.Memory-r.engineMemory(), r.Memory/2) }

func (r *Request) columnBytes() float64 {
	return float64(160 + 4*graphlet.FormLen(r.Options.Order, r.Graphs[0].Directed()))
}

// errMemory reports that tables, or what is kept of them, do not fit.
var errMemory = errors.New("the counts do not fit in memory")

// checkMemory returns errMemory unless a table of some cells fits beside all that is kept.
func (c *collector) checkMemory(cells int) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.Memory > 0 && float64(cells)*CellBytes+c.kept+c.columnBytes()*float64(len(c.columns)) > float64(c.tableMemory()) {
		return errMemory
	}
	return nil
}

// shortage returns the error for a request that needs about so many bytes.
func (r *Request) shortage(needed float64) error {
	return &tally.Oversize{What: "the table of counts", Otherwise: "give a lower order or fewer labels",
		Shortage: tally.Shortage(min(max(needed-float64(r.Memory), float64(r.Memory)), 1e18))}
}

// explainMemory says how much memory the whole work needs.
func (c *collector) explainMemory(ctx context.Context) error {
	size, err := c.predict(ctx)
	if err != nil {
		return err
	}
	const margin = 1.3 // for the error of the forecast
	return c.shortage(margin * c.Meter.Price(size).MemoryBytes / (1 - c.engineShare()))
}

// engineShortage scales what the engine lacks to the whole memory, of which it gets a part.
func (r *Request) engineShortage(err error) error {
	var lack interface{ Lacking() int64 }
	if errors.As(err, &lack) {
		return r.shortage(4 * float64(r.engineMemory()+lack.Lacking()))
	}
	return err
}
