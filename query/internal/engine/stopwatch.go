package engine

import (
	"context"
	"time"
)

// A stopwatch tells the CPU seconds that some threads have worked. Wall time alone
// would count what other programs take from a busy machine, and the process's CPU
// time alone its other work, so it takes the lesser.
type stopwatch struct {
	threads float64
	start   time.Time
	cpu     time.Duration
}

func newStopwatch(threads int) stopwatch { return stopwatch{float64(threads), time.Now(), cpuTime()} }

func (s stopwatch) seconds() float64 {
	wall := time.Since(s.start).Seconds() * s.threads
	if s.cpu == 0 {
		return wall
	}
	return min(wall, (cpuTime() - s.cpu).Seconds())
}

// after calls stop once the stopwatch shows some seconds, unless ctx ends first.
func (s stopwatch) after(ctx context.Context, seconds float64, stop func()) {
	for left := seconds; left > 0; left = seconds - s.seconds() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Duration(min(left/s.threads, 3600) * float64(time.Second))):
		}
	}
	stop()
}
