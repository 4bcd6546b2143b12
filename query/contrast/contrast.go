// Package contrast finds the graphlets that tell two groups of graphs apart, such as
// the tissue images of two groups of patients.
//
// Each graph gets a value for each connected graphlet, and each subject the mean of its
// graphs' values. The test of Mann and Whitney then compares the subjects of the groups.
package contrast

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"runtime"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/progress"
)

// A Value is what is compared of a graphlet whose count in a graph is N.
type Value string

// The values.
const (
	// Enrichment is log2((N+1) / (E+1)), where E is the exact mean of N over all
	// shuffles of the graph's vertex colours.
	Enrichment Value = "enrichment"
	// Share is N over the sum of the graph's counts, or 0 if it has none.
	Share Value = "share"
	// Count is N.
	Count Value = "count"
)

// A Subject is one member of a group, with one graph or more.
type Subject struct {
	Name   string
	Graphs []*host.Graph
}

// A Group is one of the two that are compared. It needs two subjects or more.
type Group struct {
	Name     string
	Subjects []Subject
}

// Options says what to compare. Only Order must be set.
type Options struct {
	Order int
	Value Value // by default Enrichment if there are vertex colours, and otherwise Share

	// A sparse Catalogue gives the hosts their colours, as in query.Options. A graphlet that
	// it lacks is an error, or with SkipUnlisted has no row; the others keep their values.
	Catalogue    *catalogue.Catalogue
	SkipUnlisted bool

	Threads int // at most 0: all cores. It never changes the result.
	// Memory, if above 0, is the bytes that the run may hold beside its hosts.
	Memory int64

	// Notice and Progress may be nil, and are called from any goroutine.
	Notice   func(message string)
	Progress func(done, total int64)
}

// A Row compares a graphlet's values in the two groups.
type Row struct {
	Form  graphlet.Form // canonical
	Means [2]float64    // over the subjects of each group

	// AUC is the chance that a subject of the second group is above one of the first,
	// with half for a tie.
	AUC float64
	// P is that of the two-sided test. It is exact if a group has at most 8 subjects and
	// no values tie, and otherwise from the normal approximation.
	P float64
	// Q is P adjusted over all rows by the method of Benjamini and Hochberg.
	Q float64
}

// A Run is a contrast that is ready to be worked out.
type Run struct {
	options  Options
	groups   [2]Group
	graphs   []*host.Graph // subject by subject, and the first group first
	subjects []int32       // beside graphs: the number of each one's subject
	sizes    []float64     // by subject: the number of its graphs
	layout   *sorter.KeyLayout
	meter    *progress.Meter
	counting *query.Run
}

// The parts of the work, for its progress.
const (
	countingPart = iota
	testingPart
)

// Start checks the groups and the options. The graphs must have the same direction
// and labels, as those of one read.Result do. The caller must close the run.
func Start(ctx context.Context, a, b Group, opts Options) (_ *Run, err error) {
	r := &Run{options: opts, groups: [2]Group{a, b}, meter: progress.New(opts.Progress, 3, 1)}
	if err := r.listGraphs(); err != nil {
		return nil, err
	}
	if r.graphs, err = query.Relabel(r.graphs, opts.Catalogue, opts.SkipUnlisted); err != nil {
		return nil, err
	}
	if r.options.Threads <= 0 {
		r.options.Threads = runtime.GOMAXPROCS(0)
	}
	counting := r.countOptions()
	if track := r.meter.Track(countingPart, 1); opts.Progress != nil {
		counting.Progress = func(_ string, done, total int64) { track(done, total) }
	}
	if r.counting, err = query.Start(ctx, r.graphs, counting); err != nil {
		return nil, err
	}
	r.layout = sorter.NewLayout(r.graphs[0].Type(opts.Order))
	if err := r.chooseValue(); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

func (r *Run) listGraphs() error {
	for _, group := range r.groups {
		switch len(group.Subjects) {
		case 0:
			return fmt.Errorf("the group %q has no subjects", group.Name)
		case 1:
			return fmt.Errorf("the group %q has only one subject, %q, and a test needs at least two in each group", group.Name, group.Subjects[0].Name)
		}
		for _, subject := range group.Subjects {
			if len(subject.Graphs) == 0 {
				return fmt.Errorf("the subject %q has no graph", subject.Name)
			}
			for _, g := range subject.Graphs {
				r.graphs, r.subjects = append(r.graphs, g), append(r.subjects, int32(len(r.sizes)))
			}
			r.sizes = append(r.sizes, float64(len(subject.Graphs)))
		}
	}
	return nil
}

// countOptions leaves half of the memory for the counts that are kept.
func (r *Run) countOptions() query.Options {
	o := r.options
	return query.Options{Order: o.Order, Per: query.PerGraph, Numbering: query.ByForm, DryRun: true,
		Threads: o.Threads, Memory: (o.Memory + 1) / 2, Notice: o.Notice}
}

func (r *Run) chooseValue() error {
	switch value, coloured := &r.options.Value, r.layout.Type.VertexColours > 1; {
	case *value == "" && coloured:
		*value = Enrichment
	case *value == "":
		*value = Share
	case *value == Enrichment && !coloured:
		return errors.New("--value enrichment shuffles the vertex colours, but there is only one; give --vertex-attr, or --value share")
	case *value != Enrichment && *value != Share && *value != Count:
		return fmt.Errorf("there is no value %q", *value)
	}
	return nil
}

// Close stops the run.
func (r *Run) Close() error { return r.counting.Close() }

// Cost predicts what Result takes, and what its rows take as a table.
func (r *Run) Cost(ctx context.Context) (query.Cost, error) {
	const bytesPerValue, missesPerRow = 14, 8
	counting, err := r.counting.Cost(ctx)
	counts, graphs := counting.Rows, float64(len(r.graphs))
	forms, _ := r.layout.Type.Size(graphlet.Graphlet, graphlet.Connected).Float64()
	// Each graph brings fewer new graphlets, so they are taken to grow as the square root of the number of graphs.
	rows, most := min(counts/math.Sqrt(graphs), forms), min(counts, forms)
	seconds := counts * forecast.Miss
	if r.options.Value == Enrichment {
		seconds += rows * graphs * 2 * forecast.Branch
	}
	seconds = seconds/float64(min(r.options.Threads, runtime.NumCPU())) + rows*missesPerRow*forecast.Miss
	r.meter.Weigh(counting.Seconds, seconds)
	testing := forecast.Step(seconds, counts*float64(countBytes(r.layout))+rows*float64(rowBytes(r.layout)))
	return query.Cost(forecast.Cost(counting).Plus(testing).Writing(most, most*float64(2*len(r.layout.Fields)+5*bytesPerValue), true)), err
}

// A Result has a row for each connected graphlet that occurs in any of the graphs.
type Result struct {
	Value    Value
	Warnings []string // why the rows may show less than there is

	run    *Run
	counts *census
	keys   []uint64 // of the rows' forms, ascending
	tests  []test   // beside keys
}

// Result counts in all the graphs, and tests each graphlet.
func (r *Run) Result(ctx context.Context) (_ *Result, err error) {
	res := &Result{Value: r.options.Value, run: r}
	if res.counts, err = r.count(ctx); err != nil {
		return nil, err
	}
	if err := res.testAll(ctx); err != nil {
		return nil, err
	}
	res.adjust()
	res.warn()
	r.meter.Finish()
	return res, nil
}

// Len returns the number of rows.
func (res *Result) Len() int { return len(res.tests) }

// Rows yields the rows by form, which is the order of the native numbers.
func (res *Result) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for i := range res.Len() {
			if !yield(res.row(i)) {
				return
			}
		}
	}
}

// Ranked yields the rows from the lowest P. Of rows that tie, that whose means differ most comes first.
func (res *Result) Ranked() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for _, i := range res.ranking() {
			if !yield(res.row(i)) {
				return
			}
		}
	}
}

func (res *Result) row(i int) Row {
	l, t := res.run.layout, res.tests[i]
	row := Row{Form: make(graphlet.Form, len(l.Fields)), Means: t.means, AUC: t.auc, P: t.p, Q: t.q}
	l.Unpack(row.Form, res.keys[i*l.Words:])
	return row
}

// Values returns the value of each subject of each group, for the form of a row.
func (res *Result) Values(row Row) [2][]float64 {
	r := res.run
	key := make([]uint64, r.layout.Words)
	r.layout.Pack(key, row.Form, false)
	var found []occurrence
	for graph, list := range res.counts.lists {
		if at, ok := list.search(key); ok {
			found = append(found, occurrence{int32(graph), list.counts[at]})
		}
	}
	values := make([]float64, len(r.sizes))
	for _, v := range newValuer(r, res.counts).subjectValues(row.Form, found) {
		values[v.subject] = v.value
	}
	first := len(r.groups[0].Subjects)
	return [2][]float64{values[:first:first], values[first:]}
}
