package builder

import (
	"slices"
	"testing"
	"time"

	"orbitcat/catalogue/graphlet"
)

// BenchmarkBuild reports entries a second, and the file's bits an entry. Give
// -cpu 1,2 to compare thread counts.
func BenchmarkBuild(b *testing.B) {
	for _, t := range []graphlet.Type{
		directed(4, 3, 2), directed(5, 3, 1), directed(6, 1, 1),
		undirected(5, 2, 4), undirected(5, 3, 5), undirected(8, 1, 1), undirected(3, 200, 1),
	} {
		b.Run(t.FileName(), func(b *testing.B) {
			plan, err := NewPlan(t, false)
			if err != nil {
				b.Fatal(err)
			}
			var file []byte
			for b.Loop() {
				if file, err = Bytes(b.Context(), t, Options{}); err != nil {
					b.Fatal(err)
				}
			}
			entries, _ := plan.Entries.Float64()
			b.ReportMetric(entries*float64(b.N)/b.Elapsed().Seconds(), "entries/s")
			b.ReportMetric(8*float64(len(file))/entries, "bits/entry")
		})
	}
}

func BenchmarkPlan(b *testing.B) {
	for b.Loop() {
		if _, err := NewPlan(directed(5, 3, 1), false); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkShards reports the time of the slowest of 16 shards over their mean.
func BenchmarkShards(b *testing.B) {
	const shards = 16
	var spent [shards]time.Duration
	for b.Loop() {
		for shard := range spent {
			start := time.Now()
			if _, err := Bytes(b.Context(), undirected(5, 3, 5), Options{Shard: shard, Shards: shards, Threads: 1}); err != nil {
				b.Fatal(err)
			}
			spent[shard] += time.Since(start)
		}
	}
	b.ReportMetric(slices.Max(spent[:]).Seconds()*shards/b.Elapsed().Seconds(), "slowest/mean")
}
