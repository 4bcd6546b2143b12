//go:build !purego

package sampling

import (
	"testing"

	"golang.org/x/sys/cpu"
)

// The other tests have run the assembly if this one is not skipped.
func TestPortableLoop(t *testing.T) {
	if !vectors() {
		t.Skip("this processor runs the portable loop in every test")
	}
	cpu.X86.HasAVX2 = false
	defer func() { cpu.X86.HasAVX2 = true }()
	TestSameOnEveryMachine(t)
	TestCanonicalForms(t)
}
