//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"orbitcat/cmd/internal/apptest"
)

func TestReleasedFlags(t *testing.T) { apptest.CheckReleasedFlags(t, "catquery") }

// A released commit's commands must print what they did, from the catalogues that it wrote.
func TestReleasedSessions(t *testing.T) {
	for _, path := range apptest.Released(t, "session.txt") {
		session, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(filepath.Dir(path))); err != nil {
			t.Fatal(err)
		}
		runConsole(t, dir, "\n"+strings.TrimSpace(string(session)))
	}
}
