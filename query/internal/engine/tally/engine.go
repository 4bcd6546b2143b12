package tally

import "context"

// An Engine describes one way of counting, so that the planner can choose among
// all of them without knowing any.
type Engine struct {
	Name string
	// Takes reports whether the engine can do a connected job, given enough memory.
	Takes func(Job) bool
	// Pairs says that the engine can count at candidate pairs. No other is asked to.
	Pairs bool
	// Price returns the cost of a job that the engine takes. It depends on the job
	// alone, and is quick beside the count.
	Price   func(Job, Survey) Cost
	Prepare Prepare
	// MayOverflow says that a worker may return ErrMemory, before it has handed on any
	// of the root's entries. Another engine then counts at that root.
	MayOverflow bool
	// Time is nil, unless no measure of the host tells the engine's cost closely. The
	// planner then has the job prepared, and Time counts at a sample of its roots.
	Time Timer
}

// A Survey samples the connected sets of a job's host, in a small share of the
// seconds that the count is thought to take. All engines get the same sample.
type Survey func(seconds float64) Effort

// A Timer counts at random roots of a prepared job and reads the clock, which
// tells CPU seconds. It stops when enough, which hears the seconds spent and those
// projected for all roots, says so. It returns the last projection and the bytes
// that the job would take, even with an error.
type Timer func(ctx context.Context, prepared Counter, clock func() float64,
	enough func(spent, projected float64) bool) (seconds, bytes float64, err error)

// A Cost is what an engine expects a job to take.
type Cost struct {
	Work      Work    // all but the rows
	Preparing float64 // the share of the work that comes before the first root
	// Doubt is how many times longer than its Work the job may take, or 0 if the
	// estimate is close.
	Doubt float64
	// Unrivalled says that no engine later in the planner's list is worth pricing.
	Unrivalled bool

	Least   float64 // the bytes without which the engine cannot do the job
	Bytes   float64 // those that it would take
	Threads int     // that fit in the job's memory

	// Each row adds RowSeconds of CPU time, and each row of the largest root RowBytes.
	RowSeconds, RowBytes float64
}

// Work is a list of the kinds of steps that a job takes.
type Work []Steps

// Steps are all steps of one kind, with the CPU time of each. The command in the
// folder engine/refit fits those times to measured runs.
type Steps struct {
	Name                string
	Amount, Nanoseconds float64
}

// Step returns an amount of steps, each of which takes some nanoseconds.
func Step(name string, amount, nanoseconds float64) Steps { return Steps{name, amount, nanoseconds} }

// Seconds returns the CPU time of all the work.
func (w Work) Seconds() (seconds float64) {
	for _, s := range w {
		seconds += s.Amount * s.Nanoseconds / 1e9
	}
	return seconds
}

// Times returns the work of doing w some times.
func (w Work) Times(times float64) Work {
	scaled := make(Work, len(w))
	for i, s := range w {
		scaled[i] = Step(s.Name, times*s.Amount, s.Nanoseconds)
	}
	return scaled
}
