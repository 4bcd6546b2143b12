package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"orbitcat/catalogue"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/write"
)

// columnFlags returns the flags that say which orbits a comparison is over.
func columnFlags(order string) []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "order", Aliases: []string{"n"}, Usage: "count graphlets of up to `ORDER` vertices (default: " + order + ")"},
		&cli.StringFlag{Name: "catalogue", TakesFile: true, Usage: "compare over the orbits that `FILE` lists (default: those that occur)"},
		&cli.StringFlag{Name: "unlisted", Value: "error", Usage: "`error|skip`: what to do at a pattern or label that --catalogue lacks"},
	}
}

// useColumns reads columnFlags, and returns a function that closes the catalogue.
func useColumns(c *cli.Context) (opts query.Options, closeCatalogue func(), err error) {
	if c.IsSet("order") {
		if opts.Order, err = app.Order(c, 2); err != nil {
			return opts, nil, err
		}
	}
	unlisted, err := app.Choice(c, "unlisted")
	switch opts.SkipUnlisted = unlisted == "skip"; {
	case err != nil:
		return opts, nil, err
	case !c.IsSet("catalogue") && c.IsSet("unlisted"):
		return opts, nil, app.Usagef("--unlisted needs --catalogue FILE")
	case !c.IsSet("catalogue"):
		return opts, func() {}, nil
	}
	if opts.Catalogue, err = catalogue.Open(c.String("catalogue")); err != nil {
		return opts, nil, err
	}
	return opts, func() { _ = opts.Catalogue.Close() }, nil // it has only been read from
}

// dryRun prints the cost of a command that began at start, and has read its hosts.
func dryRun(c *cli.Context, start time.Time, forecast func(context.Context) (query.Cost, error)) error {
	before := usageSince(start)
	cost, err := forecast(c.Context)
	if err != nil {
		return err
	}
	return printCost(cost, before)
}

// appendFields appends each field, and a separator after it.
func appendFields(dst []byte, format write.Format, fields ...string) []byte {
	separator := byte('\t')
	if format == write.CSV {
		separator = ','
	}
	for _, field := range fields {
		dst = append(write.AppendName(dst, field, format), separator)
	}
	return dst
}

// appendLine appends a line of one field or more.
func appendLine(dst []byte, format write.Format, fields ...string) []byte {
	dst = appendFields(dst, format, fields...)
	return append(dst[:len(dst)-1], '\n')
}

// matchingPaths replaces each pattern that is no file's name by the files that it matches.
func matchingPaths(patterns []string) (paths []string) {
	for _, path := range patterns {
		matches := []string{path}
		if _, err := os.Stat(path); err != nil {
			if found, _ := filepath.Glob(path); found != nil { // else the reader names the fault
				matches = found
			}
		}
		paths = append(paths, matches...)
	}
	return paths
}

// readTwoLists reads two lists of files with one mapping from labels to colours,
// and returns the graphs of each. A file that is in both is read once.
func readTwoLists(c *cli.Context, paths [2][]string) (input *read.Result, graphs [2][]*host.Graph, names [2][]string, err error) {
	all, listed := slices.Clone(paths[0]), make(map[string]bool)
	for _, path := range all {
		listed[path] = true
	}
	for _, path := range paths[1] {
		if !listed[path] {
			all, listed[path] = append(all, path), true
		}
	}
	input, err = readPaths(c, all)
	if err != nil {
		return input, graphs, names, err
	}
	held := make(map[string][]int)
	for i, path := range input.Paths {
		held[path] = append(held[path], i)
	}
	for list := range paths {
		taken := make(map[string]bool)
		for _, path := range paths[list] {
			for _, i := range held[path] {
				if !taken[path] {
					graphs[list], names[list] = append(graphs[list], input.Graphs[i]), append(names[list], input.Names[i])
				}
			}
			taken[path] = true
		}
		if len(paths[list]) > 0 && len(graphs[list]) == 0 && c.IsSet("graph") {
			return input, graphs, names, fmt.Errorf("--graph picks one graph from all the files, which leaves none of %s", paths[list][0])
		} else if len(paths[list]) > 0 && len(graphs[list]) == 0 {
			return input, graphs, names, fmt.Errorf("%s holds no graph", paths[list][0])
		}
	}
	return input, graphs, names, nil
}

// tableFormat returns the format that --format or the ending of -o gives a table.
func tableFormat(c *cli.Context) (write.Format, error) {
	if c.IsSet("format") {
		format, err := app.Choice(c, "format")
		return write.Format(format), err
	}
	if _, ending := endings(c.String("output")); ending == "csv" {
		return write.CSV, nil
	}
	return write.TSV, nil
}

// toTerminal reports whether the result goes to a terminal.
func toTerminal(c *cli.Context) bool {
	path := c.String("output")
	return (path == "" || path == "-") && term.IsTerminal(int(os.Stdout.Fd()))
}
