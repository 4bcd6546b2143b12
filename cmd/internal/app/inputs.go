package app

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"
)

// files holds what the command reads and the existing files that it writes, so
// that whichever is named second is compared with the other. Files are compared
// by identity, which sees through links, other spellings and redirections.
var files struct {
	sync.Mutex
	inputs, outputs []namedFile
	reserved        []place
}

type namedFile struct {
	name string
	info fs.FileInfo
}

// forgetFiles lets a worker's next command use any file.
func forgetFiles() {
	files.Lock()
	defer files.Unlock()
	files.inputs, files.outputs, files.reserved = nil, nil, nil
}

// Protect records that the command reads these paths, where "-" is standard
// input, and fails if it has an output that is one of them. The arguments and
// the flags that name files are protected already: this is for the files that
// they lead to, such as those of a folder.
func Protect(paths ...string) error {
	files.Lock()
	defer files.Unlock()
	for _, path := range paths {
		in := namedFile{name: path}
		if path == "-" {
			in.name = "that is redirected to standard input"
			in.info, _ = os.Stdin.Stat()
		} else {
			in.info, _ = os.Stat(path) // the reader reports a missing file
		}
		if in.info == nil || !in.info.Mode().IsRegular() {
			continue
		}
		files.inputs = append(files.inputs, in)
		for _, out := range files.outputs {
			if err := distinct(in, out); err != nil {
				return err
			}
		}
	}
	return nil
}

// ProtectOnly is Protect for a command whose other arguments are no inputs.
func ProtectOnly(paths ...string) error {
	files.Lock()
	files.inputs = nil
	files.Unlock()
	return Protect(paths...)
}

// claim records an output, whose info is nil if it does not exist yet, and
// fails if it is an input.
func claim(name string, info fs.FileInfo) error {
	if info == nil || !info.Mode().IsRegular() {
		return nil
	}
	files.Lock()
	defer files.Unlock()
	out := namedFile{name, info}
	files.outputs = append(files.outputs, out)
	for _, in := range files.inputs {
		if err := distinct(in, out); err != nil {
			return err
		}
	}
	return nil
}

// Reserve records an output that package builder writes, by way of a lock and of
// a working file with that ending. It fails if one of the three is an input, and
// Create refuses them from then on.
func Reserve(path, working string) error {
	target := linkTarget(path)
	for _, name := range []string{path, target + working, target + ".lock"} {
		info, _ := os.Stat(name) // the builder reports a path that it cannot write
		if err := claim("the output "+name, info); err != nil {
			return err
		}
		files.Lock()
		files.reserved = append(files.reserved, place{linkTarget(name), info})
		files.Unlock()
	}
	return nil
}

// checkUnreserved fails if an output would end up where a reserved one does.
func checkUnreserved(name string, p place) error {
	files.Lock()
	defer files.Unlock()
	if slices.ContainsFunc(files.reserved, p.same) {
		return Usagef("%s is named as two different outputs", name)
	}
	return nil
}

// A place is where an output ends up.
type place struct {
	final string      // the name that it gets when it is whole; empty if it is written directly
	info  fs.FileInfo // of what is there now, or nil
}

func (p place) same(other place) bool {
	if p.final == "" || other.final == "" {
		return p.info != nil && p.info.Mode().IsRegular() && os.SameFile(p.info, other.info)
	}
	folder, _ := os.Stat(filepath.Dir(p.final))
	otherFolder, _ := os.Stat(filepath.Dir(other.final))
	return filepath.Base(p.final) == filepath.Base(other.final) && os.SameFile(folder, otherFolder)
}

func distinct(in, out namedFile) error {
	if os.SameFile(in.info, out.info) {
		return Usagef("%s would replace the input %s", out.name, in.name)
	}
	return nil
}

// protectFiles compares the files that a command line names, before any work.
func protectFiles(c *cli.Context) error {
	inputs := c.Args().Slice()
	for _, f := range c.Command.Flags {
		for _, path := range flagPaths(c, f) {
			if valueType(f) == "input" {
				inputs = append(inputs, path)
			} else if err := claimPath(c, f, path); err != nil {
				return err
			}
		}
	}
	if c.Bool("dry-run") { // which prints, whatever -o says
		if _, err := Create("-"); err != nil {
			return err
		}
	}
	return Protect(inputs...)
}

func claimPath(c *cli.Context, flag cli.Flag, path string) error {
	if output, ok := flag.(*outputFlag); ok && output.working != "" {
		return Reserve(path, output.working)
	}
	info, _ := os.Stat(path) // Create reports a path that it cannot write
	if path == "-" || info == nil {
		return nil
	}
	// A command may also read a catalogue that it finds by itself.
	readsCatalogues := slices.ContainsFunc(c.Command.Flags, func(f cli.Flag) bool { return f.Names()[0] == "catalogue" })
	if readsCatalogues && filepath.Ext(linkTarget(path)) == ".orbcat" {
		return Usagef("the output %s would replace a catalogue", path)
	}
	return claim("the output "+path, info)
}

// flagPaths returns the values of a flag that names files.
func flagPaths(c *cli.Context, f cli.Flag) []string {
	if !takesFile(f) || !c.IsSet(f.Names()[0]) {
		return nil
	}
	if _, several := f.(*cli.StringSliceFlag); several {
		return c.StringSlice(f.Names()[0])
	}
	return []string{c.String(f.Names()[0])}
}

func takesFile(f cli.Flag) bool { return valueType(f) == "input" || valueType(f) == "output" }
