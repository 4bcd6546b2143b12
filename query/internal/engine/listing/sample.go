package listing

import (
	"context"
	"math/rand/v2"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A sampler estimates the effort of a job's highest order, which outweighs the
// others. Hubs make the search very uneven, so each choice is weighted by a
// guess at what lies below it.
type sampler struct {
	*walker
	kind    graphlet.Kind
	rng     *rand.Rand
	roots   []int32
	weights []float64 // by root
	sum     float64
	choices []float64 // scratch
	spent   effort
	counted float64 // the additions that were really made
}

// estimate doubles its paths until they have cost a share of the estimate, or of
// a rival's seconds. Only a far larger cost stops it short of enough paths.
func estimate(job tally.Job, rival float64) effort {
	const enoughPaths, mostPaths, share, mostSeconds = 16, 4096, 0.01, 0.02
	s := sampler{walker: newWalker(job.Host, job.Kind), kind: job.Kind, rng: rand.New(rand.NewPCG(1, 1)), roots: job.Vertices}
	s.order, s.ctx = job.MaxOrder, context.Background()
	if job.Kind == graphlet.Graphlet || job.Vertices == nil {
		s.roots = byDegree(job.Host)
	}
	s.weighRoots()
	once := 1.0
	if job.Kind == graphlet.EdgeOrbit && job.Vertices == nil {
		once = 0.5 // each link is reached from both ends
	}
	var sum, mean effort
	var earlier, latest vocabulary
	for paths, done := 1, 0; s.sum > 0 && done < mostPaths; paths = done {
		s.sample(paths, &sum)
		done += paths
		mean = effort{}
		mean.add(sum, once/float64(done))
		earlier, latest = latest, vocabulary{s.counted, float64(len(s.sums.byLeaf))}
		mean.novel = max(mean.novel, novel(earlier, latest, mean.added))
		spent, budget := s.spent.seconds(&job), min(share*mean.seconds(&job), share*rival, mostSeconds)
		if spent > budget && (done >= enoughPaths || done > 1 && spent > mostSeconds/4) || len(s.sums.byLeaf) > memoLimit/8 {
			break
		}
	}
	return mean
}

func (s *sampler) degree(v int32) float64 { return float64(len(s.host.Neighbours(v))) }

func power(x float64, n int) float64 {
	p := 1.0
	for range n {
		p *= x
	}
	return p
}

// weighRoots weighs each root by the stars that hold it, and mixes in weights
// by degree, so that no part of the host is left out.
func (s *sampler) weighRoots() {
	s.weights = make([]float64, len(s.roots))
	var stars, links float64
	for i, v := range s.roots {
		s.weights[i] = power(1+s.degree(v), s.order-2)
		if s.kind != graphlet.Graphlet {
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

// sample adds to sum one estimate of the whole effort for each of some paths,
// whose roots are evenly spaced by weight.
func (s *sampler) sample(paths int, sum *effort) {
	step := s.sum / float64(paths)
	next := step * s.rng.Float64()
	for i, v := range s.roots {
		for next -= s.weights[i]; next < 0; next += step {
			s.follow(v, s.sum/s.weights[i], sum)
		}
		if s.kind == graphlet.Graphlet {
			s.states[v].place = barred
		}
	}
	for _, v := range s.roots {
		s.states[v].place = fresh
	}
	s.spent.queued += float64(len(s.roots)) / 2
}

// follow takes one path down from v, which stands for the given number of paths.
func (s *sampler) follow(v int32, times float64, sum *effort) {
	root := tally.Root{U: v}
	if s.kind == graphlet.EdgeOrbit {
		neighbours := s.host.Neighbours(v)
		if len(neighbours) == 0 {
			return
		}
		root.V, times = neighbours[s.rng.IntN(len(neighbours))], times*s.degree(v)
		sum.placed += times * s.degree(v)
	}
	defer s.takeBack(mark{})
	prefix, at := s.start(root, s.kind)
	for size := at + 1; ; size++ {
		prefix = s.extended(prefix, s.columnAt(at))
		s.place(at, size-1)
		left := float64(len(s.queue) - at - 1)
		sum.add(effort{placed: s.degree(s.queue[at]), added: 2}, times)
		s.spent.placed += 16 + 2*(s.degree(s.queue[at])+left)
		switch {
		case size+2 == s.order:
			sum.add(s.tryPairs(prefix, at+1), times)
			return
		case size+2 > s.order || left == 0:
			sum.added += times * left
			for _, class := range s.group(at + 1) {
				s.add(key{parent: prefix, step: class.column}, 1)
			}
			s.counted += left
			return
		}
		chosen, odds := s.choose(at+1, s.order-size-2)
		at, times = chosen, times*odds
	}
}

// choose picks a place from queue[from:], below which the queue's length counts
// to the given power, and returns the inverse of its probability.
func (s *sampler) choose(from, levels int) (at int, odds float64) {
	s.choices = s.choices[:0]
	var sum float64
	for at := from; at < len(s.queue); at++ {
		sum += power(float64(len(s.queue)-at)+s.degree(s.queue[at]), levels)
		s.choices = append(s.choices, sum)
	}
	i, _ := slices.BinarySearch(s.choices, sum*s.rng.Float64())
	weight := s.choices[i]
	if i > 0 {
		weight -= s.choices[i-1]
	}
	return from + i, sum / weight
}

// pairsEffort returns what countPairs would do.
func (s *sampler) pairsEffort(from int) effort {
	e := effort{queued: float64(len(s.queue) - from)}
	list := s.group(from)
	n := float64(len(list))
	e.added = n * (n + 1) / 2
	// The leaves that a class's links can reach; links to the queue are the rarer.
	leaves := (float64(s.colours) + n/2) * float64(s.links-1)
	for _, a := range list {
		var links float64
		for _, x := range s.membersOf(a) {
			links += s.degree(x.vertex)
		}
		e.scanned += links
		e.added += 1 / (2/links + 1/leaves)
	}
	return e
}

// tryPairs returns the effort of countPairs. Unless that is large it also makes
// the call, to learn how often leaves recur. Very many additions in one call
// take many labels, and then leaves seldom do.
func (s *sampler) tryPairs(prefix int32, from int) effort {
	const manyAdditions, manyLinks = 1 << 12, 1 << 15
	e := s.pairsEffort(from)
	s.spent.queued += e.queued
	if e.added >= manyAdditions {
		e.novel = e.added / 2
	} else if e.scanned < manyLinks {
		s.countPairs(prefix, from)
		s.spent.add(e, 2)
		s.counted += e.added
	}
	return e
}
