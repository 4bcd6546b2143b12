package derive

import (
	"math"

	"orbitcat/catalogue/graphlet"
)

// A gradual step reaches its images by deleting one arc after another. A worker
// takes it in rounds, where round k holds the forms that lack k arcs. A form then
// needs only the list of its children, and one that many vertex sets lead to is
// handled once a round, so that a clique's 2^28 subgraphs are never listed.
type gradual interface {
	Step
	// children emits what is left of f after each deletion that may come next.
	children(s Space, f graphlet.Form, emit Emit)
	// anyOrder reports whether the deletions may come in any order, and stop
	// anywhere. If not, there is one order, and only childless forms are images.
	anyOrder() bool
}

// NonInduced counts every subgraph: a vertex set counts once for each subset of
// its arcs that is in the job's scope and, per edge, leaves the roots adjacent.
type NonInduced struct{}

// Type implements Step.
func (NonInduced) Type(t graphlet.Type) graphlet.Type { return t }

func (NonInduced) anyOrder() bool { return true }

// Size implements Step.
func (NonInduced) Size(s Space, f graphlet.Form) float64 {
	order, links, size := f.Order(s.Directed), 0, 1.0
	for j := range order {
		for i := range j {
			if forth, back := f[graphlet.Index(i, j, s.Directed)], f[graphlet.Index(j, i, s.Directed)]; forth|back != 0 {
				links++
				if s.Directed && forth != 0 && back != 0 {
					size *= 3
				}
			}
		}
	}
	if s.Scope == graphlet.All {
		return size * math.Exp2(float64(links))
	}
	// The subsets with enough links to connect the vertices; most of them do.
	subsets, ways := 0.0, 1.0
	for deleted := 0; deleted <= links-order+1; deleted++ {
		subsets, ways = subsets+ways, ways*float64(links-deleted)/float64(deleted+1)
	}
	return size * max(1, subsets)
}

// Images implements Step.
func (n NonInduced) Images(s Space, f graphlet.Form, emit Emit) bool { return n.from(s, f, 0, emit) }

// from emits f, and its subgraphs that lack only entries from first on.
func (n NonInduced) from(s Space, f graphlet.Form, first int, emit Emit) bool {
	return emit(f, 1) && n.deletions(s, f, first, func(entry int) bool { return n.from(s, f, entry+1, emit) })
}

func (n NonInduced) children(s Space, f graphlet.Form, emit Emit) {
	n.deletions(s, f, 0, func(int) bool { return emit(f, 1) })
}

// deletions clears in turn each entry of f, from first on, whose arc may go, and calls visit.
func (NonInduced) deletions(s Space, f graphlet.Form, first int, visit func(entry int) bool) bool {
	order := f.Order(s.Directed)
	for j := range order {
		for i := range order {
			entry := graphlet.Index(i, j, s.Directed)
			colour := f[entry]
			if i == j || i > j && !s.Directed || entry < first || colour == 0 {
				continue
			}
			f[entry] = 0
			stillLinked, roots := f[graphlet.Index(j, i, s.Directed)] != 0, s.Kind == graphlet.EdgeOrbit && i+j == 1
			stopped := (stillLinked || !roots && (s.Scope == graphlet.All || f.Connected(s.Directed))) && !visit(entry)
			f[entry] = colour
			if stopped {
				return false
			}
		}
	}
	return true
}

// Oriented gives the counts of Sarajlić and others (2016): a vertex set with m
// mutual pairs counts 2^m times, once for each way to keep one arc of each pair.
// The host must be directed.
type Oriented struct{}

// Type implements Step.
func (Oriented) Type(t graphlet.Type) graphlet.Type { return t }

func (Oriented) anyOrder() bool { return false }

// Size implements Step.
func (o Oriented) Size(s Space, f graphlet.Form) (size float64) {
	o.Images(s, f, func(graphlet.Form, uint64) bool { size++; return true })
	return size
}

// Images implements Step.
func (o Oriented) Images(s Space, f graphlet.Form, emit Emit) bool {
	going, childless := true, true
	o.children(s, f, func(child graphlet.Form, _ uint64) bool {
		going, childless = going && o.Images(s, child, emit), false
		return going
	})
	if childless {
		return emit(f, 1)
	}
	return going
}

// children emits f without each arc of its first mutual pair.
func (Oriented) children(_ Space, f graphlet.Form, emit Emit) {
	for j := range f.Order(true) {
		for i := range j {
			arcs := [2]int{graphlet.Index(i, j, true), graphlet.Index(j, i, true)}
			if f[arcs[0]] == 0 || f[arcs[1]] == 0 {
				continue
			}
			for _, entry := range arcs {
				colour := f[entry]
				f[entry] = 0
				emit(f, 1)
				f[entry] = colour
			}
			return
		}
	}
}
