// Package enginetest tests counting engines: against a brute force on seeded
// random hosts, against each other, and against published counts.
package enginetest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// Types selects hosts by their colours and direction.
type Types int

// The selections.
const (
	AnyType    Types = iota
	Plain            // undirected, with one vertex colour and one edge colour
	Labelled         // every other
	FewColours       // undirected, with one edge colour and one or two vertex colours
)

// Options say which jobs an engine takes. The zero value stands for connected
// counts of every kind and type at orders 2 to 5.
type Options struct {
	Kinds              []graphlet.Kind
	Scopes             []graphlet.Scope
	MinOrder, MaxOrder int
	Types              Types
	Rounds             int // small hosts for each order; 27 by default, fewer past order 5
	Seed               uint64
}

func (o Options) withDefaults() Options {
	if o.Kinds == nil {
		o.Kinds = []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit, graphlet.EdgeOrbit}
	}
	if o.Scopes == nil {
		o.Scopes = []graphlet.Scope{graphlet.Connected}
	}
	o.MaxOrder = cmp.Or(o.MaxOrder, 5)
	o.MinOrder = cmp.Or(o.MinOrder, min(2, o.MaxOrder))
	return o
}

// list returns the selected types. The length of each list is prime to the
// number of shapes, so that rounds meet every pair in time.
func (s Types) list() []graphlet.Type {
	if s == FewColours {
		return []graphlet.Type{{VertexColours: 2, EdgeColours: 1}, {VertexColours: 1, EdgeColours: 1}}
	}
	var types []graphlet.Type
	for _, c := range [][3]int{
		{2, 1, 0}, {1, 1, 0}, {1, 1, 1}, {3, 2, 1}, {1, 2, 0}, {graphlet.MaxColours, graphlet.MaxColours, 1},
		{2, 1, 1}, {1, 1, 0}, {3, 3, 0}, {1, 2, 1}, {1000, 1, 0}, {7, 1, 0}, {1, 300, 0},
	} {
		if plain := c == [3]int{1, 1, 0}; s == AnyType || plain == (s == Plain) {
			types = append(types, graphlet.Type{VertexColours: c[0], EdgeColours: c[1], Directed: c[2] == 1})
		}
	}
	return types
}

// Check runs seeded property tests of an engine, one subtest for each order.
//
// On small hosts of every shape and type the counts must equal the brute
// force's, for any range of orders, number of threads, choice of vertices and
// sequence of roots. On larger hosts with hubs or a clique they must not depend
// on how vertices are numbered, and each orbit's total must be its graphlet's
// count times the orbit's size.
func Check(t *testing.T, prepare tally.Prepare, opts Options) {
	t.Helper()
	opts = opts.withDefaults()
	for order := opts.MinOrder; order <= opts.MaxOrder; order++ {
		t.Run(fmt.Sprint("order", order), func(t *testing.T) {
			c := checker{t, prepare, opts, order, rand.New(rand.NewPCG(opts.Seed, uint64(order))), newBruteForce()}
			c.smallHosts()
			c.largerHosts()
		})
	}
}

type checker struct {
	t       *testing.T
	prepare tally.Prepare
	opts    Options
	order   int
	rng     *rand.Rand
	brute   *bruteForce
}

func (c *checker) smallHosts() {
	rounds := cmp.Or(c.opts.Rounds, [...]int{27, 27, 27, 27, 27, 27, 13, 9, 4}[c.order])
	largest := [...]int{0, 12, 12, 12, 12, 11, 10, 9, 9}[c.order]
	types := c.opts.Types.list()
	step := Size(1, 7) // which shares no factor with the number of shapes
	for round := c.order % min(step, rounds); round < rounds; round += step {
		c.againstBruteForce(Shape(round%Shapes), largest-c.rng.IntN(2)-Size(0, 1), types[round%len(types)])
	}
	for vertices := range min(c.order, 5) + 1 {
		c.againstBruteForce(Complete, vertices, types[vertices%len(types)])
	}
}

func (c *checker) againstBruteForce(shape Shape, vertices int, t graphlet.Type) {
	g := RandomHost(c.t, c.rng, shape, vertices, t)
	for _, scope := range c.opts.Scopes {
		for _, kind := range c.opts.Kinds {
			job := tally.Job{Host: g, Kind: kind, Scope: scope, MinOrder: c.order, MaxOrder: c.order, Threads: 1 + c.rng.IntN(4)}
			if c.rng.IntN(2) == 0 {
				job.MinOrder -= c.rng.IntN(c.order - c.opts.MinOrder + 1)
			}
			want := c.brute.count(job)
			c.expect(job, want)
			if kind != graphlet.Graphlet && vertices > 0 {
				for _, v := range c.rng.Perm(vertices)[:1+c.rng.IntN(min(3, vertices))] {
					job.Vertices = append(job.Vertices, int32(v))
				}
				slices.Sort(job.Vertices)
				c.expect(job, want)
			}
		}
	}
}

// expect asks for the job's roots in random order, and for one of them twice.
func (c *checker) expect(job tally.Job, want map[tally.Root]Counts) {
	roots := Roots(job)
	c.rng.Shuffle(len(roots), func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
	roots = append(roots, roots[:min(1, len(roots))]...)
	same(c.t, job, roots, Run(c.t, c.prepare, job, roots), want)
}

func (c *checker) largerHosts() {
	// Up to order 4 a hub has more neighbours than a word has bits.
	vertices := [...]int{0, 90, 90, 90, 80, 36, 16, 13, 11}[c.order]
	vertices = Size(vertices, [...]int{0, 90, 90, 70, 30, 16, 12, 10, 9}[c.order])
	types := c.opts.Types.list()
	for i, shape := range []Shape{Hubs, Clique} {
		g := RandomHost(c.t, c.rng, shape, vertices, types[i])
		place := c.rng.Perm(vertices)
		moved := relabelled(c.t, g, place)
		for _, scope := range c.opts.Scopes {
			totals := map[string]tally.Count{}
			for _, kind := range c.opts.Kinds {
				job := tally.Job{Host: g, Kind: kind, Scope: scope, MinOrder: c.order, MaxOrder: c.order, Threads: 1}
				got := Run(c.t, c.prepare, job, Roots(job))
				c.orbitTotals(job, got, totals)
				want := map[tally.Root]Counts{}
				for root, counts := range got {
					want[moveRoot(root, kind, place)] = counts
				}
				job.Host, job.Threads = moved, 3
				c.expect(job, want)
			}
		}
	}
}

func moveRoot(root tally.Root, kind graphlet.Kind, place []int) tally.Root {
	if kind >= graphlet.VertexOrbit {
		root.U = int32(place[root.U])
	}
	if kind == graphlet.EdgeOrbit {
		root.V = int32(place[root.V])
	}
	return root
}

// orbitTotals checks that each pattern's total over all roots is its size in
// its graphlet times that graphlet's count. graphlets holds the counts that
// other orbits and kinds have implied.
func (c *checker) orbitTotals(job tally.Job, rows map[tally.Root]Counts, graphlets map[string]tally.Count) {
	totals := Counts{}
	for _, counts := range rows {
		for key, count := range counts {
			totals[key] = totals[key].Add(count)
		}
	}
	// Every permutation of a pattern is tried, so the high orders take a sample.
	stride := [...]uint32{1, 1, 1, 1, 1, 3, 31, 127, 251}[c.order]
	for key, total := range totals {
		if checksum(key.Form)%stride != 0 {
			continue
		}
		f, err := graphlet.ParseForm(key.Form)
		if err != nil {
			c.t.Fatal(err)
		}
		s := c.brute.smallest(matrixOf(f, job.Host.Directed()))
		size := s.orbitSize(job.Kind, key)
		if size == 0 {
			c.t.Fatalf("%v is not canonical\n%s", key, describeJob(job))
		}
		count, remainder := total.Div(size)
		if known, ok := graphlets[s.whole]; remainder != 0 || ok && known != count {
			c.t.Fatalf("%v totals %v and has size %d, but its graphlet %s occurs %v times\n%s",
				key, total, size, s.whole, known, describeJob(job))
		}
		graphlets[s.whole] = count
	}
}

func checksum(text string) (sum uint32) {
	for _, c := range []byte(text) {
		sum = 33*sum + uint32(c)
	}
	return sum
}

// orbitSize returns at how many of the graph's roots it has the given key.
func (s *smallest) orbitSize(kind graphlet.Kind, key Key) (size uint64) {
	keys := s.pair
	switch kind {
	case graphlet.Graphlet:
		keys = []Key{{Form: s.whole}}
	case graphlet.VertexOrbit:
		keys = nil
		for _, form := range s.vertex {
			keys = append(keys, Key{Form: form})
		}
	}
	for _, k := range keys {
		if k == key {
			size++
		}
	}
	return size
}
