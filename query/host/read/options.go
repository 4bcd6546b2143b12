package read

import (
	"io"

	"orbitcat/query/host"
)

// A Choice settles a yes-or-no question, or leaves it to the file.
type Choice int

// The choices.
const (
	Detect Choice = iota
	Yes
	No
)

// Options says how to read. The zero value detects everything and takes no
// attribute as a colour unasked. Errors and notices call each option by its
// catquery flag, which is given beside it.
type Options struct {
	Format   string // --input-format: one of Formats
	Encoding string // --encoding, for text without a byte-order mark
	Directed Choice // --directed, --undirected; by default as declared, else No
	Graph    string // --graph: the name or position (from 1) of one graph of a collection

	Sheet string // --sheet: the name or position (from 1) of a workbook's sheet

	// The layout of a table. A column is a name, or a number from 1.
	Delimiter    string // --delimiter: one character, "tab" or "space"
	Header       Choice // --header, --no-header
	SourceColumn string // --source-column
	TargetColumn string // --target-column

	Nodes           string // --nodes: the path of a table of vertices
	NodesHeader     Choice // --nodes-header, --no-nodes-header
	NodesByRow      bool   // --nodes-by-row: the host's vertices are row numbers of that table
	NodesNameColumn string // --nodes-name-column: the column that has the host's vertices
	NodesSheet      string // --nodes-sheet: as Sheet, for that table

	Points      []string // --points: the file is a table of points, with their coordinates in these columns
	Join        string   // --join: delaunay, which is the default, nearest:K or radius:R
	MaxDistance float64  // --max-distance: longer edges between points are dropped; 0 drops none
	SplitBy     string   // --split-by: a graph for each value in this column
	SplitEvery  string   // --split-every: or for each window of this width, such as 3600 or 7d

	VertexName string // --vertex-name: the attribute that names a vertex
	VertexAttr string // --vertex-attr: the attribute or column that colours a vertex, or "none"
	EdgeAttr   string // --edge-attr: likewise for an edge
	EdgeSign   bool   // --edge-sign: colour by the sign of EdgeAttr, or else of the weight

	MoreVertexAttrs, MoreEdgeAttrs []string  // those flags again: a label then has a value of each
	VertexBins, EdgeBins           []float64 // --vertex-bins, --edge-bins: colour by interval; ascending
	VertexDateBins, EdgeDateBins   []string  // those flags again, if their bounds are dates such as 2020-01-31
	Where                          []string  // --where: conditions such as "score>=700" that each edge must pass

	VertexLabels, EdgeLabels   []string // --vertex-labels, --edge-labels: the label of each colour
	VertexColours, EdgeColours int      // -v, -e; 0: as many as there are labels

	Stdin io.Reader // what the path "-" reads; nil: os.Stdin

	// A vertex or an edge has several labels if the rows of Nodes, or parallel edges,
	// give them. Each set of labels is one combined label, unless EachLabel is set.
	LabelSeparator string // --label-separator: it splits a value into several labels
	EachLabel      bool   // --each-label: the hosts' labels are the single ones, as in host.Graph.EachLabel
	Rest           string // --rest: the last label, for those that VertexLabels or EdgeLabels lacks

	Threads   int  // at most 0: all cores
	Checksums bool // fill in Input.SHA256

	// KeepEdges fills in Result.Edges. Each edge of the file must then be one
	// edge of the host, so loops and repeats are errors, as they are in ORCA.
	KeepEdges bool
}

// An OptionError reports Options that are wrong in themselves, or that cannot take
// effect on files of the format given.
type OptionError string

func (e OptionError) Error() string { return string(e) }

// A Result is what was read. All its graphs have the same direction and labels.
type Result struct {
	Graphs     []*host.Graph
	Names      []string // beside Graphs, distinct
	Paths      []string // beside Graphs: the path or name, as it was given, of the file that holds each
	Collection bool     // the input is a set of graphs, even if of one or none

	Summary string   // one line
	Notices []string // what was dropped, guessed or left unused; "warning: " starts one that doubts the reading
	Dropped Dropped
	Inputs  []Input // the graph files in order, then the table of vertices

	Edges []host.Edge // in the order of the file, if Options.KeepEdges is set

	source string // what the Summary calls the input
}

// Dropped counts the edges of the input that are not edges of their own in a host.
type Dropped struct {
	Loops   int `json:"loops"`
	Repeats int `json:"repeats"`
	Merged  int `json:"merged"` // parallel edges that added their label to another's
}

// An Input is a file that was read.
type Input struct {
	Path   string `json:"path"`
	Format string `json:"format"`
	SHA256 string `json:"sha256,omitempty"` // of the file as stored, in hexadecimal
}

// noAttr, as an attribute, turns off the colours that a format has of its own.
const noAttr = "none"
