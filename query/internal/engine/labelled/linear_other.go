//go:build !amd64 || purego

package labelled

func vectors() bool { return false }

func sumRowsVector([]uint64, []*uint64) { panic("no vector code") }
