package main

import (
	"fmt"
	"path/filepath"
	"strconv"
)

// vertexOrbits is the number of ORCA's vertex orbits, of orders 2 to 5.
const vertexOrbits = 73

// A rooted is a graph of at most 5 vertices whose root is vertex 0. It has the
// bit pairBit(i, j) for each edge.
type rooted uint16

func pairBit(i, j int) rooted {
	i, j = min(i, j), max(i, j)
	return 1 << (j*(j-1)/2 + i)
}

// readOrbits reads the graphs of ORCA's orbits from a table of number, order and form.
func readOrbits(path string) (orbits []rooted, err error) {
	err = eachLine(path, func(fields []string) error {
		if fields[0] == "orca_orbit" {
			return nil
		}
		if fields[0] != strconv.Itoa(len(orbits)) || len(fields) < 2 {
			return fmt.Errorf("want orbit %d", len(orbits))
		}
		var g rooted
		i, j := 0, 0
		for _, entry := range fields[2:] {
			if entry != "0" {
				g |= pairBit(i, j)
			}
			if i++; i > j {
				i, j = 0, j+1
			}
		}
		orbits = append(orbits, g)
		return nil
	})
	return orbits, err
}

// order returns the number of vertices of a graph with no isolated vertex.
func (g rooted) order() int {
	n := 2
	for g >= pairBit(0, n) {
		n++
	}
	return n
}

// labellings returns every graph that g becomes when the vertices other than
// its root are renumbered.
func (g rooted) labellings() map[rooted]bool {
	found := map[rooted]bool{}
	var extend func(perm []int, used int)
	extend = func(perm []int, used int) {
		if len(perm) < g.order() {
			for v := range g.order() {
				if used&(1<<v) == 0 {
					extend(append(perm, v), used|1<<v)
				}
			}
			return
		}
		var image rooted
		for j := range perm {
			for i := range j {
				if g&pairBit(i, j) != 0 {
					image |= pairBit(perm[i], perm[j])
				}
			}
		}
		found[image] = true
	}
	extend([]int{0}, 1)
	return found
}

// toNonInduced converts induced counts to what EVOKE and SCOPE count: an induced
// occurrence of an orbit adds one for each of its spanning subgraphs.
func toNonInduced(orbits []rooted, induced matrix) matrix {
	out := make(matrix, len(induced))
	for v, row := range induced {
		out[v] = make([]uint64, len(row))
	}
	for i, sparse := range orbits {
		labellings := sparse.labellings()
		for j, dense := range orbits {
			var copies uint64
			for g := range labellings {
				if g&^dense == 0 && sparse.order() == dense.order() {
					copies++
				}
			}
			for v := 0; copies > 0 && v < len(induced); v++ {
				if max(i, j) < len(induced[v]) {
					out[v][i] += copies * induced[v][j]
				}
			}
		}
	}
	return out
}

// readPlain reads our matrix of ORCA's orbits, as it is and as non-induced counts.
func (b *bench) readPlain(ours *result) (induced, nonInduced matrix, err error) {
	orbits, err := readOrbits(filepath.Join(b.data, "..", "expected", "orca-vertex-orbits.tsv"))
	if err != nil {
		return nil, nil, err
	}
	induced, err = readMatrix(ours.file(answerFile))
	return induced, toNonInduced(orbits, induced), err
}
