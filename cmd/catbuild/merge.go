package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/builder"
	"orbitcat/cmd/internal/app"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the shards of a build into its catalogue",
		UsageText: "catbuild merge -o FILE SHARD...",
		Description: `The shards may come in any order, and are left in place. The result is the file
that an unsharded build gives.

Examples:
  catbuild merge -o n5v3e5.orbcat n5v3e5.*.shard`,
		Flags: []cli.Flag{&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `FILE`"}},
		Action: func(c *cli.Context) error {
			if !c.IsSet("output") {
				return app.Usagef("-o FILE is needed: the catalogue to write")
			}
			if c.NArg() == 0 {
				return app.Usagef("SHARD is needed: the files that catbuild build --shard wrote")
			}
			return produce(c, "merging", c.String("output"), builder.Options{}, func(path string, opts builder.Options) (builder.Result, error) {
				return builder.Merge(c.Context, path, c.Args().Slice(), opts)
			})
		},
	}
}
