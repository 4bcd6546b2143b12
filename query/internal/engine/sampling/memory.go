package sampling

import (
	"fmt"

	"orbitcat/catalogue/graphlet"
)

const (
	maxMatrixBytes = 32 << 20
	maxTableBytes  = 1 << 30
	maxRecentKeys  = 1 << 18
	maxPatterns    = 1 << 20
	// rootThreads bounds the threads that weigh roots, as each holds a number for every vertex.
	rootThreads = 4
)

// A budget divides a job's memory. No share of it changes a result.
type budget struct {
	matrix, tables int64 // in bytes
	recent         int   // the keys that a classifier remembers
	patterns       int   // those that a worker keeps from root to root
}

// fixedBytes returns the memory that a job cannot do without.
func (c *counter) fixedBytes() int64 {
	perVertex := int64(24 + 16*(keptBranches(c.job)-1))
	if c.job.Kind == graphlet.Graphlet {
		perVertex += 8 * rootThreads
		for _, st := range c.strata {
			perVertex += 8 * int64(len(st.plans))
		}
	}
	return graphBytes(c.job.Host, c.strata[0].layout) + perVertex*int64(c.job.Host.Len())
}

// patternBytes returns about what a pattern takes in a sampler.
func (c *counter) patternBytes() int64 {
	l := c.strata[len(c.strata)-1].layout
	return int64(4*graphlet.FormLen(l.order, l.directed) + 48*(l.words+1) + 100)
}

func (c *counter) divideMemory() (budget, error) {
	spare := int64(1 << 40)
	if c.job.Memory > 0 {
		if spare = c.job.Memory - c.fixedBytes(); spare < 0 {
			return budget{}, fmt.Errorf("sampling this host at order %d needs %d MB more memory than it may use", c.job.MaxOrder, -spare/1e6+1)
		}
	}
	perThread := spare / 4 / int64(c.job.Threads)
	samples := min(c.Samples, maxRecentKeys*8) * int64(roots(c.job))
	return budget{
		matrix:   min(spare/8, maxMatrixBytes),
		tables:   min(spare/4, maxTableBytes),
		recent:   int(min(perThread/32/int64(len(c.strata)), samples/8, maxRecentKeys)),
		patterns: int(min(perThread/c.patternBytes(), maxPatterns)),
	}, nil
}
