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
		UsageText: "catquery info FILE [--json]",
		Description: `It reads only the header; catquery verify checks the rest against that.

Examples:
  catquery info n4v3e2d.orbcat
  catquery info n4v3e2d.orbcat --json`,
		Flags: []cli.Flag{&cli.BoolFlag{Name: "json", Usage: "print one JSON object"}},
		Action: func(c *cli.Context) error {
			return withCatalogueArgument(c, func(cat *catalogue.Catalogue) error {
				return app.WriteFile("-", func(w io.Writer) error { return writeInfo(w, cat, c.Bool("json")) })
			})
		},
	}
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

func writeInfo(w io.Writer, cat *catalogue.Catalogue, asJSON bool) error {
	table := sizes.Table{Type: cat.Type(), EdgeOrbits: cat.HasEdgeOrbits()}
	table.Size = func(t graphlet.Type, kind graphlet.Kind, scope graphlet.Scope) *big.Int {
		return new(big.Int).SetUint64(cat.Len(kind, t.Order, scope))
	}
	what := cat.Type().String()
	if cat.HasEdgeOrbits() {
		what += " with edge orbits"
	}
	citation := fmt.Sprintf("orbitcat catalogue of type %s, format %d, form %d, SHA-256 digest %s",
		what, catalogue.FormatVersion, catalogue.FormVersion, cat.Digest())
	if asJSON {
		return table.WriteJSON(w, []sizes.Field{
			{Name: "format_version", Value: catalogue.FormatVersion},
			{Name: "form_version", Value: catalogue.FormVersion},
			{Name: "bytes", Value: cat.Size()},
			{Name: "digest", Value: cat.Digest()},
			{Name: "citation", Value: citation},
		})
	}
	fmt.Fprintf(w, "type: %s\n", what)
	if err := table.WriteText(w); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "bytes: %d\ndigest: %s\ncite as: %s\n", cat.Size(), cat.Digest(), citation)
	return err
}
