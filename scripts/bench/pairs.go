package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// pairsCases time count --pairs and adjacency. The peers motifcluster, gradco and
// hetmatpy are packages of python3, or of the interpreter in ORBITCAT_ADJACENCY_PYTHON,
// as gradco needs numpy 1.
func pairsCases() []benchCase {
	motifs := []string{"A -> B -> C -> A", "A <-> B, B -> C -> A", "A <-> B <-> C, A -> C", "A <-> B <-> C <-> A", "A -> B -> C, A -> C",
		"B <- A -> C, B <-> C", "B -> A <- C, B <-> C", "B <- A -> C", "A -> B -> C", "B -> A <- C", "B <-> A -> C", "B <-> A <- C", "B <-> A <-> C"}
	graphlets := []string{"A - B", "A - B - C", "A - B - C - A", "A - B - C - D", "B - A - C, A - D", "A - B - C - D - A",
		"A - B - C - A, A - D", "A - B - C - D - A, A - C", "A - B - C - D - A, A - C, B - D"}
	againstGRADCO := func(b *bench, h *host) error {
		ours, peer, err := b.adjacencies(h, "gradco", atLeast(5, 0), graphlets...)
		if err == nil {
			b.report.against(peer, "memory ÷ that of %s", ours.megabytes()/peer.megabytes(), atMost(0.25, 0))
		}
		return err
	}
	return []benchCase{
		publishedCase("pairs", "pubmed", view{coloured: true}, randomPairs),
		{"pairs/wn18rr", func(b *bench) error {
			h, err := relations("wn18rr", "wn18rr/train.txt.gz")(b)
			if err != nil {
				return err
			}
			return randomPairs(b, h)
		}},
		publishedCase("pairs", "github", view{coloured: true}, hubPairs),
		publishedCase("pairs/plain", "github", view{}, hubPairs),
		publishedCase("adjacency", "wiki-vote", view{directed: true}, func(b *bench, h *host) error {
			_, _, err := b.adjacencies(h, "motifcluster", atLeast(5, 0), motifs...)
			return err
		}),
		publishedCase("adjacency", "yeast-ppi", view{}, againstGRADCO),
		publishedCase("adjacency", "facebook", view{}, againstGRADCO),
		publishedCase("adjacency", "pubmed", view{coloured: true}, metapaths),
		publishedCase("adjacency", "polblogs", view{}, againstFind),
	}
}

// countPairs returns count --pairs at order 4.
func (b *bench) countPairs(name string, h *host, pairs []edge) (command, error) {
	var text []byte
	for _, p := range pairs {
		text = fmt.Appendln(text, p.from, p.to)
	}
	path := b.scratch(strings.ReplaceAll(name, " ", "-") + ".txt")
	return b.query(name, "count", h, 4, "--pairs", path), os.WriteFile(path, text, 0o644)
}

// pairsWith returns some pairs of random vertices, or of one given vertex with random others.
func pairsWith(h *host, first int32, count int) []edge {
	random, n := rand.New(rand.NewPCG(1, 2)), int32(h.n)
	pairs := make([]edge, count)
	for i := range pairs {
		u := first
		if u < 0 {
			u = random.Int32N(n)
		}
		pairs[i] = edge{from: u, to: (u + 1 + random.Int32N(n-1)) % n}
	}
	return pairs
}

func randomPairs(b *bench, h *host) error {
	random, err := b.countPairs("random pairs", h, pairsWith(h, -1, len(h.edges)))
	if err != nil {
		return err
	}
	edges, err := b.countPairs("the edges as pairs", h, h.edges)
	if err != nil {
		return err
	}
	r, err := b.runInTurn(random, edges, b.query("--per edge", "count", h, 4, "--per", "edge"))
	if err != nil {
		return err
	}
	b.report.figure("random pairs: time ÷ that of --per edge", r[0].seconds()/r[2].seconds(), atMost(2, 0))
	b.report.figure("the edges as pairs: time ÷ that of --per edge", r[1].seconds()/r[2].seconds(), target{})
	if h.directed { // a pair then stands for one arc, and a link may have two
		return nil
	}
	return b.report.check("--per edge", sameLines(r[1].file(answerFile), r[2].file(answerFile)))
}

// sameLines compares two tables whose rows may be in any order.
func sameLines(paths ...string) error {
	var tables [][]string
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		tables = append(tables, slices.Sorted(strings.Lines(string(text))))
	}
	if !slices.Equal(tables[0], tables[1]) {
		return fmt.Errorf("the tables of %d and %d lines differ", len(tables[0]), len(tables[1]))
	}
	return nil
}

// hubPairs compares the time for a row of a matrix, which is a pair or an edge.
func hubPairs(b *bench, h *host) error {
	degrees := make([]int, h.n)
	for _, e := range h.edges {
		degrees[e.from]++
		degrees[e.to]++
	}
	count := b.sized(100_000, 500)
	hub, err := b.countPairs("pairs of the hub", h, pairsWith(h, int32(slices.Index(degrees, slices.Max(degrees))), count))
	if err != nil {
		return err
	}
	random, err := b.countPairs("random pairs", h, pairsWith(h, -1, count))
	if err != nil {
		return err
	}
	r, err := b.runInTurn(hub, random, b.query("--per edge", "count", h, 4, "--per", "edge"))
	if err != nil {
		return err
	}
	b.report.figure("time for a pair of the hub ÷ that for an edge", r[0].seconds()/float64(count)/(r[2].seconds()/float64(len(h.edges))), atMost(2, 0))
	b.report.figure("time for a pair of the hub ÷ that for a random pair", r[0].seconds()/r[1].seconds(), atMost(2, 0))
	return nil
}

func metapaths(b *bench, h *host) error {
	colours := int(slices.Max(h.colours)) + 1
	args := []string{"-metapaths"}
	for i := range colours * colours * colours * colours {
		args = append(args, fmt.Sprintf("A=%d B=%d C=%d D=%d; A - B - C - D", i/colours/colours/colours, i/colours/colours%colours, i/colours%colours, i%colours))
	}
	_, _, err := b.adjacencies(h, "hetmatpy", atLeast(3, 0), args...)
	return err
}

// againstFind has find write to the null device, which spares it gigabytes of disk.
func againstFind(b *bench, h *host) error {
	args := []string{b.input(h, edgeList), "--pattern", "A - B - C - D", "-o"}
	r, err := b.runInTurn(b.ours("adjacency", "catquery", slices.Concat([]string{"adjacency"}, args, []string{answerFile})...),
		b.ours("find", "catquery", slices.Concat([]string{"find"}, args, []string{os.DevNull})...))
	if err == nil {
		b.report.speedUp(r[0], r[1], atLeast(10, 0))
	}
	return err
}

// adjacencies races our matrices of some patterns against a peer's. Both programs time
// themselves, from the graph in memory to the matrices. A first argument may be a flag.
func (b *bench) adjacencies(h *host, name string, t target, args ...string) (ours, theirs *result, err error) {
	script, err := filepath.Abs("scripts/bench/adjacency.py")
	if err != nil {
		return nil, nil, err
	}
	python := cmp.Or(os.Getenv("ORBITCAT_ADJACENCY_PYTHON"), "python3")
	other := peer(name, []string{python, "-B", script, name, b.input(h, edgeList)})
	if exec.CommandContext(b.ctx, python, "-c", "import "+name).Run() != nil {
		other.needs = []string{name} // which is no program, so that the peer is reported as absent
	}
	var flags []string
	if strings.HasPrefix(args[0], "-") {
		flags, args = args[:1:1], args[1:]
	}
	if h.directed {
		flags = append(flags, "-directed")
	}
	if h.colours != nil {
		flags, other.steps[0] = append(flags, "-nodes", b.input(h, nodeTable)), append(other.steps[0], b.input(h, nodeTable))
	}
	r, err := b.runInTurn(b.ours("orbitcat", "adjacencies", slices.Concat(flags, []string{b.input(h, edgeList)}, args)...), other)
	if err != nil {
		return nil, nil, err
	}
	own, answer, err := selfTimed(r[0])
	if err != nil || r[1].absent() {
		b.report.speedUp(r[0], r[1], t)
		return r[0], r[1], err
	}
	peers, want, err := selfTimed(r[1])
	if err != nil {
		return nil, nil, err
	}
	b.report.against(r[1], "times as fast as %s", peers/own, t)
	b.report.figure("seconds for our matrices", own, target{})
	if answer != want {
		err = fmt.Errorf("the entries and checksums of the matrices are\n%sbut %s has\n%s", answer, name, want)
	}
	return r[0], r[1], b.report.check(name, err)
}

// selfTimed returns the seconds that a command's last run printed first, and the rest of its output.
func selfTimed(r *result) (seconds float64, rest string, err error) {
	text, err := os.ReadFile(r.file(stdoutFile))
	if err != nil {
		return 0, "", err
	}
	first, rest, _ := strings.Cut(string(text), "\n")
	seconds, err = strconv.ParseFloat(first, 64)
	return seconds, rest, err
}
