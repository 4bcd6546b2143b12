package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/cmd/internal/app"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check that a catalogue is whole",
		UsageText: "catquery verify FILE [--deep]",
		Description: `It checks every checksum, the digest, the index, and the counts against Burnside's lemma.
--deep also canonises every entry, which with the counts proves the catalogue of a type or a schema
complete. In a catalogue of what occurs, it proves that the orbits are those of the graphlets.

Examples:
  catquery verify n4v3e2d.orbcat
  catquery verify n4v3e2d.orbcat --deep`,
		Flags: []cli.Flag{&cli.BoolFlag{Name: "deep", Usage: "also prove every entry canonical and rightly numbered"}},
		Action: func(c *cli.Context) error {
			return withCatalogueArgument(c, func(cat *catalogue.Catalogue) error { return verifyCatalogue(c, cat) })
		},
	}
}

func verifyCatalogue(c *cli.Context, cat *catalogue.Catalogue) error {
	bar := app.NewProgress(c, "verifying")
	defer bar.Close()
	err := cat.Verify(c.Context, catalogue.VerifyOptions{
		Deep:     c.Bool("deep"),
		Threads:  app.Threads(c),
		Progress: func(done, total uint64) { bar.Set(int64(done), int64(total)) },
	})
	if err != nil {
		return err
	}
	bar.Close()
	verdict := "whole"
	content, part := contentOf(cat)
	if c.Bool("deep") && content == "occurring" {
		verdict = "whole and canonical, with all the orbits of its graphlets"
	} else if c.Bool("deep") {
		verdict = "whole, canonical and complete"
	}
	return app.WriteFile("-", func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s: ok: %s%v is %s, digest %s\n", c.Args().First(), part, cat.Type(), verdict, cat.Digest())
		return err
	})
}
