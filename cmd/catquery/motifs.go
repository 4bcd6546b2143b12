package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/motifs"
)

func motifsCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "tail", Value: "over", Usage: "`over|under|both`: p is for more frequent than by chance, less frequent, or either"},
		&cli.StringFlag{Name: "sort", Value: "graphlet", Usage: "`graphlet|count|z`: order the rows by number, or from the largest count or z"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "motifs",
		Usage:     "compare each graphlet's count with its counts in random hosts",
		UsageText: "catquery motifs GRAPH -n ORDER [--random N] [--seed S] [flags]",
		Description: `The columns are the graphlet, its form, its count, the mean and standard deviation of its counts in the
random hosts, the z-score, the empirical p-value, and the q-value of Benjamini and Hochberg.

Examples:
  catquery motifs genes.txt --directed -n 3 --random 1000
  catquery motifs edges.csv --nodes nodes.csv -n 4 --sort z -o motifs.csv
  catquery motifs graph.gml --vertex-attr party -n 3 --null colours --tail both`,
		Flags:  slices.Concat(flags, chanceFlags(100), numberingFlags(), inputFlags()),
		Action: runMotifs,
	}
}

// chanceFlags returns the flags that chanceOptions reads, with a default number of random hosts.
func chanceFlags(random int) []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "random", Value: random, Usage: "compare with `N` random hosts"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "make the random hosts from the number `S`"},
		&cli.StringFlag{Name: "null", Value: "rewire", Usage: "`rewire|colours`: random hosts have their links rewired, or their vertex colours shuffled"},
		&cli.IntFlag{Name: "swaps", Value: 10, Usage: "rewiring tries `N` exchanges for each link"},
	}
}

func chanceOptions(c *cli.Context) (motifs.Options, error) {
	opts := motifs.Options{Random: c.Int("random"), Seed: c.Uint64("seed"), Swaps: c.Int("swaps")}
	for _, flag := range []string{"random", "swaps"} {
		if c.Int(flag) < 1 {
			return opts, app.Usagef("--%s is %d, but must be at least 1", flag, c.Int(flag))
		}
	}
	if c.String("null") != "colors" {
		if null, err := app.Choice(c, "null", "rewire", "colours"); err != nil || null == "rewire" {
			return opts, err
		}
	}
	opts.Null = motifs.Recolour
	if c.IsSet("swaps") {
		return opts, app.Usagef("--swaps does not go with --null colours, which moves no link")
	}
	return opts, nil
}

// A motifTable says how the rows are written.
type motifTable struct {
	sort  string
	comma rune
}

func motifOptions(c *cli.Context) (opts motifs.Options, table motifTable, err error) {
	if opts, err = chanceOptions(c); err != nil {
		return opts, table, err
	}
	opts.Threads, opts.Notice = app.Threads(c), app.Notifier(c)
	var tail string
	var errs [4]error
	opts.Order, errs[0] = app.Order(c, 2)
	tail, errs[1] = app.Choice(c, "tail", "over", "under", "both")
	table.sort, errs[2] = app.Choice(c, "sort", "graphlet", "count", "z")
	_, format := endings(c.String("output"))
	if c.IsSet("format") {
		format, errs[3] = app.Choice(c, "format", "tsv", "csv")
	}
	opts.Tail = map[string]motifs.Tail{"over": motifs.Over, "under": motifs.Under, "both": motifs.Both}[tail]
	if table.comma = '\t'; format == "csv" {
		table.comma = ','
	}
	return opts, table, cmp.Or(errs[:]...)
}

func runMotifs(c *cli.Context) error {
	opts, table, err := motifOptions(c)
	if err != nil {
		return err
	}
	numbering := query.Options{Per: query.PerGraph, Threads: opts.Threads, Notice: opts.Notice}
	closeCatalogue, err := useNumbering(c, &numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	return writeFinding(c, func(w io.Writer) error {
		g, _, err := readHost(c)
		if err != nil {
			return err
		}
		numbers, err := query.OpenNumbers(c.Context, g.Type(opts.Order), numbering)
		if err != nil {
			return err
		}
		defer func() { _ = numbers.Close() }() // it has only been read from
		progress := app.NewProgress(c, "counting random hosts")
		opts.Progress = progress.Set
		result, err := motifs.Compare(c.Context, g, opts)
		progress.Close()
		if err != nil {
			return err
		}
		for _, warning := range result.Warnings {
			app.Noticef(c, "warning: %s", warning)
		}
		rows, err := motifs.Listed(result.Rows, numbers, numbering)
		if err != nil {
			return err
		}
		return table.write(w, rows, numbers)
	})
}

func (t motifTable) write(w io.Writer, rows []motifs.Row, numbers *query.Numbers) (err error) {
	const noNumber = math.MaxUint64
	type line struct {
		*motifs.Row
		number uint64
	}
	lines := make([]line, len(rows))
	for i := range rows {
		lines[i].Row = &rows[i]
		if rows[i].Form, err = numbers.Printed(rows[i].Form); err == nil && !numbers.ByForm() {
			lines[i].number, err = numbers.Number(rows[i].Form)
		}
		if errors.Is(err, catalogue.ErrNotFound) { // only random hosts have it
			lines[i].number = noNumber
		} else if err != nil {
			return err
		}
	}
	slices.SortFunc(lines, func(a, b line) int {
		first := 0
		switch t.sort {
		case "count":
			first = b.Count.Cmp(a.Count)
		case "z":
			first = cmp.Compare(b.Z, a.Z)
		}
		return cmp.Or(first, cmp.Compare(a.number, b.number), slices.Compare(a.Form, b.Form))
	})
	out, from := csv.NewWriter(w), 0
	out.Comma = t.comma
	if numbers.ByForm() {
		from = 1
	}
	err = out.Write([]string{"graphlet", "form", "count", "mean", "sd", "z", "p", "q"}[from:])
	for i := 0; i < len(lines) && err == nil; i++ {
		l := lines[i]
		number := strconv.FormatUint(l.number, 10)
		if l.number == noNumber {
			number = "NA"
		}
		err = out.Write([]string{number, l.Form.String(), l.Count.String(),
			statistic(l.Mean), statistic(l.SD), statistic(l.Z), statistic(l.P), statistic(l.Q)}[from:])
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

// statistic writes x to six figures or three decimals, whichever is finer, so
// that a mean can always be told from a count that is near it.
func statistic(x float64) string {
	format, precision := byte('g'), 6
	if x >= 1000 || x <= -1000 {
		format, precision = 'f', 3
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, format, precision, 64), 64) // it was just formatted
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
