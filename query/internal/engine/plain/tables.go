package plain

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A kernel declares what a column of a table holds: the number of maps from a
// shape to the host that send edges to edges and its roots to the row's vertex
// or arc. The root is vertex 0, or the arc from 0 to 1.
//
// In a table by edge, a shape that changes when its roots are exchanged has two
// columns: one for the arc that leads up and the next for the arc that leads down.
type kernel struct {
	edges string // as shape.Parse reads them; empty in a kernel's second column
	loose string // the pairs of vertices that may coincide; no others do
	scale uint64 // the maps are this many times the column
	split bool   // the count can pass 2^64: add 2^32 times the next column
}

// An index says what the rows of a table stand for.
type index uint8

const (
	byVertex index = iota
	byArc          // opposite arcs have equal rows
	byEdge
)

// The tables.
const (
	degreeTable = iota
	triangleTable
	squareTable
	cliqueTable
	order3Table // the plan's sums over neighbours, for shapes of order 3
	order4Table
	cycleTable
	upperTable
	pairTable
	tableCount
)

// A kernelTable holds kernels, row after row. It has one of the two widths.
type kernelTable struct {
	small   []uint32
	large   []uint64
	columns int
}

// A tableSpec declares a table.
type tableSpec struct {
	table   int
	index   index
	kernels []kernel // by column
}

// A pass fills tables, and may read those of the passes before it.
type pass struct {
	run    func(*counter, *schedule.Scheduler)
	weight int64 // its rough share of the time; 0 if it does not call visit
	fills  []tableSpec
}

// kernelPasses returns the passes that fill in the kernels for a number of
// roots and a largest order. Vertex orbits of order 5 are built on the kernels
// for edge orbits of order 4.
func kernelPasses(roots, order int) []pass {
	passes := []pass{degreePass()}
	switch {
	case order == 3:
		passes = append(passes, trianglePass())
	case order == 4 && roots == 1:
		passes = append(passes, vertexSquarePass(), vertexCliquePass())
	case order >= 4:
		passes = append(passes, edgeSquarePass(), edgeCliquePass())
	}
	switch {
	case order == 5 && roots == 1:
		passes = append(passes, vertexCyclePass(), vertexUpperPass(), vertexPairPass())
	case order == 5:
		passes = append(passes, edgeCyclePass(), edgeUpperPass(), edgePairPass())
	}
	return passes
}

// degreePass counts the neighbours of each vertex.
//
//	0 - 1
func degreePass() pass {
	run := func(c *counter, _ *schedule.Scheduler) {
		degrees := bulk.Make[uint32](c.Vertices())
		for v := range degrees {
			degrees[v] = c.Degree(uint32(v))
		}
		c.tables[degreeTable] = kernelTable{small: degrees, columns: 1}
	}
	return pass{run, 0, []tableSpec{{degreeTable, byVertex, []kernel{{edges: "01", scale: 1}}}}}
}

// addSplit adds x to the two columns of a split kernel. Such a kernel is below
// 2^96, so neither column overflows, and copies add up without carries.
func addSplit(columns []uint64, x tally.Count) {
	columns[1] += x.Hi<<32 | x.Lo>>32
	columns[0] += x.Lo & (1<<32 - 1)
}

func product(x, y uint64) tally.Count {
	hi, lo := bits.Mul64(x, y)
	return tally.Count{Lo: lo, Hi: hi}
}

// edgeSums is one thread's copy of a table by edge.
type edgeSums struct {
	cells   []uint64
	columns int
}

// both adds x to a kernel that is the same for the two arcs of an edge.
func (s edgeSums) both(side uint32, column int, x uint64) {
	s.cells[int(side/2)*s.columns+column] += x
}

// along adds x to a kernel of two columns, for the arc with the given side.
func (s edgeSums) along(side uint32, column int, x uint64) {
	s.both(side, column+int(side&1), x)
}

// against is along for the opposite arc.
func (s edgeSums) against(side uint32, column int, x uint64) { s.along(side^1, column, x) }
