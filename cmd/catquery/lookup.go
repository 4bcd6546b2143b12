package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
)

func lookupCommand() *cli.Command {
	return &cli.Command{
		Name:      "lookup",
		Usage:     "give the number of a form, or the form of a number",
		UsageText: "catquery lookup (-n ORDER [-v N] [-e N] [--directed] | --catalogue FILE) (--form FORM | --pattern TEXT | --id NUMBER | -) [flags]",
		Description: `A form may be in any labelling that has its roots first; the canonical one is printed.
With -, each line of standard input is a form or a number, and is answered as it comes.

Examples:
  catquery lookup -n 3 --form 0,1,0,0,1,0
  catquery lookup -n 4 -v 3 -e 2 --directed --orbits --id 5145192
  catquery lookup -n 3 --vertex-labels drug,gene --pattern 'A=drug B=gene C=gene; A - B - C'
  cut -f2 counts.tsv | tail -n +2 | catquery lookup -n 4 --orbits -`,
		Flags: append(entryFlags(),
			&cli.StringSliceFlag{Name: "form", Usage: "look up `FORM`, its entries joined by commas; may be repeated"},
			&cli.StringSliceFlag{Name: "pattern", Usage: "look up the form that `TEXT` gives in the words of --explain; may be repeated"},
			&cli.StringSliceFlag{Name: "id", Usage: "look up `NUMBER`; may be repeated"}),
		Action: runLookup,
	}
}

func runLookup(c *cli.Context) error {
	forms, ids := c.StringSlice("form"), c.StringSlice("id")
	if c.NArg() > 1 || c.NArg() == 1 && c.Args().First() != "-" {
		return app.Usagef("the only argument can be -, for standard input, but got %q", c.Args().Slice())
	}
	if min(len(forms), 1)+min(len(ids), 1)+min(len(c.StringSlice("pattern")), 1)+c.NArg() != 1 {
		return app.Usagef("give exactly one of --form FORM, --id NUMBER and -, or --pattern TEXT")
	}
	return withEntries(c, func(e *entries) error {
		p := &entryPrinter{entries: e, text: []byte(e.header())}
		worded, err := patternForms(c, e.words, e.typ.Order)
		if err != nil {
			return err
		}
		for _, f := range worded {
			forms = append(forms, f.String())
		}
		for _, form := range forms {
			if err := p.lookupForm(form); err != nil {
				return usageIfMalformed("--form", err)
			}
		}
		for _, id := range ids {
			if err := p.lookupID(id); err != nil {
				return usageIfMalformed("--id", err)
			}
		}
		return writeFinding(c, func(w io.Writer) error {
			if _, err := w.Write(p.text); err != nil || c.NArg() == 0 {
				return err
			}
			return p.lookupLines(c, w, os.Stdin)
		})
	})
}

// A malformedQuery is neither a form nor a number, whatever the type.
type malformedQuery struct{ error }

func usageIfMalformed(flag string, err error) error {
	if errors.As(err, new(malformedQuery)) {
		return app.Usagef("%s: %v", flag, err)
	}
	return err
}

func (p *entryPrinter) lookupID(text string) error {
	number, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return malformedQuery{fmt.Errorf("%.40q is not a whole number from 0 to %d", text, max(p.len(), 1)-1)}
	}
	f, err := p.form(number)
	if err != nil {
		return err
	}
	return p.add(number, f)
}

func (p *entryPrinter) lookupForm(text string) error {
	f, err := graphlet.ParseForm(text)
	if err != nil {
		return malformedQuery{err}
	}
	t, directed := p.typ, p.typ.Directed
	if order := f.Order(directed); p.orca != nil && order >= 2 {
		t.Order = min(t.Order, order)
	}
	if err := t.Check(f); err != nil {
		if order := f.Order(directed); order > 0 && order < t.Order && p.orca == nil {
			return fmt.Errorf("%w; for a form of order %d, give -n %d", err, order, order)
		}
		return err
	}
	if p.kind == graphlet.EdgeOrbit && !f[:graphlet.FormLen(2, directed)].Connected(directed) {
		return fmt.Errorf("form %v is not an edge orbit: its first two vertices must be adjacent", f)
	}
	if p.orca == nil && p.scope == graphlet.Connected && !f.Connected(directed) {
		if p.cat.Sparse() {
			return fmt.Errorf("form %v is not connected, and the catalogue holds only connected forms", f)
		}
		return fmt.Errorf("form %v is not connected; give --disconnected for its number among all forms", f)
	}
	return p.addForm(f)
}

// flushingReader flushes w before it waits for input, so that a program at the
// other end of two pipes gets each answer, while a file is answered in bulk.
type flushingReader struct {
	io.Reader
	w io.Writer
}

func (r flushingReader) Read(b []byte) (int, error) {
	if w, ok := r.w.(interface{ Flush() error }); ok {
		if err := w.Flush(); err != nil {
			return 0, err
		}
	}
	return r.Reader.Read(b)
}

func (p *entryPrinter) lookupLines(c *cli.Context, w io.Writer, r io.Reader) error {
	lines := bufio.NewScanner(flushingReader{r, w})
	lines.Buffer(make([]byte, bufio.MaxScanTokenSize), 0)
	line := 1
	for ; lines.Scan(); line++ {
		text := strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\ufeff"))
		p.text = p.text[:0]
		// A form of order 1 looks like a number, and is its own.
		var err error
		if strings.ContainsAny(text, ",[") {
			err = p.lookupForm(text)
		} else if text != "" {
			err = p.lookupID(text)
		}
		if err != nil {
			return fmt.Errorf("standard input, line %d: %w", line, err)
		}
		if _, err := w.Write(p.text); err != nil {
			return err
		}
		if err := c.Err(); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("standard input, line %d: longer than %d bytes, and so than any form", line, bufio.MaxScanTokenSize)
	}
	return lines.Err()
}
