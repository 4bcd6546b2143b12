package main

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/contrast"
	"orbitcat/query/draw"
	"orbitcat/query/host/read"
	"orbitcat/query/write"
)

func contrastCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "groups", TakesFile: true, Usage: "read each graph's name, its group and perhaps its subject from the table `FILE`"},
		&cli.StringFlag{Name: "between", Usage: "compare the two groups in `LIST`, such as a,b, and leave out the others"},
		&cli.StringFlag{Name: "value", Usage: "`enrichment|share|count`: what to compare (default: enrichment with vertex colours, else share)"},
		&cli.StringFlag{Name: "sort", Value: "graphlet", Usage: "`graphlet|p`: order the rows by number, or from the lowest p"},
		&cli.IntFlag{Name: "top", Usage: "show only the `N` graphlets of lowest p (default: 12 in a picture, all in a table)"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv|svg`: a table, or a picture (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "contrast",
		Usage:     "find the graphlets that tell two groups of graphs apart",
		UsageText: "catquery contrast GRAPH... -n ORDER --groups FILE [flags]",
		Description: `Gives each subject a value for each connected graphlet, and compares the two groups by the test of Mann
and Whitney. The columns are the graphlet, its form, the means of groups a and b, which are in ascending order, the
chance that a subject of b is above one of a, the p-value, and the q-value of Benjamini and Hochberg.

  enrichment  log2 of the count over its mean under shuffled vertex colours, with 1 added to both
  share       the count over the sum of the graph's counts
  count       the count itself

Examples:
  catquery contrast cells.csv --points x,y --split-by patient --vertex-attr type -n 3 --groups groups.csv -o contrast.svg
  catquery contrast brains/*.txt -n 4 --groups groups.csv --between control,case --sort p --explain`,
		Flags:  slices.Concat(flags, findingFlags(), costFlags(), numberingFlags(), inputFlags()),
		Action: runContrast,
	}
}

// A contrasting is what contrast was asked for.
type contrasting struct {
	c         *cli.Context
	opts      contrast.Options
	numbering query.Options
	between   []string
	format    string
	byP       bool
	top       int // 0 for all
}

func (a *contrasting) readFlags() (err error) {
	c := a.c
	a.opts = contrast.Options{Threads: app.Threads(c), Notice: app.Notifier(c)}
	a.numbering = query.Options{Per: query.PerGraph, Threads: a.opts.Threads, Notice: a.opts.Notice}
	var value, sort string
	var errs [5]error
	a.opts.Order, errs[0] = app.Order(c, 2)
	a.between, errs[1] = labelList(c, "between")
	sort, errs[2] = app.Choice(c, "sort")
	if c.IsSet("value") {
		value, errs[3] = app.Choice(c, "value")
	}
	if _, a.format = endings(c.String("output")); c.IsSet("format") {
		a.format, errs[4] = app.Choice(c, "format")
	}
	a.opts.Value, a.byP, a.top = contrast.Value(value), sort == "p", c.Int("top")
	if a.format == "svg" {
		a.top = cmp.Or(a.top, 12)
	} else if a.format != "csv" {
		a.format = "tsv"
	}
	switch err := cmp.Or(errs[:]...); {
	case c.NArg() == 0:
		return app.Usagef("contrast needs graphs: several files, a collection, or a table with --split-by")
	case err != nil:
		return err
	case c.String("groups") == "":
		return app.Usagef("--groups is needed: a table with a graph's name, its group and perhaps its subject in each row")
	case c.String("groups") == "-" && (c.String("nodes") == "-" || slices.Contains(c.Args().Slice(), "-")):
		return app.Usagef("standard input can be read only once")
	case c.IsSet("between") && (len(a.between) != 2 || a.between[0] == a.between[1]):
		return app.Usagef("--between takes two different groups, such as control,case")
	case c.IsSet("top") && c.Int("top") < 1:
		return app.Usagef("--top is %d, but must be at least 1", c.Int("top"))
	case a.format == "svg" && a.top > draw.MaxPictures:
		return app.Usagef("--top is %d, but a picture holds at most %d graphlets", a.top, draw.MaxPictures)
	}
	return nil
}

func runContrast(c *cli.Context) error {
	start, a := time.Now(), &contrasting{c: c}
	if err := a.readFlags(); err != nil {
		return err
	}
	app.PaceCollector()
	closeCatalogue, err := useNumbering(c, &a.numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	a.opts.Catalogue, a.opts.SkipUnlisted = a.numbering.Catalogue, a.numbering.SkipUnlisted
	return writeRecorded(c, func(w io.Writer, record *provenance) error {
		input, groups, err := a.read()
		if err != nil {
			return err
		}
		columns, err := openFormColumns(c, input.Graphs[0], a.opts.Order, a.numbering, a.format)
		if err != nil {
			return err
		}
		defer columns.close()
		if a.opts.Memory, err = app.MemoryOf(c).Left(); err != nil {
			return err
		}
		progress := app.NewProgress(c, "counting")
		defer progress.Close()
		a.opts.Progress = progress.Set
		run, err := contrast.Start(c.Context, groups[0], groups[1], a.opts)
		if err != nil {
			return err
		}
		defer func() { _ = run.Close() }() // it has written nothing
		return announced(c, start, progress, run.Cost, []string{"a lower order", "fewer labels"}, func() error {
			result, err := run.Result(c.Context)
			if err != nil {
				return err
			}
			progress.Close()
			app.Summaryf(c, "compared the %s of %d graphlets: group a is %q, with %d subjects, and b is %q, with %d",
				result.Value, result.Len(), groups[0].Name, len(groups[0].Subjects), groups[1].Name, len(groups[1].Subjects))
			for _, warning := range result.Warnings {
				app.Noticef(c, "warning: %s", warning)
			}
			*record = findingRecord(c, input, columns, a.format)
			record.Contrast = &provenanceContrast{string(result.Value), groups[0].Name, groups[1].Name, len(groups[0].Subjects), len(groups[1].Subjects)}
			return a.write(w, result, columns)
		})
	})
}

// read returns the graphs, and the two groups that are compared.
func (a *contrasting) read() (input *read.Result, groups [2]contrast.Group, err error) {
	c, path := a.c, a.c.String("groups")
	if input, err = readHosts(c); err != nil {
		return nil, groups, err
	}
	if len(input.Graphs) < 2 {
		return nil, groups, fmt.Errorf("contrast needs several graphs, and there are %d; --split-by makes them from one table", len(input.Graphs))
	}
	table, err := read.GroupsOf(c.Context, input, path, read.Options{Stdin: app.Stdin(), Encoding: c.String("encoding"), Checksums: c.IsSet("provenance")})
	if err != nil {
		return nil, groups, err
	}
	for _, notice := range table.Notices {
		app.Noticef(c, "%s", notice)
	}
	input.Inputs, input.Notices = append(input.Inputs, table.Input), append(input.Notices, table.Notices...)
	labels, err := chooseGroups(table.Labels, a.between)
	if err != nil {
		return nil, groups, fmt.Errorf("%s: %w", path, err)
	}
	for i, label := range labels {
		group, places := contrast.Group{Name: label}, make(map[string]int)
		for graph, subject := range table.Subject {
			if table.Group[graph] != label {
				continue
			}
			if _, known := places[subject]; !known {
				places[subject], group.Subjects = len(group.Subjects), append(group.Subjects, contrast.Subject{Name: subject})
			}
			s := &group.Subjects[places[subject]]
			s.Graphs = append(s.Graphs, input.Graphs[graph])
		}
		groups[i] = group
	}
	return input, groups, nil
}

// chooseGroups returns the two labels that --between names, or else the only two, in their order.
func chooseGroups(labels, between []string) ([]string, error) {
	var quoted []string
	for _, label := range labels[:min(len(labels), 10)] {
		quoted = append(quoted, strconv.Quote(label))
	}
	if len(labels) > len(quoted) {
		quoted = append(quoted, "more")
	}
	for _, label := range between {
		if !slices.Contains(labels, label) {
			return nil, fmt.Errorf("--between: no graph is in the group %q; the groups are %s", label, app.List(quoted, "and"))
		}
	}
	switch {
	case between != nil:
		return slices.DeleteFunc(labels, func(label string) bool { return !slices.Contains(between, label) }), nil
	case len(labels) == 1:
		return nil, fmt.Errorf("all graphs are in the group %q, and a contrast needs two", labels[0])
	case len(labels) > 2:
		return nil, fmt.Errorf("there are %d groups, %s; choose two with --between", len(labels), app.List(quoted, "and"))
	}
	return labels, nil
}

// rows returns the rows that were asked for, in their order.
func (a *contrasting) rows(result *contrast.Result, columns *formColumns) (iter.Seq[contrast.Row], error) {
	rows := result.Rows()
	if a.byP || a.top > 0 {
		rows = result.Ranked()
	}
	if a.top == 0 && (a.byP || !columns.renumbered) {
		return rows, nil
	}
	type namedRow struct {
		contrast.Row
		name formName
	}
	var held []namedRow
	for row := range rows {
		name, err := columns.name(row.Form)
		if err != nil {
			return nil, err
		}
		if held = append(held, namedRow{row, name}); len(held) == a.top {
			break
		}
	}
	if !a.byP && (a.c.IsSet("sort") || a.top == 0) {
		slices.SortFunc(held, func(x, y namedRow) int { return x.name.compare(y.name) })
	}
	return func(yield func(contrast.Row) bool) {
		for _, row := range held {
			if !yield(row.Row) {
				return
			}
		}
	}, nil
}

func (a *contrasting) write(w io.Writer, result *contrast.Result, columns *formColumns) error {
	const bufferBytes = 64 << 10
	rows, err := a.rows(result, columns)
	if err != nil {
		return err
	}
	var panels []contrast.Panel
	lines := columns.header("mean_a", "mean_b", "auc", "p", "q")
	for row := range rows {
		name, err := columns.name(row.Form)
		if err = cmp.Or(err, a.c.Err()); err != nil {
			return err
		}
		if a.format == "svg" {
			panels = append(panels, contrast.Panel{Row: row, Caption: columns.caption(name)})
			continue
		}
		lines = columns.appendLeading(lines, name)
		for _, x := range [...]float64{row.Means[0], row.Means[1], row.AUC, row.P, row.Q} {
			lines = write.AppendValue(append(lines, columns.separator), x)
		}
		if lines = columns.appendTrailing(lines, name); len(lines) > bufferBytes {
			if _, err := w.Write(lines); err != nil {
				return err
			}
			lines = lines[:0]
		}
	}
	if a.format == "svg" {
		return result.WriteSVG(w, panels)
	}
	_, err = w.Write(lines)
	return err
}
