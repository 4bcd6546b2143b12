package parquetout_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"orbitcat/cmd/internal/parquetout"
	"orbitcat/query/write"
)

// Any name comes back as it was before it was escaped, wherever the writes end.
func TestRoundTrip(t *testing.T) {
	type row struct {
		Vertex string   `parquet:"vertex"`
		Count  int64    `parquet:"count"`
		Z      *float64 `parquet:"z"`
	}
	random, pieces := rand.New(rand.NewPCG(1, 1)), []string{`\`, `\`, `"`, "t", "x", "1b", "\t", "\n", "\x1b", "\u0085", "é", "NA"}
	text, want := []byte("vertex\tcount\tz\n"), make([]row, 5000)
	for i := range want {
		for range 1 + random.IntN(6) {
			want[i].Vertex += pieces[random.IntN(len(pieces))]
		}
		z := "\tNA\n"
		if want[i].Count = random.Int64(); i%2 == 0 {
			z, want[i].Z = "\t-0.25\n", new(-0.25)
		}
		text = append(write.AppendName(text, want[i].Vertex, write.TSV), "\t"+strconv.FormatInt(want[i].Count, 10)+z...)
	}
	var file bytes.Buffer
	w := parquetout.NewWriter(&file, parquetout.ByHeading)
	for len(text) > 0 {
		n, err := w.Write(text[:min(len(text), 1+random.IntN(100))])
		if err != nil {
			t.Fatal(err)
		}
		text = text[n:]
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	got, err := parquet.Read[row](bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("other rows come back, or %v", err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"count\n9223372036854775808\n": "too large for Parquet",
		"graph\tgraph\n":               "two columns",
		"graph\tcount\ng\n":            "does not have the 2 fields",
	} {
		_, err := io.WriteString(parquetout.NewWriter(io.Discard, parquetout.ByHeading), text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
