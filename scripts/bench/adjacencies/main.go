// Adjacencies builds the adjacency matrix of one pattern after another in memory, from
// a host that it reads once, as the peers do. It prints the seconds that the matrices
// took, and then for each its number of entries and a checksum, as adjacency.py does.
//
//	adjacencies [-directed] [-nodes FILE] [-metapaths] GRAPH PATTERN...
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strconv"
	"time"

	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/pattern"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "adjacencies:", err)
		os.Exit(1)
	}
}

func run() error {
	var input read.Options
	directed := flag.Bool("directed", false, "the host is directed")
	metapaths := flag.Bool("metapaths", false, "count paths from the first vertex to the last, induced or not")
	flag.StringVar(&input.Nodes, "nodes", "", "the table of vertices")
	flag.Parse()
	if flag.NArg() < 2 {
		return errors.New("give a graph and some patterns")
	}
	if *directed {
		input.Directed = read.Yes
	}
	res, err := read.File(context.Background(), flag.Arg(0), input)
	if err != nil {
		return err
	}
	g := res.Graphs[0]
	var m matrix
	var spent time.Duration
	var lines string
	for _, text := range flag.Args()[1:] {
		start := time.Now()
		if err := m.build(g, text, *metapaths); err != nil {
			return err
		}
		spent += time.Since(start)
		lines += fmt.Sprintln(len(m.columns), m.checksum(g))
	}
	_, err = fmt.Printf("%g\n%s", spent.Seconds(), lines)
	return err
}

// A matrix is in compressed sparse rows.
type matrix struct {
	lengths []int
	columns []int32
	counts  []uint64
}

func (m *matrix) build(g *host.Graph, text string, metapath bool) error {
	p, err := pattern.Labels{Directed: g.Directed(), Vertex: g.VertexLabels(), Edge: g.EdgeLabels()}.Parse(text, 0)
	if err != nil {
		return err
	}
	search, err := find.NewSearch(g, p, find.Options{NonInduced: metapath})
	if err != nil {
		return err
	}
	var opts find.AdjacencyOptions
	if metapath {
		opts.Ends = &[2]int{0, p.Form.Order(g.Directed()) - 1}
	}
	a, err := search.Adjacency(opts)
	if err != nil {
		return err
	}
	m.lengths, m.columns, m.counts = make([]int, g.Len()), m.columns[:0], m.counts[:0]
	return a.Each(context.Background(), func(r find.AdjacencyRow) error {
		if need := len(m.columns) + len(r.Targets); need > cap(m.columns) {
			m.columns, m.counts = append(make([]int32, 0, 2*need), m.columns...), append(make([]uint64, 0, 2*need), m.counts...)
		}
		m.lengths[r.Source], m.columns, m.counts = len(r.Targets), append(m.columns, r.Targets...), append(m.counts, r.Counts...)
		return nil
	})
}

// checksum weighs each count by the names of its vertices, which are numbers. It wraps.
func (m *matrix) checksum(g *host.Graph) (sum uint64) {
	numbers := make([]uint64, g.Len())
	for v := range numbers {
		numbers[v], _ = strconv.ParseUint(g.Name(int32(v)), 10, 64) // any other name makes the checksums differ
	}
	at := 0
	for row, length := range m.lengths {
		for end := at + length; at < end; at++ {
			sum += m.counts[at] * (2*numbers[row] + 1) * (3*numbers[m.columns[at]] + 1)
		}
	}
	return sum
}
