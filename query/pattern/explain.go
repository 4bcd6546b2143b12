// Package pattern puts forms in words, and reads them back:
//
//	A=sensor B=enzyme; A -activates-> B, B -> C
//
// docs/find.md gives the rules.
package pattern

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"orbitcat/catalogue/graphlet"
)

// Labels are the words for a type's colours, as a host has them.
type Labels struct {
	Directed bool
	Vertex   []string // by colour
	Edge     []string // that of colour c is at c-1

	// HideRoot keeps Explain from giving the first vertex a label.
	HideRoot bool
}

// Explain puts a form in words, with its vertices called A, B, C and so on. It
// leaves out the labels of vertices, or of edges, where there is at most one;
// otherwise every colour of f must have a label. [Labels.Parse] reads the result.
func (l Labels) Explain(f graphlet.Form) string {
	order := f.Order(l.Directed)
	text := make([]byte, 0, 256)
	for i := 0; i < order && len(l.Vertex) > 1; i++ {
		if i == 0 && l.HideRoot {
			continue
		}
		text = append(append(text, 'A'+byte(i), '='), written(l.Vertex[f[graphlet.Index(i, i, l.Directed)]])...)
		if i == order-1 {
			text = append(text, ';')
		}
		text = append(text, ' ')
	}
	start := len(text)
	for i := range order {
		for j := range order {
			colour := f[graphlet.Index(i, j, l.Directed)]
			if colour == 0 || i == j || j < i && !l.Directed {
				continue
			}
			if len(text) > start {
				text = append(text, ", "...)
			}
			text = append(text, 'A'+byte(i), ' ', '-')
			if len(l.Edge) > 1 {
				text = append(append(text, written(l.Edge[colour-1])...), '-')
			}
			if l.Directed {
				text = append(text, '>')
			}
			text = append(text, ' ', 'A'+byte(j))
		}
	}
	if len(text) == start {
		text = append(text, noEdges...)
	}
	return string(text)
}

const noEdges = "no edges"

// written returns a label as it stands in a pattern: in quotes if, bare, it
// would be misread, or be changed on its way through a table or a terminal.
func written(label string) string {
	if isBare(label) {
		return label
	}
	return strconv.Quote(label)
}

func isBare(label string) bool {
	if label != "" && nameAt(label) == label { // as most are
		return true
	}
	if strings.HasPrefix(label, `"`) {
		// It may be bare unless it is how another label must be written.
		inner, err := strconv.Unquote(label)
		return err == nil && label == `"`+inner+`"` && isBare(inner)
	}
	return label != "" && strings.TrimSpace(label) == label && utf8.ValidString(label) &&
		!strings.ContainsAny(label, `,;=>\`) && !strings.Contains(label, "- ") &&
		!strings.ContainsFunc(label, func(r rune) bool { return !strconv.IsPrint(r) })
}
