package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/builder"
	"orbitcat/catalogue/writer"
	"orbitcat/cmd/internal/app"
)

func buildCommand() *cli.Command {
	return &cli.Command{
		Name:      "build",
		Usage:     "build the catalogue of a type or a schema, or one shard of it",
		UsageText: "catbuild build -n ORDER ([-v N] [-e N] | --schema FILE) [--directed] [-o FILE] [--edge-orbits] [--shard I/N]",
		Description: `The file holds every order up to ORDER. It is written as FILE.partial and takes
its name when it is whole. After any interruption, the same command resumes.

Examples:
  catbuild build -n 4 -v 3 -e 2 --directed
  catbuild build -n 5 --edge-orbits -o plain.orbcat
  catbuild build -n 5 -v 3 -e 5 --shard 0/16
  catbuild build -n 5 --schema hetionet.tsv -o hetionet.orbcat`,
		Flags: append(app.TypeFlags(), schemaFlag(), edgeOrbitsFlag(),
			&cli.StringFlag{Name: "shard", Usage: "build only part `I/N`, counted from 0, for catbuild merge"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true,
				Usage: "write to `FILE` (default: like n4v3e2d.orbcat, n4v3e2d.0-of-16.shard or SCHEMA.n4.orbcat)"}),
		Action: build,
	}
}

func edgeOrbitsFlag() cli.Flag {
	return &cli.BoolFlag{Name: "edge-orbits", Usage: "include the edge orbits"}
}

func build(c *cli.Context) error {
	if err := app.Args(c); err != nil {
		return err
	}
	t, allowed, err := subject(c)
	if err != nil {
		return err
	}
	opts := builder.Options{EdgeOrbits: c.Bool("edge-orbits"), Threads: app.Threads(c)}
	name := fileName(c, t)
	if c.IsSet("shard") {
		if opts.Shard, opts.Shards, err = app.Shard(c); err != nil {
			return err
		}
		if opts.Shards > writer.MaxShards {
			return app.Usagef("--shard is %q, but there can be at most %d shards", c.String("shard"), writer.MaxShards)
		}
		name = fmt.Sprintf("%s.%d-of-%d.shard", strings.TrimSuffix(name, ".orbcat"), opts.Shard, opts.Shards)
	}
	if c.IsSet("output") {
		name = c.String("output")
	}
	if err := app.Reserve(name, ".partial"); err != nil {
		return err
	}
	return produce(c, "building", name, opts, func(path string, opts builder.Options) (builder.Result, error) {
		if allowed != nil {
			return builder.BuildSchema(c.Context, path, allowed, t.Order, opts)
		}
		return builder.Build(c.Context, path, t, opts)
	})
}

// produce runs work, which makes a file at a path, with progress and a summary.
// For standard output, a device or a pipe it makes a temporary file and copies that.
func produce(c *cli.Context, label, name string, opts builder.Options, work func(string, builder.Options) (builder.Result, error)) error {
	if name == "" {
		return app.Usagef("-o needs the name of a file")
	}
	path := name
	if info, err := os.Stat(name); name == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		dir, err := os.MkdirTemp("", "catbuild")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		path = filepath.Join(dir, "output")
	}
	bar := app.NewProgress(c, label)
	defer bar.Close()
	opts.Notice = app.Notifier(c)
	opts.Progress = func(done, total uint64) { bar.Set(int64(done), int64(total)) }
	result, err := work(path, opts)
	if err != nil {
		return err
	}
	bar.Close()
	if path != name {
		if err := app.WriteFile(name, func(w io.Writer) error { return copyFile(w, path) }); err != nil {
			return err
		}
	}
	if opts.Shards > 0 {
		app.Summaryf(c, "wrote %s: shard %d/%d, %d bytes", name, opts.Shard, opts.Shards, result.Bytes)
	} else {
		app.Summaryf(c, "wrote %s: %d bytes, digest %s", name, result.Bytes, result.Digest)
	}
	return nil
}

func copyFile(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	_, err = io.Copy(w, f)
	return err
}
