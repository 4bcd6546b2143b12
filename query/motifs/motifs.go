// Package motifs finds the graphlets that a host has more often, or less
// often, than chance would give it, by counting them in random versions of the
// host (Milo et al., "Network motifs: simple building blocks of complex
// networks", 2002).
package motifs

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sampling"
)

// A Null is a null model: what chance means.
type Null int

// The null models.
const (
	// Rewire moves the links. It keeps each vertex's colour and its degree by
	// link label, and the number of links of each label between each two colours.
	Rewire Null = iota
	// Recolour shuffles the vertex colours on the fixed graph.
	Recolour
)

// A Tail says which departure from chance a p-value measures.
type Tail int

// The tails.
const (
	Over  Tail = iota // more frequent than by chance
	Under             // less frequent
	Both              // either: twice the smaller of the two p-values, at most 1
)

// A Sort is an order of the rows. Those that tie are by form.
type Sort int

// The orders.
const (
	ByForm  Sort = iota // ascending, which is the order of the native numbers
	ByCount             // from the largest
	ByZ                 // from the largest
)

// Options says what to compare. Only Order must be set.
type Options struct {
	Order   int
	Random  int // the number of random hosts; 0 is 100
	Seed    uint64
	Null    Null
	Tail    Tail
	Swaps   int // exchanges that rewiring tries for each link; 0 is 10
	Threads int // 0 is all cores; it never changes the result
	Sort    Sort
	Profile bool // fill in Row.Profile

	// RandomHosts, if not nil, are the random hosts, in place of Random versions under Null.
	// They must have the host's direction and labels.
	RandomHosts []*host.Graph

	// Estimate, if not nil, has the counts of the host and of each random host
	// estimated, from so many samples each. The p-values stay valid, but the
	// error of sampling widens SD. By default all hosts together take seconds.
	Estimate *query.Sampling
	// Memory is as in query.Options: it never changes the result. It does not
	// cover the rows that Compare returns.
	Memory int64

	// Progress, if not nil, hears how many random hosts have been counted.
	Progress func(done, total int64)
	// Advance, if not nil, hears how far all the work has come, from any
	// goroutine. It hears of the end once, after the last row.
	Advance func(done, total int64)
	// Notice, if not nil, hears the notices of the count, as in query.Options.
	Notice func(string)
}

// A Row compares a graphlet's count in the host with those in the random hosts.
type Row struct {
	Form     graphlet.Form // canonical
	Count    *big.Int      // if estimates were asked for, the estimate as a whole number
	Mean, SD float64       // over the N random hosts; SD is the sample deviation

	// Estimate is that of the host, if estimates were asked for. It is zero if no
	// sample of the host found the graphlet.
	Estimate query.Estimate

	// Z is (Count - Mean) / SD. If SD is 0, 1/√N stands in for it: the least
	// deviation that whole numbers can show, had one random host differed by 1.
	Z float64
	// P is (k+1) / (N+1), where k random hosts reach at least as far into the tail.
	P float64
	// Q is P adjusted over all rows by the method of Benjamini and Hochberg.
	Q float64
	// Profile is Z over the length of the vector of all rows' Z, or 0 if that is 0: the
	// significance profile of Milo and others (2004). It needs Options.Profile.
	Profile float64
}

// A Result is the outcome of Compare.
type Result struct {
	// Rows has every connected graphlet that occurs in the host or in a random
	// host, or that samples found there, in the order that Options.Sort gives.
	Rows []Row
	// Random is the number of random hosts.
	Random int
	// Samples is the number of samples in each host, or 0 if the counts are exact.
	Samples int64
	// Unchanged is the mean share of the host's links that a random host has
	// too, with the same label and the same colours at its ends. It is 0 for Options.RandomHosts.
	Unchanged float64
	// Warnings says why the rows may mean less than they seem to.
	Warnings []string
}

// Compare counts the connected graphlets of one order in g and in random
// versions of g. The same options give the same result. It holds all the rows,
// which a [Run] does not.
func Compare(ctx context.Context, g *host.Graph, o Options) (*Result, error) {
	run, err := Start(ctx, g, o)
	if err != nil {
		return nil, err
	}
	defer run.stop()
	var rows []Row
	for row, err := range run.Rows(ctx) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	result := run.result
	result.Rows = rows
	return &result, nil
}

// maxRandom bounds the sums of an account.
const maxRandom = 1_000_000_000

func (o *Options) complete(g *host.Graph) error {
	switch {
	case g == nil:
		return errors.New("the host is nil")
	case o.Order < 2 || o.Order > graphlet.MaxOrder:
		return fmt.Errorf("the order is %d, and must be from 2 to %d", o.Order, graphlet.MaxOrder)
	case o.Random < 0 || o.Random > maxRandom:
		return fmt.Errorf("the number of random hosts is %d, and must be from 1 to %d", o.Random, maxRandom)
	case o.Swaps < 0:
		return fmt.Errorf("the number of swaps is %d, and must be at least 1", o.Swaps)
	case o.Null < Rewire || o.Null > Recolour:
		return fmt.Errorf("%d is not a null model", o.Null)
	case o.Tail < Over || o.Tail > Both:
		return fmt.Errorf("%d is not a tail", o.Tail)
	case o.Sort < ByForm || o.Sort > ByZ:
		return fmt.Errorf("%d is not an order of the rows", o.Sort)
	}
	if o.RandomHosts != nil {
		if len(o.RandomHosts) == 0 {
			return errors.New("the list of random hosts is empty")
		}
		if err := checkAlike(g, o.RandomHosts); err != nil {
			return fmt.Errorf("among the random hosts, %w", err)
		}
		o.Random = len(o.RandomHosts)
	}
	if o.Random == 0 {
		o.Random = 100
	}
	if o.Swaps == 0 {
		o.Swaps = 10
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if e := o.Estimate; e != nil && e.Samples == 0 {
		o.Estimate = &query.Sampling{Samples: sampling.DefaultSamples(g.Type(o.Order), 1+o.Random), Seed: e.Seed}
	}
	return nil
}

// warn takes the q-value of each p-value that occurs.
func (r *Result) warn(o Options, qs map[float64]float64) {
	const nearlyAll, level = 0.75, 0.05
	if len(qs) == 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("no connected graphlet of order %d occurs in the host or in the random hosts", o.Order))
		return
	}
	if r.Unchanged >= nearlyAll {
		cause := "the degrees, labels and colours leave few links that can be exchanged"
		if o.Null == Recolour {
			cause = "all or most vertices have one colour"
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"the random hosts are nearly unchanged, so the comparison can show little: they keep %.0f%% of the host's links, because %s",
			100*r.Unchanged, cause))
	}
	floor := o.Tail.floor(o.Random)
	if qs[floor] > level {
		flag := "--random"
		if o.RandomHosts != nil {
			flag = "--random-from"
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"with %d random hosts no p can be below %.2g, which leaves every q above %v: more random hosts (%s) may lower them",
			o.Random, floor, level, flag))
	}
}
