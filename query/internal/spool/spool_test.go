package spool

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestBytesComeBackWithAnyRoom(t *testing.T) {
	want := make([]byte, 10*blockBytes+17)
	_, _ = rand.NewChaCha8([32]byte{}).Read(want) // it does not fail
	for _, size := range []int64{0, 3 * blockBytes, 1 << 30} {
		for _, piece := range []int{1000, 3 * blockBytes} {
			room := NewRoom(size, t.TempDir())
			s := room.New()
			for b := range slices.Chunk(want, piece) {
				if err := s.Add(b); err != nil {
					t.Fatal(err)
				}
			}
			var got bytes.Buffer
			if err := s.CopyTo(t.Context(), &got); err != nil || !bytes.Equal(got.Bytes(), want) || (s.file == nil) != (size == 1<<30) {
				t.Errorf("room %d, pieces of %d: %d of %d bytes, %d in the file, error %v", size, piece, got.Len(), len(want), s.size, err)
			}
			s.Discard()
			if files, _ := os.ReadDir(room.dir); len(files) > 0 || room.left.Load() != size {
				t.Errorf("room %d: %d files and %d bytes are left", size, len(files), room.left.Load())
			}
		}
	}
}

func TestAbsentFolder(t *testing.T) {
	s := NewRoom(0, filepath.Join(t.TempDir(), "absent")).New()
	if first, second := s.Add(make([]byte, blockBytes)), s.Add([]byte{1}); first != nil || second == nil {
		t.Errorf("got %v and then %v, want an error only when a block must leave memory", first, second)
	}
}
