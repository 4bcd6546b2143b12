package main

import (
	"encoding/json"
	"io"
	"math/big"
	"os"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host/read"
)

// A provenance says how a result was made. It has no time or machine in it, so
// the same command on the same input gives the same record.
type provenance struct {
	Program   string   `json:"program"`
	Version   string   `json:"version"`
	Arguments []string `json:"arguments"`

	Type          provenanceType `json:"type"`
	VertexColours []labelColour  `json:"vertex_labels"`
	EdgeColours   []labelColour  `json:"edge_labels"`

	Per        string   `json:"per"`
	Scope      string   `json:"scope"`
	UpTo       bool     `json:"up_to"`
	Patterns   []string `json:"patterns,omitempty"`
	MinOrder   int      `json:"min_order,omitempty"`
	EachLabel  bool     `json:"each_label,omitempty"`
	HideRoot   bool     `json:"hide_root_colour,omitempty"`
	NonInduced bool     `json:"non_induced,omitempty"`
	Vertices   []string `json:"only_vertices,omitempty"`
	Shard      string   `json:"shard,omitempty"`
	Numbering  string   `json:"numbering"`
	Digest     string   `json:"catalogue_digest,omitempty"`
	Format     string   `json:"format"`

	Estimate *provenanceEstimate `json:"estimate,omitempty"`

	Motifs   *provenanceMotifs   `json:"motifs,omitempty"`
	Contrast *provenanceContrast `json:"contrast,omitempty"`

	Unlisted string   `json:"unlisted,omitempty"`
	Skipped  *big.Int `json:"unlisted_occurrences,omitempty"`

	Inputs  []read.Input   `json:"inputs"`
	Host    provenanceHost `json:"host"`
	Dropped read.Dropped   `json:"dropped"`
	Notices []string       `json:"notices"`
}

type provenanceType struct {
	Order         int  `json:"order"`
	VertexColours int  `json:"vertex_colours"`
	EdgeColours   int  `json:"edge_colours"`
	Directed      bool `json:"directed"`
}

type provenanceEstimate struct {
	Samples int64  `json:"samples"`
	Seed    uint64 `json:"seed"`
}

type provenanceMotifs struct {
	Null   string `json:"null"`
	Random int    `json:"random_hosts"`
	Seed   uint64 `json:"seed"`
	Swaps  int    `json:"swaps,omitempty"`
	Tail   string `json:"tail"`
	Pooled bool   `json:"pooled"`
}

type provenanceContrast struct {
	Value     string `json:"value"`
	A         string `json:"group_a"`
	B         string `json:"group_b"`
	SubjectsA int    `json:"subjects_a"`
	SubjectsB int    `json:"subjects_b"`
}

type provenanceHost struct {
	Graphs   int `json:"graphs"`
	Vertices int `json:"vertices"`
	Pairs    int `json:"adjacent_pairs"`
}

type labelColour struct {
	Label  string `json:"label"`
	Colour int    `json:"colour"`
}

func writeProvenance(w io.Writer, c *cli.Context, input *read.Result, opts query.Options, run *query.Run, out *result) error {
	p := newProvenance(c, input, opts, run.Numbers(), string(out.options.Format))
	if s, ok := run.Sampling(); ok {
		p.Estimate = (*provenanceEstimate)(&s)
	}
	if opts.SkipUnlisted {
		p.Skipped = run.Numbers().Skipped()
	}
	return p.write(w)
}

// findingRecord returns what the provenances of motifs and contrast have in common.
func findingRecord(c *cli.Context, input *read.Result, columns *formColumns, format string) provenance {
	opts := columns.numbering
	opts.Order = columns.order
	p := newProvenance(c, input, opts, columns.numbers, format)
	p.Per, p.UpTo = "graph", false
	return p
}

func newProvenance(c *cli.Context, input *read.Result, opts query.Options, numbers *query.Numbers, format string) provenance {
	p := provenance{
		Program: "catquery", Version: app.Version(), Arguments: os.Args[1:],
		Type: provenanceType{Order: opts.Order, VertexColours: 1, EdgeColours: 1},
		Per:  c.String("per"), Scope: "connected", UpTo: opts.UpTo || opts.MinOrder > 0 || opts.Numbering == query.ORCA || c.String("numbering") == "sarajlic",
		Vertices: opts.Vertices, Shard: c.String("shard"), NonInduced: c.Bool("non-induced"),
		Numbering: c.String("numbering"), Digest: numbers.Digest(), Format: format,
		MinOrder: opts.MinOrder, EachLabel: c.Bool("each-label"), HideRoot: opts.HideRootColour,
		Inputs: input.Inputs, Dropped: input.Dropped, Notices: append([]string{}, input.Notices...),
	}
	for _, counted := range opts.Patterns {
		p.Patterns, p.Numbering = append(p.Patterns, counted.Text), "pattern"
	}
	if opts.SkipUnlisted {
		p.Unlisted = "skip"
	}
	if opts.Scope == graphlet.All {
		p.Scope = "all"
	}
	if numbers.ByForm() && opts.Numbering == query.Geomine {
		p.Numbering = "geomine form"
	} else if numbers.ByForm() {
		p.Numbering = "form"
	}
	for _, g := range input.Graphs {
		p.Host.Graphs++
		p.Host.Vertices += g.Len()
		p.Host.Pairs += g.Links()
	}
	if len(input.Graphs) > 0 {
		g := input.Graphs[0]
		p.Type = provenanceType(g.Type(opts.Order))
		p.VertexColours, p.EdgeColours = labelColours(g.VertexLabels(), 0), labelColours(g.EdgeLabels(), 1)
	}
	return p
}

func (p *provenance) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(p)
}

func labelColours(labels []string, first int) []labelColour {
	mapping := make([]labelColour, len(labels))
	for i, label := range labels {
		mapping[i] = labelColour{label, first + i}
	}
	return mapping
}
