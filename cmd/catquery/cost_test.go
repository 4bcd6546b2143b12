//go:build unix

package main

import (
	"bufio"
	"regexp"
	"strings"
	"testing"
)

// The numbers of graphlets are the baseline's, which visits every vertex set.
func TestManyLabelsInPublicGraphs(t *testing.T) {
	for args, want := range map[string]int{
		"umls/train.txt --directed --edge-attr 2":                                                   553_673,
		"wn18rr/train.txt.gz --directed --edge-attr 2":                                              8_578,
		"email-eu-core/email-Eu-core.txt --nodes email-eu-core/email-Eu-core-department-labels.txt": 1_214_326,
	} {
		if testing.Short() && want > 10_000 {
			continue
		}
		if got := strings.Count(countShared(t, args+" -n 4 --per graph --numbering form"), "\n") - 1; got != want {
			t.Errorf("%s: %d graphlets, want %d", args, got, want)
		}
	}
}

func TestLongCountIsAnnounced(t *testing.T) {
	if testing.Short() {
		t.Skip("the forecast takes seconds")
	}
	cmd := command(t, circulant(t, 2000, 30), "catquery", "count", "g.txt", "-n", "8", "--numbering", "form", "-o", "out")
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	lines := bufio.NewScanner(stderr)
	for read := 0; read < 6 && lines.Scan(); read++ { // lines of progress keep coming
		if regexp.MustCompile(`^this will take about [\d.]+ (h|days|years).*; --estimate, --per graph, .* would be quicker$`).Match(lines.Bytes()) {
			return
		}
	}
	t.Errorf("no notice; the last line is %q", lines.Text())
}
