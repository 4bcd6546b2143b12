package builder

import (
	"bytes"
	"slices"
)

// memory is a writer.Storage that lives in a slice.
type memory []byte

func (m *memory) ReadAt(b []byte, offset int64) (int, error) {
	return bytes.NewReader(*m).ReadAt(b, offset)
}

func (m *memory) WriteAt(b []byte, offset int64) (int, error) {
	if end := int(offset) + len(b); end > len(*m) {
		*m = slices.Grow(*m, end-len(*m))[:end]
	}
	return copy((*m)[offset:], b), nil
}

func (m *memory) Truncate(size int64) error {
	*m = (*m)[:size]
	return nil
}

func (m *memory) Sync() error { return nil }
