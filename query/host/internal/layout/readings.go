package layout

import (
	"cmp"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// A fit says how well a reading explains the sample.
type fit int

const (
	unfit    fit = iota // some line or column has no role, or the rows have other shapes
	possible            // all has a role, but nothing speaks for this reading
	plain               // as well as any list of pairs fits an edge list
	better              // it explains what would be a coincidence in an edge list
	marked              // the file has the format's own keywords or counts
)

func when(holds bool, f fit) fit {
	if holds {
		return f
	}
	return unfit
}

// A reading is one way in which a table may be a graph.
type reading struct {
	fit    fit
	what   string
	format string // as --input-format names it
	flags  string // that choose it, if not just that
	remedy string // in place of a format, for what is not read
	take   func() // settles its columns
}

// A survey is a table whose layout is being chosen. Its TableLayout starts as the usual
// edge list, with any header taken off.
type survey struct {
	*TableLayout
	opts  Options
	first table.Row
	sets  map[int]map[string]bool // the values of each column
}

// readings returns all the ways in which a table is read or refused, with the usual
// edge list last. Each rule is the function of its name, in the file beside it.
func (t *survey) readings() []reading {
	const convert = "save it as an edge list or GraphML"
	triples, multiplex := t.triples(), t.multiplex()
	return []reading{
		// marks.go: formats that show in their keywords and counts.
		{fit: t.tve(), what: "t, v and e lines", format: "tve"},
		{fit: t.gin(), what: "blocks of graphs, as GIN has them", format: "gin"},
		{fit: t.orca(), what: "ORCA's input", format: "orca"},
		{fit: t.tgf(), what: "the Trivial Graph Format", remedy: convert},
		{fit: t.gdf(), what: "GDF", remedy: "open it in Gephi, and " + convert},
		{fit: t.dot(), what: "Graphviz's DOT", remedy: "convert it with gv2gml"},
		{fit: t.dl(), what: "UCINET's DL", remedy: "read it with igraph, and " + convert},
		{fit: t.dimacs(), what: "DIMACS", remedy: "keep just its lines of edges, without their first letter"},
		{fit: t.metis(), what: "METIS's lists of neighbours", remedy: convert},
		{fit: t.lgl(), what: "LGL", remedy: "read it with igraph, and " + convert},
		{fit: t.multiline(), what: "a multi-line adjacency list", remedy: "read it with networkx's read_multiline_adjlist, and " + convert},
		{fit: t.nTriples(), what: "N-Triples", remedy: "give " + endFlags(0, 2)},
		{fit: t.turtle(), what: "RDF in Turtle", remedy: "convert it to N-Triples, as rapper and riot do, and give that " + endFlags(0, 2)},
		{fit: t.molecules(), what: "molecules in SDF, MOL2 or PDB", remedy: "read them with RDKit, and give their bonds to the Python package or " + convert},
		{fit: t.sections(), what: "a file in sections, such as multinet's", remedy: "keep just its lines of edges, and give those of the vertices with --nodes"},
		{fit: t.tntp(), what: "a road network in TNTP", remedy: "delete its lines above the first link"},
		{fit: t.brackets(), what: "pairs in brackets", remedy: "write one edge a line without them"},
		{fit: t.colons(), what: "lists of neighbours after colons", remedy: "if each line is a vertex and its neighbours, remove the colons and pass --input-format adjlist"},

		// shapes.go: tables whose rows are not edges.
		{fit: t.adjacency(), what: "an adjacency matrix", format: "adjacency", flags: "--input-format adjacency for weights or matrix for colours"},
		{fit: t.biadjacency(), what: "a table between two kinds of vertex", format: "biadjacency"},
		{fit: t.adjlist(), what: "a vertex and its neighbours in each row", format: "adjlist"},
		{fit: t.nominations(), what: "lists of neighbours beside other columns", remedy: "move those to a table for --nodes"},
		{fit: t.edgeIndex(), what: "a row of sources above a row of targets", format: "edge-index"},
		{fit: t.vertexTable(), what: "a table of vertices", remedy: "give it with --nodes, beside the edges"},

		// ends.go: edge lists, by where their ends are.
		{fit: triples, what: "head, relation, tail", format: "triples", take: func() { t.Source, t.Target = 0, 2 }},
		{fit: multiplex, what: "a multiplex list, with the layer as the edge's label", format: "multiplex", take: t.takeLayers},
		{fit: t.bipartite(), what: "edges between two kinds of vertex, each with its own numbers", format: "bipartite"},
		t.laterEnds(triples != unfit || multiplex != unfit),
		t.usualList(),
	}
}

// choose takes the reading that fits best.
//
//   - A format that was asked for stands, with a warning if the file has another's marks.
//   - A reading with marks wins; the first, if there are several.
//   - Any other that fits best alone is taken, with a notice unless it is the usual one.
//   - If that one is only a plain fit, each possible reading gets a warning.
//   - If several fit equally well, or none, the run stops and names their flags.
func (t *survey) choose() error {
	readings := t.readings()
	if t.opts.Cells {
		readings = slices.DeleteFunc(readings, func(r reading) bool { return table.OneOf(r.format, "tve gin orca") })
	}
	usual := readings[len(readings)-1]
	if asked := cmp.Or(t.opts.Format, t.byEnding()); asked != "" && asked != "csv" && asked != "tsv" || t.opts.pinsEnds() {
		return t.obey(readings, asked)
	}
	readings = slices.DeleteFunc(readings, func(r reading) bool {
		return r.fit == unfit || t.opts.Format != "" && !table.OneOf(r.format, edgeLists)
	})
	if len(readings) == 0 {
		return text.Errorf(t.first.Line, "%s; if the first two fields of each row are an edge, pass --input-format edges", usual.what)
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return int(b.fit - a.fit) })
	best, others := readings[0], readings[1:]
	if best.fit != marked && len(others) > 0 && others[0].fit == best.fit || usual.fit == unfit && best.fit == possible {
		var ways []string
		for _, r := range readings {
			if r.fit == best.fit {
				ways = append(ways, r.what+" ("+r.advice()+")")
			}
		}
		if usual.fit == unfit {
			return text.Errorf(t.first.Line, "%s; this could be %s, or an edge in the first two fields of each row (pass --input-format edges)", usual.what, strings.Join(ways, ", or "))
		}
		return text.Errorf(t.first.Line, "this could be %s", strings.Join(ways, ", or "))
	}
	if best.remedy != "" {
		return text.Errorf(t.first.Line, "this looks like %s, which is not read; %s", best.what, best.remedy)
	}
	t.adopt(best)
	switch {
	case best.fit <= plain:
		for _, r := range others {
			t.noticef(draft.Warning+"read as %s, but it could be %s (%s)", best.what, r.what, r.advice())
		}
	case best.fit == better && best.format != "adjacency" && best.what != usual.what:
		others := "--input-format overrides this"
		if t.IsEdgeList() {
			others = "--source-column and --target-column choose other ends"
		}
		t.noticef("read as %s (%s)", best.what, others)
	}
	if best.fit == possible && best.what == usual.what {
		t.noticef(draft.Warning+"%s look like measurements rather than vertices; --source-column and --target-column choose others", t.ends(t.Source, t.Target))
	}
	return nil
}

// byEnding returns the format of a file whose content cannot show it.
func (t *survey) byEnding() string {
	if t.opts.Ending == "sif" || t.opts.Ending == "adjlist" {
		return t.opts.Ending
	}
	return ""
}

// obey takes the format that a flag or the file's ending asks for.
func (t *survey) obey(readings []reading, asked string) error {
	if asked != "" && asked != "csv" && asked != "tsv" {
		t.adopt(reading{format: asked})
	}
	for _, r := range readings[:len(readings)-2] {
		if r.format == asked && asked != "" {
			t.adopt(r)
		}
	}
	at := slices.IndexFunc(readings, func(r reading) bool { return r.fit == marked })
	if at < 0 || at == len(readings)-1 || readings[at].format == asked || t.opts.pinsEnds() {
		return nil
	}
	r := readings[at]
	if t.opts.Format == "" {
		return text.Errorf(t.first.Line, "despite its name, this looks like %s; %s", r.what, r.advice())
	}
	t.noticef(draft.Warning+"read as %s, but it looks like %s (%s)", asked, r.what, r.advice())
	return nil
}

func (t *survey) adopt(r reading) {
	t.Format = r.format
	if r.take != nil {
		t.chosen = false
		r.take()
	}
	if !t.IsEdgeList() {
		t.Notices = nil // those of the list's header
	}
}

// advice says how to get the reading.
func (r reading) advice() string {
	if r.remedy != "" {
		return r.remedy
	}
	return "pass " + cmp.Or(r.flags, "--input-format "+r.format)
}
