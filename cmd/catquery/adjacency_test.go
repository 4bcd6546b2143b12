package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The expected values here come from motifcluster, GRADCO and hetmatpy.

// peerMatrices splits a peer's table by its first columns. Its last three are the
// vertices, whose names are their numbers plus shift, and the count.
func peerMatrices(t *testing.T, name string, shift int) map[string][]string {
	t.Helper()
	matrices := map[string][]string{}
	for _, line := range splitLines(expectedTable(t, "adjacency/"+name))[1:] {
		fields := strings.Split(line, "\t")
		key, cell := strings.Join(fields[:len(fields)-3], " "), fields[len(fields)-3:]
		u, errU := strconv.Atoi(cell[0])
		v, errV := strconv.Atoi(cell[1])
		if errU != nil || errV != nil {
			t.Fatalf("%s has the line %q", name, line)
		}
		matrices[key] = append(matrices[key], fmt.Sprintf("%d\t%d\t%s", u+shift, v+shift, cell[2]))
	}
	return matrices
}

// sameMatrix compares our table with a peer's entries. Unless ours has --ends, it has each pair once.
func sameMatrix(t *testing.T, want []string, args ...string) {
	t.Helper()
	got := splitLines(output(t, command(t, sharedPath(t, "data"), "catquery", append([]string{"adjacency"}, args...)...)))[1:]
	if !slices.Contains(args, "--ends") {
		got, want = mirrored(got), slices.Compact(slices.Sorted(slices.Values(mirrored(want))))
	}
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("%q gives %d entries, which are not the peer's %d", args, len(got), len(want))
	}
}

// mirrored returns some entries both ways round.
func mirrored(entries []string) (both []string) {
	for _, line := range entries {
		cell := strings.Split(line, "\t")
		both = append(both, line, cell[1]+"\t"+cell[0]+"\t"+cell[2])
	}
	return both
}

func TestAdjacencyEqualsMotifcluster(t *testing.T) {
	want := peerMatrices(t, "seventh.motifcluster", 1)
	for i, arcs := range []string{"AB BC CA", "AB BA BC CA", "AB BA BC CB AC", "AB BA BC CB AC CA", "AB BC AC", "AB AC BC CB", "BA CA BC CB",
		"AB AC", "AB BC", "BA CA", "AB BA AC", "AB BA CA", "AB BA AC CA"} {
		var words []string
		for arc := range strings.FieldsSeq(arcs) {
			words = append(words, arc[:1]+" -> "+arc[1:])
		}
		args := []string{"formats/konect/out.moreno_seventh_seventh", "--directed", "--edge-attr", "none", "--pattern", strings.Join(words, ", ")}
		sameMatrix(t, want[fmt.Sprintf("M%d struc", i+1)], args...)
		sameMatrix(t, want[fmt.Sprintf("M%d func", i+1)], append(args, "--non-induced")...)
	}
}

func TestAdjacencyEqualsGRADCO(t *testing.T) {
	want := peerMatrices(t, "dolphins.gradco-graphlet", -1)
	for graphlet := range 9 {
		id := strconv.Itoa(graphlet)
		sameMatrix(t, want[id], "dolphins/dolphins.gml", "--vertex-name", "id", "-n", "4", "--numbering", "orca", "--id", id)
	}
}

func TestAdjacencyEqualsHetmatpy(t *testing.T) {
	want, labels := peerMatrices(t, "polbooks.hetmatpy", 0), strings.NewReplacer("A", "c", "B", "l", "C", "n")
	if len(want) < 60 {
		t.Fatalf("the peer has only %d metapaths", len(want))
	}
	for path, entries := range want {
		colours := labels.Replace(path)
		words := fmt.Sprintf("A=%c B=%c C=%c D=%c; A - B - C - D", colours[0], colours[2], colours[4], colours[6])
		sameMatrix(t, entries, "formats/gml/polbooks.gml", "--vertex-name", "id", "--vertex-attr", "value", "--pattern", words, "--non-induced", "--ends", "A,D")
	}
}
