package pattern_test

import (
	"testing"

	"orbitcat/query/pattern"
)

// The triads are as Holland and Leinhardt draw them, and the numbers from mfinder's dictionary.
func TestNames(t *testing.T) {
	var namer pattern.Namer
	labels := pattern.Labels{Directed: true, Vertex: []string{"x", "y"}, Edge: []string{"p", "q"}}
	for _, test := range []struct {
		words, triad string
		mfinder      uint64
	}{
		{"A -> B", "", 2}, {"A -> B, C", "012", 2}, {"A -> B -> A, C", "102", 10},
		{"B -> A, B -> C", "021D", 6}, {"A -> B, C -> B", "021U", 36}, {"A -> B -> C", "021C", 12},
		{"A -> B -> A, C -> B", "111D", 74}, {"A -> B -> A, B -> C", "111U", 14},
		{"A -> B -> C, A -> C", "030T", 38}, {"B=y; A -q-> B -> C, A -> C", "030T", 38}, {"A -> B -> C -> A", "030C", 98},
		{"A -> B -> C -> B -> A", "201", 78}, {"B -> A -> C -> A, B -> C", "120D", 108}, {"A -> C -> A -> B, C -> B", "120U", 46},
		{"A -> B -> C -> A -> C", "120C", 102}, {"A -> B -> C -> A -> C -> B", "210", 110}, {"A -> B -> C -> A -> C -> B -> A", "300", 238},
		{"A -> C, A -> D, B -> C, B -> D", "", 204}, {"A -> B -> D, A -> C -> D", "", 904}, {"A -> B -> C -> D -> A", "", 4740},
	} {
		p, err := labels.Parse(test.words, 0)
		if err != nil {
			t.Errorf("%s: %v", test.words, err)
		} else if triad, mfinder := namer.Names(p.Form); triad != test.triad || mfinder != test.mfinder {
			t.Errorf("%+v: got %q, %d", test, triad, mfinder)
		}
	}
}
