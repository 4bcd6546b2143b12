package sampling

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

const (
	maxMatrixBytes = 32 << 20
	maxRecentBytes = 4 << 20
	// rootThreads bounds the threads that weigh roots, as each holds a number for every vertex.
	rootThreads = 4
)

// A budget divides a job's memory. No share of it changes a result.
type budget struct {
	threads        int
	matrix, tables int64 // in bytes
	recent, sums   int64 // for each thread and stratum, if the host is labelled
}

// fixedBytes returns the memory that a job cannot do without.
func (c *counter) fixedBytes() int64 {
	perVertex := int64(24 + 16*(keptBranches(c.job)-1))
	if c.job.Kind == graphlet.Graphlet {
		perVertex += 8 * rootThreads
		for _, st := range c.strata {
			perVertex += 8 * int64(len(st.plans))
			if st.extension != nil {
				perVertex += 8 * int64(len(st.extension.plans))
			}
		}
	}
	return graphBytes(c.job.Host, c.strata[0].layout) + perVertex*int64(c.job.Host.Len())
}

// threadBytes returns the least memory that is worth giving a thread.
func (c *counter) threadBytes() int64 {
	return 1<<20 + 200*int64(len(c.strata[len(c.strata)-1].canonical)) + 5*int64(c.job.Host.Len())
}

func (c *counter) divideMemory() (budget, error) {
	spare := int64(24 << 30)
	if c.job.Memory > 0 {
		if spare = c.job.Memory - c.fixedBytes(); spare < 0 {
			return budget{}, tally.ErrMemory
		}
		spare -= spare * 3 / 10 // for garbage
	}
	threads := min(max(spare/8/c.threadBytes(), 1), int64(c.job.Threads))
	share := spare / threads / int64(len(c.strata))
	return budget{
		threads: int(threads),
		matrix:  min(spare/24, maxMatrixBytes),
		tables:  spare / 3,
		recent:  min(share/16, min(c.Samples, maxRecentBytes)*int64(roots(c.job)), maxRecentBytes),
		sums:    max(share/3, 1<<16),
	}, nil
}
