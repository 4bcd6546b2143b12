package builder

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/writer"
)

// ErrTooLarge means that a type was refused for its size, which the error gives.
var ErrTooLarge = errors.New("too large to build")

// A Plan says what building a type would take.
type Plan struct {
	Type graphlet.Type

	// Entries is the exact number of forms of every kind and order in the file.
	Entries *big.Int

	// Bytes and CPUSeconds are rough estimates. They depend on the type alone,
	// and not on this machine.
	Bytes      float64
	CPUSeconds float64

	// Refusal is an ErrTooLarge if the file format cannot hold the type, or else nil.
	Refusal error
}

// NewPlan sizes a type by Burnside's lemma, at once however large it is.
func NewPlan(t graphlet.Type, edgeOrbits bool) (*Plan, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	p := &Plan{Type: t, Entries: new(big.Int), Bytes: 500, CPUSeconds: 0.001}
	for kind := graphlet.Graphlet; kind <= graphlet.VertexOrbit || edgeOrbits && kind == graphlet.EdgeOrbit; kind++ {
		parents := 1.0
		if kind == graphlet.EdgeOrbit {
			parents = float64(t.VertexColours)
		}
		sub := t
		for sub.Order = max(1, int(kind)); sub.Order <= t.Order; sub.Order++ {
			size := sub.Size(kind, graphlet.All)
			p.Entries.Add(p.Entries, size)
			p.addTable(sub, parents)
			parents, _ = size.Float64()
		}
	}
	if err := (writer.Spec{Type: t, EdgeOrbits: edgeOrbits}).Check(); err != nil {
		p.Refusal = p.tooLarge(t.String(), "the file format cannot hold it, as "+err.Error())
	}
	return p, nil
}

// addTable adds the estimates for one table. Both grow with the parents and the
// words of their sets; the constants were fitted to builds of orders 2 to 8.
func (p *Plan) addTable(t graphlet.Type, parents float64) {
	links := graphlet.FormLen(t.Order, t.Directed) - graphlet.FormLen(t.Order-1, t.Directed) - 1
	words := math.Ceil(float64(t.VertexColours) * math.Pow(float64(t.EdgeColours+1), float64(links)) / 64)
	p.Bytes += 150 + parents*(5+0.5*math.Pow(words, 0.7))
	p.CPUSeconds += parents * (150*float64(t.Order) + float64(4*links+4)*words) * 1e-9
}

func (p *Plan) tooLarge(name, reason string) error {
	return fmt.Errorf("%s is %w: it has %v entries and would take about %s; %s", name, ErrTooLarge, p.Entries, byteSize(p.Bytes), reason)
}

// FileSize returns Bytes as a person would write it, such as "3.2 MB".
func (p *Plan) FileSize() string { return byteSize(p.Bytes) }

func byteSize(n float64) string {
	for i, unit := range []string{"bytes", "kB", "MB", "GB", "TB", "PB"} {
		scaled := n / math.Pow(1000, float64(i))
		switch {
		case scaled < 9.95 && i > 0:
			return fmt.Sprintf("%.1f %s", scaled, unit)
		case scaled < 999.5:
			return fmt.Sprintf("%.0f %s", scaled, unit)
		}
	}
	return fmt.Sprintf("%.1e bytes", n)
}
