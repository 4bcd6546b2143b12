package read_test

import (
	"fmt"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

func TestDatesAndAbsoluteValues(t *testing.T) {
	type o = read.Options
	const (
		dated  = "source,target,at\na,b,2020-01-01\nb,c,2020-01-01T09:30:00+02:00\nc,d,2020/1/2 9:30\nd,e,NA\n"
		clocks = "source,target,at\na,b,9:30\nb,c,10:00:01\n"
		signed = "source,target,r\na,b,-0.5\nb,c,0.2\nc,d,0.3\n"
	)
	where := func(condition string) o { return o{Where: []string{condition}} }
	check(t, []sample{
		{in: dated, opts: where("at<=2020-01-01"), want: "a b c d e | a-b"},
		{in: dated, opts: where("at=2020-01-01 07:30"), want: "a b c d e | b-c"},
		{in: dated, opts: where("at>=2020-01-01 12:00"), want: "a b c d e | c-d"},
		{in: dated, opts: where("at>01/02/2020"), err: "year-month-day"},
		{in: dated, opts: where("at>2020-13-01"), err: "year-month-day"},
		{in: dated, opts: where("at>12:00"), err: "is not written like that"},
		{in: dated + "e,f,03/01/2020\n", opts: where("at>2020-01-01"), err: `line 6: --where compares "at" with 2020-01-01, but "03/01/2020"`},
		{in: clocks, opts: where("at<10:00"), want: "a b c | a-b"},
		{in: dated, opts: o{EdgeAttr: "at", EdgeDateBins: []string{"2020-01-01T07:30", "2020-01-02"}},
			want: "a b c d e | a-b:<2020-01-01T07:30 b-c:2020-01-01T07:30..2020-01-02 c-d:>=2020-01-02 d-e:NA"},
		{in: "a b\n", nodes: "name,born\na,1999-12-31\nb,2000-01-01\n", opts: o{VertexDateBins: []string{"2000-01-01"}}, want: "a:<2000-01-01 b:>=2000-01-01 | a-b"},
		{in: dated, opts: o{EdgeDateBins: []string{"2020-01-02", "2020-01-01"}}, err: "ascend"},
		{in: signed, opts: o{EdgeDateBins: []string{"2020-01-02"}}, err: "has bounds such as 2020-01-02"},
		{in: signed, opts: where("|r|>=0.3"), want: "a b c d | a-b c-d"},
		{in: signed, opts: where("|r|>x"), err: "absolute value with a number"},
		{in: ",a,b,c\na,1,-0.5,0.1\nb,-0.5000000000000001,1,0.4\nc,0.1,0.4,1\n", opts: where("|r|>=0.3"), want: abc},
		{in: ",a,b\na,0,10000001\nb,10000002,0\n", want: "a b | a>b b>a"},
		{in: npy("<f4", "False", "3, 3", []float32{0, 0.7, 0, 0.7, 0, 0.1, 0, 0.1, 0}), opts: o{EdgeBins: []float64{0.7}}, want: "0 1 2 | 0-1:>=0.7 1-2:<0.7"},
		{in: npy("<f4", "False", "3, 3", []float32{0, 0.7, 0, 0.7, 0, 0.1, 0, 0.1, 0}), opts: where("weight=0.70000001"), want: "0 1 2 | 0-1"},
		{in: "a,b,activates\nb,c,activates.\n", opts: o{EdgeAttr: "3"}, want: "a b c | a-b:activates b-c:activates.", notice: "are different colours"},
	})
}

func TestPlausibility(t *testing.T) {
	lines := func(n int, line func(i int) string) (text string) {
		for i := range n {
			text += line(i) + "\n"
		}
		return text
	}
	ring := func(value func(i int) int, back func(i int) bool) string {
		return lines(30, func(i int) string {
			line := fmt.Sprint(i, ",", (i+1)%30, ",", 100+i)
			if back(i) {
				line += fmt.Sprint("\n", (i+1)%30, ",", i, ",", 100+value(i))
			}
			return line
		})
	}
	same, other := func(i int) int { return i }, func(i int) int { return 2*i + 1 }
	all, some := func(int) bool { return true }, func(i int) bool { return i%3 == 0 }
	for _, c := range []struct{ in, flags, warning string }{
		{lines(5, func(i int) string { return fmt.Sprint("g", i, " n", i) }), "", "5 of the 5 edges touch no other"},
		{"graph [ " + lines(8, func(i int) string { return fmt.Sprint("node [ id ", i, " ]") }) +
			lines(4, func(i int) string { return fmt.Sprint("edge [ source ", i, " target ", i+4, " ]") }) + "]", "", "4 of the 4 edges"},
		{lines(90, func(i int) string { return fmt.Sprint("site", i%2, " season", i%3) }), "", "the 90 edges listed are 6 joined pairs"},
		{strings.Repeat(ring(same, func(int) bool { return false }), 20), "", ""},
		{"sale_id,shop,buyer\n1,3,3\n2,2,11\n3,2,5\n4,1,7\n5,3,5\n", "", "(pass --source-column 2 --target-column 3)"},
		{"shop_id,buyer_id\n3,3\n2,11\n2,5\n", "", "(pass --input-format bipartite)"},
		{ring(other, all), "", "pass --directed"},
		{ring(other, some), "", "pass --directed"},
		{"from,to,n\n" + ring(same, some), "", "pass --directed"},
		{ring(same, some), "", ""},
		{"from,to,n\n" + ring(same, all), "", ""},
		{ring(other, all), "--undirected", ""},
		{ring(other, all), "--directed", ""},
	} {
		res, err := sample{in: c.in, opts: flags(t, c.flags)}.read(t)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(res.Notices, "\n"); strings.Contains(got, "warning:") != (c.warning != "") || !strings.Contains(got, c.warning) {
			t.Errorf("%.60q %s: got %q, want the warning %q", c.in, c.flags, got, c.warning)
		}
	}
}

func recordSamples() []sample {
	type o = read.Options
	const records = `[{"n": 1.0, "to": "b", "from": "a", "x": {"k": "p"}}, {"from": "b", "to": "c", "n": 1}]`
	return []sample{
		{in: records, opts: o{Directed: read.Yes, EdgeAttr: "n"}, want: "a b c | a>b b>c"},
		{in: records, opts: o{EdgeAttr: "x.k"}, want: "a b c | a-b:p b-c:NA"},
		{in: records, nodes: `[{"id": "a", "g": 1}, {"id": "b", "g": 2}, {"id": "c", "g": null}]`, want: "a:1 b:2 c:NA | a-b b-c"},
		{in: "{\"p\": 1, \"q\": 2}\n{\"q\": 3, \"p\": 2}\n", want: n123, notice: "-"},
		{in: `[{"source": "#a", "target": "b\t\"\\"}]`, want: "#a b\t\"\\ | #a-b\t\"\\"},
		{in: `[{"source": "a", "target": "b"}, {"source": "b"}]`, err: "row 2: "},
		{in: `[{"source": "a", "target": "b"}, 7]`, err: "expected an object"},
		{in: `[{"CXVersion": "2.0", "hasFragments": false}, {"nodes": []}]`, err: "Cytoscape's CX"},
	}
}

func TestJSONRecords(t *testing.T) { check(t, recordSamples()) }

func FuzzJSONRecords(f *testing.F) { fuzz(f, recordSamples(), "json", "edges") }
