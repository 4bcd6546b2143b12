package bulk

import "syscall"

// heapStep is the size and alignment of the steps in which Go maps its heap.
const heapStep = 4 << 20

// advise covers whole steps, because a huge page is only used where nothing in
// it has been touched before the advice. It changes no content.
func advise(address, bytes uintptr) {
	first, end := address&^(heapStep-1), (address+bytes+heapStep-1)&^(heapStep-1)
	// A kernel without huge pages refuses, and ordinary pages serve.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, first, end-first, syscall.MADV_HUGEPAGE)
}
