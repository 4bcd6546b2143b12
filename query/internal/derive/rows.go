package derive

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// The CPU seconds of a form that a gradual step gives, and of an image that is listed.
const secondsPerRemembered, secondsPerListed = forecast.Miss, 1.5 * forecast.Branch

// size returns about how many images f has under the whole chain, repeats included.
func (c Chain) size(s Space, f graphlet.Form) float64 {
	size := 1.0
	for _, step := range c {
		size *= step.Size(s, f)
	}
	return size
}

// Growth forecasts the rows that the chain makes of some at one root, and the CPU seconds
// that it takes. The sample holds a fair part of those rows, or all, of one order. Growth
// lists the sample's images for the seconds allowed. If that is not all of them, it takes
// the distinct ones to grow as a power of those listed.
func (c Chain) Growth(job tally.Job, sample []graphlet.Form, rows, allowed float64) (derived, seconds float64) {
	const leastImages, secondsPerImage = 500, 300e-9
	if len(c) == 0 || len(sample) == 0 {
		return rows, 0
	}
	images := max(leastImages, allowed/secondsPerImage)
	space, scale := spaceOf(job), max(1, rows/float64(len(sample)))
	var seen [2]tally.Table // unflipped and flipped
	var canon canoniser
	var source graphlet.Form
	var listed, all, covered float64
	var earlier, latest struct{ listed, distinct float64 }
	add := func(image graphlet.Form, _ uint64) bool {
		form, flipped := canon.canonical(space, image)
		seen[sidedOf(0, flipped)].Intern(form)
		listed++
		return listed < images
	}
	complete := scale == 1
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(sample)) {
		size := c.size(space, sample[i])
		all += size
		// One form with a great many images would stand for the whole sample.
		if listed+size > images && listed > 0 {
			complete = false
			continue
		}
		source = append(source[:0], sample[i]...)
		if c.images(space, source, 1, add) {
			covered += size
		} else {
			covered, complete = covered+min(size, images), false
		}
		if listed >= 2*latest.listed {
			earlier = latest
			latest.listed, latest.distinct = listed, float64(seen[0].Len()+seen[1].Len())
		}
	}
	distinct, ahead := float64(seen[0].Len()+seen[1].Len()), scale*all/max(covered, 1)
	derived = distinct
	if !complete {
		power := 1.0
		if earlier.distinct > 0 {
			power = min(1, math.Log(distinct/earlier.distinct)/math.Log(listed/earlier.listed))
		}
		order := sample[len(sample)-1].Order(space.Directed)
		most := formsOf(c.Type(job.Host.Type(order)), job.Kind, job.Scope) * float64(1+job.Kind/graphlet.EdgeOrbit)
		derived = max(distinct, min(distinct*math.Pow(ahead, power), most))
	}
	if _, ok := c[len(c)-1].(gradual); ok {
		return derived, derived * secondsPerRemembered
	}
	// Choices that are made in stages merge, so that they seldom come to more than 20 for a row.
	return derived, (min(listed*ahead, 20*derived) + derived) * secondsPerListed
}

// Least returns a lower bound of the rows that the chain gives at all roots of a job, and
// about their CPU seconds. A few vertex sets with many labels on each link can give most of the
// rows, and a sample misses them, so Least grows such sets from the richest links.
func (c Chain) Least(job tally.Job) (rows, seconds float64) {
	const tried = 16
	if len(c) == 0 || !job.Everywhere() {
		return 0, 0
	}
	r, ok := c[len(c)-1].(*Recolour)
	if !ok || r.Vertex == nil && r.Edge == nil {
		return 0, 0
	}
	g := job.Host
	// choices returns those that v adds to a set.
	choices := func(set []int32, v int32) float64 {
		n := 1
		if r.Vertex != nil {
			n = len(r.Vertex[g.Colour(v)])
		}
		out, in := g.Arcs(v)
		product := float64(n)
		for _, u := range set {
			at, linked := slices.BinarySearch(g.Neighbours(v), u)
			if linked && r.Edge != nil && out[at] != 0 {
				product *= float64(len(r.Edge[out[at]-1]))
			}
			if linked && r.Edge != nil && in[at] != 0 && g.Directed() {
				product *= float64(len(r.Edge[in[at]-1]))
			}
		}
		return product
	}
	// grow adds the neighbour that brings the most choices, and returns them; 0 if there is none.
	grow := func(set []int32) (_ []int32, most float64) {
		best := set[0]
		for _, u := range set {
			for _, v := range g.Neighbours(u) {
				if n := choices(set, v); n > most && !slices.Contains(set, v) {
					best, most = v, n
				}
			}
		}
		return append(set, best), most
	}
	richest := make([]float64, g.Len())
	starts := make([]int32, g.Len())
	for v := range int32(g.Len()) {
		_, most := grow([]int32{v, v}[:1])
		starts[v], richest[v] = v, most*choices(nil, v)
	}
	slices.SortFunc(starts, func(u, v int32) int { return cmp.Compare(richest[v], richest[u]) })
	for _, v := range starts[:min(tried, len(starts))] {
		set, images := []int32{v}, 1.0
		if !r.HideRoot {
			images = choices(nil, v)
		}
		for len(set) < job.MaxOrder {
			var most float64
			set, most = grow(set)
			images *= most / float64(len(set)) // no row comes from more images than there are orderings
		}
		rows = max(rows, images)
	}
	return rows, 20 * rows * secondsPerListed
}
