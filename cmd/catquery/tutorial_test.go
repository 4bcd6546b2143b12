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

// TestTutorial follows the tutorial in a copy of the example's folder.
func TestTutorial(t *testing.T) {
	dir, page := t.TempDir(), manualPage(t, "tutorial.md")
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(apptest.Root(t), "docs", "example"))); err != nil {
		t.Fatal(err)
	}
	blocks := func(language string) (texts []string) {
		for _, match := range regexp.MustCompile("(?s)```"+language+"(\n.*?)\n```").FindAllStringSubmatch(page, -1) {
			texts = append(texts, match[1])
		}
		if len(texts) == 0 {
			t.Fatalf("the tutorial has no %s block", language)
		}
		return texts
	}
	for _, block := range blocks("console") {
		runConsole(t, dir, block)
	}
	if shell(t, dir, "cat orbits.svg") != manualPage(t, "orbits.svg") {
		t.Error("docs/orbits.svg is out of date: make it again with the tutorial's draw command")
	}

	script, want := blocks("python")[0], blocks("text")[0][1:]+"\n"
	t.Run("python", func(t *testing.T) {
		const python = "/usr/bin/python3"
		if exec.Command(python, "-c", "import numpy, pandas, scipy").Run() != nil {
			t.Skip(python + " lacks numpy, scipy or pandas")
		}
		if got := output(t, command(t, dir, python, "-c", script)); got != want {
			t.Errorf("the script prints\n%sbut the page has\n%s", got, want)
		}
	})
}
