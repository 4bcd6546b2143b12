package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A host is a simple graph on the vertices 0 to n-1, none of them isolated, which
// is the only kind that every peer takes. It is read and written by the
// benchmark's own code, so that a fault in orbitcat's readers can't reach the peers.
type host struct {
	name     string
	n        int
	directed bool
	edges    []edge  // sorted; from < to unless directed
	colours  []int32 // of the vertices, or nil
	signed   bool    // the edges have colours
}

// An edge has the colour 1 (negative) or 2 (positive) in a signed host, else 0.
type edge struct{ from, to, colour int32 }

// A view says what to keep of a published graph.
type view struct{ directed, coloured bool }

// A source names the files of a published graph, below the data folder.
type source struct {
	edges, colours string
	signed         bool // the third column's sign is the colour
}

func sources() map[string]source {
	return map[string]source{
		"wiki-vote": {edges: "wiki-vote/Wiki-Vote.txt.gz"},
		"enron":     {edges: "email-enron/Email-Enron.txt.gz"},
		"facebook":  {edges: "facebook-combined/facebook_combined.txt.gz"},
		"human-ppi": {edges: "human-ppi/HSapiens.el.gz"},
		"slashdot":  {edges: "soc-slashdot/soc-Slashdot0902.txt.gz"},
		"as-caida":  {edges: "as-caida/as-caida20070917.txt.gz"},
		"polblogs":  {edges: "polblogs/polblogs.gml.gz"},
		"yeast-ppi": {edges: "yeast-ppi/yeast_edgelist.txt"},
		"bitcoin":   {edges: "bitcoin-alpha/soc-sign-bitcoinalpha.csv.gz", signed: true},
		"cora":      {edges: "cora/cora_edgelist.txt", colours: "cora/cora_labels.txt"},
		"pubmed":    {edges: "pubmed/pubmed_edgelist.txt.gz", colours: "pubmed/pubmed_labels.txt"},
		"github":    {edges: "musae-github/git_edges.csv.gz", colours: "musae-github/git_target.derived.csv"},
	}
}

// published loads a public graph. A trial keeps the edges among its first
// vertices, which are dense enough to hold the rarer graphlets.
func (b *bench) published(name string, v view) (*host, error) {
	src := sources()[name]
	read := readEdgeList
	if strings.Contains(src.edges, ".gml") {
		read = readGML
	}
	colours := map[int32]int32{}
	edges, err := read(filepath.Join(b.data, src.edges), colours)
	if err != nil {
		return nil, err
	}
	if src.colours != "" {
		pairs, err := readEdgeList(filepath.Join(b.data, src.colours), nil)
		if err != nil {
			return nil, err
		}
		for _, p := range pairs {
			colours[p.from] = p.to
		}
	}
	h := &host{name: name, directed: v.directed, signed: src.signed && v.coloured}
	if v.directed {
		h.name += "-directed"
	}
	if v.coloured {
		h.name += "-coloured"
	} else {
		clear(colours)
	}
	h.edges = edges
	if b.trial {
		slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(max(a.from, a.to), max(b.from, b.to)) })
		h.edges = edges[:min(len(edges), 600)]
	}
	h.simplify(colours)
	return h, nil
}

// readEdgeList reads the lines that begin with two integers; the others are
// comments and headers. The sign of a third integer is the edge's colour.
func readEdgeList(path string, _ map[int32]int32) (edges []edge, err error) {
	err = eachLine(path, func(fields []string) error {
		var numbers []int32
		for _, field := range fields {
			x, err := strconv.ParseInt(field, 10, 32)
			if err != nil {
				break
			}
			numbers = append(numbers, int32(x))
		}
		if len(numbers) >= 2 {
			e := edge{numbers[0], numbers[1], 2}
			if len(numbers) > 2 && numbers[2] < 0 {
				e.colour = 1
			}
			edges = append(edges, e)
		}
		return nil
	})
	return edges, err
}

// readGML reads GML with one key a line, and enters each vertex's value in colours.
func readGML(path string, colours map[int32]int32) (edges []edge, err error) {
	last := map[string]int32{}
	err = eachLine(path, func(fields []string) error {
		if len(fields) != 2 {
			return nil
		}
		if x, err := strconv.ParseInt(fields[1], 10, 32); err == nil {
			last[fields[0]] = int32(x)
		}
		switch fields[0] {
		case "value":
			colours[last["id"]] = last["value"]
		case "target":
			edges = append(edges, edge{from: last["source"], to: last["target"]})
		}
		return nil
	})
	return edges, err
}

// simplify drops loops, repeated edges and isolated vertices, and renumbers the
// vertices and their colours from 0 in ascending order.
func (h *host) simplify(colours map[int32]int32) {
	h.edges = slices.DeleteFunc(h.edges, func(e edge) bool { return e.from == e.to })
	var top int32
	for _, e := range h.edges {
		top = max(top, e.from, e.to)
	}
	used := make([]bool, top+1)
	for _, e := range h.edges {
		used[e.from], used[e.to] = true, true
	}
	labels := slices.Compact(slices.Sorted(maps.Values(colours)))
	number := make([]int32, top+1)
	for v := range number {
		if !used[v] {
			continue
		}
		number[v] = int32(h.n)
		h.n++
		if len(colours) > 0 {
			h.colours = append(h.colours, int32(slices.Index(labels, colours[int32(v)])))
		}
	}
	for i, e := range h.edges {
		e.from, e.to = number[e.from], number[e.to]
		if !h.directed && e.from > e.to {
			e.from, e.to = e.to, e.from
		}
		if !h.signed {
			e.colour = 0
		}
		h.edges[i] = e
	}
	slices.SortFunc(h.edges, func(a, b edge) int {
		return cmp.Compare(int64(a.from)<<32|int64(a.to), int64(b.from)<<32|int64(b.to))
	})
	h.edges = slices.CompactFunc(h.edges, func(a, b edge) bool { return a.from == b.from && a.to == b.to })
}

// powerLaw generates the same host on every call: m distinct edges whose ends are
// drawn from m/10 vertices, the i-th with a weight of i^(-2/3). That is Chung and
// Lu's model with degree exponent 2.5. Vertices get random numbers and one of 3 colours.
func (b *bench) powerLaw(m int) *host {
	name := fmt.Sprintf("power-law-%d", m)
	if h := b.hosts[name]; h != nil {
		return h
	}
	random := rand.New(rand.NewPCG(1, uint64(m)))
	number := random.Perm(m / 10)
	draw := func() int32 { return int32(number[int(float64(len(number))*math.Pow(random.Float64(), 3))]) }
	h := &host{name: name}
	seen := make(map[[2]int32]bool, m)
	for len(h.edges) < m {
		u, v := draw(), draw()
		if pair := [2]int32{min(u, v), max(u, v)}; u != v && !seen[pair] {
			seen[pair] = true
			h.edges = append(h.edges, edge{from: u, to: v})
		}
	}
	colours := map[int32]int32{}
	for v := range number {
		colours[int32(v)] = random.Int32N(3)
	}
	h.simplify(colours)
	b.hosts[name] = h
	return h
}

// biclique returns the complete bipartite graph whose first vertices are the hubs.
func biclique(hubs, leaves int) *host {
	h := &host{name: fmt.Sprintf("biclique-%d-%d", hubs, leaves), n: hubs + leaves}
	for hub := range hubs {
		for leaf := range leaves {
			h.edges = append(h.edges, edge{from: int32(hub), to: int32(hubs + leaf)})
		}
	}
	return h
}
