package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/cmd/internal/parquetout"
)

// writeFinding is app.Output for a file that is compressed if its name says so, or
// that is Parquet made from the tab-separated table that work writes.
// The file is opened first, so that a bad name fails before the work.
func writeFinding(c *cli.Context, work func(io.Writer) error) error {
	if err := checkEnding(c, "npy", "npz", "mtx"); err != nil {
		return err
	}
	compression, _ := endings(c.String("output"))
	if compression == "" {
		return app.Output(c, work)
	}
	types := parquetout.ByHeading
	if c.String("format") == "wide" {
		types = parquetout.Matrix(parquetout.Real, "graph")
	}
	return app.Output(c, func(w io.Writer) error {
		packed, err := compress(w, compression, types)
		if err != nil {
			return err
		}
		if err := work(packed); err != nil {
			return err
		}
		return packed.Close()
	})
}

// compress returns a writer for a compression that endings gave. The types are for Parquet.
func compress(w io.Writer, compression string, types parquetout.Types) (io.WriteCloser, error) {
	switch compression {
	case "gz":
		return gzip.NewWriterLevel(w, gzip.BestSpeed)
	case "parquet":
		return parquetout.NewWriter(w, types), nil
	}
	return zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest))
}

// endings returns the endings of a file's name that say how it is compressed,
// if it is, and what it holds. Parquet counts as a way to compress a tsv table.
func endings(path string) (compression, content string) {
	path = strings.ToLower(path)
	if filepath.Ext(path) == ".parquet" {
		return "parquet", "tsv"
	}
	if ending := filepath.Ext(path); ending == ".gz" || ending == ".zst" {
		compression, path = ending[1:], strings.TrimSuffix(path, ending)
	}
	return compression, strings.TrimPrefix(filepath.Ext(path), ".")
}

// checkEnding refuses an -o whose ending promises a format that no command
// writes, or one of the others given, unless --format says what is meant.
func checkEnding(c *cli.Context, others ...string) error {
	compression, ending := endings(c.String("output"))
	if compression == "parquet" && (c.Command.Name == "draw" || c.Command.Name == "report") {
		return app.Usagef("%s writes no table, so it cannot write .parquet", c.Command.Name)
	}
	if format := c.String("format"); compression == "parquet" && c.IsSet("format") && format != "tsv" && format != "wide" {
		return app.Usagef("a .parquet file holds a table, so it cannot go with --format %s", format)
	}
	if (isForeign(ending) || slices.Contains(others, ending)) && !c.IsSet("format") {
		return app.Usagef("%s cannot write .%s: give -o another ending; a further .gz or .zst compresses", c.Command.Name, ending)
	}
	return nil
}

// isForeign reports whether an ending is that of a format that no command writes.
func isForeign(ending string) bool {
	return slices.Contains(strings.Fields("bz2 xz zip xls xlsx parquet feather h5 pkl rds pdf png"), ending)
}
