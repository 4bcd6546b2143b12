package sets

import (
	"context"
	"math/rand/v2"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A sampler follows random paths down the search for a job's highest order,
// which outweighs the others, and scales up the work that it meets (Knuth, 1975).
// Hubs make the search very uneven, so each choice is weighted by a guess at what
// lies below it.
type sampler struct {
	*Walker
	rng     *rand.Rand
	roots   []int32
	pairs   []tally.Root // beside the roots, if they are candidate pairs
	weights []float64    // by root
	sum     float64
	choices []float64 // scratch
	spent   tally.Effort

	// visit hears of the endings at the end of each path, after the class list[a].
	// If one vertex ends a set, a is -1 and the endings have no link.
	visit func(a int, endings []ending)
}

func newSampler(job tally.Job) *sampler {
	s := &sampler{Walker: NewWalker(job.Kind, job.Memory), rng: rand.New(rand.NewPCG(1, 1))}
	s.Enter(job.Host)
	s.Begin(context.Background(), job.MaxOrder, nil)
	switch {
	case job.Kind == graphlet.Graphlet:
		s.setRoots(RankForTotals(job.Host))
	case job.Pairs != nil:
		s.setPairs(job.Pairs)
	case job.Vertices == nil:
		s.setRoots(tally.ByDegree(job.Host))
	default:
		s.setRoots(job.Vertices)
	}
	return s
}

func (s *sampler) degree(v int32) float64 { return float64(len(s.host.Neighbours(v))) }

func power(x float64, n int) float64 {
	p := 1.0
	for range n {
		p *= x
	}
	return p
}

// setRoots weighs each root by the stars that hold it, and mixes in weights by
// degree, so that no part of the host is left out.
func (s *sampler) setRoots(roots []int32) {
	s.roots, s.weights, s.sum = roots, make([]float64, len(roots)), 0
	var stars, links float64
	for i, v := range s.roots {
		s.weights[i] = power(1+s.degree(v), s.order-2)
		if s.kind != graphlet.Graphlet || len(s.host.VertexLabels()) >= manyColours {
			for _, u := range s.host.Neighbours(v) {
				s.weights[i] += power(s.degree(u), s.order-3)
			}
		}
		stars, links = stars+s.weights[i], links+1+s.degree(v)
	}
	for i, v := range s.roots {
		s.weights[i] = s.weights[i]/stars + 0.25*(1+s.degree(v))/links
		s.sum += s.weights[i]
	}
}

// setPairs weighs candidate pairs half by the stars at their ends, and half alike.
func (s *sampler) setPairs(pairs []tally.Root) {
	s.pairs, s.roots, s.weights, s.sum = pairs, make([]int32, len(pairs)), make([]float64, len(pairs)), 2
	var stars float64
	for i, p := range pairs {
		s.weights[i] = power(1+s.degree(p.U)+s.degree(p.V), s.order-2)
		stars += s.weights[i]
	}
	for i := range pairs {
		s.weights[i] = s.weights[i]/stars + 1/float64(len(pairs))
	}
}

// eachRoot draws n roots, evenly spaced by weight, and calls visit with each and
// the number of roots that it would stand for if it were the only one drawn.
// Edge roots are drawn from both ends.
func (s *sampler) eachRoot(n int, visit func(root tally.Root, times float64)) {
	step := s.sum / float64(n)
	next := step * s.rng.Float64()
	for i, v := range s.roots {
		for next -= s.weights[i]; next < 0; next += step {
			root, times := tally.Root{U: v}, s.sum/s.weights[i]
			if s.pairs != nil {
				root = s.pairs[i]
			} else if s.kind == graphlet.EdgeOrbit {
				neighbours := s.host.Neighbours(v)
				if len(neighbours) == 0 {
					continue
				}
				root.V, times = neighbours[s.rng.IntN(len(neighbours))], times*s.degree(v)
			}
			visit(root, times)
		}
		if s.kind == graphlet.Graphlet {
			s.states[v].place = barred
		}
	}
	if s.kind == graphlet.Graphlet {
		for _, v := range s.roots {
			s.states[v].place = fresh
		}
	}
	s.spent.Placed += float64(len(s.roots))
}

// follow takes one path down from a root, and adds to sum what it stands for.
func (s *sampler) follow(root tally.Root, times float64, sum *tally.Effort) {
	defer s.truncate(0)
	at := s.start(root)
	sum.Add(tally.Effort{Roots: 1, Placed: float64(len(s.queue))}, times)
	for size := at + 1; size < s.order; size++ {
		s.place(at, size-1)
		left := float64(len(s.queue) - at - 1)
		sum.Add(tally.Effort{Placed: s.degree(s.queue[at]) + 4}, times)
		s.spent.Placed += 32 + 2*(s.degree(s.queue[at])+left)
		if left == 0 {
			return
		}
		if size+2 >= s.order {
			sum.Add(s.tryEndings(at+1, size+1 == s.order), times)
			return
		}
		chosen, odds := s.choose(len(s.queue)-at-1, func(i int) float64 {
			return power(left-float64(i)+s.degree(s.queue[at+1+i]), s.order-size-2)
		})
		at, times = at+1+chosen, times*odds
	}
	sum.Add(tally.Effort{Endings: 1, Sets: 1}, times) // the roots are the whole set
}

// choose picks one of n things by weight, and returns the inverse of its probability.
func (s *sampler) choose(n int, weight func(i int) float64) (chosen int, odds float64) {
	s.choices = s.choices[:0]
	var sum float64
	for i := range n {
		sum += weight(i)
		s.choices = append(s.choices, sum)
	}
	chosen, _ = slices.BinarySearch(s.choices, sum*s.rng.Float64())
	return chosen, sum / weight(chosen)
}

// tryEndings estimates the effort of countSingles or countPairs, the second from
// a few of the classes.
func (s *sampler) tryEndings(from int, single bool) tally.Effort {
	const tries = 4
	list := s.group(from)
	defer s.ungroup(from)
	e := tally.Effort{Prefixes: 1, Queued: float64(len(s.queue) - from), Classes: float64(len(list))}
	s.spent.Add(e, 1)
	take := func(a int, endings []ending, times float64) {
		e.Endings += times * float64(len(endings))
		for _, ending := range endings {
			e.Sets += times * float64(ending.count)
		}
		s.spent.Endings += float64(len(endings))
		s.visit(a, endings)
	}
	if single {
		endings := s.classes.endings[:0]
		for i, c := range list {
			endings = append(endings, ending{s.classes.colours + int32(i), 0, uint64(c.end - c.start)})
		}
		s.classes.endings = endings
		take(-1, endings, 1)
		return e
	}
	links := make([]float64, len(list))
	for a, c := range list {
		for _, x := range s.classes.members[c.start:c.end] {
			links[a] += s.degree(x)
		}
		e.Scanned += links[a]
	}
	for try := range min(tries, len(list)) {
		a, times := try, 1.0
		if len(list) > tries {
			a, times = s.choose(len(list), func(a int) float64 { return links[a] + float64(len(list)-a) })
			times /= tries
		}
		endings, scanned := s.endingsAfter(a)
		s.spent.Scanned += float64(scanned + 4*len(list))
		take(a, endings, times)
	}
	return e
}
