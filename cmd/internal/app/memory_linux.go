package app

import (
	"fmt"
	"os"
	"syscall"
)

// A size is what a process takes, in bytes, as the system's limits count it.
type size struct{ addresses, resident, data int64 }

// processSize returns the size of this process, or zeros if it is unknown.
func processSize() size {
	var s size
	var other int64
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &s.addresses, &s.resident, &other, &other, &other, &s.data)
	page := int64(os.Getpagesize())
	return size{s.addresses * page, s.resident * page, s.data * page}
}

func findResourceLimit() limit {
	l := noLimit()
	var r syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &r) == nil && r.Cur < 1<<62 {
		l = l.lower(ulimit("-d", int64(r.Cur), processSize().data))
	}
	if syscall.Getrlimit(syscall.RLIMIT_AS, &r) == nil && r.Cur < 1<<62 {
		l = l.lower(ulimit("-v", int64(r.Cur), processSize().addresses))
	}
	return l
}
