//go:build !purego

package order6

import "testing"

// The other tests have run the assembly if this one is not skipped.
func TestPortableLoops(t *testing.T) {
	if !vectors {
		t.Skip("this processor runs the portable loops in every test")
	}
	vectors = false
	defer func() { vectors = true }()
	TestEqualsListing(t)
}
