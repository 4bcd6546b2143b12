package listing

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/tally"
)

// An effort is an amount of work, by its parts.
type effort struct {
	placed  float64 // links read to place vertices
	queued  float64 // vertices grouped by countPairs
	scanned float64 // links read by countPairs
	added   float64 // additions to leaves
}

func (e *effort) add(f effort, times float64) {
	e.placed += times * f.placed
	e.queued += times * f.queued
	e.scanned += times * f.scanned
	e.added += times * f.added
}

// seconds prices the parts, as fitted to runs on public graphs.
func (e effort) seconds() float64 {
	return 1e-9 * (5*e.placed + 6*e.queued + 1.5*e.scanned + 12*e.added)
}

// Cost estimates the CPU seconds that a connected job would take, to within a
// small factor, by following random paths down the search (Knuth, 1975). The
// same job always gets the same estimate. Beyond a pass over the vertices asked
// for and their links, it spends about a hundredth of the cost itself, and
// never more than a few thousand paths.
func Cost(job tally.Job) float64 {
	if job.MaxOrder < max(1, int(job.Kind)) || job.MaxOrder > graphlet.MaxOrder {
		return 0
	}
	e := estimate(job)
	return e.seconds() + e.added*novelty(job)*canonicalSeconds*float64(job.MaxOrder*job.MaxOrder)
}

// canonicalSeconds times the square of the order is the price of a new leaf.
const canonicalSeconds = 25e-9

// novelty guesses the share of additions that meet a leaf which is not in the
// memo, from the number of ways to label a tree with the host's labels.
func novelty(job tally.Job) float64 {
	t := newTrie(job.Host)
	n := float64(job.MaxOrder)
	bits := n*math.Log2(float64(max(1, t.colours))) + (n-1)*math.Log2(float64(max(1, t.links-1))) + 2*n
	return 1 / (1 + math.Exp2((36-bits)/3))
}

// progressOf returns the function to which walkers report the links they have
// scanned, or nil if no one listens. The total is an estimate, made only if the
// work lasts, and is raised if the work outruns it.
func progressOf(job tally.Job) func(scanned int64) {
	if job.Progress == nil {
		return nil
	}
	const quiet = 1 << 24
	var done atomic.Int64
	total := sync.OnceValue(func() int64 {
		whole := job
		whole.Kind = graphlet.Graphlet
		return int64(min(estimate(whole).scanned, 1<<62))
	})
	return func(scanned int64) {
		if now := done.Add(scanned); now > quiet {
			job.Progress(now, max(total(), now+now/50))
		}
	}
}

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
}

func estimate(job tally.Job) effort {
	const firstPaths, mostPaths, share = 16, 4096, 0.01
	s := sampler{walker: newWalker(job.Host, job.Kind), kind: job.Kind, rng: rand.New(rand.NewPCG(1, 1)), roots: job.Vertices}
	s.order = job.MaxOrder
	if job.Kind == graphlet.Graphlet || job.Vertices == nil {
		s.roots = byDegree(job.Host)
	}
	s.weighRoots()
	var sum, mean effort
	for paths, done := firstPaths, 0; s.sum > 0 && done < mostPaths; paths = done {
		s.sample(paths, &sum)
		done += paths
		mean = effort{}
		mean.add(sum, 1/float64(done))
		if s.spent.seconds() > share*mean.seconds() {
			break
		}
	}
	if job.Kind == graphlet.EdgeOrbit && job.Vertices == nil {
		mean.add(mean, -0.5) // each link was reached from both ends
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
	s.spent.scanned += float64(len(s.roots))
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
	_, at := s.start(root, s.kind)
	for size := at + 1; ; size++ {
		s.place(at, size-1)
		left := float64(len(s.queue) - at - 1)
		sum.add(effort{placed: s.degree(s.queue[at]), added: 2}, times)
		s.spent.placed += 8 + s.degree(s.queue[at]) + left
		switch {
		case size+2 == s.order:
			sum.add(s.pairsEffort(at+1), times)
			return
		case size+2 > s.order || left == 0:
			sum.added += times * left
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
		for at := a.last; at >= 0; at = s.classes.earlier[at] {
			links += s.degree(s.queue[at])
		}
		e.scanned += links
		e.added += 1 / (2/links + 1/leaves)
	}
	return e
}
