package schema

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func mustRead(t testing.TB, text string) *Schema {
	t.Helper()
	s, err := Read(strings.NewReader(text), false)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return s
}

func written(t testing.TB, s *Schema) string {
	t.Helper()
	var text strings.Builder
	if err := s.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestReadsTablesAsPeopleSaveThem(t *testing.T) {
	const want = "source\tedge\ttarget\ndrug\tbinds\tgène\ndrug\tcauses\tside effect\n"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(want)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		want, wide,
		"\ufeff" + strings.ReplaceAll(want, "\n", "\r\n"),
		strings.ReplaceAll(want, "\n", "\r"),
		"# version 2\n\nSource, Target, Edge,\n gène , drug, binds,\n,,,\ndrug,\"side effect\",causes\ndrug,gène,binds",
		"source;edge;target\ndrug;causes;side effect\ndrug;binds;gène\n",
		"source  edge    target \ndrug    causes  \"side effect\"\ndrug    binds   gène \n",
	} {
		if got := written(t, mustRead(t, text)); got != want {
			t.Errorf("%q is read as %q", text, got)
		}
	}
}

func TestLabelsSortAsAHostsDo(t *testing.T) {
	vertex, edge := mustRead(t, "source edge target\n10 b NA\n9 NA -1\n9 10 9\n9 9 9\n").Labels()
	if !slices.Equal(vertex, []string{"-1", "9", "10", "NA"}) || !slices.Equal(edge, []string{"10", "9", "b", "NA"}) {
		t.Errorf("got %q and %q", vertex, edge)
	}
}

func TestFaultsGiveTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "line 1: the schema is empty",
		"# note\nsource\ttarget\n":           "line 2: no row follows",
		"\na\tb\n":                           `line 2: the header is "a b"`,
		"source\tsource\ttarget\na\tb\tc\n":  "line 1: the header is",
		"source\ttarget\na\tb\n\nc\n":        "line 4: the header has 2 fields, but this row has 1",
		"source\ttarget\na\tb\tc\n":          "line 2: the header has 2 fields, but this row has 3",
		"source\tedge\ttarget\na\t\tb\n":     "line 2: field 2 is empty",
		"#\nsource,target\na,b\n\"a,b\nc,d":  "line 4: extraneous or missing \"",
		"source\ttarget\na\tb\ng\xe8ne\tb\n": "line 3: this is not UTF-8",
	} {
		if _, err := Read(strings.NewReader(text), false); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestAwkwardLabelsComeBack(t *testing.T) {
	labels := []string{"\t", " a", "\"q\"", "#", "a,b", "line\nbreak", "without edges"}
	s, err := New(labels, labels[:2], true, []Edge{{1, 0, 1}, {3, 2, 2}, {4, 5, 1}})
	if err != nil {
		t.Fatal(err)
	}
	if back, err := Read(strings.NewReader(written(t, s)), true); err != nil || !reflect.DeepEqual(back, s) {
		t.Errorf("got %v, %v", back, err)
	}
}

// FuzzRead checks that what is read is written so that it reads the same.
func FuzzRead(f *testing.F) {
	f.Add("source\tedge\ttarget\na\t\"b\"\"\"\tc\nd\t(none)\t(none)\n")
	f.Add("# note\nsource, target\r\n1, 2\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Read(strings.NewReader(text), false)
		if err != nil || strings.Contains(text, "\r\r") {
			return
		}
		if back := mustRead(t, written(t, s)); !reflect.DeepEqual(back, s) {
			t.Errorf("%v came back as %v", s, back)
		}
	})
}
