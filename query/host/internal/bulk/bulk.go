// Package bulk asks for huge pages under the readers' large slices, whose page
// faults would otherwise cost more than filling them. The engines have their own
// allocator: Go lets no private package serve both them and package host
// without host depending on the layer above it.
package bulk

import "unsafe"

// Make is make([]T, size) for a slice that will mostly be used.
func Make[T any](size int) []T {
	s := make([]T, size)
	if bytes := uintptr(size) * unsafe.Sizeof(s[0]); bytes >= 64<<10 { // worth a system call
		advise(uintptr(unsafe.Pointer(&s[0])), bytes)
	}
	return s
}
