package numbering

import (
	"slices"
	"strings"

	"orbitcat/catalogue/graphlet"
)

// MaxORCAOrder is the largest order that ORCA numbers.
const MaxORCAOrder = 5

// orcaVertexOrbits returns the edges of the canonical form of each of the
// orbits 0 to 72 of Pržulj (2007), whose root is vertex 0.
func orcaVertexOrbits() []string {
	return []string{
		"01", "02 12", "01 02", "01 02 12", // 0
		"03 12 23", "02 03 13", "03 13 23", "01 02 03", // 4
		"02 03 12 13", "03 12 13 23", "02 03 13 23", "01 02 03 23", // 8
		"02 03 12 13 23", "01 02 03 13 23", "01 02 03 12 13 23", "04 13 23 24", // 12
		"03 04 12 24", "03 04 14 23", "04 13 23 34", "04 14 23 34", // 16
		"03 04 14 24", "02 03 04 14", "04 14 24 34", "01 02 03 04", // 20
		"04 13 23 24 34", "03 04 14 23 34", "02 03 04 14 34", "04 12 13 23 34", // 24
		"03 04 12 14 24", "03 04 12 24 34", "02 03 04 14 23", "04 14 23 24 34", // 28
		"03 04 14 24 34", "01 02 03 04 34", "03 04 12 14 23", "04 13 14 23 24", // 32
		"03 04 12 23 24", "03 04 14 23 24", "02 03 04 13 14", "04 13 14 23 24 34", // 36
		"03 04 14 23 24 34", "02 03 04 14 24 34", "01 02 03 04 24 34", "03 04 12 14 24 34", // 40
		"01 02 03 04 14 23", "04 12 13 23 24 34", "03 04 12 23 24 34", "02 03 04 13 14 34", // 44
		"02 03 04 14 23 34", "03 04 13 14 23 24", "02 03 04 12 13 14", "03 04 12 14 23 24", // 48
		"03 04 12 14 23 34", "02 03 04 13 14 24", "03 04 13 14 23 24 34", "01 02 03 04 14 24 34", // 52
		"04 12 13 14 23 24 34", "02 03 04 14 23 24 34", "01 02 03 04 23 24 34", "03 04 12 14 23 24 34", // 56
		"02 03 04 13 14 24 34", "01 02 03 04 14 23 34", "03 04 12 13 14 23 24", "02 03 04 12 13 14 34", // 60
		"02 03 04 13 14 23 24", "03 04 12 13 14 23 24 34", "02 03 04 13 14 23 24 34", "01 02 03 04 14 23 24 34", // 64
		"02 03 04 12 13 14 24 34", "01 02 03 04 13 14 23 24", "02 03 04 12 13 14 23 24 34", "01 02 03 04 13 14 23 24 34", // 68
		"01 02 03 04 12 13 14 23 24 34", // 72
	}
}

// orcaEdgeOrbits returns the edges of the canonical form of each of the 68 edge
// orbits of ORCA (Hočevar and Demšar), whose root is the edge 01.
func orcaEdgeOrbits() []string {
	return []string{
		"01 12", "01 02 12", "01 13 23", "01 03 12", // 0
		"01 12 13", "01 03 12 23", "01 12 13 23", "01 03 13 23", // 4
		"01 03 12 13", "01 03 12 13 23", "01 02 03 12 13", "01 02 03 12 13 23", // 8
		"01 14 23 34", "01 04 13 24", "01 14 24 34", "01 13 14 24", // 12
		"01 04 12 13", "01 12 13 14", "01 13 14 24 34", "01 04 13 14 24", // 16
		"01 03 04 12 14", "01 14 23 24 34", "01 04 12 13 23", "01 04 14 23 34", // 20
		"01 04 13 14 23", "01 12 13 14 34", "01 04 14 24 34", "01 04 12 13 14", // 24
		"01 04 13 23 24", "01 13 14 23 24", "01 04 13 24 34", "01 04 12 13 34", // 28
		"01 12 13 14 24 34", "01 04 13 14 24 34", "01 04 12 13 14 34", "01 03 04 12 13 14", // 32
		"01 04 14 23 24 34", "01 04 12 13 14 23", "01 13 14 23 24 34", "01 04 13 14 23 34", // 36
		"01 03 04 12 14 34", "01 03 04 13 14 24", "01 04 12 13 24 34", "01 04 13 23 24 34", // 40
		"01 04 12 13 23 34", "01 04 13 14 23 24", "01 03 04 12 14 23", "01 04 12 13 14 24 34", // 44
		"01 02 03 04 12 13 14", "01 12 13 14 23 24 34", "01 03 04 13 14 24 34", "01 03 04 12 13 14 34", // 48
		"01 04 13 14 23 24 34", "01 04 12 13 14 23 34", "01 03 04 12 14 24 34", "01 03 04 12 13 14 24", // 52
		"01 04 12 13 23 24 34", "01 03 04 12 14 23 34", "01 03 04 13 14 23 24", "01 04 12 13 14 23 24 34", // 56
		"01 03 04 13 14 23 24 34", "01 03 04 12 13 14 24 34", "01 02 03 04 12 13 14 34", "01 03 04 12 14 23 24 34", // 60
		"01 03 04 12 13 14 23 24", "01 03 04 12 13 14 23 24 34", "01 02 03 04 12 13 14 24 34", "01 02 03 04 12 13 14 23 24 34", // 64
	}
}

// orcaForms returns the canonical forms of a kind in the order of ORCA's
// numbers. The graphlets G0 to G29 come in the order of their orbits.
func orcaForms(kind graphlet.Kind) []graphlet.Form {
	if kind == graphlet.EdgeOrbit {
		return formsOf(orcaEdgeOrbits(), false, kind)
	}
	return formsOf(orcaVertexOrbits(), false, kind)
}

// formsOf returns the forms of orbits that are given by their edges, or their graphlets.
func formsOf(orbits []string, directed bool, kind graphlet.Kind) []graphlet.Form {
	var canoniser graphlet.Canoniser
	forms := make([]graphlet.Form, len(orbits))
	for i, edges := range orbits {
		order := int(slices.Max([]byte(edges))-'0') + 1
		f := make(graphlet.Form, graphlet.FormLen(order, directed))
		for edge := range strings.FieldsSeq(edges) {
			f[graphlet.Index(int(edge[0]-'0'), int(edge[1]-'0'), directed)] = 1
		}
		if kind == graphlet.Graphlet {
			f = canoniser.Canonical(f, f, directed, kind)
		}
		forms[i] = f
	}
	return slices.CompactFunc(forms, slices.Equal)
}
