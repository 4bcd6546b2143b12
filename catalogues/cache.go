package catalogues

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

func cacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "orbitcat"), err
}

// openCached opens a catalogue in the cache. If its checksums fail it is better
// rebuilt now than found out in the middle of a count, so they are all checked,
// unless the file is larger than any that Find builds.
func openCached(dir string, t graphlet.Type) (*catalogue.Catalogue, error) {
	c, err := openIn(dir)(t)
	if err != nil || c.Size() > 2*maxBytes {
		return c, err
	}
	if err := c.VerifyChecksums(); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

// keep puts what was built into the cache, if it can, and says so.
func keep(what, name string, content []byte, opts Options) {
	if path, err := store(name, content); err != nil {
		opts.noticef("built %s, but cannot keep it in the cache: %v", what, err)
	} else {
		opts.noticef("built %s into %s", what, path)
	}
}

// store writes a file of the cache, which appears whole or not at all. It is not
// synced: a file that a crash damages fails its checksums and is built again.
func store(name string, content []byte) (string, error) {
	dir, err := cacheDir()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	f, err := os.CreateTemp(dir, name+".*.tmp")
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, name)
	_, err = f.Write(content)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name())
		return "", fmt.Errorf("writing %s: %w", path, err)
	}
	return path, nil
}
