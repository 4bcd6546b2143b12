package draft

import (
	"fmt"
	"slices"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// Weight is the attribute under which formats keep an edge's unnamed value.
const Weight = "weight"

// An Attr is an attribute of vertices or of edges. It stores only the values
// that are given, as a file may have as many attributes as it has vertices.
type Attr struct {
	Name    string
	Aliases []string // such as the number of its column
	Default string
	Obeyed  bool // the format has acted on it, as on a direction
	Float32 bool // its values are of that type
	// Further, if not nil, returns a vertex's values in the later rows that a table has for it.
	Further func(v int) []string
	kind    Kind
	seen    *Interner // the values that Note was given
	rows    []int
	values  []string
	fill    func(row int) string
}

// Set gives a value to a row: a vertex, or the position of an edge.
func (a *Attr) Set(row int, value string) {
	a.rows, a.values = append(Room(a.rows, 1), row), append(Room(a.values, 1), value)
}

// Fill makes value the source of every row's value, in place of any it had.
func (a *Attr) Fill(value func(row int) string) { a.rows, a.values, a.fill = nil, nil, value }

// Values returns the values of n rows. A row that was given several has them
// all, joined by commas.
func (a *Attr) Values(n int) []string {
	values := bulk.Make[string](n)
	for row := range values {
		values[row] = a.Default
		if a.fill != nil {
			values[row] = a.fill(row)
		}
	}
	set := make([]bool, n)
	several := make(map[int][]string)
	for i, row := range a.rows {
		if set[row] {
			several[row] = append(several[row], a.values[i])
		} else {
			values[row], set[row] = a.values[i], true
		}
	}
	for row, more := range several {
		values[row] = strings.Join(slices.Compact(append([]string{values[row]}, more...)), ",")
	}
	return values
}

// Note counts a value that is not kept.
func (a *Attr) Note(value []byte) {
	if a.seen == nil {
		a.seen = new(Interner)
	}
	if !isMissing(value) && a.seen.Len() <= graphlet.MaxColours {
		a.seen.Number(value)
	}
}

// Census returns the different values of n rows, other than the missing one. It
// stops once there are more than could be colours.
func (a *Attr) Census(n int) []string {
	if a.seen == nil {
		a.Note(nil)
		for row, value := range a.Values(n) {
			a.Note([]byte(value))
			if a.Further != nil {
				for _, value := range a.Further(row) {
					a.Note([]byte(value))
				}
			}
		}
	}
	return a.seen.Strings()
}

// Attrs is a list of attributes. Its zero value is empty.
type Attrs struct {
	List   []*Attr
	byName map[string]*Attr
}

// Named returns the attribute with exactly this name, adding it if need be.
func (as *Attrs) Named(name string, aliases ...string) *Attr {
	a := as.byName[name]
	if a == nil {
		if as.byName == nil {
			as.byName = make(map[string]*Attr)
		}
		a = &Attr{Name: name, Aliases: slices.Clone(aliases)}
		as.List, as.byName[name] = append(as.List, a), a
	}
	return a
}

// Find returns the attribute that a user means by name, or nil: that with the
// name, or else with the alias, or else with either in another letter case.
func (as *Attrs) Find(name string) *Attr {
	if a := as.byName[name]; a != nil {
		return a
	}
	folded := func(s string) bool { return strings.EqualFold(s, name) }
	for _, matches := range []func(*Attr) bool{
		func(a *Attr) bool { return slices.Contains(a.Aliases, name) },
		func(a *Attr) bool { return folded(a.Name) || slices.ContainsFunc(a.Aliases, folded) },
	} {
		if i := slices.IndexFunc(as.List, matches); i >= 0 {
			return as.List[i]
		}
	}
	return nil
}

// Names returns the attributes' names.
func (as *Attrs) Names() []string {
	names := bulk.Make[string](len(as.List))
	for i, a := range as.List {
		names[i] = a.Name
	}
	return names
}

// Unknown returns the error for a flag that names none of the known attributes.
func Unknown(flag, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("%s: there is no attribute or column %s, nor any other", flag, text.Quote(name))
	}
	return fmt.Errorf("%s: there is no attribute or column %s%s; there are: %s",
		flag, text.Quote(name), text.Suggest(name, known), text.List(known, 20))
}

// Numeric returns the attribute whose sign or bin is meant if none is named: the
// sign, the weight, or the only one there is.
func (as *Attrs) Numeric(c Colouring) (*Attr, error) {
	flag, names := "--edge-bins", []string{Weight}
	if c.Sign {
		flag, names = "--edge-sign", []string{"sign", Weight}
	}
	for _, name := range names {
		if a := as.Find(name); a != nil {
			return a, nil
		}
	}
	switch len(as.List) {
	case 0:
		return nil, fmt.Errorf("%s: the edges have no attribute to take numbers from", flag)
	case 1:
		return as.List[0], nil
	}
	return nil, fmt.Errorf("%s: name the attribute with --edge-attr; there are: %s", flag, text.List(as.Names(), 20))
}

// Distinct reports whether names could name vertices: none is empty or repeated.
func Distinct(names []string) bool {
	var seen Interner
	for v, name := range names {
		if name == "" || int(seen.Number([]byte(name))) != v {
			return false
		}
	}
	return true
}
