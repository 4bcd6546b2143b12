// Package catalogues finds the catalogue for a type: among those embedded in the
// program, on ORBITCAT_PATH or in the user's cache, where it builds a missing one
// if that is quick. It also gives GEOMINE's numbers for a catalogue's forms.
package catalogues

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

// ErrTooLarge means that what was asked for is too much to make on the way.
var ErrTooLarge = builder.ErrTooLarge

// A TooLargeError is the ErrTooLarge of Find.
type TooLargeError struct {
	// Command is the catbuild command that makes the catalogue, or "" if that
	// would take over a terabyte.
	Command string

	err error
}

func (e *TooLargeError) Error() string { return e.err.Error() }
func (e *TooLargeError) Unwrap() error { return e.err }

// Find builds a catalogue only within these estimates. They depend on the type
// alone, so that a command behaves the same on every machine.
const (
	maxCPUSeconds = 3
	maxBytes      = 64e6
)

// Options adjusts Find and Geomine.
type Options struct {
	// EdgeOrbits asks Find for a catalogue that has them.
	EdgeOrbits bool

	// Threads is for building; the default is all cores.
	Threads int

	// Notice, if set, is told of what is built, and of a cache that cannot be used.
	Notice func(string)

	// Progress, if set, is told from any goroutine how many forms Geomine has visited.
	Progress func(done, total int64)
}

func (o Options) noticef(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

func (o Options) kind() graphlet.Kind {
	if o.EdgeOrbits {
		return graphlet.EdgeOrbit
	}
	return graphlet.VertexOrbit
}

// Find returns a catalogue that covers the type; its order may be higher. The
// caller must close it.
//
// It looks among the embedded catalogues, in the folders that ORBITCAT_PATH lists,
// then in the folder orbitcat of the user's cache. A missing catalogue of up to a
// few seconds' work is built, and kept in the cache if that can be written. A
// larger one gives ErrTooLarge, with the catbuild command that makes it.
func Find(ctx context.Context, t graphlet.Type, opts Options) (*catalogue.Catalogue, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	if c, err := search(t, opts, openEmbedded); c != nil || err != nil {
		return c, err
	}
	for _, dir := range filepath.SplitList(os.Getenv("ORBITCAT_PATH")) {
		if c, err := search(t, opts, openIn(dir)); c != nil || err != nil {
			return c, err
		}
	}
	if dir, err := cacheDir(); err == nil {
		// The cache is ours to mend, so a bad file there is only passed over.
		c, _ := search(t, opts, func(own graphlet.Type) (*catalogue.Catalogue, error) {
			c, err := openCached(dir, own)
			if err != nil && !absent(err) {
				opts.noticef("ignoring %v", err)
				err = fs.ErrNotExist
			}
			return c, err
		})
		if c != nil {
			return c, nil
		}
	}
	return build(ctx, t, opts)
}

// An opener opens the file that is named for a type, in one place.
type opener func(graphlet.Type) (*catalogue.Catalogue, error)

// search returns the catalogue of the lowest order that serves, or nil.
func search(t graphlet.Type, opts Options, open opener) (*catalogue.Catalogue, error) {
	for own := t; own.Order <= graphlet.MaxOrder; own.Order++ {
		c, err := open(own)
		switch {
		case absent(err):
			continue
		case err != nil:
			return nil, err
		case c.Covers(t, opts.kind()) == nil:
			return c, nil
		}
		if err := c.Close(); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

func absent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) }

func openEmbedded(t graphlet.Type) (*catalogue.Catalogue, error) {
	b := embedded(t.FileName())
	if b == nil {
		return nil, fs.ErrNotExist
	}
	return catalogue.FromBytes(b)
}

func openIn(dir string) opener {
	return func(t graphlet.Type) (*catalogue.Catalogue, error) {
		if dir == "" {
			return nil, fs.ErrNotExist
		}
		c, err := catalogue.Open(filepath.Join(dir, t.FileName()))
		if err != nil {
			return nil, err
		}
		err = c.Covers(t, graphlet.VertexOrbit)
		if c.Sparse() {
			err = fmt.Errorf("%s: %w: it is named as a whole type, but holds only some forms; give it with --catalogue",
				filepath.Join(dir, t.FileName()), catalogue.ErrWrongType)
		}
		if err != nil {
			return nil, errors.Join(err, c.Close())
		}
		return c, nil
	}
}

func build(ctx context.Context, t graphlet.Type, opts Options) (*catalogue.Catalogue, error) {
	plan, err := builder.NewPlan(t, opts.EdgeOrbits)
	if err != nil {
		return nil, err
	}
	if plan.Refusal != nil {
		return nil, &TooLargeError{err: fmt.Errorf("%w (see %s)", plan.Refusal, command("plan", t, opts))}
	}
	if plan.CPUSeconds > maxCPUSeconds || plan.Bytes > maxBytes {
		e := &TooLargeError{err: fmt.Errorf("the catalogue of %v is %w on the way (%v entries, about %s); make it with: %s",
			t, ErrTooLarge, plan.Entries, plan.FileSize(), command("build", t, opts))}
		if plan.Bytes < 1e12 {
			e.Command = command("build", t, opts)
		}
		return nil, e
	}
	// Building in memory needs no lock and no home: of processes that race, each
	// has its own copy, and the cache gets the same bytes from whichever is last.
	b, err := builder.Bytes(ctx, t, builder.Options{EdgeOrbits: opts.EdgeOrbits, Threads: opts.Threads})
	if err != nil {
		return nil, err
	}
	keep("the catalogue of "+t.String(), t.FileName(), b, opts)
	return catalogue.FromBytes(b)
}

// command returns the catbuild command line for a type.
func command(verb string, t graphlet.Type, opts Options) string {
	line := fmt.Sprintf("catbuild %s -n %d -v %d -e %d", verb, t.Order, t.VertexColours, t.EdgeColours)
	if t.Directed {
		line += " --directed"
	}
	if opts.EdgeOrbits {
		line += " --edge-orbits"
	}
	return line
}
