package engine

import (
	"context"
	"time"
)

// A clock starts a stopwatch for the work of some threads.
type clock func(threads int) stopwatch

// A stopwatch tells the CPU seconds that some threads have worked since it started.
type stopwatch struct {
	threads int
	seconds func() float64
}

// cpuClock is the real clock. Wall time alone would count what other programs take
// from a busy machine, and the process's CPU time alone would count its other work,
// so the stopwatch shows the lesser.
func cpuClock(threads int) stopwatch {
	start, cpu := time.Now(), cpuTime()
	return stopwatch{threads, func() float64 {
		wall := time.Since(start).Seconds() * float64(threads)
		if cpu == 0 {
			return wall
		}
		return min(wall, (cpuTime() - cpu).Seconds())
	}}
}

// after calls stop once the stopwatch shows some seconds, unless ctx ends first.
func (s stopwatch) after(ctx context.Context, seconds float64, stop func()) {
	for left := seconds; left > 0; left = seconds - s.seconds() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Duration(min(left/float64(s.threads), 3600) * float64(time.Second))):
		}
	}
	stop()
}
