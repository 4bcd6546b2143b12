package catalogue_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

// orbitsOf lists a catalogue's connected orbits of every order, with their numbers.
func orbitsOf(t *testing.T, c *catalogue.Catalogue) (rows []known) {
	t.Helper()
	for order := 1; order <= c.Type().Order; order++ {
		k := known{kind: graphlet.VertexOrbit, order: order}
		for f, err := range c.Forms(k.kind, order, k.scope) {
			if err != nil {
				t.Fatal(err)
			}
			k.form = f
			rows = append(rows, k)
			k.number++
		}
	}
	return rows
}

func TestCursorTakesFormsInAnyOrder(t *testing.T) {
	for _, name := range []string{segmented, tinySchema, segmentedSchema, wideOccurring} {
		c, random := mustOpen(t, frozenPath(name)), rand.New(rand.NewPCG(3, 4))
		rows, cursor := orbitsOf(t, c), c.NewCursor(graphlet.VertexOrbit, graphlet.Connected)
		for _, stride := range []int{1, 7, 300, len(rows) - 1, len(rows)} {
			for i, at := 0, 0; i < 1500; i, at = i+1, (at+1+random.IntN(stride))%len(rows) {
				k := rows[at]
				if got, err := cursor.Number(k.form); err != nil || got != k.number {
					t.Fatalf("%s: %v has the number %d (%v)", name, k, got, err)
				}
				// A near miss must not be taken for its neighbour.
				near := slices.Clone(k.form)
				near[random.IntN(len(near))] += []uint16{1, 2, 256, 1<<16 - 1}[i%4]
				want, wantErr := c.Number(k.kind, k.scope, near)
				if got, err := cursor.Number(near); got != want || fmt.Sprint(err) != fmt.Sprint(wantErr) {
					t.Fatalf("%s: %v has the number %d (%v), want %d (%v)", name, near, got, err, want, wantErr)
				}
			}
		}
		last := rows[len(rows)-1]
		if n := testing.AllocsPerRun(10, func() {
			_, _ = c.Number(last.kind, last.scope, last.form)
			_, _ = cursor.Number(last.form)
		}); n > 0 {
			t.Errorf("%s: a look-up allocates %v times", name, n)
		}
		if err := c.Close(); err != nil {
			t.Fatal(err)
		}
		if _, err := cursor.Number(last.form); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("%s: after Close, got %v", name, err)
		}
	}
}
