package read_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"orbitcat/query/host/read"
)

func parquetOf[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) string {
	t.Helper()
	var b bytes.Buffer
	if err := parquet.Write(&b, rows, options...); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func parquetSamples(t testing.TB) []sample {
	type o = read.Options
	type typed struct {
		Score  float32   `parquet:"score"`
		Source string    `parquet:"source,dict"`
		Target string    `parquet:"target"`
		Day    int32     `parquet:"day,date"`
		At     time.Time `parquet:"at,timestamp(millisecond)"`
		Price  int64     `parquet:"price,decimal(2:10)"`
		Big    uint64    `parquet:"big"`
		Note   *string   `parquet:"note,optional"`
		Tags   []string  `parquet:"tags,list"`
	}
	type numbered struct {
		U int64  `parquet:"u"`
		V *int64 `parquet:"v,optional"`
	}
	type vertex struct {
		Group bool   `parquet:"group"`
		Name  string `parquet:"name"`
	}
	noon := time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)
	rows := []typed{{0.7, "a", "b", 18262, noon, 150, 1<<64 - 1, new("x"), nil}, {0.5, "b", "c", -1, noon.Add(time.Hour), -5, 0, nil, []string{"t"}}}
	edges := parquetOf(t, rows)
	samples := []sample{
		{in: edges, want: abc, notice: `columns of lists are not read: "tags"`},
		{in: edges, opts: o{EdgeAttr: "day", MoreEdgeAttrs: []string{"at"}}, want: "a b c | a-b:2020-01-01/2020-01-01T12:00:00 b-c:1969-12-31/2020-01-01T13:00:00"},
		{in: edges, opts: o{EdgeAttr: "price", MoreEdgeAttrs: []string{"big", "note"}}, want: "a b c | a-b:1.5/18446744073709551615/x b-c:-0.05/0/NA"},
		{in: edges, opts: o{Where: []string{"score>=0.70000001"}}, want: "a b c | a-b"}, // which is 0.7 as a float32
		{in: edges, opts: o{Where: []string{"at>2020-01-01T12:00"}}, want: "a b c | b-c"},
		{in: edges, opts: o{SplitBy: "day"}, want: "a b | a-b / b c | b-c"},
		{in: edges, nodes: parquetOf(t, []vertex{{true, "a"}, {false, "b"}, {true, "c"}}), want: "a:true b:false c:true | a-b b-c"},
		{in: gzipped(t, edges), want: abc},
		{in: edges, opts: o{Format: "gml"}, err: "this is a .parquet file"},
		{in: parquetOf(t, []numbered{{1, new(int64(2))}, {2, new(int64(3))}}), want: n123, notice: "-"},
		{in: parquetOf(t, []numbered{{-1, new(int64(2))}, {2, new(int64(1) << 40)}}), want: "-1 2 1099511627776 | -1-2 2-1099511627776"},
		{in: parquetOf(t, []numbered{{1, new(int64(2))}, {2, nil}}), err: "row 2: the target, in column 2, is missing"},
		{in: edges[:len(edges)/2], err: "the Parquet file is damaged"},
		{in: edges[:8] + edges[40:], err: "the Parquet file is damaged"},
	}
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw} {
		samples = append(samples, sample{in: parquetOf(t, rows, parquet.Compression(codec)), want: abc})
	}
	return samples
}

func TestParquet(t *testing.T) { check(t, parquetSamples(t)) }

// Whatever the pages, the row groups and the threads, a table is read as its CSV is.
func TestParquetIsReadAsCSV(t *testing.T) {
	type row struct {
		Source int32  `parquet:"source,dict"`
		Target int64  `parquet:"target"`
		Kind   string `parquet:"kind,dict"`
		Weight int32  `parquet:"weight"`
	}
	random, csv := rand.New(rand.NewPCG(1, 2)), []string{"source,target,kind,weight"}
	rows := make([]row, 5000)
	for i := range rows {
		r := row{random.Int32N(900), random.Int64N(900) - int64(i/4990), string(rune('a' + random.IntN(3))), random.Int32N(9)}
		if i == 4995 {
			r.Target = -7 // so that some batches are not just numbers
		}
		rows[i], csv = r, append(csv, fmt.Sprint(r.Source, ",", r.Target, ",", r.Kind, ",", r.Weight))
	}
	file := parquetOf(t, rows, parquet.MaxRowsPerRowGroup(700), parquet.PageBufferSize(1000))
	for _, line := range []string{"", "--source-column kind --target-column target", "--directed --edge-attr kind", "--where weight>3 --edge-bins 5 --edge-attr weight", "--where source<400"} {
		opts := flags(t, line)
		want, err := sample{in: strings.Join(csv, "\n"), opts: opts}.read(t)
		if err != nil {
			t.Fatal(err)
		}
		for _, opts.Threads = range []int{1, 3} {
			if got, err := (sample{in: file, opts: opts}).read(t); err != nil || showAll(got) != showAll(want) {
				t.Errorf("%q on %d threads: another graph, or %v", line, opts.Threads, err)
			}
		}
	}
}

func TestParquetThatDeclaresTooMuch(t *testing.T) {
	type row struct {
		Source string `parquet:"source,dict"`
		Target string `parquet:"target,dict"`
	}
	// The compact Thrift of the footer writes 1,234,567 as 2,469,134 in groups of seven bits.
	const rows, declared, vast = 1_234_567, "\x8e\xda\x96\x01", "\xfe\xff\xff\x7f"
	var b bytes.Buffer
	w := parquet.NewGenericWriter[row](&b)
	for _, column := range w.ColumnWriters() {
		values := make([]parquet.Value, rows/127) // 127 divides it
		for i := range values {
			values[i] = parquet.ByteArrayValue([]byte("a"))
		}
		for range 127 {
			if _, err := column.WriteRowValues(values); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	check(t, []sample{
		{in: b.String(), want: "a |"},
		{in: strings.ReplaceAll(b.String(), declared, vast), err: "more than 16777216 rows"},
	})
}

func FuzzParquet(f *testing.F) { fuzz(f, parquetSamples(f), "") }
