package numbering

import (
	"errors"
	"fmt"

	"orbitcat/catalogue/graphlet"
)

const maxSarajlicOrder = 4

// sarajlicOrbits returns the arcs of the canonical form of each of the directed
// orbits 0 to 128 of Sarajlić and others (2016), whose root is vertex 0. The
// graphlets 0 to 39 come in the order of their orbits.
func sarajlicOrbits() []string {
	return []string{
		"01", "10", "02 21", "02 10", "12 20", // 0
		"20 21", "01 02", "02 12", "10 20", "02 10 21", // 5
		"10 20 21", "01 02 21", "02 10 12", "03 21 32", "03 20 31", // 10
		"03 12 20", "13 20 32", "03 21 31", "03 13 20", "13 20 30", // 15
		"03 13 21", "03 21 23", "20 30 31", "02 03 13", "13 20 23", // 20
		"20 31 32", "03 20 21", "02 03 31", "20 23 31", "03 13 23", // 25
		"10 20 30", "30 31 32", "01 02 03", "03 31 32", "02 03 10", // 30
		"23 30 31", "13 23 30", "03 10 20", "03 23 31", "03 12 20 31", // 35
		"03 20 21 31", "03 12 13 20", "02 03 13 21", "13 20 21 30", "20 21 30 31", // 40
		"02 03 12 13", "03 13 20 21", "12 13 20 30", "02 03 21 31", "03 20 21 32", // 45
		"03 20 31 32", "02 03 10 31", "13 21 30 32", "03 12 20 32", "03 13 20 32", // 50
		"03 10 20 31", "03 13 21 32", "02 03 23 31", "03 20 23 31", "03 10 20 21", // 55
		"13 21 23 30", "02 03 13 23", "03 13 20 23", "10 20 30 31", "03 13 21 23", // 60
		"03 20 21 23", "20 30 31 32", "01 02 03 31", "21 30 31 32", "03 12 20 23", // 65
		"13 20 30 32", "02 03 10 32", "03 21 31 32", "02 03 31 32", "20 23 30 31", // 70
		"02 03 10 13", "21 23 30 31", "02 03 13 32", "13 20 23 30", "03 10 20 23", // 75
		"03 21 23 31", "03 10 20 21 32", "03 12 20 23 31", "03 12 20 31 32", "02 03 10 23 31", // 80
		"10 20 30 31 32", "03 13 20 21 23", "01 02 03 13 23", "03 10 20 31 32", "03 13 20 21 32", // 85
		"02 03 10 21 31", "10 13 20 23 30", "02 03 12 13 32", "03 10 13 20 23", "02 03 10 12 13", // 90
		"20 21 30 31 32", "01 02 03 31 32", "03 10 20 21 23", "03 20 21 23 31", "13 20 21 23 30", // 95
		"01 02 03 23 31", "02 03 10 31 32", "03 20 21 31 32", "13 20 21 30 32", "02 03 10 13 21", // 100
		"10 20 23 30 31", "03 12 13 20 23", "02 03 13 21 23", "02 03 10 13 23", "03 10 20 23 31", // 105
		"03 12 13 20 32", "02 03 13 21 32", "03 10 20 21 31", "02 03 21 31 32", "02 03 10 13 32", // 110
		"12 13 20 30 32", "03 10 13 20 21", "02 03 10 13 21 23", "10 13 20 21 30 32", "03 10 20 21 23 31", // 115
		"01 02 03 13 21 32", "02 03 10 21 31 32", "03 10 20 21 31 32", "03 10 13 20 21 32", "02 03 10 13 21 32", // 120
		"10 20 21 30 31 32", "02 03 10 12 13 32", "03 10 13 20 21 23", "01 02 03 21 31 32", // 125
	}
}

// checkSarajlic reports whether Sarajlić's numbering has the forms of s.
func (s Spec) checkSarajlic() error {
	switch t := s.Type; {
	case !t.Directed && t.VertexColours == 1 && t.EdgeColours == 1:
		return errors.New("the sarajlic numbering is for directed hosts: give --directed, or use the orca numbering")
	case t.VertexColours > 1 || t.EdgeColours > 1:
		return fmt.Errorf("the sarajlic numbering is for directed hosts without colours, but this one has the type %v; use the native numbering", t)
	case t.Order > maxSarajlicOrder:
		return fmt.Errorf("the order is %d, but the sarajlic numbering ends at order %d", t.Order, maxSarajlicOrder)
	case s.Kind == graphlet.EdgeOrbit:
		return errors.New("the sarajlic numbering has no edge orbits; use the native numbering")
	case s.Scope != graphlet.Connected:
		return errors.New("the sarajlic numbering has no disconnected forms; use the native numbering")
	case s.Catalogue != nil:
		return errors.New("the sarajlic numbering uses no catalogue")
	}
	return nil
}
