package schedule

import (
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func TestPassesVisitEachItemOnceAndEndAtTheTotal(t *testing.T) {
	for _, n := range []int{1, 7, 5000} {
		var reports [][2]int64
		s := New(t.Context(), 3, func(done, total int64) { reports = append(reports, [2]int64{done, total}) })
		s.Expect(3)
		visits := make([]int, n)
		for weight := range int64(2) {
			s.Weight = weight + 1
			chunks := Split(n, 10, weight == 0, func(i uint32) uint32 { return i % 5 })
			s.Visit(s.Threads, chunks, func(int) func(uint32) { return func(i uint32) { visits[i]++ } })
		}
		s.Close()
		if slices.Min(visits) != 2 || slices.Max(visits) != 2 {
			t.Errorf("%d items: from %d to %d visits in two passes", n, slices.Min(visits), slices.Max(visits))
		}
		if at := slices.IndexFunc(reports, func(r [2]int64) bool { return r[0] >= r[1] }); at != len(reports)-1 {
			t.Errorf("%d items: report %d of %d reached the total", n, at, len(reports))
		}
	}
}

func TestFailureStopsAPass(t *testing.T) {
	s, fault := New(t.Context(), 2, nil), errors.New("fault")
	defer s.Close()
	var visits atomic.Int64
	s.Pass(2, make([]Chunk, 1000), func(int) func(Chunk) {
		return func(Chunk) { visits.Add(1); s.Fail(fault) }
	})
	if !errors.Is(s.Err(), fault) || visits.Load() > 2 {
		t.Errorf("got %v after %d visits", s.Err(), visits.Load())
	}
}

func TestEachBranchIsClaimedOnce(t *testing.T) {
	claims := make([]int, 1000)
	err := Together(3, func(_ int, claim Claim) error {
		for i := range claims {
			if claim.Next() {
				claims[i]++
			}
		}
		return nil
	})
	if err != nil || slices.Min(claims) != 1 || slices.Max(claims) != 1 {
		t.Errorf("from %d to %d claims, and the error %v", slices.Min(claims), slices.Max(claims), err)
	}
}

// All sets of a star hang from its centre, so threads must divide below it.
func TestHubsAreShared(t *testing.T) {
	for order := 4; order <= 8; order++ {
		if depth := ClaimDepth(order, 0); depth < 1 || depth > order-3 {
			t.Errorf("order %d is divided at position %d", order, depth)
		}
	}
}

func TestEstimatedProgressRisesAndNeverArrives(t *testing.T) {
	var last int64
	report := Estimated(func(done, total int64) {
		if done < last || done >= total {
			t.Errorf("%d of %d after %d", done, total, last)
		}
		last = done
	}, func() float64 { return 1 << 28 })
	for range 200 {
		report(1 << 24)
	}
	if last == 0 {
		t.Error("no progress was reported")
	}
}
