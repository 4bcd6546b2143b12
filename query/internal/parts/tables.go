package parts

import (
	"cmp"
	"fmt"

	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// tables adds up one graph's tables from all parts, in the order in which its engine asks for them.
type tables struct {
	*Join
	unread  [][]block // by part
	threads int
}

func newTables(j *Join, graph, threads int) *tables {
	t := &tables{Join: j, unread: make([][]block, len(j.files)), threads: threads}
	for _, blocks := range j.appendBlocks(nil, graph, -1) {
		t.unread[blocks[0].part] = blocks
	}
	return t
}

// add is a tally.Part's Store.
func (t *tables) add(name string, cells any) error {
	switch cells := cells.(type) {
	case []uint32:
		return addBlocks(t, name, cells, addCells)
	case []uint64:
		return addBlocks(t, name, cells, addCells)
	}
	return addBlocks(t, name, cells.([]tally.Count), addCounts)
}

func addBlocks[T any](t *tables, name string, cells []T, add func(*reader, []T)) error {
	errs := make([]error, (len(cells)+blockCells-1)/blockCells)
	schedule.Tasks(t.threads, len(errs), func(piece int) {
		var data []byte
		from := piece * blockCells
		for part, blocks := range t.unread {
			if piece >= len(blocks) {
				errs[piece] = t.otherTables(part)
			} else {
				data, errs[piece] = t.read(data, blocks[piece])
			}
			if errs[piece] != nil {
				return
			}
			r := &reader{rest: data}
			if r.number() == tag(name, len(cells), from) {
				add(r, cells[from:min(from+blockCells, len(cells))])
			} else {
				r.failed = true
			}
			if r.failed {
				errs[piece] = t.otherTables(part)
				return
			}
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	for part, blocks := range t.unread {
		t.unread[part] = blocks[len(errs):]
	}
	return nil
}

// finish checks that the engine has asked for all tables.
func (t *tables) finish() error {
	for part, blocks := range t.unread {
		if len(blocks) > 0 {
			return t.otherTables(part)
		}
	}
	return nil
}

func (t *tables) otherTables(part int) error {
	return fmt.Errorf("%s does not hold the tables that this count needs; count the parts and join them with one build of the program",
		t.files[part].Name())
}
