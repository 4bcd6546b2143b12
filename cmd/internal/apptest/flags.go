package apptest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Flags returns the flags of each subcommand of a program, with their dashes, and
// for each flag its choices.
func Flags(t *testing.T, program string) map[string]map[string][]string {
	t.Helper()
	text, err := exec.CommandContext(t.Context(), program, "flags").Output()
	if err != nil {
		t.Fatal(err)
	}
	var defined map[string][]struct {
		Name             string
		Aliases, Choices []string
	}
	if err := json.Unmarshal(text, &defined); err != nil {
		t.Fatal(err)
	}
	all := make(map[string]map[string][]string)
	for command, flags := range defined {
		all[command] = make(map[string][]string)
		for _, f := range flags {
			for _, name := range append(f.Aliases, f.Name) {
				all[command]["--"[:min(len(name), 2)]+name] = f.Choices
			}
		}
	}
	return all
}

// Released returns the files of a name that .ci/released has, of which there must be some.
func Released(t *testing.T, name string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Root(t), ".ci", "released", "*", name))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no released commit has %s: %v", name, err)
	}
	return paths
}

// CheckReleasedFlags checks that a program still has the subcommands, flags and
// choices of each released commit.
func CheckReleasedFlags(t *testing.T, program string) {
	now := Flags(t, program)
	for _, path := range Released(t, "flags.txt") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			words := strings.Fields(line)
			if words[0] != program {
				continue
			}
			for _, word := range words[2:] {
				flag, had, _ := strings.Cut(word, "=")
				has, ok := now[words[1]][flag]
				lost := func(choice string) bool { return choice != "" && !slices.Contains(has, choice) }
				if !ok || slices.ContainsFunc(strings.Split(had, "|"), lost) {
					t.Errorf("%s %s no longer has %s", program, words[1], word)
				}
			}
		}
	}
}
