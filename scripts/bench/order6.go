package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// orbitsOfSix is the number of connected vertex orbits of order 6.
const orbitsOfSix = 407

// order6Cases count all plain orbits of order 6 at every vertex.
func order6Cases() (cases []benchCase) {
	for _, graph := range []string{"yeast-ppi", "as-caida", "pubmed", "polblogs"} {
		cases = append(cases, publishedCase("orbits6", graph, view{}, besideSCOPE))
	}
	return append(cases, publishedCase("orbits6", "wiki-vote", view{}, withoutSCOPE))
}

func besideSCOPE(b *bench, h *host) error {
	r, err := b.race(b.query("catquery", "count", h, 6), b.scopeOrder6(h))
	if err != nil {
		return err
	}
	counting, err := countingTime(r[1])
	if err != nil {
		return err
	}
	b.report.against(r[1], "times as fast as %s's counting", counting/r[0].seconds(), atLeast(5, 25))
	induced, err := b.reportOrder6(h, r[0])
	if err != nil {
		return err
	}
	return compare(b, induced, r[1], b.agreesAtOrder6)
}

// withoutSCOPE is for a host on which SCOPE takes over half an hour.
func withoutSCOPE(b *bench, h *host) error {
	r, err := b.race(b.query("catquery", "count", h, 6))
	if err != nil {
		return err
	}
	_, err = b.reportOrder6(h, r[0])
	return err
}

// scopeOrder6 is SCOPE's general counter, with the triangles' index and sharing.
func (b *bench) scopeOrder6(h *host) command {
	return peer("SCOPE",
		[]string{"scope-preprocess", b.input(h, orcaInput), "reordered", "triangles"},
		[]string{"scope", "-q", queryFolder(), "-d", "reordered", "-t", "triangles", "-r", ".", "-b", "-share"})
}

// queryFolder returns SCOPE's queries of order 6, which must lie beside its program.
func queryFolder() string {
	program, _ := exec.LookPath("scope") // without it, no query is read
	return filepath.Join(filepath.Dir(program), "scope-6voc")
}

// countingTime returns the seconds that SCOPE says it took, without its planning.
func countingTime(scope *result) (float64, error) {
	if scope.absent() {
		return 0, nil
	}
	text, err := os.ReadFile(scope.file(stdoutFile))
	if err != nil {
		return 0, err
	}
	match := regexp.MustCompile(`total execution time: ([^,]+),`).FindSubmatch(text)
	if match == nil {
		return 0, errors.New("SCOPE printed no execution time")
	}
	return strconv.ParseFloat(string(match[1]), 64)
}

// reportOrder6 enters our memory, and returns our counts. Those of a graphlet's
// orbits must sum to six times its total, for which there is another plan.
func (b *bench) reportOrder6(h *host, ours *result) (matrix, error) {
	b.report.figure("peak memory, MB", ours.megabytes(), atMost(2000, 0))

	rows, err := readMatrix(ours.file(answerFile))
	if err != nil {
		return nil, err
	}
	_, graphlets, err := b.listOrbitsOfSix()
	if err != nil {
		return nil, err
	}
	induced, sums := make(matrix, h.n), make([]uint64, orbitsOfSix)
	for v := range induced {
		induced[v] = make([]uint64, orbitsOfSix)
	}
	for _, row := range rows {
		induced[row[0]][row[1]] = row[2]
		sums[graphlets[row[1]]] += row[2]
	}
	perGraph, err := b.once(b.query("totals", "count", h, 6, "--per", "graph"))
	if err != nil {
		return nil, err
	}
	totals, err := readCounts(perGraph.file(answerFile))
	for i := range totals {
		totals[i] *= 6
	}
	sums = slices.DeleteFunc(descending(sums), func(sum uint64) bool { return sum == 0 })
	return induced, b.report.check("totals", errors.Join(err, sameRows(matrix{sums}, matrix{totals})))
}

// listOrbitsOfSix returns the graph of each of our orbits, and its graphlet's number.
func (b *bench) listOrbitsOfSix() (orbits []rooted, graphlets []int, err error) {
	list, err := b.once(b.ours("list", "catquery", "list", "-n", "6", "--orbits"))
	if err != nil {
		return nil, nil, err
	}
	err = eachLine(list.file(stdoutFile), func(fields []string) error {
		if fields[0] == "id" {
			return nil
		}
		var g rooted
		for j := range 6 {
			for i := range j {
				if fields[1+j*(j+1)/2+i] != "0" {
					g |= pairBit(i, j)
				}
			}
		}
		graphlet, err := strconv.Atoi(fields[len(fields)-1])
		orbits, graphlets = append(orbits, g), append(graphlets, graphlet)
		return err
	})
	return orbits, graphlets, err
}

// readQuery reads one of SCOPE's queries: its size, its edges, and 1 and its root.
func readQuery(path string) (g rooted, err error) {
	pairs, err := readEdgeList(path, nil)
	if err != nil || len(pairs) < 2 {
		return 0, errors.Join(fmt.Errorf("%s is no query", path), err)
	}
	place := []int{0, 1, 2, 3, 4, 5}
	root := pairs[len(pairs)-1].to
	place[0], place[root] = place[root], 0
	for _, e := range pairs[1 : len(pairs)-1] {
		g |= pairBit(place[e.from], place[e.to])
	}
	return g, nil
}

// agreesAtOrder6 puts our orbits in the order of SCOPE's queries, and converts them.
func (b *bench) agreesAtOrder6(induced matrix, scope *result) error {
	orbits, _, err := b.listOrbitsOfSix()
	if err != nil {
		return err
	}
	queries, ordered := make([]rooted, orbitsOfSix), make(matrix, len(induced))
	for q := range queries {
		if queries[q], err = readQuery(filepath.Join(queryFolder(), strconv.Itoa(q)+".txt")); err != nil {
			return err
		}
		labellings := queries[q].labellings()
		orbit := slices.IndexFunc(orbits, func(g rooted) bool { return labellings[g] })
		if orbit < 0 {
			return fmt.Errorf("its query %d is none of our orbits", q)
		}
		for v, row := range induced {
			ordered[v] = append(ordered[v], row[orbit])
		}
	}
	return sameAsSCOPE(toNonInduced(queries, ordered), orbitsOfSix, scope)
}
