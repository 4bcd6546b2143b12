package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/schema"
	"orbitcat/cmd/internal/app"
)

func schemaFlag() cli.Flag {
	return &cli.StringFlag{Name: "schema", TakesFile: true,
		Usage: "take only the connected forms whose edges the table in `FILE` allows, as catquery schema prints it"}
}

// subject returns the type that the flags give, and the schema if they give one.
func subject(c *cli.Context) (graphlet.Type, *schema.Schema, error) {
	t, err := app.Type(c)
	if err != nil || !c.IsSet("schema") {
		return t, nil, err
	}
	if c.IsSet("vertex-colours") || c.IsSet("edge-colours") {
		return t, nil, app.Usagef("-v and -e do not go with --schema, whose labels are the colours")
	}
	name, file := "standard input", os.Stdin
	if c.String("schema") != "-" {
		name = c.String("schema")
		if file, err = os.Open(name); err != nil {
			return t, nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
	}
	s, err := schema.ReadNoting(file, t.Directed, func(heading string) {
		app.Noticef(c, "%s: the column %.60q is not used; a schema has source, target and perhaps edge", name, heading)
	})
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return t, nil, err
	} else if err != nil {
		return t, nil, fmt.Errorf("%s: %w", name, err)
	}
	return s.Type(t.Order), s, nil
}

// fileName returns the default name of the catalogue. A schema's is never that
// of a whole type.
func fileName(c *cli.Context, t graphlet.Type) string {
	if !c.IsSet("schema") {
		return t.FileName()
	}
	stem, directed := filepath.Base(c.String("schema")), ""
	if stem = strings.TrimSuffix(stem, filepath.Ext(stem)); stem == "-" || stem == "" {
		stem = "schema"
	}
	if t.Directed {
		directed = "d"
	}
	return fmt.Sprintf("%s.n%d%s.orbcat", stem, t.Order, directed)
}
