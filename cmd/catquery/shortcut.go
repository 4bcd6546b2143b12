package main

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query/host/read"
	"orbitcat/query/write"
)

// shortcutFlags are the flags of count that a countShortcut does justice to.
const shortcutFlags = `order n per up-to min-order non-induced hide-root-colour hide-root-color numbering format quiet q threads
	directed undirected where rest vertex-attr edge-attr edge-sign vertex-bins edge-bins vertex-labels edge-labels
	vertex-colours vertex-colors v edge-colours edge-colors e`

// A countShortcut counts in the small graphs that Python sends one call at a time.
type countShortcut struct {
	write.Sequel
	input   read.Options
	notices []string // of the current count
}

// countAndOffer is runCount, after which it offers a worker the shortcut for a plain count.
func countAndOffer(c *cli.Context) error {
	err := runCount(c)
	format := c.String("format")
	if err != nil || !app.InWorker() || format != "packed" && format != "npy" || !slices.Equal(c.Args().Slice(), []string{"-"}) {
		return err
	}
	known := strings.Fields(shortcutFlags)
	if slices.ContainsFunc(c.FlagNames(), func(name string) bool { return !slices.Contains(known, name) }) {
		return nil
	}
	s := new(countShortcut)
	if s.input, err = inputOptions(c); err != nil {
		return err
	}
	if s.Options, err = countOptions(c); err != nil {
		return err
	}
	if _, err := useNumbering(c, &s.Options); err != nil { // there is no catalogue to close
		return err
	}
	s.input.Threads, s.Dense = 1, format == "npy"
	s.Options.Notice = func(notice string) { s.notices = append(s.notices, notice) }
	app.OfferShortcut(c, s)
	return nil
}

func (s *countShortcut) Run(ctx context.Context, in io.Reader, out io.Writer) (notices []string, summary string, err error) {
	input, err := read.From(ctx, in, "standard input", s.input)
	if err != nil {
		return nil, "", err
	}
	if input.Collection || len(input.Graphs) != 1 {
		return nil, "", errors.New("a collection has no shortcut")
	}
	s.notices = input.Notices
	err = s.Counts(ctx, out, input.Graphs[0])
	return s.notices, input.Summary, err
}
