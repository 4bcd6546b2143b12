//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"orbitcat/cmd/internal/apptest"
)

// TestPairsManual runs the page's commands and scripts in turn. A block of text is what
// the script before it prints.
func TestPairsManual(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import numpy, scipy").Run() != nil {
		t.Skip(python + " lacks numpy or scipy")
	}
	dir := t.TempDir()
	for _, folder := range []string{filepath.Join(apptest.Root(t), "docs", "example"), sharedPath(t, "data/cora")} {
		if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
	}
	printed, results := "", 0
	for _, block := range regexp.MustCompile("(?s)```(\\w+)(\n.*?)\n```").FindAllStringSubmatch(manualPage(t, "pairs.md"), -1) {
		switch language, text := block[1], block[2]; language {
		case "console":
			runConsole(t, dir, text)
		case "python":
			printed = output(t, command(t, dir, python, "-c", text))
		default:
			if results++; printed != text[1:]+"\n" {
				t.Errorf("a script prints\n%sbut the page has%s", printed, text)
			}
		}
	}
	if results != 2 {
		t.Errorf("the page has the results of %d recipes, want 2", results)
	}
}
