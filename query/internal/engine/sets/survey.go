package sets

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// Steps returns the steps that walkers would report as their progress.
func Steps(e tally.Effort) float64 { return 2*e.Queued + e.Scanned + endingSteps*e.Endings }

// Survey estimates the effort of a connected job, to within a small factor. The
// same job always gets the same estimate. Beyond a pass over the host, it takes
// about a hundredth of the time that counting would, but at most some seconds
// (0.1 if that is 0) or two paths.
func Survey(job tally.Job, seconds float64) (mean tally.Effort) {
	const enoughPaths, mostPaths, share, mostForms = 16, 1 << 14, 0.01, 1 << 15
	if job.MaxOrder < max(1, int(job.Kind)) || job.MaxOrder > graphlet.MaxOrder {
		return mean
	}
	if seconds == 0 {
		seconds = 0.1
	}
	s := newSampler(job)
	seen, draws := map[uint64]struct{}{}, 0.0
	s.visit = func(a int, endings []ending) {
		if len(seen) >= mostForms {
			return
		}
		k := s.keys
		if a >= 0 {
			k.setColumn(s.order-2, &s.columns[s.classes.list[a].first])
		}
		var prefix uint64
		for _, c := range k.form[:graphlet.FormLen(s.order-1, k.Type.Directed)] {
			prefix = prefix*0x100000001b3 + uint64(c)
		}
		for _, e := range endings {
			column := s.columnOf(e.class)
			seen[(prefix*0x9e3779b97f4a7c15+column.hash(s.order-1))*0x100000001b3+uint64(e.link)] = struct{}{}
		}
		draws += float64(len(endings))
	}
	var sum tally.Effort
	var forms tally.Growth
	for paths, done := 2, 0; s.sum > 0 && done < mostPaths; paths = done {
		s.eachRoot(paths, func(root tally.Root, times float64) { s.follow(root, times, &sum) })
		done += paths
		forms.Record(draws, float64(len(seen)))
		mean = tally.Effort{Forms: forms}
		mean.Add(sum, onceEach(job)/float64(done))
		spent := 1e-9 * (2*s.spent.Placed + 20*s.spent.Queued + 2*s.spent.Scanned + 4*s.spent.Endings + 40*draws)
		if spent > min(share*Work(job, mean).Seconds(), seconds/2) && (done >= enoughPaths || spent > seconds/2) {
			break
		}
	}
	return mean
}

// onceEach is the share of a job's roots that are distinct, as the sampler draws them.
func onceEach(job tally.Job) float64 {
	if job.Kind == graphlet.EdgeOrbit && job.Vertices == nil && job.Pairs == nil {
		return 0.5
	}
	return 1
}
