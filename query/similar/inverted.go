package similar

// An inverted index lists the signatures that have each orbit. A distance is
// that of both signatures from zero, corrected for the orbits that they share,
// so the work follows those, however many columns there are.
type inverted struct {
	fromZero []int64   // by signature
	orbits   [][]entry // by column; an entry's column is its signature
}

func newInverted(s *signatures, columns int) *inverted {
	x := &inverted{fromZero: make([]int64, s.len()), orbits: make([][]entry, columns)}
	sizes, room := make([]int, columns), make([]entry, len(s.entries))
	for _, e := range s.entries {
		sizes[e.column]++
	}
	for column, size := range sizes {
		x.orbits[column], room = room[:0:size], room[size:]
	}
	for signature := range int32(s.len()) {
		for _, e := range s.of(signature) {
			x.fromZero[signature] += e.fromZero()
			x.orbits[e.column] = append(x.orbits[e.column], entry{e.value, signature})
		}
	}
	return x
}

func (x *inverted) newFinder() func([]entry, *shortlist) {
	distances := make([]int64, len(x.fromZero))
	return func(signature []entry, best *shortlist) {
		copy(distances, x.fromZero)
		var own int64
		for _, e := range signature {
			alone := e.fromZero()
			own += alone
			for _, other := range x.orbits[e.column] {
				distances[other.column] += distance(e.value, other.value) - alone - other.fromZero()
			}
		}
		limit := best.limit()
		for other, d := range distances {
			if d+own <= limit {
				best.offer(int32(other), d+own)
				limit = best.limit()
			}
		}
	}
}
