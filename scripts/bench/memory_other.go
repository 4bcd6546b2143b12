//go:build !unix

package main

import "os"

// peakMemory returns 0, which the report prints as not measured.
func peakMemory(*os.ProcessState) int64 { return 0 }
