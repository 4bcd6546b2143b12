//go:build !unix

package engine

import "time"

func cpuTime() time.Duration { return 0 }
