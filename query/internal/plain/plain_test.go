package plain

import (
	"testing"

	"orbitcat/query/internal/enginetest"
)

func TestAgainstBruteForce(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{MinOrder: 1, MaxOrder: 5, Types: enginetest.Plain})
}
