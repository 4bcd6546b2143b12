// Package bulk allocates large slices that are cheap to touch for the first
// time. In a short run, above all in a virtual machine, the page faults of
// fresh memory can cost more than the work that fills it.
package bulk

import "unsafe"

// minBytes is the size from which the faults saved outweigh a system call.
const minBytes = 64 << 10

// Make is make([]T, size), but asks the system to back a large slice with huge
// pages. Memory is then committed in steps of megabytes, so it suits slices
// that will mostly be used.
func Make[T any](size int) []T {
	s := make([]T, size)
	if size > 0 {
		if bytes := uintptr(size) * unsafe.Sizeof(s[0]); bytes >= minBytes {
			advise(uintptr(unsafe.Pointer(&s[0])), bytes)
		}
	}
	return s
}
