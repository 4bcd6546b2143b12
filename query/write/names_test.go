package write

import (
	"encoding/csv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestAppendNameEscapes(t *testing.T) {
	for _, test := range []struct{ name, tsv, csv string }{
		{`"open`, `"""open"`, `"""open"`},
		{`a\nb`, `a\\nb`, `a\nb`},
		{"a\\\nb", `a\\\nb`, "\"a\\\nb\""},
		{"\x1b[32mAda", `\x1b[32mAda`, `\x1b[32mAda`},
		{`\x1b`, `\\x1b`, `\\x1b`},
		{"\u009b\xff\x00", `\xc2\x9b\xff\x00`, `\xc2\x9b\xff\x00`},
		{`\\host\share\`, `\\host\share\`, `\\host\share\`},
		{"'=1", "'=1", "''=1"},
		{"'a", "'a", "'a"},
	} {
		for format, want := range map[Format]string{TSV: test.tsv, CSV: test.csv} {
			if got := string(AppendName(nil, test.name, format)); got != want {
				t.Errorf("%s of %q: got %s, want %s", format, test.name, got, want)
			}
		}
	}
}

// All short names over the awkward characters are read back as distinct fields.
func TestNamesStayDistinct(t *testing.T) {
	names := []string{""}
	for i := 0; len(names) < 30_000; i++ {
		for _, part := range []string{`\`, "n", "\n", "\t", "x1b", "\x1b", "\xc2", "\x9b", `"`, "'", "=", ",", " "} {
			names = append(names, names[i]+part)
		}
	}
	for format, separator := range map[Format]rune{TSV: '\t', CSV: ','} {
		var table []byte
		for _, name := range names {
			table = append(AppendName(table, name, format), byte(separator), '1', '\n')
		}
		if !utf8.Valid(table) || strings.ContainsFunc(string(table), func(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }) {
			t.Errorf("%s has a control character", format)
		}
		r := csv.NewReader(strings.NewReader(string(table)))
		r.Comma, r.LazyQuotes, r.FieldsPerRecord = separator, true, 2
		rows, err := r.ReadAll()
		if err != nil || len(rows) != len(names) {
			t.Fatalf("%s: read %d of %d rows: %v", format, len(rows), len(names), err)
		}
		owner := make(map[string]string)
		for i, row := range rows {
			if other, taken := owner[row[0]]; taken {
				t.Fatalf("%s: %q and %q are both read as %q", format, other, names[i], row[0])
			}
			owner[row[0]] = names[i]
		}
	}
}
