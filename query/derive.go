package query

import (
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
)

// derivation returns the steps from an engine's counts to those that the options ask
// for, or nil if there are none. The hosts have the same labels.
func (o Options) derivation(graphs []*host.Graph) (chain derive.Chain) {
	if o.NonInduced {
		chain = derive.Chain{derive.NonInduced{}}
	} else if o.Numbering == Sarajlic {
		chain = derive.Chain{derive.Oriented{}}
	}
	if len(graphs) > 0 {
		chain = append(chain, derive.Labels(graphs[0], o.HideRootColour)...)
	}
	return chain
}

// sameChoices reports whether the combined colours of two hosts stand for the same single ones.
func sameChoices(a, b *host.Graph) bool {
	same := func(x, y [][]uint16) bool {
		return len(x) == len(y) && (len(x) == 0 || &x[0] == &y[0] || slices.EqualFunc(x, y, slices.Equal))
	}
	vertexA, edgeA := a.Choices()
	vertexB, edgeB := b.Choices()
	return same(vertexA, vertexB) && same(edgeA, edgeB)
}
