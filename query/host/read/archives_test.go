package read_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

// zipped returns an archive of members, each a name and its content.
func zipped(t testing.TB, members ...string) string {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(members); i += 2 {
		member, err := w.CreateHeader(&zip.FileHeader{Name: members[i], Method: zip.Store})
		if err == nil {
			_, err = io.WriteString(member, members[i+1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func vector(values ...int32) string { return npy("<i4", "False", fmt.Sprint(len(values), ","), values) }

// sparse returns the members that scipy's save_npz writes.
func sparse(form string, rows, columns int32, major, minor, data string) []string {
	names := [2]string{"indptr.npy", "indices.npy"}
	if form == "coo" {
		names = [2]string{"row.npy", "col.npy"}
	}
	return []string{"format.npy", npy("|S3", "False", "", []byte(form)), "shape.npy", vector(rows, columns), names[0], major, names[1], minor, "data.npy", data}
}

func npzSamples(t testing.TB) []sample {
	type o = read.Options
	index := npy("<i8", "False", "2, 2", []int64{0, 1, 1, 2})
	return []sample{
		{in: zipped(t, sparse("csr", 3, 3, vector(0, 1, 3, 4), vector(1, 0, 2, 1), vector(1, 1, 1, 1))...), want: "0 1 2 | 0-1 1-2", notice: "-"},
		{in: zipped(t, sparse("csc", 3, 3, vector(0, 0, 1, 2), vector(0, 1), vector(5, -1))...), opts: o{EdgeSign: true}, want: "0 1 2 | 0>1:+ 1>2:-"},
		{in: zipped(t, sparse("coo", 3, 3, vector(0, 0, 1, 2), vector(1, 1, 2, 0), vector(1, 2, 1, 0))...), opts: o{EdgeAttr: "weight"}, want: "0 1 2 | 0>1:3 1>2:1"},
		{in: zipped(t, sparse("csr", 1, 2, vector(0, 1), vector(1), vector(1))...), opts: o{Format: "biadjacency"}, want: "L1 R1 R2 | L1-R2"},
		{in: zipped(t, sparse("csr", 1, 2, vector(0, 1), vector(1), vector(1))...), err: "pass --input-format biadjacency"},
		{in: zipped(t, sparse("csr", 2, 2, vector(0, 1, 1), vector(2), vector(1))...), err: "damaged"},
		{in: zipped(t, sparse("dia", 2, 2, vector(), vector(), vector())...), err: "save its tocsr()"},
		{in: zipped(t, sparse("coo", 2e9, 2e9, vector(), vector(), vector())...), err: "vertices are declared"},
		{in: zipped(t, "adj_shape.npy", vector(2, 2), "adj_indptr.npy", vector(0, 1, 1), "adj_indices.npy", vector(1), "adj_data.npy", vector(1), "labels.npy", vector(4, 5)),
			opts: o{VertexAttr: "labels"}, want: "0:4 1:5 | 0>1"},
		{in: zipped(t, "edge_index.npy", index, "y.npy", vector(0, 1, 0)), opts: o{VertexAttr: "y"}, want: "0:0 1:1 2:0 | 0-1 1-2"},
		{in: zipped(t, "arr_0.npy", npy("|b1", "False", "2, 2", []bool{false, true, true, false})), want: "0 1 | 0-1"},
		{in: zipped(t, "x.npy", index, "y.npy", index), err: `none of the arrays "x", "y"`},
		{in: zipped(t, "adj.npy", npy("|b1", "False", "20000, 20000", []bool{})), err: "decompresses to more than the limit"},
	}
}

// book returns a workbook with the XML of its shared strings, and its sheets, each a
// name and its rows. A cell is text, a number, nil, or the bytes of its XML after <c r="A1".
func book(t testing.TB, shared string, sheets ...any) string {
	t.Helper()
	var listed, related string
	members := []string{"xl/sharedStrings.xml", "<sst>" + shared + "</sst>"}
	for i := 0; i < len(sheets); i += 2 {
		listed += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, sheets[i], i+1)
		related += fmt.Sprintf(`<Relationship Id="rId%d" Target="worksheets/sheet%[1]d.xml"/>`, i+1)
		var xml strings.Builder
		for y, row := range sheets[i+1].([][]any) {
			fmt.Fprintf(&xml, `<row r="%d">`, y+1)
			for x, cell := range row {
				switch start := fmt.Sprintf(`<c r="%c%d"`, 'A'+x, y+1); cell := cell.(type) {
				case nil:
				case string:
					fmt.Fprintf(&xml, `%s t="inlineStr"><is><t>%s</t></is></c>`, start, html.EscapeString(cell))
				case []byte:
					fmt.Fprintf(&xml, "%s%s</c>", start, cell)
				default:
					fmt.Fprintf(&xml, "%s><v>%v</v></c>", start, cell)
				}
			}
			xml.WriteString("</row>")
		}
		members = append(members, fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), "<worksheet><sheetData>"+xml.String()+"</sheetData></worksheet>")
	}
	return zipped(t, append(members, "xl/_rels/workbook.xml.rels", "<Relationships>"+related+"</Relationships>",
		"xl/workbook.xml", `<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets>`+listed+"</sheets></workbook>")...)
}

func workbookSamples(t testing.TB) []sample {
	type o = read.Options
	edges := [][]any{{"source", "target", "w"}, {"a", "b", 0.1}, {"b", "c", []byte("><f>1/10</f><v>0.10000000000000001</v>")}}
	nodes := [][]any{{"name", "sex"}, {"a", "f"}, {"b", "m"}, {"c", "f"}}
	both := book(t, "", "Nodes", nodes, "Edges", edges)
	stored := func(index int) []byte { return fmt.Appendf(nil, ` t="s"><v>%d</v>`, index) }
	return []sample{
		{in: book(t, "", "Sheet1", edges), opts: o{EdgeAttr: "w"}, want: abc, notice: "-"},
		{in: both, want: abc, notice: `read the sheet "Edges"; --sheet picks another: "Nodes"`},
		{in: both, nodes: both, want: "a:f b:m c:f | a-b b-c"},
		{in: book(t, "", "one", nodes, "two", edges), opts: o{Sheet: "2"}, want: abc},
		{in: both, opts: o{Sheet: "Edegs"}, err: `did you mean "Edges"?`},
		{in: book(t, "", "s", [][]any{{"My network"}, {}, {nil, "from", "to"}, {nil, 1, 2}, {nil, 2, 3}}), want: n123, notice: "taken for a title"},
		{in: book(t, "", "s", [][]any{{nil, "a", "b", "c"}, {"a", nil, 1}, {"b", 1, nil, 1}, {"c", nil, 1}}), want: abc},
		{in: book(t, "", "s", [][]any{{"#a", `b "x"`}, {`b "x"`, "c\td"}}), want: "#a b \"x\" c\td | #a-b \"x\" b \"x\"-c\td"},
		{in: book(t, "<si><r><t>a</t></r><r><t>b</t></r></si><si><t>c</t><rPh><t>guide</t></rPh></si>", "s", [][]any{{stored(0), stored(1)}}), want: "ab c | ab-c"},
		{in: book(t, "", "s", [][]any{{stored(7), "a"}}), err: "row 1"},
		{in: book(t, "", "s", [][]any{{stored(-1), "a"}}), err: "a cell names the string"},
		{in: book(t, "", "s", [][]any{{1, 2}, {2, []byte("><v>3")}}), err: "XML syntax error"},
		{in: book(t, "", "s", [][]any{{"from", "to"}, {1, 2}, {2, []byte(` t="e"><v>#REF!</v>`)}}), err: "cell B3 holds the error #REF!"},
		{in: book(t, "", "s", [][]any{{"from", "to", "w"}, {1, 2, 5}, {2, 3, []byte(` t="e"><v>#DIV/0!</v>`)}}), opts: o{EdgeAttr: "w"},
			want: "1 2 3 | 1-2:5 2-3:NA", notice: "read 1 error as missing; cell C3"},
		{in: book(t, "", "s", [][]any{{"from", "to"}, {"a_x005F_x0041_", "_x0042_"}}), want: "a_x0041_ B | a_x0041_-B"},
		{in: "a b\nb c\n", nodes: book(t, "", "s", [][]any{{"People"}, {nil, "name", "sex"}, {nil, "a", "f"}, {nil, "b", "m"}, {nil, "c", "f"}}), want: "a:f b:m c:f | a-b b-c"},
		{in: both[:len(both)/2], err: "damaged or truncated"},
	}
}

func zipSamples(t testing.TB) []sample {
	const edges, nodes = "a,b\nb,c\n", "name,sex\na,f\nb,m\nc,f\n"
	both := zipped(t, "net/nodes.csv", nodes, "net/edges.csv", edges)
	return []sample{
		{in: zipped(t, "README.txt", "words", "__MACOSX/._g.csv", "", "d/", "", "d/g.csv", edges), want: abc, notice: "-"},
		{in: zipped(t, "g.sif.gz", gzipped(t, "a pp b\nb pp c\n")), want: abc},
		{in: zipped(t, "g.txt", "A description.", "g.net", "*Vertices 3\n*Edges\n1 2\n2 3\n"), want: n123, notice: `read the member "g.net", and not "g.txt"`},
		{in: both, nodes: both, want: "a:f b:m c:f | a-b b-c"},
		{in: zipped(t, "D/D_A.txt", "1, 2\n2, 1\n", "D/D_graph_indicator.txt", "1\n1\n2\n"), want: "1 2 | 1-2 / 3 |"},
		{in: zipped(t, "d/raw/edge.csv", "0,1\n", "d/raw/num-node-list.csv", "3\n", "d/raw/num-edge-list.csv", "1\n"), want: "0 1 2 | 0-1"},
		{in: zipped(t, "a.csv", edges, "b.csv", edges), err: "name one, as in g/a.csv"},
		{in: zipped(t, "a.zip", both), err: "within another"},
		{in: zipped(t, "a.csv", edges+"d\n"), err: `member "a.csv": line 3`},
		{in: strings.Replace(both, edges, "a,b\nb,d\n", 1), err: "checksum"},
	}
}

func TestZipFiles(t *testing.T) {
	check(t, zipSamples(t))
	path := write(t, t.TempDir(), "two.zip", zipped(t, "a.csv", "1,2\n", "d/b.csv", "1,2\n2,3\n"))
	if res, err := read.File(t.Context(), path+"/d/b.csv", read.Options{}); err != nil || showAll(res) != n123 {
		t.Errorf("a member that is named gives %v", err)
	}
}

func TestWorkbooksBeyondTheLimits(t *testing.T) {
	sheet := func(xml string) string {
		return zipped(t, "xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+xml+"</sheetData></worksheet>",
			"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="r" Target="/xl/worksheets/sheet1.xml"/></Relationships>`,
			"xl/workbook.xml", `<workbook><sheets><sheet name="s" id="r"/></sheets></workbook>`)
	}
	check(t, []sample{
		{in: sheet(strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 20_000)), err: "more than the limit of 256 MiB"},
		{in: sheet("<row><c>" + strings.Repeat("<a>", 300)), err: "nested deeper than the limit"},
		{in: sheet(`<row><c><v>1</v></c></row><row r="1000000"/><mergeCell ref="A1:XFD1000000"/>`), err: "more than the limit of 256 MiB"},
	})
}

func TestNumPyArchives(t *testing.T) { check(t, npzSamples(t)) }
func TestWorkbooks(t *testing.T)     { check(t, workbookSamples(t)) }
