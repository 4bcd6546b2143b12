package main

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
)

// writeFinding is app.Output for a file that must not be one of the inputs, and
// is compressed if its name says so. The file is opened first, so that a bad
// name fails before the work.
func writeFinding(c *cli.Context, work func(io.Writer) error) error {
	if err := keepInputs(c.String("output"), inputPaths(c)); err != nil {
		return err
	}
	if err := checkEnding(c, "npy", "npz", "mtx"); err != nil {
		return err
	}
	compression, _ := endings(c.String("output"))
	if compression == "" {
		return app.Output(c, work)
	}
	return app.Output(c, func(w io.Writer) error {
		packed, err := compress(w, compression)
		if err != nil {
			return err
		}
		if err := work(packed); err != nil {
			return err
		}
		return packed.Close()
	})
}

// compress returns a writer for a compression that endings gave.
func compress(w io.Writer, compression string) (io.WriteCloser, error) {
	if compression == "gz" {
		return gzip.NewWriterLevel(w, gzip.BestSpeed)
	}
	return zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest))
}

// endings returns the endings of a file's name that say how it is compressed,
// if it is, and what it holds.
func endings(path string) (compression, content string) {
	path = strings.ToLower(path)
	if ending := filepath.Ext(path); ending == ".gz" || ending == ".zst" {
		compression, path = ending[1:], strings.TrimSuffix(path, ending)
	}
	return compression, strings.TrimPrefix(filepath.Ext(path), ".")
}

// checkEnding refuses an -o whose ending promises a format that no command
// writes, or one of the others given, unless --format says what is meant.
func checkEnding(c *cli.Context, others ...string) error {
	_, ending := endings(c.String("output"))
	foreign := append(strings.Fields("bz2 xz zip xls xlsx parquet feather h5 pkl rds pdf png"), others...)
	if slices.Contains(foreign, ending) && !c.IsSet("format") {
		return app.Usagef("%s cannot write .%s: give -o another ending; a further .gz or .zst compresses", c.Command.Name, ending)
	}
	return nil
}

// keepInputs refuses an output that would replace one of the inputs.
func keepInputs(output string, inputs []string) error {
	if out, err := os.Stat(output); err == nil && out.Mode().IsRegular() && output != "-" {
		for _, input := range inputs {
			if in, err := os.Stat(input); err == nil && os.SameFile(in, out) {
				return app.Usagef("the output %s would replace the input %s", output, input)
			}
		}
	}
	return nil
}

func inputPaths(c *cli.Context) []string {
	return append(c.Args().Slice(), c.String("nodes"), c.String("catalogue"))
}
