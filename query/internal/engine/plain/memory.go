package plain

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// Bytes estimates the peak of a job's memory beside its host, on as many threads
// as Prepare takes. That is above the job's limit if one thread is too much.
func Bytes(job tally.Job) float64 { return footprint(job).Bytes(threadsFor(job)) }

// threadsFor returns how many of the job's threads fit in its memory and find work.
func threadsFor(job tally.Job) int {
	return min(footprint(job).Threads(job), (job.Host.Len()+2*job.Host.Links())/chunkArcs+1)
}

// scratchBytes is what a thread's visitor holds for each vertex, by order.
var scratchBytes = [maxOrder + 1]float64{3: 8, 4: 16, 5: 80}

// footprint gives each thread its visitor, and its copy of the largest table.
func footprint(job tally.Job) tally.Footprint {
	vertices, edges := float64(job.Host.Len()), float64(job.Host.Links())
	rows := [...]float64{byVertex: vertices, byArc: 2 * edges, byEdge: edges}
	roots := 1 + oneIf(job.Kind == graphlet.EdgeOrbit)
	shared := 24*vertices + 16*edges // the graph, and ranking it
	if job.MaxOrder+roots > 5 {
		shared += 8 * edges // its sides
	}
	for smaller := 3; smaller < job.MaxOrder; smaller++ {
		shared += 8 * vertices * float64(len(shape.Connected(smaller, 1)))
	}
	var largest float64
	for _, p := range kernelPasses(roots, job.MaxOrder) {
		for _, l := range p.fills {
			bytes := rows[l.index] * float64(len(l.kernels)*l.cellBytes())
			shared += bytes
			if l.table > triangleTable { // the others are filled in place
				largest = max(largest, bytes)
			}
		}
	}
	// One copy becomes the table.
	return tally.Footprint{Shared: shared - largest, PerThread: largest + scratchBytes[job.MaxOrder]*vertices}
}

// cellBytes returns the width of a table's cells. Those of shapes with one more
// vertex than roots, and those by edge of order 4, count less than 2^32.
func (l tableSpec) cellBytes() int {
	if l.table <= triangleTable || l.table <= cliqueTable && l.index != byVertex {
		return 4
	}
	return 8
}
