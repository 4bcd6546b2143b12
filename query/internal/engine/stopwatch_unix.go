//go:build unix

package engine

import (
	"time"

	"golang.org/x/sys/unix"
)

// cpuTime returns the CPU time of the process, or 0 if it is unknown.
func cpuTime() time.Duration {
	var t unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &t) // t stays 0
	return time.Duration(t.Nano())
}
