package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// answer returns the result of a peer that wrote one file.
func answer(t *testing.T, name, content string) *result {
	t.Helper()
	r := &result{name: "peer", folder: t.TempDir(), samples: []sample{{Wall: time.Second}}}
	if err := os.WriteFile(r.file(name), []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return r
}

// A comparison is worth something only if it can fail, so each is given the
// right answer, a wrong one and none.
func TestComparisons(t *testing.T) {
	totals := []uint64{20, 10}
	row := matrix{{1234567, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}}
	for _, c := range []struct {
		name, file, content, from, to string
		agrees                        func(*result) error
	}{
		{"EVOKE", answerFile, "1 2\n3 4\n", "4", "5", func(r *result) error { return agreesWithEVOKE(matrix{{1, 2}, {3, 4}}, r) }},
		{"FaSE", answerFile, "011: 10 occurrences\n111: 20 occurrences\n", "20", "21", func(r *result) error { return agreesWithFaSE(totals, r) }},
		{
			"FANMOD", answerFile, "30 subgraphs were enumerated\n78,001,33.333%\n,001\n238,011,66.667%\n", "66.667", "66.657",
			func(r *result) error { return agreesWithFANMOD(totals, r) },
		},
		{
			"fglt", "freq_net.csv", "header\n0,1,1.23457e+06,1,2,3,4,5,6,7,9,10,11,8,12,13,14\n", "1.23457", "1.23459",
			func(r *result) error { return agreesWithFglt(row, r) },
		},
	} {
		if err := c.agrees(answer(t, c.file, c.content)); err != nil {
			t.Errorf("%s: the right answer: %v", c.name, err)
		}
		for _, wrong := range []string{strings.Replace(c.content, c.from, c.to, 1), ""} {
			if c.agrees(answer(t, c.file, wrong)) == nil {
				t.Errorf("%s: accepted %q", c.name, wrong)
			}
		}
	}
}

func TestToNonInduced(t *testing.T) {
	table := answer(t, "orbits", "0\t2\t0,1,0\n1\t3\t0,0,0,1,1,0\n2\t3\t0,1,0,1,0,0\n3\t3\t0,1,0,1,1,0\n")
	orbits, err := readOrbits(table.file("orbits"))
	if err != nil {
		t.Fatal(err)
	}
	// A corner of a triangle ends two paths and is the middle of one.
	if got, want := toNonInduced(orbits, matrix{{2, 0, 0, 1}})[0], []uint64{2, 2, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		target target
		value  float64
		want   string
	}{
		{atLeast(3, 10), 2.9, "**missed**"},
		{atLeast(3, 10), 3, "met"},
		{atLeast(3, 10), 10, "goal met"},
		{atMost(5, 1), 5.1, "**missed**"},
		{atMost(5, 1), 2, "met"},
		{atMost(5, 0), 0.1, "met"},
		{atLeast(0, 2), 1, "short of goal"},
	} {
		if got := c.target.verdict(c.value); got != c.want {
			t.Errorf("%+v at %v: got %q, want %q", c.target, c.value, got, c.want)
		}
	}
}
