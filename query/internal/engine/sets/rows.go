package sets

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// Rows describes the entries that a job gives, whichever engine counts them.
type Rows struct {
	All, Most float64 // at all roots, and at the one with the most
	Likely    float64 // All, or the best guess if that is only a bound
	// The sums over all entries of the lengths of their forms and counts, as text.
	FormBytes, CountBytes float64
	// AtMost says that All is only an upper bound.
	AtMost bool
	// The rows may be derived from others: Counted of them, in Deriving CPU seconds.
	Counted, Deriving float64
}

// A Derivation forecasts the rows that are derived from some at one root, of which
// sample is a fair part or all, and the CPU seconds that this takes. It should itself
// take no more than the seconds allowed.
type Derivation func(job tally.Job, sample []graphlet.Form, rows, allowed float64) (derived, seconds float64)

const stepsPerSecond = 5e8

// SurveyRows estimates the rows of a connected job in about some seconds. It
// counts at a sample of the roots. Where that would take too long, it follows
// random paths and extrapolates the growth of the number of patterns.
// derive may be nil.
func SurveyRows(ctx context.Context, job tally.Job, seconds float64, derive Derivation) (rows Rows, err error) {
	const mostDrawn = 48
	// One path from a root may read much of the host, so a large host gets fewer roots.
	drawn := min(mostDrawn, max(4, 1e7/(job.Host.Links()+1)))
	orders := job.MaxOrder - max(job.MinOrder, int(job.Kind)) + 1
	steps := seconds * stepsPerSecond / float64(max(1, orders))
	most := math.Inf(1)
	if job.Memory > 0 { // the steps bound the memory, so that nothing spills
		most = float64(job.Memory) / 64 * endingSteps / float64(sorter.NewLayout(job.Host.Type(job.MaxOrder)).Words+1) / 4
	}
	job.Memory = 0
	for ; job.MaxOrder >= max(job.MinOrder, int(job.Kind)) && err == nil; job.MaxOrder-- {
		s := newSampler(job)
		s.ctx = ctx
		add := func(root tally.Root, times, steps float64) error {
			return s.addRows(&rows, root, times, int(min(steps, most)), job, derive)
		}
		if job.Kind == graphlet.Graphlet {
			err = add(tally.Root{}, 1, steps)
			continue
		}
		// Rows vary less among roots than work does.
		s.sum = 0
		for i, weight := range s.weights {
			s.weights[i] = math.Sqrt(weight)
			s.sum += s.weights[i]
		}
		if s.sum == 0 {
			continue
		}
		s.eachRoot(drawn, func(root tally.Root, times float64) {
			if err == nil {
				err = add(root, times*onceEach(job)/float64(drawn), steps/mostDrawn)
			}
		})
	}
	return rows, err
}

// addRows adds those of one root, some times, within about some steps.
func (s *sampler) addRows(rows *Rows, root tally.Root, times float64, steps int, job tally.Job, derive Derivation) error {
	var ranked []int32
	if s.kind == graphlet.Graphlet {
		ranked = s.roots
	}
	s.err, s.left = nil, max(1, steps/2)
	err := s.Count(root, ranked, schedule.Claim{})
	s.err, s.left = nil, 0
	n, scale := float64(s.keys.sorter.Len()), 1.0
	likely := n
	if errors.Is(err, errGaveUp) {
		known := n
		var sets float64
		n, sets, scale = s.extrapolate(root, steps/2)
		size, _ := new(big.Float).SetInt(s.keys.Type.Size(s.kind, graphlet.Connected)).Float64()
		likely = min(max(n, known), size)
		// The growth in a whole host is too uncertain, unless it has nearly ended.
		if s.kind == graphlet.Graphlet && n > 2*float64(s.keys.sorter.Len()) {
			n, rows.AtMost = 1.25*sets, true
		}
		n = min(max(n, known), size)
	} else if err != nil {
		return err
	}
	var result sorter.Result
	var entries, formBytes, countBytes float64
	var text []byte
	const mostSampled = 1 << 14
	var sample []graphlet.Form
	stride := s.keys.sorter.Len()/mostSampled + 1
	measure := func(part []tally.Entry) error {
		for i := 0; i < len(part) && derive != nil; i += stride {
			sample = append(sample, slices.Clone(result.Table.Form(part[i].Pattern)))
		}
		for i := 0; i < len(part); i += len(part)/64 + 1 {
			text = result.Table.Form(part[i].Pattern).Append(text[:0])
			entries, formBytes = entries+1, formBytes+float64(len(text))
			countBytes += 1 + math.Floor(math.Log10(max(1, scale*float64(part[i].Count.Lo))))
		}
		return nil
	}
	if err := result.Drain(s.ctx, s.keys.KeyLayout, []sorter.Sorter{s.keys.sorter}, measure); err != nil {
		return err
	}
	_ = measure(result.Entries()) // it does not fail
	rows.Counted += times * likely
	if derive != nil && likely > 0 {
		derived, seconds := derive(job, sample, likely, float64(steps)/stepsPerSecond)
		n, likely, rows.Deriving = n/likely*derived, derived, rows.Deriving+times*seconds
	}
	rows.All, rows.Likely, rows.Most = rows.All+times*n, rows.Likely+times*likely, max(rows.Most, likely)
	rows.FormBytes += times * n * formBytes / max(1, entries)
	rows.CountBytes += times * n * countBytes / max(1, entries)
	return nil
}

// extrapolate returns the numbers of patterns and of sets at a root. It leaves a
// sample of the patterns in the sorter, whose counts are short by some scale.
func (s *sampler) extrapolate(root tally.Root, steps int) (patterns, sets, scale float64) {
	s.keys.sorter.Reset()
	var sampled float64
	s.visit = func(a int, endings []ending) {
		if a >= 0 {
			s.keys.beginPrefix(s.Walker)
			s.addEndings(a, endings)
		}
		for _, e := range endings {
			sampled += float64(e.count)
			if a < 0 {
				column := s.columnOf(e.class)
				s.addSingle(&column, e.count)
			}
		}
	}
	var sum tally.Effort
	var g tally.Growth
	s.spent = tally.Effort{}
	done := 0
	for paths := 1; done < 2 || 2*(Steps(s.spent)+s.spent.Placed+4*endingSteps*s.spent.Endings) < float64(steps); paths = done {
		if s.kind == graphlet.Graphlet {
			s.eachRoot(paths, func(root tally.Root, times float64) { s.follow(root, times, &sum) })
		}
		for i := 0; i < paths && s.kind != graphlet.Graphlet; i++ {
			s.follow(root, 1, &sum)
		}
		done += paths
		s.flush()
		g.Record(s.spent.Endings, float64(s.keys.sorter.Len()))
	}
	patterns, sets = g.At(sum.Endings/float64(done)), sum.Sets/float64(done)
	return patterns, sets, sets / max(1, sampled) * float64(s.keys.sorter.Len()) / max(1, patterns)
}
