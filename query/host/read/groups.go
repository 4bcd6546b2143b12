package read

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Groups says which group and which subject each graph of a collection belongs to.
type Groups struct {
	Labels  []string // of the groups that have graphs, in ascending order
	Group   []string // by graph
	Subject []string // by graph; its own name if the table has no subjects
	Notices []string
	Input   Input
}

// GroupsOf reads a table with the name of a graph, its group and perhaps its subject in each
// row. A graph that is a file may go by its name without the folder, or without the endings
// too. Each graph needs a group, and each subject just one. Of the options, it takes
// Encoding, Stdin and Checksums.
func GroupsOf(ctx context.Context, graphs *Result, path string, opts Options) (*Groups, error) {
	r, src := &reader{Options: Options{Stdin: opts.Stdin, Encoding: opts.Encoding, Checksums: opts.Checksums}, ctx: ctx}, &source{name: path}
	groups := &Groups{Group: make([]string, len(graphs.Names)), Subject: slices.Clone(graphs.Names)}
	assign := func(s *text.Stream, from tableOrigin) error {
		rows, err := allRows(s, from.delimiter)
		if err != nil {
			return err
		}
		return groups.assign(src, rows, graphs.Names)
	}
	err := r.open(src, path, func(s *text.Stream) error {
		return r.asTable(src, s, sideTable{"a sheet named groups", "", "groups"}, assign)
	})
	if err != nil {
		return nil, err
	}
	for _, notice := range src.notices {
		groups.Notices = append(groups.Notices, displayName(path)+": "+notice)
	}
	groups.Input, groups.Input.Format = src.inputs[0], "groups"
	return groups, nil
}

func allRows(s *text.Stream, delimiter byte) (rows []table.Row, err error) {
	sample, err := table.Sniff(s, table.Dialect{Delimiter: delimiter})
	if err != nil {
		return nil, err
	}
	err = table.Each(s, sample.Dialect, sample.Preamble, func(line int, fields [][]byte) error {
		rows = append(rows, table.Row{Line: line, Fields: (&table.Splitter{Fields: fields}).Strings()})
		return nil
	})
	if err == nil && len(rows) == 0 {
		err = errors.New("the table of groups is empty")
	}
	return rows, err
}

// ambiguous is the place of a short name that several graphs have.
const ambiguous = -1

// graphsByName returns the place of each graph by its name and by the short forms of that.
func graphsByName(names []string) map[string]int {
	places := make(map[string]int, len(names))
	for i, name := range names {
		base := filepath.Base(name)
		unpacked := text.Unpacked(base)
		stem := strings.TrimSuffix(unpacked, filepath.Ext(unpacked))
		for _, short := range slices.Compact([]string{base, unpacked, stem}) {
			if _, taken := places[short]; taken {
				places[short] = ambiguous
			} else {
				places[short] = i
			}
		}
	}
	for i, name := range names {
		places[name] = i
	}
	return places
}

// groupColumns returns the columns of the graphs, their groups and their subjects, the
// last being -1 if there is none, and the rows below any header.
func groupColumns(rows []table.Row, places map[string]int) (graph, group, subject int, _ []table.Row, err error) {
	first := rows[0]
	_, isGraph := places[first.Cell(0)]
	if isGraph || slices.ContainsFunc(rows[1:], func(r table.Row) bool { return r.Cell(1) == first.Cell(1) && r.Cell(1) != "" }) {
		if len(first.Fields) > 3 {
			return 0, 0, 0, nil, text.Errorf(first.Line, "there are %d fields; give a graph, its group and perhaps its subject, or a header that says group", len(first.Fields))
		}
		if !slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Fields) > 2 }) {
			return 0, 1, -1, rows, nil
		}
		return 0, 1, 2, rows, nil
	}
	// The graphs are in the first column that names any, other than the row numbers of pandas or R.
	var columns []int
	for i, heading := range first.Fields {
		if heading != "" || i == 0 && len(first.Fields) == 2 {
			columns = append(columns, i)
		}
	}
	graph = columns[max(0, slices.IndexFunc(columns, func(i int) bool {
		return table.Word(first.Cell(i)) != "group" && slices.ContainsFunc(rows[1:], func(r table.Row) bool {
			_, isGraph := places[r.Cell(i)]
			return isGraph
		})
	}))]
	named := func(word string) int {
		return slices.IndexFunc(first.Fields, func(h string) bool { return table.Word(h) == word && h != first.Cell(graph) })
	}
	group, subject = named("group"), named("subject")
	others := slices.DeleteFunc(columns, func(i int) bool { return i == graph || i == group || i == subject })
	switch {
	case group < 0 && (len(others) == 0 || len(others) > 2):
		return 0, 0, 0, nil, text.Errorf(first.Line, "the header must have a graph, its group and perhaps its subject, or else a column named group")
	case group < 0:
		group, others = others[0], others[1:]
	}
	if subject < 0 && len(others) == 1 {
		subject = others[0]
	}
	return graph, group, subject, rows[1:], nil
}

func (g *Groups) assign(src *source, all []table.Row, names []string) error {
	places := graphsByName(names)
	graph, group, subject, rows, err := groupColumns(all, places)
	if err != nil {
		return err
	}
	width := max(len(all[0].Fields), subject+1)
	if len(rows) < len(all) && subject >= 0 && table.Word(all[0].Cell(subject)) != "subject" {
		src.noticef("the column %s is taken for the subjects, so graphs with the same value there count once", text.Quote(all[0].Cell(subject)))
	} else if len(rows) < len(all) && subject < 0 && width > 3 {
		src.notice("no column is named subject, so each graph is a subject of its own")
	}
	var absent []string
	groupOf := make(map[string]string) // by subject
	for _, row := range rows {
		at, present := places[row.Cell(graph)]
		label, who := row.Cell(group), row.Cell(subject)
		if present && at != ambiguous && subject < 0 {
			who = names[at]
		}
		switch {
		case len(row.Fields) > width:
			return text.Errorf(row.Line, "there are %d fields where the table has %d columns; a name that holds the delimiter needs quotes", len(row.Fields), width)
		case !present:
			absent = append(absent, row.Cell(graph))
		case at == ambiguous:
			return text.Errorf(row.Line, "several graphs have the short name %s; give their whole names", text.Quote(row.Cell(graph)))
		case label == "" || label == draft.Missing:
			return text.Errorf(row.Line, "the graph %s has no group", text.Quote(names[at]))
		case who == "" || who == draft.Missing && subject >= 0:
			return text.Errorf(row.Line, "the graph %s has no subject", text.Quote(names[at]))
		case g.Group[at] != "" && (g.Group[at] != label || g.Subject[at] != who):
			return text.Errorf(row.Line, "the graph %s is listed again, with another group or subject", text.Quote(names[at]))
		case groupOf[who] != "" && groupOf[who] != label:
			return text.Errorf(row.Line, "the subject %s is in the groups %s and %s, but the test is for groups of different subjects",
				text.Quote(who), text.Quote(groupOf[who]), text.Quote(label))
		default:
			g.Group[at], g.Subject[at], groupOf[who] = label, who, label
		}
	}
	if err := g.checkComplete(names, absent); err != nil {
		return err
	}
	if len(absent) > 0 {
		src.noticef("there is no graph for %s: %s", text.Count(len(absent), "row", "rows"), text.List(absent, 5))
	}
	g.Labels = slices.Compact(slices.Sorted(slices.Values(g.Group)))
	sortLabels(g.Labels, nil)
	return nil
}

// checkComplete names the graphs without a group, and any names in the table that are no graph's.
func (g *Groups) checkComplete(names, absent []string) error {
	var lacking []string
	for i, name := range names {
		if g.Group[i] == "" {
			lacking = append(lacking, name)
		}
	}
	if lacking == nil {
		return nil
	}
	message := fmt.Sprintf("there is no group for %s: %s", text.Count(len(lacking), "graph", "graphs"), text.List(lacking, 10))
	if absent != nil {
		message += "; the table has names that are no graph's: " + text.List(absent, 5)
	}
	return errors.New(message)
}
