package builder

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

func TestWorksWithoutLocks(t *testing.T) {
	typ := undirected(4, 2, 1)
	want, shards := mustBytes(t, typ, Options{}), writeShards(t, t.TempDir(), typ, Options{Shards: 2})
	for _, refusal := range []error{syscall.ENOSYS, syscall.ENOLCK, syscall.EOPNOTSUPP} {
		d := osDisk()
		d.lock = func(lock *flock.Flock) (bool, error) {
			mustWrite(t, lock.Path(), nil)
			return false, refusal
		}
		var notices []string
		opts := Options{Notice: func(text string) { notices = append(notices, text) }}
		built, merged := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "out")
		if _, err := build(t.Context(), d, built, typ, opts); err != nil {
			t.Fatal(err)
		}
		if _, err := merge(t.Context(), d, merged, shards, opts); err != nil {
			t.Fatal(err)
		}
		wantFile(t, built, want)
		wantFile(t, merged, want)
		if len(notices) != 2 || !strings.HasPrefix(notices[0], "warning: the file system has no locks") {
			t.Errorf("%v: the notices are %q", refusal, notices)
		}
	}
}

func TestWritesThroughDanglingLinks(t *testing.T) {
	typ, dir, elsewhere := undirected(3, 1, 1), t.TempDir(), filepath.Join(t.TempDir(), "out")
	for link, target := range map[string]string{"first": "second", "second": elsewhere, "loop": "loop"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skip(err)
		}
	}
	if _, err := Build(t.Context(), filepath.Join(dir, "first"), typ, Options{}); err != nil {
		t.Fatal(err)
	}
	wantFile(t, elsewhere, mustBytes(t, typ, Options{}))
	if _, err := Build(t.Context(), filepath.Join(dir, "loop"), typ, Options{}); err == nil {
		t.Error("a loop of links was replaced")
	}
}

func TestMergeKeepsShardsNamedAsItsWorkingFiles(t *testing.T) {
	shard := mustBytes(t, undirected(3, 1, 1), Options{Shards: 1})
	for _, ending := range []string{"", ".merging", ".lock"} {
		path := filepath.Join(t.TempDir(), "out")
		mustWrite(t, path+ending, shard)
		if _, err := Merge(t.Context(), path, []string{path + ending}, Options{}); err == nil || !strings.Contains(err.Error(), "both a shard and the output") {
			t.Errorf("%q: got %v", ending, err)
		}
		wantFile(t, path+ending, shard)
	}
}
