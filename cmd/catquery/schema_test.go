//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"orbitcat/cmd/internal/apptest"
)

func TestWithCatbuild(t *testing.T) {
	programs := t.TempDir()
	output(t, exec.CommandContext(t.Context(), "go", "build", "-o", programs, "../catbuild"))
	t.Setenv("PATH", programs+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Run("bmotif", testBipartitePositions)
	t.Run("manual", func(t *testing.T) {
		dir := t.TempDir()
		shell(t, dir, "cp '"+apptest.Root(t)+"'/docs/example/*.csv .")
		blocks := regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(manualPage(t, "catalogues.md"), -1)
		if len(blocks) == 0 {
			t.Fatal("the page has no commands")
		}
		for _, block := range blocks {
			runConsole(t, dir, block[1])
		}
	})
}

func sharedRows(t *testing.T, name string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(sharedPath(t, name))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range splitLines(string(text))[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

// The expected positions and counts are those of the R package bmotif.
func testBipartitePositions(t *testing.T) {
	data, path := sharedPath(t, "data"), filepath.Join(t.TempDir(), "bipartite.orbcat")
	output(t, command(t, data, "catbuild", "build", "--schema", "schemas/bipartite.tsv", "-n", "6", "-o", path))
	numbers := make(map[string]string) // each form's order and number
	for order := 2; order <= 6; order++ {
		list := output(t, command(t, data, "catquery", "list", "--catalogue", path, "--orbits", "-n", fmt.Sprint(order)))
		for _, row := range pickColumns(t, list, "form", "id") {
			form, id, _ := strings.Cut(row, " ")
			numbers[form] = fmt.Sprint(order, " ", id)
		}
	}
	positions := sharedRows(t, "expected/bmotif-positions.tsv")
	if len(numbers) != 148 || len(positions) != 148 {
		t.Fatalf("got %d orbits for %d positions", len(numbers), len(positions))
	}
	var want []string
	for i, position := range positions {
		number, ok := numbers[position[3]]
		if delete(numbers, position[3]); !ok {
			t.Fatalf("the catalogue lacks position %v", position)
		}
		for _, row := range sharedRows(t, "expected/bmotif-counts.davis.tsv") {
			if row[1+i] != "0" {
				want = append(want, row[0]+" "+number+" "+row[1+i])
			}
		}
	}
	table := output(t, command(t, data, "catquery", "count", "davis/davis.edges.tsv", "--nodes", "davis/davis.nodes.tsv", "-n", "6", "--up-to", "--catalogue", path))
	got := pickColumns(t, table, "vertex", "order", "orbit", "count")
	slices.Sort(got)
	slices.Sort(want)
	sameRows(t, got, want)
}
