package derive

import (
	"math"
	"math/rand/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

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
	const secondsPerRemembered, secondsPerListed = 150e-9, 30e-9
	if _, ok := c[len(c)-1].(gradual); ok {
		return derived, derived * secondsPerRemembered
	}
	// Choices that are made in stages merge, so that they seldom come to more than 20 for a row.
	return derived, (min(listed*ahead, 20*derived) + derived) * secondsPerListed
}
