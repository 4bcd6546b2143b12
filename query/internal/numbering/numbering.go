// Package numbering gives the forms of a run their numbers: from a catalogue,
// as GEOMINE, ORCA or Sarajlić would, or not at all.
package numbering

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
	"orbitcat/query/pattern"
)

// A Scheme is a way to number forms.
type Scheme int

// The schemes.
const (
	Native Scheme = iota
	Geomine
	ORCA
	ByForm
	Sarajlic
)

// A Spec says which forms are to be numbered, and how.
type Spec struct {
	Scheme       Scheme
	Type         graphlet.Type // its order is the largest
	MinOrder     int
	UpTo         bool // rows say their order, even if there is only one
	HideRoot     bool // the colour of a form's first vertex means nothing
	Kind         graphlet.Kind
	Scope        graphlet.Scope
	Catalogue    *catalogue.Catalogue // nil: one is found or built
	SkipUnlisted bool                 // the forms that a sparse catalogue lacks are left out, and are no error
	// Patterns, if not nil, are numbered by their places, in place of any scheme, and all
	// stand among the columns of the largest order. The form of one is its place.
	Patterns []pattern.Pattern
	Threads  int
	Notice   func(string)
	Progress func(stage string, done, total int64)
}

// A Numbering numbers the forms of a Spec. It is safe for concurrent use.
//
// The forms of all its orders stand in one list of columns, sorted by order and
// then by number. With a single order, or as ORCA or Sarajlić, a column is a number.
type Numbering struct {
	// Skipped is for those who leave out the column Unlisted.
	Skipped Skipped

	spec      Spec
	byForm    bool
	catalogue *catalogue.Catalogue
	starts    [graphlet.MaxOrder + 2]uint64 // the first column of each order
	geomine   [graphlet.MaxOrder + 1]*catalogues.Numbering
	published []graphlet.Form // in the order of ORCA's or Sarajlić's numbers
}

// Check reports whether s can be numbered, without looking for a catalogue.
func (s Spec) Check() error {
	t := s.Type
	switch {
	case s.Scheme < Native || s.Scheme > Sarajlic:
		return fmt.Errorf("unknown numbering %d", s.Scheme)
	case s.Scheme == Sarajlic:
		return s.checkSarajlic()
	case s.Scheme == ORCA && (t.Directed || t.VertexColours > 1 || t.EdgeColours > 1):
		return fmt.Errorf("ORCA's numbering is for plain undirected hosts, but this one has the type %v; use the native numbering", t)
	case s.Scheme == ORCA && t.Order > MaxORCAOrder:
		return fmt.Errorf("the order is %d, but ORCA's numbering ends at order %d", t.Order, MaxORCAOrder)
	case s.Scheme == ORCA && s.Kind == graphlet.EdgeOrbit && t.Order < 3:
		return fmt.Errorf("the order is %d, but ORCA's edge orbits start at order 3", t.Order)
	case s.Scheme == ORCA && s.Scope != graphlet.Connected:
		return errors.New("ORCA's numbering has no disconnected forms; use the native numbering")
	case s.Catalogue == nil:
		return nil
	case s.Scheme == ORCA || s.Scheme == ByForm:
		return errors.New("a catalogue serves only the native and the geomine numbering")
	case s.Catalogue.Sparse():
		return s.checkSparse()
	}
	err := s.Catalogue.Covers(t, s.Kind)
	if has := s.Catalogue.Type(); err != nil && has.Directed == t.Directed && has.Order >= t.Order &&
		has.VertexColours >= t.VertexColours && has.EdgeColours >= t.EdgeColours &&
		has.VertexColours+has.EdgeColours > t.VertexColours+t.EdgeColours {
		return fmt.Errorf("%w; to count in its type, add -v %d -e %d", err, has.VertexColours, has.EdgeColours)
	}
	return err
}

// Open returns the numbering of s, which the caller must close. If s needs a
// catalogue that is too large to build now, it numbers by form, with a notice.
func Open(ctx context.Context, s Spec) (*Numbering, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if s.Scheme == Geomine && s.Type.Directed {
		s.Scheme = Native
	}
	n := &Numbering{spec: s, byForm: s.Scheme == ByForm, catalogue: s.Catalogue}
	if s.Patterns != nil {
		n.starts[s.Type.Order+1] = uint64(len(s.Patterns))
		return n, nil
	}
	switch s.Scheme {
	case ByForm:
	case ORCA, Sarajlic:
		if s.Scheme == ORCA {
			n.published = orcaForms(s.Kind)
		} else {
			n.published = formsOf(sarajlicOrbits(), true, s.Kind)
		}
		for i, f := range n.published {
			n.starts[f.Order(s.Type.Directed)+1] = uint64(i + 1)
		}
	default:
		if err := n.openCatalogue(ctx); err != nil {
			return nil, errors.Join(err, n.Close())
		}
	}
	return n, nil
}

func (n *Numbering) openCatalogue(ctx context.Context) (err error) {
	s := n.spec
	opts := catalogues.Options{EdgeOrbits: s.Kind == graphlet.EdgeOrbit, Threads: s.Threads, Notice: s.Notice}
	if s.Progress != nil {
		opts.Progress = func(done, total int64) { s.Progress("numbering", done, total) }
	}
	if n.catalogue == nil {
		n.catalogue, err = catalogues.Find(ctx, s.Type, opts)
	}
	for order := s.MinOrder; order <= s.Type.Order && err == nil; order++ {
		n.starts[order+1] = n.starts[order] + n.catalogue.Len(s.Kind, order, s.Scope)
		if s.Scheme == Geomine {
			n.geomine[order], err = catalogues.Geomine(ctx, n.catalogue, s.Kind, order, s.Scope, opts)
		}
	}
	if !errors.Is(err, catalogues.ErrTooLarge) {
		return err
	}
	n.byForm = true
	if s.Notice != nil {
		s.Notice(s.byFormNotice(err))
	}
	return nil
}

// Close releases the catalogue, unless it was the Spec's.
func (n *Numbering) Close() error {
	if n.catalogue == nil || n.catalogue == n.spec.Catalogue {
		return nil
	}
	return n.catalogue.Close()
}

// ByForm reports whether the forms have no numbers, and so no columns.
func (n *Numbering) ByForm() bool { return n.byForm }

// Digest returns the digest of the catalogue in use, or "" if there is none.
func (n *Numbering) Digest() string {
	if n.catalogue == nil || n.byForm {
		return ""
	}
	return n.catalogue.Digest()
}

// Columns returns the number of columns.
func (n *Numbering) Columns() uint64 { return n.starts[n.spec.Type.Order+1] }

// Start returns the first column of an order; one past the largest order, it
// is the number of columns.
func (n *Numbering) Start(order int) uint64 { return n.starts[order] }

// Base returns what is taken from the columns of an order to give its numbers.
func (n *Numbering) Base(order int) uint64 {
	if n.published != nil || n.spec.Patterns != nil {
		return 0
	}
	return n.starts[order]
}

// Order returns the order of a column's form.
func (n *Numbering) Order(column uint64) int {
	order := n.spec.Type.Order
	for column < n.starts[order] {
		order--
	}
	return order
}

// Printed returns the form that stands for a canonical form in the output, and
// whether it starts with the other end of an edge orbit's root. The result is
// the canonical form itself, or else lies in scratch until its next use.
func (n *Numbering) Printed(scratch *Scratch, canonical graphlet.Form) (f graphlet.Form, flipped bool) {
	if n.spec.Scheme != Geomine {
		return canonical, false
	}
	scratch.form = scratch.canoniser.Geomine(scratch.form, canonical, false, n.spec.Kind)
	return scratch.form, n.spec.Kind == graphlet.EdgeOrbit && scratch.canoniser.Labelling()[0] != 0
}

// Scratch is one goroutine's room for Printed. The zero value is ready to use.
type Scratch struct {
	canoniser graphlet.Canoniser
	form      graphlet.Form
}

// Columner returns a function like Column for one goroutine, which is quickest
// when the forms ascend.
func (n *Numbering) Columner() func(printed graphlet.Form) (uint64, error) {
	if n.spec.Scheme != Native || n.byForm || n.spec.Patterns != nil {
		return n.Column
	}
	cursor, length, start := n.catalogue.NewCursor(n.spec.Kind, n.spec.Scope), -1, uint64(0)
	return func(f graphlet.Form) (uint64, error) {
		if len(f) != length {
			order := f.Order(n.spec.Type.Directed)
			if err := n.checkOrder(order); err != nil {
				return 0, err
			}
			length, start = len(f), n.starts[order]
		}
		number, err := cursor.Number(f)
		if err != nil && n.catalogue.Sparse() {
			return n.unlisted(f, err)
		}
		return start + number, err
	}
}

// Column returns the column of a printed form, which may be Unlisted.
func (n *Numbering) Column(printed graphlet.Form) (uint64, error) {
	s := &n.spec
	if s.Patterns != nil {
		return uint64(printed[0]), nil
	}
	order := printed.Order(s.Type.Directed)
	if err := n.checkOrder(order); err != nil {
		return 0, err
	}
	var number uint64
	var err error
	switch s.Scheme {
	case ORCA, Sarajlic:
		i := slices.IndexFunc(n.published, func(f graphlet.Form) bool { return slices.Equal(f, printed) })
		if i < 0 {
			return 0, fmt.Errorf("this numbering has no number for the form %v", printed)
		}
		return uint64(i), nil
	case Geomine:
		number, err = n.geomine[order].Number(printed)
	default:
		number, err = n.catalogue.Number(s.Kind, s.Scope, printed)
		if err != nil && n.catalogue.Sparse() {
			return n.unlisted(printed, err)
		}
	}
	return n.starts[order] + number, err
}

// Form returns the printed form that has a number among those of an order.
func (n *Numbering) Form(order int, number uint64) (graphlet.Form, error) {
	if number < uint64(len(n.spec.Patterns)) {
		return slices.Clone(n.spec.Patterns[number].Form), nil
	}
	if err := n.checkOrder(order); err != nil {
		return nil, err
	}
	first, end := n.starts[order]-n.Base(order), n.starts[order+1]-n.Base(order)
	if first == end {
		return nil, fmt.Errorf("the number is %d, but the catalogue has no such forms of order %d", number, order)
	}
	if number < first || number >= end {
		return nil, fmt.Errorf("the number is %d, but those of order %d run from %d to %d", number, order, first, end-1)
	}
	switch n.spec.Scheme {
	case ORCA, Sarajlic:
		return slices.Clone(n.published[number]), nil
	case Geomine:
		return n.geomine[order].Form(number)
	default:
		return n.catalogue.Form(n.spec.Kind, order, n.spec.Scope, number)
	}
}

func (n *Numbering) checkOrder(order int) error {
	switch {
	case n.byForm:
		return errors.New("the forms have no numbers, as there is no catalogue")
	case order < n.spec.MinOrder || order > n.spec.Type.Order:
		return fmt.Errorf("the order is %d, but must be from %d to %d", order, n.spec.MinOrder, n.spec.Type.Order)
	}
	return nil
}
