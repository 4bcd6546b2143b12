package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/nodes"
	"orbitcat/query/host/internal/points"
	"orbitcat/query/host/internal/spatial"
	"orbitcat/query/host/internal/split"
	"orbitcat/query/host/internal/text"
)

// A cohort holds the options that make graphs of points, and several graphs of one table.
type cohort struct {
	rule  spatial.Rule
	width *split.Width
}

// bytesPerEdge is about the most that an edge takes on its way into a host.
const bytesPerEdge = 40

func (r *reader) checkCohort() (err error) {
	switch {
	case r.SplitEvery != "" && r.SplitBy == "":
		return errors.New("--split-every needs --split-by, which names the column of numbers or times")
	case r.Points == nil && (r.Join != "" || r.MaxDistance != 0):
		return errors.New("--join and --max-distance are for --points, which is not given")
	case r.Points != nil && (len(r.Points) < 2 || len(r.Points) > 3 || slices.Contains(r.Points, "")):
		return errors.New("--points takes two or three columns, such as x,y")
	case r.Points != nil && r.Format != "" && r.Format != "csv" && r.Format != "tsv" && r.Format != "xlsx" && r.Format != "parquet":
		return fmt.Errorf("--points reads a table, which --input-format %s is not", r.Format)
	case !(r.MaxDistance >= 0):
		return errors.New("--max-distance must be above 0")
	}
	if r.SplitEvery != "" {
		if r.width, err = split.ParseWidth(r.SplitEvery); err != nil {
			return err
		}
	}
	if r.rule, err = spatial.ParseRule(cmp.Or(r.Join, "delaunay")); err != nil {
		return err
	}
	if len(r.Points) == 3 && r.rule.Method == spatial.Delaunay {
		return errors.New("--join delaunay is for two dimensions; for three, pass --join nearest:K or --join radius:R")
	}
	if r.MaxDistance > 0 {
		r.rule.Reach = min(r.rule.Reach, r.MaxDistance)
	}
	r.rule.Directed = r.Directed == Yes && r.rule.Method == spatial.Nearest
	r.rule.MaxEdges = int(min(int64(r.rule.MaxEdges), debug.SetMemoryLimit(-1)/bytesPerEdge))
	return nil
}

// parsePoints reads a table of points, and joins those of each graph.
func (r *reader) parsePoints(src *source, s *text.Stream, req draft.Request, delimiter byte) (err error) {
	var sets []*points.Set
	src.traits |= hasDelimiter | hasHeader
	src.file, sets, err = points.Read(s, points.Options{Request: req, Coordinates: r.Points, Keys: &split.Keys{Width: r.width},
		Delimiter: delimiter, Header: r.Header == Yes, NoHeader: r.Header == No})
	if err != nil {
		return err
	}
	src.ofPoints = true
	return r.parallel(len(sets), func(i int) error {
		err := r.joinPoints(sets[i], req)
		if err != nil && r.SplitBy != "" {
			return fmt.Errorf("graph %s: %w", text.Quote(sets[i].Name), err)
		}
		return err
	})
}

// joinPoints gives a graph its edges, and if they are wanted their lengths as the attribute distance.
func (r *reader) joinPoints(set *points.Set, req draft.Request) error {
	var places []spatial.Point
	if req.Asked() || len(req.Where) > 0 {
		places = slices.Clone(set.Points)
	}
	runs, err := spatial.Join(r.ctx, set.Points, r.rule)
	set.Points, set.Edges, set.Symmetric = nil, runs, !r.rule.Directed
	if places != nil {
		edges := slices.Concat(runs...)
		set.EdgeAttrs.Named("distance").Declare(draft.Number).Fill(func(position int) string {
			a, b := places[edges[position].From].At, places[edges[position].To].At
			// Twelve digits hide the error of subtracting decimals.
			return fmt.Sprintf("%.12g", math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2]))
		})
	}
	return err
}

// splitSources makes a collection of each file of edges, as parsePoints has of those of points. If the
// table of vertices has the column too, each graph is joined to its own rows.
func (r *reader) splitSources(sources []*source) error {
	for _, src := range sources {
		var err error
		switch {
		case r.Points != nil && !src.ofPoints:
			return OptionError(fmt.Sprintf("--points is for a table, but %s is read as %s", src.name, src.file.Format))
		case r.SplitBy != "" && !src.ofPoints:
			err = r.splitEdges(src.file)
		}
		if err != nil {
			return named(src.name, err)
		}
		if r.SplitBy == "" {
			continue
		}
		if pair := lookalikes(graphNames(src.file.Graphs), plainly); pair != "" {
			src.notice(draft.Warning + "the values " + pair + " of --split-by make different graphs")
		}
	}
	if r.SplitBy == "" || r.table == nil {
		return nil
	}
	column := r.SplitBy
	if n, ok := text.Natural(column); ok && n >= 1 && int(n) <= len(sources[0].file.Columns) {
		column = sources[0].file.Columns[n-1][0]
	}
	if err := r.joinSplitNodes(sources, column); err != nil {
		return named(r.Nodes, err)
	}
	return nil
}

func (r *reader) splitEdges(f *draft.File) error {
	if len(f.Graphs) != 1 || f.Collection {
		return errors.New("--split-by takes one graph apart, but this is a collection already")
	}
	whole, keys := f.Graphs[0], &split.Keys{Width: r.width}
	f.Graphs, f.Collection, f.Project = nil, true, false
	if whole.EdgeCount() == 0 {
		return nil
	}
	by := whole.EdgeAttrs.Find(r.SplitBy)
	if by == nil {
		return draft.Unknown("--split-by", r.SplitBy, whole.EdgeAttrs.Names())
	}
	parts, err := split.Edges(whole, by, keys)
	if err != nil {
		return err
	}
	for _, key := range keys.Order() {
		f.Graphs = append(f.Graphs, parts[key])
	}
	for i, column := range f.Columns {
		if column[0] == by.Name {
			f.Columns[i][1] += ", graph"
		}
	}
	f.Notices = append(f.Notices, keys.Notices()...)
	return nil
}

// joinSplitNodes joins each graph to its rows of the table of vertices, if that has the
// column. Rows of a graph that has no edges make one of isolated vertices.
func (r *reader) joinSplitNodes(sources []*source, column string) error {
	keys := &split.Keys{Width: r.width}
	tables, err := r.table.Split(column, keys)
	if err != nil || tables == nil {
		return err
	}
	r.table = nil // joinNodes has nothing left to do
	keyOf, have := make(map[string]int32), make(map[string]bool)
	for _, key := range keys.Order() {
		keyOf[keys.Name(key)] = key
	}
	var graphs []*draft.Graph
	for _, src := range sources {
		for _, g := range src.file.Graphs {
			graphs, have[g.Name] = append(graphs, g), true
		}
	}
	last := sources[len(sources)-1].file
	for _, key := range keys.Order() {
		if name := keys.Name(key); !have[name] {
			g := &draft.Graph{Name: name, Symmetric: true}
			graphs, last.Graphs = append(graphs, g), append(last.Graphs, g)
			r.tableSource.noticeOfGraph(name, "the table adds this graph, which has no edges")
		}
	}
	if r.width != nil {
		slices.SortFunc(last.Graphs, func(a, b *draft.Graph) int { return split.CompareWindows(a.Name, b.Name) })
	}
	for _, g := range graphs {
		key, ok := keyOf[g.Name]
		if !ok {
			return fmt.Errorf("the table has no row of the graph %s in its column %s", text.Quote(g.Name), text.Quote(column))
		}
		notices, err := tables[key].Join([]*nodes.Host{{Graph: g}})
		if err != nil {
			return fmt.Errorf("graph %s: %w", text.Quote(g.Name), err)
		}
		for _, notice := range notices {
			r.tableSource.noticeOfGraph(g.Name, notice)
		}
		r.tableSource.file.Columns, r.tableSource.file.Flags = tables[key].Describe()
	}
	return nil
}

// noticeOfGraph adds a notice about one of the source's graphs, unless it has many.
func (s *source) noticeOfGraph(name, notice string) {
	if len(s.notices) < maxNotices {
		s.noticef("graph %s: %s", text.Quote(name), notice)
	} else {
		s.notice("further notices of this kind are left out")
	}
}

// cohortFlags returns the flags of a cohort that were given.
func (r *reader) cohortFlags(given func(flag string, values ...string)) {
	given("--points", strings.Join(r.Points, ","))
	given("--join", r.Join)
	if r.MaxDistance > 0 {
		given("--max-distance", draft.NumberText(r.MaxDistance))
	}
	given("--split-by", r.SplitBy)
	given("--split-every", r.SplitEvery)
}
