//go:build !linux && !darwin && !windows

package builder

// freeSpace is unknown here, so a build runs until the disk is full.
func freeSpace(string) (uint64, bool) { return 0, false }
