package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

const partEnding = ".part"

func partFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "part", Usage: "do only share `I/N` of the work, with I from 0, and write it to -o NAME" + partEnding + " for --from-parts"},
		&cli.StringSliceFlag{Name: "from-parts", KeepSpace: true, TakesFile: true,
			Usage: "add up the part in `FILE`, or the " + partEnding + " files of that folder, instead of counting; may be repeated"},
	}
}

// checkPartFlags refuses the flags that do not go with --part or --from-parts.
func checkPartFlags(c *cli.Context) error {
	for _, pair := range [][2]string{{"part", "from-parts"}, {"from-parts", "part"}} {
		for _, other := range []string{pair[1], "shard", "estimate", "save-catalogue", "dry-run"} {
			if c.IsSet(pair[0]) && c.IsSet(other) {
				return app.Usagef("--%s does not go with --%s", pair[0], other)
			}
		}
	}
	if c.IsSet("part") && filepath.Ext(c.String("output")) != partEnding {
		return app.Usagef("--part writes a file for --from-parts, not a result: name it as in -o parts/3%s", partEnding)
	}
	return nil
}

// partFiles returns the files that --from-parts names, and protects them.
func partFiles(c *cli.Context) (files []string, _ error) {
	for _, path := range c.StringSlice("from-parts") {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		before := len(files)
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) == partEnding {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("the folder %q has no file that ends in %s", path, partEnding)
		}
	}
	return files, app.Protect(files...)
}

// countPart is count with --part. It ignores the flags that shape a result, so that the
// parts and their join can be given the same.
func countPart(c *cli.Context, opts query.Options) error {
	part, count, err := app.Share(c, "part")
	if err != nil {
		return err
	}
	out, err := app.Create(c.String("output"))
	if err != nil {
		return err
	}
	defer out.Discard()
	input, err := readHosts(c)
	if err != nil {
		return err
	}
	if opts.Memory, err = app.MemoryOf(c).Left(); err != nil {
		return err
	}
	progress := app.NewProgress(c, "counting")
	defer progress.Close()
	opts.Progress = progress.SetStage
	if err := query.WritePart(c.Context, out, input.Graphs, opts, part, count); err != nil {
		return err
	}
	return out.Commit()
}
