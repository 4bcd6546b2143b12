package main

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/cmd/internal/sizes"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "describe a catalogue, with a line to cite it by",
		UsageText: "catquery info FILE [--json | --schema]",
		Description: `It reads only the header and any labels; catquery verify checks the rest against that.

Examples:
  catquery info n4v3e2d.orbcat
  catquery info n4v3e2d.orbcat --json
  catquery info hetionet.orbcat --schema`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "json", Usage: "print one JSON object"},
			&cli.BoolFlag{Name: "schema", Usage: "print only the schema that the catalogue was built from"},
		},
		Action: runInfo,
	}
}

func runInfo(c *cli.Context) error {
	if c.Bool("json") && c.Bool("schema") {
		return app.Usagef("give --json or --schema, not both")
	}
	return withCatalogueArgument(c, func(cat *catalogue.Catalogue) error {
		switch {
		case !c.Bool("schema"):
			return app.WriteFile("-", func(w io.Writer) error { return writeInfo(w, cat, c.Bool("json")) })
		case cat.Schema() == nil:
			return fmt.Errorf("%s was not built from a schema", c.Args().First())
		}
		return app.WriteFile("-", cat.Schema().Write)
	})
}

// withCatalogueArgument calls use with the catalogue that is the one argument.
// Standard input cannot be mapped, so it is read into memory.
func withCatalogueArgument(c *cli.Context, use func(*catalogue.Catalogue) error) error {
	if err := app.Args(c, "FILE"); err != nil {
		return err
	}
	open := catalogue.Open
	if c.Args().First() == "-" {
		open = catalogueFromStdin
	}
	cat, err := open(c.Args().First())
	if err != nil {
		return err
	}
	return errors.Join(use(cat), cat.Close())
}

func catalogueFromStdin(string) (*catalogue.Catalogue, error) {
	const limit = 1 << 30
	b, err := io.ReadAll(io.LimitReader(os.Stdin, 1024))
	if err != nil {
		return nil, err
	}
	// Only what starts as a catalogue is worth reading to its end.
	if _, err := catalogue.FromBytes(b); errors.Is(err, catalogue.ErrTruncated) {
		rest, err := io.ReadAll(io.LimitReader(os.Stdin, limit))
		if err != nil {
			return nil, err
		}
		if len(rest) == limit {
			return nil, errors.New("standard input has over 1 GB; give the catalogue as a file")
		}
		b = append(b, rest...)
	}
	cat, err := catalogue.FromBytes(b)
	if err != nil {
		return nil, fmt.Errorf("standard input: %w", err)
	}
	return cat, nil
}

// contentOf says which forms a catalogue holds: in a word, and in words that its type can follow.
func contentOf(cat *catalogue.Catalogue) (content, part string) {
	switch {
	case cat.Schema() != nil:
		return "schema", "a schema of "
	case cat.Sparse():
		return "occurring", "what occurs of "
	}
	return "type", ""
}

func writeInfo(w io.Writer, cat *catalogue.Catalogue, asJSON bool) error {
	table := sizes.Table{Type: cat.Type(), EdgeOrbits: cat.HasEdgeOrbits()}
	table.Size = func(t graphlet.Type, kind graphlet.Kind, scope graphlet.Scope) *big.Int {
		return new(big.Int).SetUint64(cat.Len(kind, t.Order, scope))
	}
	table.VertexLabels, table.EdgeLabels = cat.Labels()
	what := cat.Type().String()
	if cat.HasEdgeOrbits() {
		what += " with edge orbits"
	}
	content, part := contentOf(cat)
	citation := fmt.Sprintf("orbitcat catalogue of %stype %s, format %d, form %d, SHA-256 digest %s",
		part, what, cat.Version(), catalogue.FormVersion, cat.Digest())
	if asJSON {
		return table.WriteJSON(w, []sizes.Field{
			{Name: "content", Value: content},
			{Name: "format_version", Value: cat.Version()},
			{Name: "form_version", Value: catalogue.FormVersion},
			{Name: "bytes", Value: cat.Size()},
			{Name: "digest", Value: cat.Digest()},
			{Name: "citation", Value: citation},
		})
	}
	fmt.Fprintf(w, "type: %s\n", what)
	if s := cat.Schema(); s != nil {
		fmt.Fprintf(w, "holds: the connected forms that a schema allows\nkinds of edge: %d\n", len(s.Edges()))
	} else if cat.Sparse() {
		fmt.Fprintln(w, "holds: the connected forms that occur in the graphs that it was saved from")
	}
	if err := table.WriteText(w); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "bytes: %d\ndigest: %s\ncite as: %s\n", cat.Size(), cat.Digest(), citation)
	return err
}
