package write

import (
	"math"
	"math/rand/v2"
	"testing"

	"orbitcat/query/internal/engine/tally"
)

func TestPutCount(t *testing.T) {
	counts := []tally.Count{{}, {Lo: math.MaxUint64}, {Hi: 1}, {Lo: math.MaxUint64, Hi: math.MaxUint64}}
	for power, i := tally.Of(1), 0; i <= 38; power, i = power.Mul(tally.Of(10)), i+1 {
		counts = append(counts, power, power.Sub(tally.Of(1)), power.Add(tally.Of(1)))
	}
	random := rand.New(rand.NewPCG(3, 4))
	for x := range uint64(10000) { // every group of four digits, in both halves
		counts = append(counts, tally.Of(x*10001), tally.Of(random.Uint64()>>random.IntN(64)),
			tally.Count{Lo: random.Uint64(), Hi: random.Uint64() >> random.IntN(64)})
	}
	for _, c := range counts {
		b := make([]byte, 1+countRoom)
		if got, want := string(b[1:putCount(b, 1, c)]), c.Big().String(); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestAppendName(t *testing.T) {
	for _, test := range []struct{ name, tsv, csv string }{
		{"007", "007", "007"},
		{"-1.5", "-1.5", "-1.5"},
		{"=1+1", "=1+1", "'=1+1"},
		{"-1+1", "-1+1", "'-1+1"},
		{"+Inf", "+Inf", "'+Inf"},
		{"@SUM(A1,A2)", "@SUM(A1,A2)", `"'@SUM(A1,A2)"`},
		{"\t=1", `\t=1`, "\"'\t=1\""},
		{"a\r\nb", `a\r\nb`, "\"a\r\nb\""},
		{`say "é"`, `say "é"`, `"say ""é"""`},
		{`C:\x`, `C:\x`, `C:\x`},
		{"a;=1", "a;=1", `"a;=1"`},
	} {
		if got := string(AppendName(nil, test.name, TSV)); got != test.tsv {
			t.Errorf("tsv: got %q, want %q", got, test.tsv)
		}
		if got := string(AppendName(nil, test.name, CSV)); got != test.csv {
			t.Errorf("csv: got %q, want %q", got, test.csv)
		}
	}
}
