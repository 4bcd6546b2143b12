package app

import (
	"fmt"
	"os"
	"syscall"
)

// processSize returns the bytes of the process's addresses and those that are
// resident, or zeros if they are unknown.
func processSize() (addresses, resident int64) {
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &addresses, &resident)
	return addresses * int64(os.Getpagesize()), resident * int64(os.Getpagesize())
}

// resourceLimit returns the bytes that the process may map, or 0 if it has no limit.
func resourceLimit() (bytes int64) {
	for _, resource := range []int{syscall.RLIMIT_DATA, syscall.RLIMIT_AS} {
		var r syscall.Rlimit
		if syscall.Getrlimit(resource, &r) != nil || r.Cur >= 1<<62 {
			continue
		}
		limit := int64(r.Cur)
		if resource == syscall.RLIMIT_AS { // the runtime reserves many addresses that it never maps
			addresses, _ := processSize()
			limit = max(limit-addresses, 32<<20)
		}
		if bytes == 0 || limit < bytes {
			bytes = limit
		}
	}
	return bytes
}
