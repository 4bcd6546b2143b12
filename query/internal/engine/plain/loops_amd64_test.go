//go:build !purego

package plain

import (
	"testing"

	"golang.org/x/sys/cpu"
)

// The other tests have run the assembly if this one is not skipped.
func TestPortableLoops(t *testing.T) {
	if !vectors() {
		t.Skip("this processor runs the portable loops in every test")
	}
	cpu.X86.HasAVX512VPOPCNTDQ = false
	defer func() { cpu.X86.HasAVX512VPOPCNTDQ = true }()
	t.Run("brute force", TestAgainstBruteForce)
	t.Run("dense host", TestDenseHost)
}
