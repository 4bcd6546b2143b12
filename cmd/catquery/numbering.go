package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

// numberingFlags returns the flags that useNumbering reads.
func numberingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "numbering", Value: "native",
			Usage: "`native|geomine|orca|form`: number forms as orbitcat, GEOMINE or ORCA does, or not at all; count also has sarajlic"},
		&cli.StringFlag{Name: "catalogue", TakesFile: true, Usage: "take the numbers from `FILE` (default: one is found or built)"},
		&cli.StringFlag{Name: "unlisted", Value: "error",
			Usage: "`error|skip`: fail at a pattern or label that --catalogue lacks, or leave those out and say how many"},
	}
}

// useNumbering sets the numbering and the catalogue of opts from the flags, and
// returns a function that closes the catalogue.
func useNumbering(c *cli.Context, opts *query.Options) (func(), error) {
	names := []string{"native", "geomine", "orca", "form"}
	if c.Command.Name == "count" { // no other command has its rule for mutual pairs
		names = append(names, "sarajlic")
	}
	name, err := app.Choice(c, "numbering", names...)
	if err != nil {
		return nil, err
	}
	opts.Numbering = map[string]query.Numbering{
		"native": query.Native, "geomine": query.Geomine, "orca": query.ORCA, "form": query.ByForm, "sarajlic": query.Sarajlic}[name]
	unlisted, err := app.Choice(c, "unlisted")
	if err = cmp.Or(err, checkSaveCatalogue(c)); err != nil {
		return nil, err
	}
	if !c.IsSet("catalogue") && c.IsSet("unlisted") {
		return nil, app.Usagef("--unlisted needs --catalogue FILE, as otherwise every pattern is listed")
	}
	if !c.IsSet("catalogue") {
		return func() {}, nil
	}
	if opts.Numbering != query.Native && opts.Numbering != query.Geomine {
		return nil, app.Usagef("--catalogue does not go with --numbering %s, which uses none", name)
	}
	cat, err := catalogue.Open(c.String("catalogue"))
	if err != nil {
		return nil, err
	}
	opts.Catalogue, opts.SkipUnlisted = cat, unlisted == "skip"
	return func() { _ = cat.Close() }, nil // it has only been read from
}
