package labelled

import (
	"strings"

	"orbitcat/query/internal/engine/shape"
)

// A signatureLayout says what a histogram counts, with a letter for each vertex of a shape.
//
// Its digits are those of a signature, most significant first: "a" is the
// colour of a, and "ab" the label of the link from a to b. The links that it
// names are the shape's edges. The histogram counts the maps from the shape to the
// host that send edges to links and keep the pairs in apart distinct; other
// vertices may coincide. Of every weight maps that differ by a symmetry, it
// counts one, under the signature of any of them.
type signatureLayout struct {
	digits string
	apart  string
	weight int
}

// The small layouts from which larger ones are grafted. Their ports, the
// vertices that are given and not counted, are r and then a.
var (
	stepLayout  = signatureLayout{"rb b", "", 1}
	wedgeLayout = signatureLayout{"rb b ba", "", 1}
)

// graft returns l followed by other, whose ports r and a become the letters in
// ports and whose other vertices are new. It is the layout of a product.
func (l signatureLayout) graft(other signatureLayout, ports string) signatureLayout {
	names := map[rune]rune{' ': ' '}
	for i, port := range ports {
		names[rune("ra"[i])] = port
	}
	fresh := 'A'
	rename := func(c rune) rune {
		if _, ok := names[c]; !ok {
			for strings.ContainsRune(l.digits, fresh) {
				fresh++
			}
			names[c] = fresh
			fresh++
		}
		return names[c]
	}
	return signatureLayout{
		digits: l.digits + " " + strings.Map(rename, other.digits),
		apart:  l.apart + " " + strings.Map(rename, other.apart),
		weight: l.weight * other.weight,
	}
}

// graftSet grafts a set of k different vertices, each placed as the one new
// vertex of other is. It is the layout of appendSubsets and addPairs.
func (l signatureLayout) graftSet(other signatureLayout, ports string, k int) signatureLayout {
	var chosen []string
	for i := 1; i <= k; i++ {
		l = l.graft(other, ports)
		digits := strings.Fields(l.digits)
		vertex := digits[len(digits)-len(strings.Fields(other.digits))+1]
		for _, earlier := range chosen {
			l.apart += " " + earlier + vertex
		}
		chosen = append(chosen, vertex)
		l.weight *= i
	}
	return l
}

// onArc returns the layout of a sum over arcs of something that has the arc's ends as ports.
func onArc(l signatureLayout, ports string) signatureLayout {
	return signatureLayout{"ra a", "", 1}.graft(l, ports)
}

// size returns the number of signatures.
func (l signatureLayout) size(n *graph) uint64 {
	size := uint64(1)
	for digit := range strings.FieldsSeq(l.digits) {
		if len(digit) == 1 {
			size *= n.colourSize
		} else {
			size *= n.linkSize
		}
	}
	return size
}

// A cell is a place in a shape's matrix: a link, or on the diagonal a colour.
type cell struct{ from, to uint8 }

// parse numbers the vertices in order of appearance, r first.
func (l signatureLayout) parse(roots int) (s shape.Shape, digits []cell, apart shape.Pairs) {
	letters := "r"
	number := func(c byte) int {
		if strings.IndexByte(letters, c) < 0 {
			letters += string(c)
		}
		return strings.IndexByte(letters, c)
	}
	for digit := range strings.FieldsSeq(l.digits) {
		from, to := number(digit[0]), number(digit[len(digit)-1])
		digits = append(digits, cell{uint8(from), uint8(to)})
		if from != to {
			s.Edges |= shape.Pair(from, to)
		}
	}
	for pair := range strings.FieldsSeq(l.apart) {
		apart |= shape.Pair(number(pair[0]), number(pair[1]))
	}
	s.Order, s.Roots = len(letters), roots
	return s, digits, apart
}

// order returns the number of vertices of a kernel's layout.
func (l signatureLayout) order() int {
	order := 1
	for digit := range strings.FieldsSeq(l.digits) {
		if len(digit) == 1 && digit != "r" {
			order++
		}
	}
	return order
}
