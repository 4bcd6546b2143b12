package sampling

import (
	"context"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A worker is what plain and labelled workers have in common: it shares out the
// samples of a root, and knows the chances that follow.
type worker struct {
	*counter
	samplers []*sampler // by thread; there are several if the job has fewer roots than threads
	root     uint32     // in the graph's numbering; 0 per graph
	mixtures []mixtures // by stratum
	visits   int        // of roots
}

// mixtures are those of one root in a stratum.
type mixtures struct {
	whole, smaller mixture       // the second for the extension
	chances        []knownChance // by class
}

type knownChance struct {
	chance
	visit int
}

func (c *counter) NewWorker() tally.Worker {
	const blocksWorthAThread = 4
	threads := max(1, min(int64((c.memory.threads-1)/max(1, roots(c.job))+1), c.Samples/blockSize/blocksWorthAThread))
	w := worker{counter: c, samplers: make([]*sampler, threads), mixtures: make([]mixtures, len(c.strata))}
	if plain(c.job.Host.Type(0)) {
		return &plainWorker{worker: w, tallies: make([]classTally, threads), extended: make([]classTally, threads), patterns: make([][]int32, len(c.strata))}
	}
	return &labelledWorker{worker: w, tallies: make([]*formTally, threads)}
}

// MaxWorkers implements tally.Limiter.
func (c *counter) MaxWorkers() int { return c.memory.threads }

// sample takes a root's strata in turn: it has each block run, and then the stratum collected.
func (w *worker) sample(ctx context.Context, root tally.Root, run func(thread, stratum int, block int64) error, collect func(stratum int) error) error {
	const mostChunks = 1 << 12
	w.visits++
	if w.job.Kind == graphlet.VertexOrbit {
		w.root = w.maps.rank[root.U]
	}
	var progress func(done, total int64)
	if roots(w.job) == 1 {
		progress = w.job.Progress
	}
	s := schedule.New(ctx, len(w.samplers), progress)
	defer s.Close()
	s.Weight = 2
	s.Expect(s.Weight*int64(len(w.strata)) + 1)
	for stratum := 0; stratum < len(w.strata) && s.Err() == nil; stratum++ {
		blocks := w.mix(stratum)
		s.Visit(s.Threads, singly(int(min(blocks, mostChunks))), func(thread int) func(uint32) {
			if w.samplers[thread] == nil {
				w.samplers[thread] = &sampler{drawer: drawer{treeMaps: w.maps}}
			}
			return func(chunk uint32) {
				for block := int64(chunk); block < blocks && !s.Stopped(); block += mostChunks {
					s.Fail(run(thread, stratum, block))
				}
			}
		})
		if s.Err() == nil {
			s.Fail(collect(stratum))
		}
	}
	if s.Err() == nil && progress != nil {
		progress(1, 1)
	}
	return s.Err()
}

// singly returns chunks of one item each.
func singly(items int) []schedule.Chunk {
	return schedule.Split(items, 1, true, func(uint32) uint32 { return 1 })
}

// mix shares out the root's samples in a stratum, and returns the number of their blocks.
func (w *worker) mix(stratum int) int64 {
	var room [128]float64
	st, m := &w.strata[stratum], &w.mixtures[stratum]
	totals := append(room[:0], st.totals...)
	for _, p := range st.plans[len(totals):] {
		totals = append(totals, w.maps.below(p.tree, w.root, 0).free)
	}
	m.whole.share(&st.source, totals, st.samples, w.generator(st.order, wholeStream+uint64(w.root)))
	if e := st.extension; e != nil {
		m.smaller.share(&e.source, e.totals, e.samples, w.generator(st.order, smallerStream))
	}
	return m.whole.blocks() + m.smaller.blocks()
}

// chance returns that of the patterns with a class of skeleton, at the latest root.
func (w *worker) chance(stratum int, c class) chance {
	st, m := &w.strata[stratum], &w.mixtures[stratum]
	if int(c) >= len(m.chances) {
		m.chances = bulk.AtLeast(m.chances, int(c)+1)
	}
	known := &m.chances[c]
	if known.visit != w.visits {
		*known = knownChance{m.whole.chance(st.spanningsOf(c)), w.visits}
		if e := st.extension; e != nil {
			weight := float64(e.weight(c))
			known.chance = chance{float64(weight*known.linear) + e.rate(st.canonical[c], &m.smaller), weight * weight * known.square}
		}
	}
	return known.chance
}
