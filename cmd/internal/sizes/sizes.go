// Package sizes prints how many forms a type has, in the same way for
// catbuild plan and catquery info.
package sizes

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"text/tabwriter"

	"orbitcat/catalogue/graphlet"
)

// A Table is the number of forms of each kind, scope and order up to a type's.
type Table struct {
	Type       graphlet.Type
	EdgeOrbits bool
	Size       func(graphlet.Type, graphlet.Kind, graphlet.Scope) *big.Int

	// Only a sparse catalogue has labels, and it has only connected forms.
	VertexLabels, EdgeLabels []string
}

// A Field is a member of a JSON object.
type Field struct {
	Name  string
	Value any
}

// row returns the figures of one order, and the sum of those in the wider scope.
func (t Table) row(order int) (fields []Field, entries *big.Int) {
	t.Type.Order = order
	names := []string{"graphs", "orbits", "edge_orbits"}
	if !t.EdgeOrbits {
		names = names[:graphlet.EdgeOrbit]
	}
	entries = new(big.Int)
	for kind, name := range names {
		connected := t.Size(t.Type, graphlet.Kind(kind), graphlet.Connected)
		all := connected
		if t.VertexLabels == nil {
			all = t.Size(t.Type, graphlet.Kind(kind), graphlet.All)
			fields = append(fields, Field{name, all})
		}
		entries.Add(entries, all)
		fields = append(fields, Field{"connected_" + name, connected})
	}
	return fields, entries
}

func (t Table) entries() *big.Int {
	total := new(big.Int)
	for order := 1; order <= t.Type.Order; order++ {
		_, entries := t.row(order)
		total.Add(total, entries)
	}
	return total
}

// listed joins the first labels, quoting those that could be misread.
func listed(labels []string) string {
	const most = 50
	var words []string
	for _, label := range labels[:min(len(labels), most)] {
		if quoted := strconv.Quote(label); quoted[1:len(quoted)-1] != label || strings.Contains(label, ",") {
			label = quoted
		}
		words = append(words, label)
	}
	if len(labels) > most {
		words = append(words, fmt.Sprintf("and %d more, which --json lists", len(labels)-most))
	}
	return strings.Join(words, ", ")
}

// WriteText writes any labels, a row for each order, and the total.
func (t Table) WriteText(w io.Writer) error {
	if t.VertexLabels != nil {
		fmt.Fprintf(w, "vertex labels: %s\n", listed(t.VertexLabels))
	}
	if t.EdgeLabels != nil {
		fmt.Fprintf(w, "edge labels: %s\n", listed(t.EdgeLabels))
	}
	fmt.Fprintln(w)
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for order := 1; order <= t.Type.Order; order++ {
		fields, _ := t.row(order)
		if order == 1 {
			fmt.Fprint(columns, "order\t")
			for _, f := range fields {
				fmt.Fprintf(columns, "%s\t", strings.NewReplacer("graphs", "graphlets", "_", " ").Replace(f.Name))
			}
			fmt.Fprintln(columns)
		}
		fmt.Fprintf(columns, "%d\t", order)
		for _, f := range fields {
			fmt.Fprintf(columns, "%v\t", f.Value)
		}
		fmt.Fprintln(columns)
	}
	if err := columns.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "\nentries: %v\n", t.entries())
	return err
}

// WriteJSON writes an object of the type, its highest order's figures, any
// labels, the total and then more, in that order.
func (t Table) WriteJSON(w io.Writer, more []Field) error {
	figures, _ := t.row(t.Type.Order)
	fields := append([]Field{
		{"order", t.Type.Order},
		{"vertex_colours", t.Type.VertexColours},
		{"edge_colours", t.Type.EdgeColours},
		{"directed", t.Type.Directed},
	}, figures...)
	if t.VertexLabels != nil {
		fields = append(fields, Field{"vertex_labels", t.VertexLabels}, Field{"edge_labels", append([]string{}, t.EdgeLabels...)})
	}
	fields = append(append(fields, Field{"entries", t.entries()}), more...)
	members := make([]string, len(fields))
	for i, f := range fields {
		value, err := json.Marshal(f.Value)
		if err != nil {
			return err
		}
		members[i] = fmt.Sprintf("  %q: %s", f.Name, value)
	}
	_, err := fmt.Fprintf(w, "{\n%s\n}\n", strings.Join(members, ",\n"))
	return err
}
