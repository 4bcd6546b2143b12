//go:build !amd64 || purego

package sets

func vectors(int) bool { return false }

func leastSumVector(_, _ []uint64) uint64 { panic("no vector code") }

func equalSumsVector(*[16]byte, []uint64, []uint64, uint64) { panic("no vector code") }
