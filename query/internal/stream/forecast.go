package stream

import (
	"context"
	"math"
	"math/big"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// A Forecast is what a source is expected to take and to give.
type Forecast struct {
	sets.Rows
	NameBytes float64 // the sum over the rows of the lengths of their roots' names

	counting forecast.Cost // without writing
	writers  float64       // the threads that write
}

// Cost returns the cost of counting and of writing the rows as some bytes.
func (f Forecast) Cost(outputBytes float64) forecast.Cost {
	const secondsPerByte = 1.2e-9
	return f.counting.Then(forecast.Step(outputBytes*secondsPerByte/f.writers, 0)).Writing(f.All, outputBytes, f.AtMost)
}

// connectedJob returns the job that an engine gets for a graph.
func (s *Source) connectedJob(graph int) tally.Job {
	job := s.job(graph)
	job.Memory -= derive.Held(int64(s.derivingBytes(job, float64(job.Memory/2))))
	if job.Scope == graphlet.All {
		job.Scope, job.MinOrder = graphlet.Connected, 2
	}
	return job
}

// derivingBytes returns the memory that a job's derivations take, up to some limit.
func (s *Source) derivingBytes(job tally.Job, limit float64) float64 {
	if len(s.request.Derive) == 0 {
		return 0
	}
	return min(limit, s.request.Derive.MostBytes(job))
}

// Forecast estimates the cost from samples, in a second or two at most. It looks
// at a few of a collection's graphs, drawn by their work.
func (s *Source) Forecast(ctx context.Context) (f Forecast, err error) {
	const drawn = 24
	p := &s.request
	f.writers = float64(max(1, min(s.budget.threads, runtime.NumCPU(), p.Roots.Len())))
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
	next := 0.5 / drawn
	for graph, share := range shares {
		times := 0.0
		for next -= share; next < 0; next += 1.0 / drawn {
			times += 1 / (share * drawn)
		}
		if times == 0 {
			continue
		}
		if p.Chosen != nil {
			if err := s.addChosen(ctx, &f, graph, times); err != nil {
				return f, err
			}
			continue
		}
		job := s.connectedJob(graph)
		plan, err := s.planner.Plan(ctx, job)
		if err != nil {
			return f, err
		}
		allowance := 0.5 * share * times
		if !p.DryRun {
			allowance = min(allowance, max(0.01*share*times, plan.Work.Seconds()/100))
		}
		rows, err := s.surveyRows(ctx, graph, allowance)
		if err != nil {
			return f, err
		}
		f.All, f.Most, f.AtMost = f.All+times*rows.All, max(f.Most, rows.Most), f.AtMost || rows.AtMost
		f.FormBytes, f.CountBytes = f.FormBytes+times*rows.FormBytes, f.CountBytes+times*rows.CountBytes
		f.NameBytes, f.Likely = f.NameBytes+times*rows.All*s.nameBytes(graph), f.Likely+times*rows.Likely
		f.counting = f.counting.Then(s.jobCost(job, s.shared(graph), plan, rows).Repeated(times, 1))
	}
	return f, ctx.Err()
}

// addChosen adds the cost of the chosen patterns in one graph, some times.
func (s *Source) addChosen(ctx context.Context, f *Forecast, graph int, times float64) error {
	const countBytes = 3
	cost, err := s.request.Chosen.Cost(ctx, s.job(graph), len(s.request.Roots.of(graph)))
	rows := times * cost.Rows
	f.All, f.Likely, f.CountBytes, f.NameBytes = f.All+rows, f.Likely+rows, f.CountBytes+countBytes*rows, f.NameBytes+rows*s.nameBytes(graph)
	f.counting = f.counting.Then(cost.Repeated(times/float64(min(s.budget.threads, runtime.NumCPU())), 1))
	return err
}

// jobCost returns the wall time that one graph's job adds to the count, and the
// memory of the count while it is at such jobs.
func (s *Source) jobCost(job tally.Job, shared bool, plan engine.Plan, rows sets.Rows) forecast.Cost {
	// garbage is about the peak of the heap over what is in use, and margin covers
	// the error of an engine's figure for its memory.
	const garbage, margin, bufferBytes = 1.3, 1.15, 2e6
	seconds := func(o engine.Offer, threads int) float64 {
		if job.Hosts == 1 {
			threads = min(threads, o.Threads)
		}
		deriving := rows.Deriving
		if job.Hosts > 1 || !job.OneRoot() { // one root is derived on one thread
			deriving /= float64(max(1, min(threads, runtime.NumCPU())))
		}
		return deriving + o.Seconds(rows.Counted)/float64(max(1, min(threads, runtime.NumCPU())))
	}
	bytes := func(o engine.Offer, threads int) float64 {
		own := max(o.Least, o.Bytes+o.RowBytes*rows.Most)
		return (own + s.derivingBytes(job, own)) * float64(s.jobsAtOnce(&job, shared, threads))
	}
	threads, all := s.budget.threads, s.request.Forms.Threads
	held := bytes(plan.Offer, threads)
	if s.budget.engine > 0 {
		held = min(held, float64(s.budget.engine))
	}
	roots := s.request.rootBytes()
	cost := forecast.Cost{Engine: plan.Name, Seconds: seconds(plan.Offer, threads),
		MemoryBytes: garbage*held + float64(min(threads, s.request.Roots.Len()))*bufferBytes + float64(roots)}
	if s.request.Memory > 0 {
		cost.MemoryBytes = min(cost.MemoryBytes, float64(s.request.Memory))
	}
	cost.QuickestSeconds = min(cost.Seconds, seconds(plan.Quickest, all))
	cost.QuickestMemoryBytes = s.memoryFor(margin * bytes(plan.Quickest, all))
	return cost
}

// surveyRows estimates a graph's rows, in about some seconds.
func (s *Source) surveyRows(ctx context.Context, graph int, seconds float64) (sets.Rows, error) {
	job := s.connectedJob(graph)
	var growth sets.Derivation
	if s.request.Derive != nil && s.request.Forms.Scope == graphlet.Connected {
		growth = s.request.Derive.Growth
	}
	rows, err := sets.SurveyRows(ctx, job, seconds, growth)
	roots, bound := float64(len(s.request.Roots.of(graph))), rows.All
	if job.Kind == graphlet.EdgeOrbit && job.Vertices != nil { // the survey took all edges at these
		ends := 0
		for _, v := range job.Vertices {
			ends += len(job.Host.Neighbours(v))
		}
		bound *= roots / float64(ends)
	}
	switch {
	case s.request.Forms.Scope == graphlet.All:
		bound, rows.AtMost = roots*s.formsAtRoot(job), true
	case s.Estimated() && growth != nil:
		rows.AtMost = true
	case s.Estimated():
		bound = min(bound, roots*float64(s.request.Sampling.Samples)*float64(job.MaxOrder-job.MinOrder+1))
		rows.Most, rows.AtMost = min(rows.Most, bound/roots), true
	}
	if least, seconds := s.request.Derive.Least(job); least > bound && !s.Estimated() {
		bound, rows.Likely, rows.Most, rows.Deriving, rows.AtMost = least, least, least, seconds, false
	}
	if scale := bound / rows.All; rows.All > 0 {
		rows.All, rows.Likely = bound, min(bound, rows.Likely*max(1, min(scale, 100)))
		if growth == nil {
			rows.Counted = rows.Likely
		}
		rows.FormBytes, rows.CountBytes = scale*rows.FormBytes, scale*rows.CountBytes
	} else {
		rows.All = bound
	}
	return rows, err
}

// formsAtRoot bounds the rows at a root in the scope of all forms.
func (s *Source) formsAtRoot(job tally.Job) (bound float64) {
	t := s.request.Forms.Type
	for t.Order = s.request.Forms.MinOrder; t.Order <= job.MaxOrder; t.Order++ {
		size, _ := new(big.Float).SetInt(t.Size(job.Kind, graphlet.All)).Float64()
		most := 1.0 // the sets of vertices
		for i := range t.Order - int(job.Kind) {
			most *= max(0, float64(job.Host.Len()-int(job.Kind)-i)) / float64(i+1)
		}
		if s.request.Derive != nil {
			most *= math.Exp2(float64(graphlet.FormLen(t.Order, t.Directed) - t.Order))
		}
		bound += min(size*float64(1+job.Kind/graphlet.EdgeOrbit), most)
	}
	return bound
}

// nameBytes returns about the length of the names of a graph's roots.
func (s *Source) nameBytes(graph int) float64 {
	const sampled = 64
	g, sum := s.request.Graphs[graph], 0
	for i := 0; i < sampled && g.Len() > 0; i++ {
		sum += len(g.Name(int32(i*g.Len()/sampled))) + 1
	}
	return float64(sum) / sampled * float64(s.request.Forms.Kind)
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
	if s.request.Forms.UpTo {
		bytes += 2 * f.All
	}
	if s.Estimated() {
		bytes += estimateBytes * f.All
	}
	return bytes
}
