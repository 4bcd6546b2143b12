package app

import (
	"bytes"
	"slices"
	"testing"
)

func TestTerminalGetsNoControls(t *testing.T) {
	const text, want = "é\x1b[31m\t語\u009b\r\xff\x7f😀\n", `é\x1b[31m` + "\t" + `語\xc2\x9b\x0d\xff\x7f😀` + "\n"
	for size := 1; size <= len(text); size++ { // a write may end within a character
		var got bytes.Buffer
		w := terminal{w: &got}
		for part := range slices.Chunk([]byte(text), size) {
			if n, err := w.Write(part); n != len(part) || err != nil {
				t.Fatalf("wrote %d of %d bytes: %v", n, len(part), err)
			}
		}
		if got.String() != want {
			t.Errorf("in writes of %d: got %q, want %q", size, got.String(), want)
		}
	}
}
