package stream

import (
	"context"
	"math"
	"math/big"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

// A Forecast is what a source is expected to take and to give.
type Forecast struct {
	packed.Rows
	NameBytes float64 // the sum over the rows of the lengths of their roots' names
	Bytes     float64 // of memory, beside the hosts

	seconds, threads float64 // of wall time without writing, and those that write
}

// Seconds returns the wall time, if the output has some size.
func (f Forecast) Seconds(outputBytes float64) float64 {
	const secondsPerByte = 1.2e-9
	return f.seconds + outputBytes*secondsPerByte/f.threads
}

// connectedJob returns the job that a graph's counts come from.
func (s *Source) connectedJob(graph int) tally.Job {
	job := s.job(graph)
	if job.Scope == graphlet.All {
		job.Scope, job.MinOrder = graphlet.Connected, 2
	}
	return job
}

func (s *Source) engineCost(ctx context.Context, graph int) engine.Cost {
	return s.chooser.Cost(ctx, s.connectedJob(graph))
}

// Forecast estimates the cost from samples, in a second or two at most. It looks
// at a few of a collection's graphs, drawn by their work.
func (s *Source) Forecast(ctx context.Context) (f Forecast, err error) {
	const drawn = 24
	p := &s.plan
	f.threads = float64(max(1, min(s.budget.threads, runtime.NumCPU(), p.Roots.Len())))
	if p.Roots.Len() == 0 {
		return f, nil
	}
	shares := []float64{1}
	if len(p.Graphs) > 1 {
		before := p.Roots.work(p.Graphs, p.Forms.Kind, p.Forms.Type.Order)
		shares = make([]float64, len(p.Graphs))
		for graph, end := range p.Roots.ends {
			shares[graph] = (before[end] - before[end-len(p.Roots.of(graph))]) / before[p.Roots.Len()]
		}
	}
	var cpu float64
	next := 0.5 / drawn
	for graph, share := range shares {
		times := 0.0
		for next -= share; next < 0; next += 1.0 / drawn {
			times += 1 / (share * drawn)
		}
		if times == 0 {
			continue
		}
		cost := s.engineCost(ctx, graph)
		allowance := 0.5 * share * times
		if !p.DryRun {
			allowance = min(allowance, max(0.01*share*times, cost.Seconds/100))
		}
		rows, err := s.surveyRows(ctx, graph, allowance)
		if err != nil {
			return f, err
		}
		f.All, f.Most, f.AtMost = f.All+times*rows.All, max(f.Most, rows.Most), f.AtMost || rows.AtMost
		f.FormBytes, f.CountBytes = f.FormBytes+times*rows.FormBytes, f.CountBytes+times*rows.CountBytes
		f.NameBytes, f.Likely = f.NameBytes+times*rows.All*s.nameBytes(graph), f.Likely+times*rows.Likely
		cpu += times * (cost.Seconds + rows.Likely*cost.PerRow)
		f.Bytes = max(f.Bytes, cost.Bytes+cost.PerRowBytes*rows.Most)
	}
	f.seconds = cpu / float64(min(s.budget.threads, runtime.NumCPU()))
	if p.Forms.Kind == graphlet.Graphlet && len(p.Graphs) > 1 {
		f.Bytes *= f.threads
	}
	if s.budget.engine > 0 {
		f.Bytes = min(f.Bytes, float64(s.budget.engine))
	}
	f.Bytes = 1.3*f.Bytes + f.threads*2e6 + 16*float64(p.Roots.Len())
	return f, ctx.Err()
}

// surveyRows estimates a graph's rows, in about some seconds.
func (s *Source) surveyRows(ctx context.Context, graph int, seconds float64) (packed.Rows, error) {
	job := s.connectedJob(graph)
	rows, err := packed.SurveyRows(ctx, job, seconds)
	roots, bound := float64(len(s.plan.Roots.of(graph))), rows.All
	if job.Kind == graphlet.EdgeOrbit && job.Vertices != nil { // the survey took all edges at these
		ends := 0
		for _, v := range job.Vertices {
			ends += len(job.Host.Neighbours(v))
		}
		bound *= roots / float64(ends)
	}
	switch {
	case s.plan.Forms.Scope == graphlet.All || s.plan.Derive != nil:
		bound, rows.AtMost = roots*s.formsAtRoot(job, rows.Most), true
	case s.Estimated():
		bound = min(bound, roots*float64(s.plan.Sampling.Samples)*float64(job.MaxOrder-job.MinOrder+1))
		rows.Most, rows.AtMost = min(rows.Most, bound/roots), true
	}
	if scale := bound / rows.All; rows.All > 0 {
		rows.All, rows.Likely = bound, min(bound, rows.Likely*max(1, min(scale, 100)))
		rows.FormBytes, rows.CountBytes = scale*rows.FormBytes, scale*rows.CountBytes
	} else {
		rows.All = bound
	}
	return rows, err
}

// formsAtRoot bounds the rows at a root that are derived from some connected,
// induced ones.
func (s *Source) formsAtRoot(job tally.Job, induced float64) (bound float64) {
	forms := s.plan.Forms
	for order := forms.MinOrder; order <= job.MaxOrder; order++ {
		size, _ := new(big.Float).SetInt(job.Host.Type(order).Size(job.Kind, forms.Scope)).Float64()
		most := induced
		if forms.Scope == graphlet.All { // the sets of vertices
			most = 1
			for i := range order - int(job.Kind) {
				most *= max(0, float64(job.Host.Len()-int(job.Kind)-i)) / float64(i+1)
			}
		}
		if s.plan.Derive != nil {
			most *= math.Exp2(float64(graphlet.FormLen(order, job.Host.Directed()) - order))
		}
		bound += min(size*float64(1+job.Kind/graphlet.EdgeOrbit), most)
	}
	return bound
}

// nameBytes returns about the length of the names of a graph's roots.
func (s *Source) nameBytes(graph int) float64 {
	const sampled = 64
	g, sum := s.plan.Graphs[graph], 0
	for i := 0; i < sampled && g.Len() > 0; i++ {
		sum += len(g.Name(int32(i*g.Len()/sampled))) + 1
	}
	return float64(sum) / sampled * float64(s.plan.Forms.Kind)
}

// NumberBytes returns the length of a typical number of a form, as text.
func (s *Source) NumberBytes() float64 {
	return math.Ceil(math.Log10(float64(s.numbering.Columns())/2 + 2))
}

// TableBytes returns the size of a table of the rows, perhaps with their forms.
func (s *Source) TableBytes(f Forecast, forms bool) float64 {
	const header, estimateBytes = 20, 24
	bytes := header + f.NameBytes + f.CountBytes + f.All
	if forms || s.numbering.ByForm() {
		bytes += f.FormBytes + f.All
	}
	if !s.numbering.ByForm() {
		bytes += f.All * (s.NumberBytes() + 1)
	}
	if s.plan.Forms.UpTo {
		bytes += 2 * f.All
	}
	if s.Estimated() {
		bytes += estimateBytes * f.All
	}
	return bytes
}
