//go:build !linux

package bulk

func advise(_, _ uintptr) {}
