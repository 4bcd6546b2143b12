//go:build !linux

package app

type size struct{ resident int64 }

func processSize() size { return size{} }

// Only Linux holds a process's mappings to its resource limits.
func findResourceLimit() limit { return noLimit() }

func supervise(string) (status int, done bool) { return 0, false }
