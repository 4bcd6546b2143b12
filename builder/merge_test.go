package builder

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func wantMergeError(t *testing.T, shards []string, words ...string) {
	t.Helper()
	path := filepath.Join(filepath.Dir(shards[0]), "merged")
	_, err := Merge(t.Context(), path, shards, Options{})
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("got %v, want an error with %q", err, word)
		}
	}
	if left, _ := filepath.Glob(path + "*"); len(left) > 0 {
		t.Fatalf("left behind: %v", left)
	}
}

func TestMergeNamesBadParts(t *testing.T) {
	dir, typ := t.TempDir(), undirected(4, 2, 1)
	good := writeShards(t, dir, typ, Options{Shards: 3})
	wantMergeError(t, good[:2], "missing shard 2/3")
	wantMergeError(t, good[1:2], "missing shards 0/3, 2/3")
	wantMergeError(t, append(good[:3:3], good[1]), "shard 1/3 is repeated", good[1])
	for _, foreign := range []string{
		writeShards(t, dir, undirected(4, 3, 1), Options{Shards: 3})[0],
		writeShards(t, dir, typ, Options{Shards: 2})[0],
		writeShards(t, dir, typ, Options{Shards: 3, EdgeOrbits: true})[0],
	} {
		wantMergeError(t, []string{foreign, good[1], good[2]}, foreign+" is from another build")
	}
	bad := filepath.Join(dir, "bad")
	with := []string{good[0], bad, good[2]}
	wantMergeError(t, with, bad)
	mustWrite(t, bad, mustBytes(t, typ, Options{}))
	wantMergeError(t, with, bad, "whole catalogue")
	if _, err := Merge(t.Context(), good[0], good, Options{}); err == nil {
		t.Error("a shard was overwritten")
	}

	shard, err := os.ReadFile(good[1])
	if err != nil {
		t.Fatal(err)
	}
	for at := range shard {
		flipped := slices.Clone(shard)
		flipped[at] ^= 0x10
		mustWrite(t, bad, flipped)
		wantMergeError(t, with, bad)
		mustWrite(t, bad, shard[:at])
		wantMergeError(t, with, bad, "truncated")
	}
}

func TestMergeSurvivesDiskFaults(t *testing.T) {
	dir, typ := t.TempDir(), undirected(4, 2, 1)
	shards := writeShards(t, dir, typ, Options{Shards: 2})
	path := filepath.Join(dir, "merged")
	for at := 0; ; at++ {
		f := &faults{at: at, strike: func(string) error { return syscall.EIO }}
		_, err := merge(t.Context(), f.disk(), path, shards, Options{})
		if f.seen <= at {
			break
		}
		if left, _ := filepath.Glob(path + "*"); !errors.Is(err, syscall.EIO) || len(left) > 0 {
			t.Fatalf("operation %d: got %v, and left %v", at, err, left)
		}
	}
	wantFile(t, path, mustBytes(t, typ, Options{}))
}
