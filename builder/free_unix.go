//go:build linux || darwin

package builder

import "golang.org/x/sys/unix"

// freeSpace returns the bytes that this user may still write in a folder.
func freeSpace(dir string) (uint64, bool) {
	var stat unix.Statfs_t
	if err := unix.Statfs(dir, &stat); err != nil || stat.Blocks == 0 {
		return 0, false
	}
	return stat.Bavail * uint64(stat.Bsize), true
}
