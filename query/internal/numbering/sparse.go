package numbering

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
	"orbitcat/query/pattern"
)

// Unlisted is the column of a form that is skipped, as the catalogue lacks it.
// It is above all others.
const Unlisted = 1<<62 - 1

// checkSparse is Check for a sparse catalogue.
func (s Spec) checkSparse() error {
	t, own := s.Type, s.Catalogue.Type()
	switch {
	case s.Scope != graphlet.Connected:
		return errors.New("a catalogue of a schema, or of what occurs, has no disconnected forms; --numbering form counts them")
	case s.Scheme == Geomine && !t.Directed:
		return errors.New("GEOMINE's numbering needs the catalogue of a whole type, and not one of a schema or of what occurs")
	case s.SkipUnlisted: // the labels that the catalogue lacks have the colours after its own
		t.VertexColours, t.EdgeColours = min(t.VertexColours, own.VertexColours), min(t.EdgeColours, own.EdgeColours)
	}
	return s.Catalogue.Covers(t, s.Kind)
}

// unlisted is Column for a form that a sparse catalogue has failed to number.
func (n *Numbering) unlisted(f graphlet.Form, err error) (uint64, error) {
	switch {
	case !errors.Is(err, catalogue.ErrNotFound):
		return 0, err
	case n.spec.SkipUnlisted:
		return Unlisted, nil
	}
	words := pattern.Labels{Directed: n.spec.Type.Directed}
	words.Vertex, words.Edge = n.catalogue.Labels()
	return 0, fmt.Errorf("the pattern %s: %w; --unlisted skip leaves such patterns out", words.Explain(f), err)
}

// A Skipped is the sum of the counts that a run has left out.
type Skipped struct {
	mu  sync.Mutex
	sum big.Float // which is exact for counts, and takes estimates too
}

// Add adds a count, or an estimate.
func (s *Skipped) Add(x *big.Float) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sum.SetPrec(512).Add(&s.sum, x)
}

// Total returns the sum, rounded.
func (s *Skipped) Total() *big.Int {
	s.mu.Lock()
	defer s.mu.Unlock()
	total, _ := new(big.Float).Add(&s.sum, big.NewFloat(0.5)).Int(nil)
	return total
}

// Reset starts the sum afresh.
func (s *Skipped) Reset() { s.sum.SetInt64(0) }

// byFormNotice says why forms go without numbers, and how they can get some.
func (s Spec) byFormNotice(err error) string {
	var missing *catalogues.TooLargeError
	if !errors.As(err, &missing) || s.Scope != graphlet.Connected || s.Scheme == Geomine {
		return "numbering by form: " + err.Error()
	}
	text := fmt.Sprintf("numbering by form, as the catalogue of %v is too large; for numbers that are the same in every graph, "+
		"use count --save-catalogue FILE, or catquery schema and catbuild build --schema", s.Type)
	if missing.Command != "" {
		text += ", or make it whole with: " + missing.Command
	}
	return text
}
