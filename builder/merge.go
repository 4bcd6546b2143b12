package builder

import (
	"context"
	"fmt"
	"os"

	"orbitcat/catalogue/writer"
)

// Merge joins all the shards of one build, given in any order, into the catalogue
// at path, which is the same as an unsharded build's. It streams them, and names
// any that is missing, repeated, damaged or from another build. Of opts it uses
// Progress and Notice.
func Merge(ctx context.Context, path string, shards []string, opts Options) (Result, error) {
	return merge(ctx, osDisk(), path, shards, opts)
}

func merge(ctx context.Context, d disk, path string, shards []string, opts Options) (Result, error) {
	existing, _ := os.Stat(path)
	parts := make([]writer.Part, len(shards))
	for i, name := range shards {
		info, err := os.Stat(name)
		switch {
		case err != nil:
			return Result{}, err
		case !info.Mode().IsRegular():
			return Result{}, fmt.Errorf("%s is not a shard: it is not an ordinary file", name)
		case existing != nil && os.SameFile(info, existing):
			return Result{}, fmt.Errorf("%s is both a shard and the output", name)
		}
		f, err := os.Open(name)
		if err != nil {
			return Result{}, err
		}
		defer func() { _ = f.Close() }()
		parts[i] = writer.Part{Name: name, Data: f, Size: info.Size()}
	}
	out, err := openOutput(ctx, d, path, ".merging", opts)
	if err != nil {
		return Result{}, err
	}
	defer out.release()
	// Copying is quick, so a merge starts afresh and keeps no checkpoint.
	out.disposable = true
	if err := out.file.Truncate(0); err != nil {
		return Result{}, err
	}
	w, err := writer.Merge(ctx, out.file, parts, opts.Progress)
	if err != nil {
		return Result{}, err
	}
	return out.commit(w)
}
