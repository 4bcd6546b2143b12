package read_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// triads writes a graph's numbers of induced paths and of triangles, ignoring directions.
func triads(g *host.Graph) string {
	wedges, closed := 0, 0
	for v := range int32(g.Len()) {
		around := g.Neighbours(v)
		for i, a := range around {
			for _, b := range around[:i] {
				wedges++
				if slices.Contains(g.Neighbours(a), b) {
					closed++
				}
			}
		}
	}
	return fmt.Sprintf("%d paths, %d triangles", wedges-closed, closed/3)
}

// The results are those of INDEX.tsv and OPEN.tsv beside the files. Each part of one, between
// semicolons, is in the error, or else in the notices, the summary, the graphs as
// show writes them or their triads.
func TestFilesThatWereMisread(t *testing.T) {
	t.Chdir(shared(t, "cases"))
	for _, c := range [][2]string{
		{"hash-header-id-first.tsv", "4 vertices, 4 edges; 2 paths, 1 triangles"},
		{"hash-header-id-first.tsv --edge-attr Assay", "4 vertices, 4 edges"},
		{"hash-header-edges.csv --nodes hash-header-nodes.csv --vertex-attr role", "2 vertex colours (0 = hub, 1 = leaf); 2 paths, 1 triangles"},
		{"tve-labelled.graph", "5 vertices, 5 edges; 3 vertex colours; 4 paths, 1 triangles"},
		{"tve-collection.data", "2 graphs; 0 paths, 1 triangles / 2 paths, 0 triangles"},
		{"neighbours-long-first.txt", "6 vertices, 10 edges; 8 paths, 6 triangles"},
		{"two-mode-r-table.txt", "20 vertices, 26 edges"},
		{"layer-first.edges", "6 vertices, 7 edges; 4 paths, 2 triangles"},
		{"layer-commented-header.edges", "6 vertices, 7 edges; 4 paths, 2 triangles"},
		{"node-layer-node-layer.edges", "5 vertices, 6 edges; 4 paths, 2 triangles"},
		{"sif-header.sif --header", "4 vertices, 4 edges"},
		{"neighbours-header.csv --input-format adjlist --header --directed", "4 vertices, 6 edges, directed"},
		{"sign-two-columns.tsv --directed --edge-attr is_up --edge-attr is_down", "3 edge colours"},
		{"zero-ties.csv --directed", "warning: ; pass --where friend=1"},
		{"zero-ties.csv --directed --where friend=1", "4 edges, directed; 2 paths, 1 triangles"},
		{"edge-index-rows.csv", "5 vertices, 5 edges; 3 paths, 1 triangles"},
		{"ogb-raw", "2 graphs; 1 paths, 0 triangles / 2 paths, 0 triangles"},
		{"ogb-raw/edge.csv.gz", "2 graphs; 1 paths, 0 triangles / 2 paths, 0 triangles"},
		{"block-collection.txt", "2 graphs; 0 paths, 1 triangles / 2 paths, 0 triangles"},
		{"block-collection.txt --input-format adjlist", "warning: ; pass --input-format gin"},
		{"id-label-edges.txt --nodes id-label-nodes.txt", "warning: there are 6 labels for 6 vertices; 4 paths, 1 triangles"},
		{"lfs-pointer.txt", "error: ; this is a Git LFS pointer"},
		{"matrix-na.csv", "4 vertices, 5 edges, directed; missing entries as no edge"},
		{"two-mode-web.csv --vertex-attr side", "7 vertices, 7 edges; 2 vertex colours"},
		{"edge-index.npy", "5 vertices, 5 edges; 3 paths, 1 triangles"},
		{"sparse.npz", "5 vertices, 5 edges; 3 paths, 1 triangles"},
		{"connectivity.mat", "error: ; a MATLAB file"},
		{"pajek-two-mode.net --vertex-attr side --vertex-name id", "1:L 2:L 3:R 4:R 5:R |; 3 paths, 0 triangles"},
		{"pajek-named-relations.net --edge-attr relation", "(1 = lends, 2 = visits)"},
		{"sign-words.tsv --directed --edge-sign", "error: ; --edge-attr 3 without --edge-sign"},
		{"graphology-default.json", "| a>b b>c c>a\n"},
		{"graphology-mixed.json", "| a>b b>a b>c\n"},
		{"jgf-default.json", "| a>b b>c c>a\n"},
		{"jgf-edge-directed.json", "| a>b b>a b>c\n"},
		{"nx-nested-source.json", "| a-b b-c\n"},
		{"graphology-id-attr.json --vertex-attr kind", "0:end 1:mid 2:end | 0-1 1-2\n"},
		{"graphology-id-attr2.json", "2 vertices, 1 edge"},
		{"star-comma.adjlist --delimiter ,", "4 vertices, 3 edges"},
		{"star-tab.adjlist --delimiter tab", "3 vertices, 2 edges"},
		{"gephi-mixed.gml --vertex-name id", "| 1>2 2>1 2>3\n"},
		{"out.konect-dynamic", "1 paths, 0 triangles; latest state"},
		{"out.konect-isolated", "5 vertices, 2 edges"},
		{"mutual.gexf --directed", "4 edges, directed"},
		{"mutual.csv --directed", "4 edges, directed"},
		{"TUbz", "2 vertex colours"},
		{"hash.sif", "0 paths, 1 triangles"},
		{"boolean.graphml --vertex-attr ok", "2 vertex colours"},
		{"weight-default.gexf --edge-attr weight", "2 edges, undirected\n"},
		{"weight-default.net --edge-attr weight", "2 edges, undirected\n"},
		{"multiline.adjlist", "error: ; a multi-line adjacency list"},
		{"weighted.lgl", "error: ; LGL"},
		{"entity.net", `say "hi"-b`},
		{"two-mode.net", "5 vertices, 4 edges, undirected"},
		{"negative.net", "3 vertices, 2 edges, directed"},
		{"preamble.net", "3 vertices, 2 edges"},
		{"backslash.gml", "3 vertices, 1 edge"},
		{"intid.gml", "2 vertices, 1 edge"},
		{"noid.gml", "3 vertices, 1 edge"},
		{"cytoscape-flat.json", "2 vertices, 1 edge"},
		{"incremental.s6", "4 graphs"},
		{"padded.txt.gz", "4 vertices, 4 edges"},
		{"long28.txt.zst", "error: ; 128 MiB; zstd -dc"},
		{"comment.dot", "error: ; DOT"},
		{"molecules.npy.gz", "3200 graphs"},
		{"path8000.txt.gz --nodes onehot-nodes.csv.gz --vertex-attr label", "8000 vertices, 7999 edges"},
		{"yed.graphml.bz2", "25000 vertices, 24999 edges"},
		{"isolated.mtx", "5000000 vertices"},
		{"esc.csv", "\x1b[32mAda\x1b[0m-b"},
		{"shiftjis.csv --encoding shift_jis", "6 vertices, 6 edges; 表"},
		{"paw.csv --nodes name-second.csv --vertex-attr group", "4 vertices, 4 edges; 2 vertex colours"},

		{"tables/two-ids-two-symbols.tsv", `warning: ; which is a guess; "Symbol A" and "Symbol B" (pass --source-column 2 --target-column 4)`},
		{"tables/two-ids-two-symbols.tsv --source-column 2 --target-column 4", "5 vertices, 6 edges"},
		{"tables/id-and-name.tsv", "warning: ; (pass --source-column 1 --target-column 3)"},
		{"tables/id-and-name.tsv --source-column 1 --target-column 3", "11 vertices, 16 edges"},
		{"tables/id-and-name.tsv --source-column 1 --target-column 2", "warning: ; 4 of the 4 edges touch no other edge"},
		{"tables/context-first.csv", `warning: ; "grazer" and "plant"`},
		{"tables/numeric-triples.txt", "warning: ; (pass --source-column 1 --target-column 3)"},
		{"tables/numeric-triples.txt --source-column 1 --target-column 3", "57 vertices, 36 edges"},
		{"tables/layer-node-layer-node.txt", "7 vertices, 8 edges"},
		{"tables/multinet.mpx", "error: ; multinet; --nodes"},
		{"tables/both-ways.csv", "4 vertices, 3 edges; warning: ; pass --directed"},
		{"tables/molecule.sdf", "error: ; SDF; RDKit"},
		{"tables/facts.ttl", "error: ; Turtle; N-Triples"},
		{"tables/aspects.cx", "error: ; CX; GraphML"},
		{"tables/records.json", "4 vertices, 4 edges"},
		{"tables/edges.parquet", "4 vertices, 3 edges"},
		{"tables/matrix-with-notes.tsv", "error: ; remove any other headings or notes"},
		{"workbooks/group_headings.xlsx", "error: ; remove any other headings"},
		{"tables/igraph.graphml", "--vertex-name name"},
		{"tables/gspan_out.txt --input-format tve", "2 graphs"},
		{"workbooks/error_na.xlsx", "error: ; cell B6 holds the error #N/A"},
		{"workbooks/merged_nodes.xlsx --nodes workbooks/merged_nodes.xlsx --vertex-attr team", "a:x b:x c:y d:y |"},
		{"workbooks/pd_multi.xlsx", "4 vertices, 4 edges"},
		{"workbooks/formula_unsaved.xlsx --where weight>=3", "error: ; cell C3 has a formula without a saved value"},
		{"workbooks/formula_unsaved.xlsx", "4 vertices, 4 edges"},
		{"workbooks/time.xlsx --where date>=2020-01-01T10:00:00", "4 vertices, 3 edges"},
		{"workbooks/time.xlsx --where date>=2020-01-01T12:00", "4 vertices, 2 edges"},
		{"workbooks/date_1904.xlsx --where date>=2020-01-01", "4 vertices, 3 edges"},
		{"workbooks/escape.xlsx", "4 vertices, 4 edges"},
		{"workbooks/hidden_first.xlsx", "4 vertices, 4 edges"},
		{"workbooks/chart_first.xlsx", "4 vertices, 4 edges"},
		{"workbooks/date_na.xlsx", "4 vertices, 4 edges"},
		{"workbooks/no_refs.xlsx", "4 vertices, 4 edges"},
		{"workbooks/strict.xlsx", "4 vertices, 4 edges"},
		{"workbooks/adj_off.xlsx", "4 vertices, 4 edges"},
		{"arrays/corrcoef.npy --edge-sign", "6 edges, undirected"},
		{"arrays/float32.npy --where weight>=0.7", "3 vertices, 3 edges"},
		{"arrays/ogb_single.npz", "5 vertices; node_label"},
		{"arrays/edges22.npz", "warning: ; it could be two edges"},
		{"arrays/ogb_nan --vertex-attr label", "0:1 1:NA 2:2 |"},
		{"arrays/ogb_nan --edge-attr reltype", "2 edge colours"},
	} {
		file, line, _ := strings.Cut(c[0], " ")
		if testing.Short() && slices.Contains([]string{"padded.txt.gz", "molecules.npy.gz", "path8000.txt.gz", "isolated.mtx"}, file) { // which unpack to much
			continue
		}
		res, err := read.File(t.Context(), file, flags(t, line))
		var got string
		if err != nil {
			got = "error: " + err.Error()
		} else if got = strings.Join(append(res.Notices, res.Summary), "\n") + "\n"; len(res.Graphs) < 10 && res.Graphs[0].Len() < 100 {
			var counts []string
			for _, g := range res.Graphs {
				counts = append(counts, triads(g))
			}
			got += showAll(res) + "\n" + strings.Join(counts, " / ")
		}
		for want := range strings.SplitSeq(c[1], "; ") {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %q is not in:\n%s", c[0], want, got)
			}
		}
	}
}
