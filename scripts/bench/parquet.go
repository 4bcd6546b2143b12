package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/parquet-go/parquet-go"
)

// parquetInput writes a host's edges as pyarrow does by default: 64-bit integers that
// may be null, under Snappy, in row groups of 2^20.
func (b *bench) parquetInput(h *host) (string, error) {
	type row struct {
		Source *int64 `parquet:"source"`
		Target *int64 `parquet:"target"`
	}
	path := filepath.Join(b.work, "hosts", h.name+".parquet")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	rows := make([]row, len(h.edges))
	for i, e := range h.edges {
		rows[i] = row{new(int64(e.from)), new(int64(e.to))}
	}
	return path, parquet.WriteFile(path, rows, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20))
}

// readingParquet reads ten million edges from Parquet and from text.
func readingParquet(b *bench) error {
	h := b.powerLaw(b.sized(10_000_000, 2000))
	path, err := b.parquetInput(h)
	if err != nil {
		return err
	}
	count := func(name, input string) command {
		return b.ours(name, "catquery", "count", input, "-n", "2", "--per", "graph", "-o", answerFile)
	}
	r, err := b.runInTurn(count("Parquet", path), count("an edge list", b.input(h, edgeList)))
	if err != nil {
		return err
	}
	b.report.figure("times as long as from text", r[0].seconds()/r[1].seconds(), atMost(1, 0))
	return b.report.check("the edge list", sameBytes(r[0].file(answerFile), r[1].file(answerFile)))
}

// writingParquet writes a long table as Parquet and as text, which must take about the same memory.
func writingParquet(b *bench) error {
	const table = "counts.parquet"
	h := b.powerLaw(b.sized(1_000_000, 2000))
	count := func(name, output string) command {
		return b.ours(name, "catquery", "count", b.input(h, edgeList), "-n", "5", "-o", output)
	}
	r, err := b.runInTurn(count("Parquet", table), count("tsv", answerFile))
	if err != nil {
		return err
	}
	b.report.figure("MB more than for tsv", r[0].megabytes()-r[1].megabytes(), atMost(30, 0))
	rows, err := parquet.ReadFile[struct {
		Count int64 `parquet:"count"`
	}](r[0].file(table))
	if err != nil {
		return err
	}
	line := -1 // the header
	return b.report.check("tsv", eachLine(r[1].file(answerFile), func(fields []string) error {
		if line >= 0 && (line >= len(rows) || fmt.Sprint(rows[line].Count) != fields[len(fields)-1]) {
			return fmt.Errorf("row %d differs", line+1)
		}
		line++
		return nil
	}))
}
