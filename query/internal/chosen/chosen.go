// Package chosen counts the instances of a few patterns, which may leave labels open
// and be of several orders. A count is that of the rows of package find with the same root.
//
// There are two ways, and each order takes the cheaper. A search lists the instances.
// A whole count has an engine count every form of the order, and derives the patterns'
// counts from those, which pays where the instances are many.
//
// The entries of a worker name a pattern by a form of one entry, its place in the list.
package chosen

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/match"
	"orbitcat/query/pattern"
)

// MaxPatterns is the most patterns that one count may have.
const MaxPatterns = graphlet.MaxColours / 2

// Patterns are those of one run. They are safe for concurrent use.
type Patterns struct {
	hosts   []*host.Graph
	kind    graphlet.Kind
	targets []*target
	classes classes
	chain   derive.Chain // from forms to patterns
	names   tally.Table  // the form of each pattern, which is its place

	choices  sync.Map // from a host, or nil for all small ones, to a function that returns its choice
	matchers sync.Pool
}

// A target is one pattern with its plans.
type target struct {
	*match.Pattern
	connected, leafless bool
	possible            bool // the hosts have its labels
	// swappable says that the roots are an edge's ends and the pattern is the same from both.
	swappable bool
	// everywhere lists all instances. Each counts once at each of the roots, given as its places.
	everywhere *match.Plan
	roots      [][2]int
	atRoot     *match.Plan // lists those at a given root
}

// New checks some patterns against hosts with the same labels.
func New(hosts []*host.Graph, patterns []pattern.Pattern, kind graphlet.Kind, nonInduced bool) (*Patterns, error) {
	if len(patterns) > MaxPatterns {
		return nil, fmt.Errorf("there are %d patterns, but the limit is %d", len(patterns), MaxPatterns)
	}
	p := &Patterns{hosts: hosts, kind: kind}
	if len(hosts) == 0 {
		return p, nil
	}
	census := match.NewCensus(hosts)
	for i, sought := range patterns {
		t, err := newTarget(census, sought, kind, nonInduced)
		if err != nil {
			return nil, fmt.Errorf("pattern %d: %w", i, err)
		}
		t.connected = sought.Form.Connected(hosts[0].Directed())
		p.targets = append(p.targets, t)
		p.names.Intern(graphlet.Form{uint16(i)})
	}
	p.classes = newClasses(hosts[0].Combined(), p.targets)
	p.chain = derive.Chain{&instances{p}}
	return p, nil
}

func newTarget(census *match.Census, sought pattern.Pattern, kind graphlet.Kind, nonInduced bool) (*target, error) {
	rooted, err := census.Compile(sought, match.Options{Kind: kind, NonInduced: nonInduced})
	if err != nil {
		return nil, err
	}
	roots := []int{0, 1}[:kind]
	t := &target{Pattern: rooted, possible: rooted.Possible(), everywhere: rooted.Plan(), roots: [][2]int{{0, 1}}, atRoot: rooted.Plan(roots...)}
	t.leafless = t.everywhere.Leafless()
	t.swappable = kind == graphlet.EdgeOrbit && rooted.Symmetric(roots, []int{1, 0})
	unrooted, err := census.Compile(sought, match.Options{NonInduced: nonInduced})
	if err != nil || kind == graphlet.Graphlet || unrooted.Ambiguous {
		return t, err
	}
	// A cycle is then found once, and not from each of its vertices.
	t.everywhere, t.roots = unrooted.Plan(), nil
	for a := range t.Order {
		for b := range t.Order {
			images := [2]int{a, b}
			isNew := kind == graphlet.VertexOrbit && b == 0 || kind == graphlet.EdgeOrbit && !slices.Contains(t.roots, [2]int{b, a})
			if isNew && unrooted.Symmetric(roots, images[:kind]) {
				t.roots = append(t.roots, images)
			}
		}
	}
	return t, nil
}

// Prepare returns a tally.Prepare for the hosts, given that of the engines. It
// ignores a job's orders and scope.
func (p *Patterns) Prepare(engines tally.Prepare) tally.Prepare {
	whole := p.chain.Wrap(engines)
	return func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		choice, err := p.choose(ctx, job)
		if err != nil {
			return nil, err
		}
		c := &counter{Patterns: p, host: job.Host, searched: choice.searched, local: choice.local || !p.fit(job, choice)}
		if !c.local && len(c.searched) > 0 {
			if err := c.searchEverywhere(ctx, job); err != nil {
				return nil, err
			}
			if job.Memory > 0 {
				job.Memory -= int64(p.bytes(job, choice))
			}
		}
		if len(c.searched) < len(p.targets) {
			c.whole, err = whole(ctx, p.wholeJob(job, choice.wholeUpTo))
		}
		return c, err
	}
}

// A counter is a prepared job.
type counter struct {
	*Patterns
	host     *host.Graph
	whole    tally.Counter // nil if every pattern is searched for
	searched []int         // the places of those that are
	local    bool          // each root has a search of its own

	// Otherwise counts holds, for each root in turn, those of the searched patterns. An edge is
	// a root from each end, and offsets says where the edges of each vertex start.
	counts  []uint64
	offsets []int
	trees   []bool // the vertices that a pattern without leaves avoids
}

func (c *counter) NewWorker() tally.Worker { return c.Recycle(nil) }

// Recycle implements tally.Recycler.
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	w, ok := old.(*worker)
	if !ok {
		w = new(worker)
	}
	w.counter = c
	if c.whole != nil {
		w.derived = c.whole.(tally.Recycler).Recycle(w.derived)
	}
	return w
}

// MaxWorkers implements tally.Limiter.
func (c *counter) MaxWorkers() int {
	if c.whole == nil {
		return math.MaxInt
	}
	return c.whole.(tally.Limiter).MaxWorkers()
}

type worker struct {
	*counter
	derived tally.Worker
	matcher match.Matcher
	entries []tally.Entry
}

func (w *worker) Table() *tally.Table { return &w.names }

// Count implements tally.Worker. An edge's U must be below its V.
func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	w.entries = w.entries[:0]
	if w.whole != nil {
		entries, err := w.derived.Count(ctx, root)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			sided := w.derived.Table().Form(e.Pattern)[0]
			w.entries = append(w.entries, tally.Entry{Count: e.Count, Pattern: int32(sided / 2), Flipped: sided%2 == 1})
		}
	}
	for i, place := range w.searched {
		var counts [2]uint64
		if w.local {
			counts = w.targets[place].countAt(ctx, &w.matcher, w.host, root)
		} else {
			counts = w.lookUp(i, root)
		}
		for side, count := range counts {
			if count > 0 {
				w.entries = append(w.entries, tally.Entry{Count: tally.Of(count), Pattern: int32(place), Flipped: side == 1})
			}
		}
	}
	if w.local {
		return w.entries, ctx.Err()
	}
	return w.entries, nil
}
