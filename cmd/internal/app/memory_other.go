//go:build !linux

package app

func processSize() (addresses, resident int64) { return 0, 0 }

func resourceLimit() int64 { return 0 }
