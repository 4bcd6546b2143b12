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

// Growth is what a chain is expected to make of the rows of one root.
type Growth struct {
	Rows    float64
	Seconds float64 // of CPU, to derive them
}

// Growth forecasts a root that has some rows from the engine, of which sample holds
// a fair part or all. It lists at most some images of the sample. If that is not all,
// it takes the distinct ones to grow as a power of those listed.
func (c Chain) Growth(job tally.Job, sample []graphlet.Form, rows float64, images int) Growth {
	if len(c) == 0 || len(sample) == 0 {
		return Growth{Rows: rows}
	}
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
		return listed < float64(images)
	}
	complete := scale == 1
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(sample)) {
		size := c.size(space, sample[i])
		all += size
		// One form with a great many images would stand for the whole sample.
		if listed+size > float64(images) && listed > 0 {
			complete = false
			continue
		}
		source = append(source[:0], sample[i]...)
		if c.images(space, source, 1, add) {
			covered += size
		} else {
			covered, complete = covered+min(size, float64(images)), false
		}
		if listed >= 2*latest.listed {
			earlier = latest
			latest.listed, latest.distinct = listed, float64(seen[0].Len()+seen[1].Len())
		}
	}
	distinct, ahead := float64(seen[0].Len()+seen[1].Len()), scale*all/max(covered, 1)
	g := Growth{Rows: distinct}
	if !complete {
		power := 1.0
		if earlier.distinct > 0 {
			power = min(1, math.Log(distinct/earlier.distinct)/math.Log(listed/earlier.listed))
		}
		order := sample[len(sample)-1].Order(space.Directed)
		most := formsOf(c.Type(job.Host.Type(order)), job.Kind, job.Scope) * float64(1+job.Kind/graphlet.EdgeOrbit)
		g.Rows = max(distinct, min(distinct*math.Pow(ahead, power), most))
	}
	const secondsPerRemembered, secondsPerListed = 150e-9, 30e-9
	if _, ok := c[len(c)-1].(gradual); ok {
		g.Seconds = g.Rows * secondsPerRemembered
	} else {
		g.Seconds = listed * ahead * secondsPerListed
	}
	return g
}
