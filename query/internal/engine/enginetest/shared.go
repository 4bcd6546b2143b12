package enginetest

import (
	"os"
	"path/filepath"
	"testing"
)

// Shared returns the path of a file in the folder of public data, ../shared
// from the checkout's root, as in Shared(t, "data/cora/cora_edgelist.txt"). It
// skips the test if the file is absent.
func Shared(tb testing.TB, rel string) string {
	tb.Helper()
	root, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; root != filepath.Dir(root); root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
	}
	path := filepath.Join(root, "..", "shared", filepath.FromSlash(rel))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("the public data is absent: %v", err)
	}
	return path
}
