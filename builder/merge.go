package builder

import (
	"context"
	"fmt"
	"os"
	"slices"

	"orbitcat/catalogue/writer"
)

// merging ends the name of a merge's temporary file.
const merging = ".merging"

// Merge joins all the shards of one build, given in any order, into the catalogue
// at path, which is the same as an unsharded build's. It streams them, and names
// any that is missing, repeated, damaged or from another build. Of opts it uses
// Progress and Notice.
func Merge(ctx context.Context, path string, shards []string, opts Options) (Result, error) {
	return merge(ctx, osDisk(), path, shards, opts)
}

func merge(ctx context.Context, d disk, path string, shards []string, opts Options) (Result, error) {
	target, err := followLinks(path)
	if err != nil {
		return Result{}, err
	}
	written := func(shard os.FileInfo) bool {
		return slices.ContainsFunc([]string{"", merging, ".lock"}, func(ending string) bool {
			existing, err := os.Stat(target + ending)
			return err == nil && os.SameFile(shard, existing)
		})
	}
	parts := make([]writer.Part, len(shards))
	for i, name := range shards {
		info, err := os.Stat(name)
		switch {
		case err != nil:
			return Result{}, err
		case !info.Mode().IsRegular():
			return Result{}, fmt.Errorf("%s is not a shard: it is not an ordinary file", name)
		case written(info):
			return Result{}, fmt.Errorf("%s is both a shard and the output, or one of its working files", name)
		}
		f, err := os.Open(name)
		if err != nil {
			return Result{}, err
		}
		defer func() { _ = f.Close() }()
		parts[i] = writer.Part{Name: name, Data: f, Size: info.Size()}
	}
	// Copying is quick, so a merge keeps no checkpoint.
	out, err := openScratch(ctx, d, path, merging, opts)
	if err != nil {
		return Result{}, err
	}
	defer out.release()
	w, err := writer.Merge(ctx, out.file, parts, opts.Progress)
	if err != nil {
		return Result{}, err
	}
	return out.commit(w)
}
