package order6

// A colourWord is those of 64 neighbours of x that are in a set and have one colour.
type colourWord struct {
	bits         uint64
	word, colour uint32
}

// linkWords holds the edges among a vertex's neighbours as a bit matrix, without the
// words that are zero. That takes no more than the edges do, even at a hub.
type linkWords struct {
	words []colourWord
	ends  []uint32
}

func (l *linkWords) row(a int) []colourWord { return l.words[l.ends[a]:l.ends[a+1]] }

// pack fills the matrix of x, with the words of each of some colours apart, or of all together if that is 1.
func (l *linkWords) pack(g *graph, x uint32, colours int) {
	l.words, l.ends = l.words[:0], append(l.ends[:0], 0)
	near, keep := g.row(x), uint8(oneIf(colours > 1))
	var byColour [maxColours]uint64
	for a := range near {
		row := g.links[x].row(uint32(a))
		for i, b := range row {
			byColour[keep*g.colours[near[b]]%maxColours] |= 1 << (b % 64)
			if i+1 < len(row) && row[i+1]/64 == b/64 {
				continue
			}
			for colour, set := range byColour[:colours] {
				if set != 0 {
					l.words, byColour[colour] = append(l.words, colourWord{set, b / 64, uint32(colour)}), 0
				}
			}
		}
		l.ends = append(l.ends, uint32(len(l.words)))
	}
}

// toggle adds some words to a bit set that lacks them, or takes them out again.
func toggle(set []uint64, words []colourWord) {
	for _, w := range words {
		set[w.word] ^= w.bits
	}
}
