package tally

import "math"

// An Effort is the size of a search through a host's connected sets, by its parts.
// The search places all but the last two vertices of a set, which form its prefix,
// groups the vertices that may follow into classes, and counts the endings in bulk.
type Effort struct {
	Roots    float64
	Placed   float64 // links read to place vertices
	Prefixes float64
	Queued   float64 // vertices grouped after the prefixes
	Classes  float64 // their groups
	Scanned  float64 // links read to find the endings
	Endings  float64
	Sets     float64 // what the endings stand for

	Forms Growth // of the endings' forms, with their vertices in the order of placement
}

// Add adds some multiple of f's amounts to e.
func (e *Effort) Add(f Effort, times float64) {
	e.Roots += times * f.Roots
	e.Placed += times * f.Placed
	e.Prefixes += times * f.Prefixes
	e.Queued += times * f.Queued
	e.Classes += times * f.Classes
	e.Scanned += times * f.Scanned
	e.Endings += times * f.Endings
	e.Sets += times * f.Sets
}

// Novel returns how many of the endings would miss a memo that holds some number
// of forms, and that is emptied whenever it is full. If several like hosts share
// the memo, the result is one host's part of their misses.
func (e Effort) Novel(memo float64, hosts int) float64 {
	sharing := float64(max(1, hosts))
	distinct := e.Forms.At(e.Endings * sharing)
	if distinct > memo {
		distinct = memo * math.Pow(distinct/memo, 1/max(0.01, e.Forms.exponent()))
	}
	return min(distinct/sharing, e.Endings)
}

// A Growth is the number of distinct things in two samples, the second of which
// contains the first. It tells how many a larger sample would have.
type Growth struct{ draws, distinct [2]float64 }

// Record notes that the sample has grown.
func (g *Growth) Record(draws, distinct float64) {
	if draws >= 1.5*g.draws[1] {
		g.draws[0], g.distinct[0] = g.draws[1], g.distinct[1]
	}
	g.draws[1], g.distinct[1] = draws, distinct
}

// exponent returns x such that the distinct things grow as draws^x beyond the samples.
func (g *Growth) exponent() float64 {
	if g.distinct[0] == 0 {
		return 1
	}
	x := min(max(math.Log(g.distinct[1]/g.distinct[0])/math.Log(g.draws[1]/g.draws[0]), 0), 1)
	return x * (1 + x) / 2 // growth slows as the common things run out
}

// At returns the number of distinct things among some draws.
func (g *Growth) At(draws float64) float64 {
	if g.draws[1] == 0 {
		return 0
	}
	return min(draws, g.distinct[1]*math.Pow(draws/g.draws[1], g.exponent()))
}
