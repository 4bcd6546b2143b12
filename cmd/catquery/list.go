package main

import (
	"io"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"orbitcat/cmd/internal/app"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "list the graphlets or orbits of a type or a catalogue, with their numbers",
		UsageText: "catquery list (-n ORDER [-v N] [-e N] [--directed] | --catalogue FILE) [--orbits] [flags]",
		Description: `The columns are id and form, and for orbits also the id of their graphlet.

Examples:
  catquery list -n 4
  catquery list -n 3 -v 2 --orbits --disconnected
  catquery list -n 4 --orbits --numbering geomine --format matrix
  catquery list -n 5 --orbits --numbering orca
  catquery list -n 4 --directed --format digraph6
  catquery list --catalogue n5v3e5.orbcat -n 3
  catquery list --catalogue hetionet.orbcat -n 3 --orbits --explain`,
		Flags: entryFlags(),
		Action: func(c *cli.Context) error {
			if err := app.Args(c); err != nil {
				return err
			}
			return withEntries(c, func(e *entries) error {
				return app.Output(c, func(w io.Writer) error { return listEntries(c, w, e) })
			})
		},
	}
}

// listEntries prints in rounds: each thread makes the text of a run of entries,
// and then the runs are written in order.
func listEntries(c *cli.Context, w io.Writer, e *entries) error {
	const run = 1 << 15
	if _, err := io.WriteString(w, e.header()); err != nil {
		return err
	}
	printers := make([]*entryPrinter, min(app.Threads(c), 64))
	for i := range printers {
		printers[i] = &entryPrinter{entries: e}
	}
	// On a terminal the rows themselves show progress.
	progress := func(uint64) {}
	if c.IsSet("output") && c.String("output") != "-" {
		bar := app.NewProgress(c, "listing")
		defer bar.Close()
		progress = func(done uint64) { bar.Set(int64(done), int64(e.len())) }
	}
	for next := uint64(0); next < e.len(); {
		var group errgroup.Group
		for _, p := range printers {
			first, end := next, min(next+run, e.len())
			next = end
			group.Go(func() error { return p.addRun(first, end) })
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for _, p := range printers {
			if _, err := w.Write(p.text); err != nil {
				return err
			}
			p.text = p.text[:0]
		}
		if err := c.Err(); err != nil {
			return err
		}
		progress(next)
	}
	return nil
}

func (p *entryPrinter) addRun(number, end uint64) error {
	for f, err := range p.forms(number, end) {
		if err == nil {
			err = p.add(number, f)
		}
		if err != nil {
			return err
		}
		number++
	}
	return nil
}
