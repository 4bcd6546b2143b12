package enginetest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// Words is a pattern for a host of [WithSets], as the brute force understands it.
type Words struct {
	Order    int
	Directed bool
	// Says holds a word for each vertex, on the diagonal, and for each arc: a label, * for
	// any, or nothing. Both arcs of a pair have ~ for any link, or ! for none.
	Says [graphlet.MaxOrder][graphlet.MaxOrder]string
}

// RandomWords returns a pattern that is likely to occur on the first vertices of g, whose labels are combined.
func RandomWords(rng *rand.Rand, g *host.Graph, order int, nonInduced, singles bool) Words {
	w, m, open := Words{Order: order, Directed: g.Directed()}, induced(g, []int32{0, 1, 2, 3, 4, 5, 6, 7}[:order]), rng.Float64()
	word := func(label string) string {
		if parts := strings.Split(label, "+"); singles && rng.IntN(4) > 0 {
			label = parts[rng.IntN(len(parts))]
		}
		if rng.Float64() < open {
			return "*"
		}
		return label
	}
	for j := range order {
		w.Says[j][j] = word(g.VertexLabels()[m.a[j][j]])
		for i := range j {
			for _, arc := range [][2]int{{i, j}, {j, i}} {
				if colour := m.a[arc[0]][arc[1]]; colour != 0 && (!nonInduced || rng.IntN(6) > 0) {
					w.Says[arc[0]][arc[1]] = word(g.EdgeLabels()[colour-1])
				}
			}
			switch {
			case rng.IntN(3) == 0 && !m.adjacent(i, j):
				w.Says[i][j], w.Says[j][i] = "!", "!"
			case rng.IntN(4) == 0 && m.adjacent(i, j):
				w.Says[i][j], w.Says[j][i] = "~", "~"
			case !w.Directed:
				w.Says[j][i] = w.Says[i][j]
			}
		}
	}
	return w
}

// String returns the text of the pattern.
func (w Words) String() string {
	var parts []string
	head := map[bool]string{true: ">"}[w.Directed]
	for i := range w.Order {
		for j, word := range w.Says[i][:w.Order] {
			switch u, v := 'A'+i, 'A'+j; {
			case i == j && word == "*":
				parts = append(parts, fmt.Sprintf("%c", u))
			case i == j:
				parts = append(parts, fmt.Sprintf("%c=%s", u, word))
			case word == "" || i > j && (!w.Directed || word == "~" || word == "!"):
			case word == "~" || word == "!":
				parts = append(parts, fmt.Sprintf("%c %s %c", u, strings.Replace(word, "!", "!-", 1), v))
			case word == "*":
				parts = append(parts, fmt.Sprintf("%c -%s %c", u, head, v))
			default:
				parts = append(parts, fmt.Sprintf("%c -%s-%s %c", u, word, head, v))
			}
		}
	}
	return strings.Join(parts, ", ")
}

// Instance names the instance that the pattern has when it is laid on some vertices of
// g, whose labels are combined, or returns "" if it does not fit there.
func (w Words) Instance(g *host.Graph, vertices []int32, kind graphlet.Kind, nonInduced, eachLabel bool) string {
	m := induced(g, vertices)
	var held []string
	for i, u := range vertices {
		for j, v := range vertices {
			word, label := w.Says[i][j], ""
			if i == j {
				label = g.VertexLabels()[m.a[i][i]]
			} else if m.a[i][j] != 0 {
				label = g.EdgeLabels()[m.a[i][j]-1]
			}
			has := strings.Split(label, "+")
			fits := word == label || (nonInduced || eachLabel) &&
				!slices.ContainsFunc(strings.Split(word, "+"), func(single string) bool { return !slices.Contains(has, single) })
			switch word {
			case "":
				fits = label == "" || nonInduced
			case "!":
				fits = label == ""
			case "~":
				fits, word = m.adjacent(i, j), "*"
			case "*":
				fits = label != ""
			}
			if !fits {
				return ""
			}
			if word == "" || label == "" {
				continue
			}
			if !eachLabel || len(has) == 1 {
				word = ""
			}
			held = append(held, fmt.Sprint(u, v, word))
		}
	}
	slices.Sort(held)
	return fmt.Sprint(slices.Sorted(slices.Values(vertices[:kind])), held)
}
