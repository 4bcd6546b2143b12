//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"orbitcat/cmd/internal/apptest"
)

// TestManual runs the commands in the pages' console blocks, and compares what
// they print but for the width of spaces. "cat FILE" of a file that is not there
// makes it.
func TestManual(t *testing.T) {
	for _, page := range []string{"cohorts.md", "counting.md", "estimates.md", "find.md", "labels.md", "geomine.md", "pictures.md"} {
		t.Run(page, func(t *testing.T) {
			dir := t.TempDir()
			blocks := regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(manualPage(t, page), -1)
			if len(blocks) == 0 {
				t.Fatal("the page has no commands")
			}
			for _, block := range blocks {
				t.Run("", func(t *testing.T) { runConsole(t, dir, block[1]) })
			}
		})
	}
}

func TestREADME(t *testing.T) {
	page := strings.ReplaceAll(manualPage(t, "../README.md"), "go run ./cmd/catquery", "catquery")
	block := regexp.MustCompile("(?s)```console(\n.*?)\n```").FindStringSubmatch(page)
	if block == nil {
		t.Fatal("the README has no commands")
	}
	runConsole(t, apptest.Root(t), block[1])
}

func manualPage(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(apptest.Root(t), "docs", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func runConsole(t *testing.T, dir, block string) {
	if strings.Contains(block, "dolphins.gml") {
		shell(t, dir, "cp '"+sharedPath(t, "data/dolphins")+"'/* .")
	}
	for _, step := range strings.Split(block, "\n$ ")[1:] {
		line, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", ""), "\n")
		if name, ok := strings.CutPrefix(line, "cat "); ok {
			if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(want+"\n"), 0o666); err != nil {
					t.Fatal(err)
				}
				continue
			}
		}
		if got := shell(t, dir, line); !slices.Equal(strings.Fields(got), strings.Fields(want)) {
			t.Errorf("%s\nprints\n%s\nbut the page has\n%s", line, got, want)
		}
	}
}

// TestManual shows that the page's forms are ours; this, that the paper's are among them.
func TestManualHasThePapersForms(t *testing.T) {
	paper, err := os.ReadFile(sharedPath(t, "paper.tex"))
	if err != nil {
		t.Fatal(err)
	}
	lists := regexp.MustCompile(`\[(\d(,\s*\d){9,})\]`).FindAllStringSubmatch(string(paper), -1)
	if len(lists) != 11 {
		t.Errorf("found %d forms in the paper, want 11", len(lists))
	}
	words := strings.Fields(manualPage(t, "geomine.md"))
	for _, list := range lists {
		if form := strings.Join(strings.Fields(list[1]), ""); !slices.Contains(words, form) {
			t.Errorf("the page lacks the form %s", form)
		}
	}
}
