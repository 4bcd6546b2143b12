// Catbuild enumerates the graphlets and orbits of a type into a catalogue file.
package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
)

func main() {
	app.Main(app.Program{
		Name:  "catbuild",
		Usage: "build catalogues of the graphlets and orbits of coloured, directed graphs",
		Description: `Examples:
  catbuild plan -n 5 -v 3 --directed
  catbuild build -n 5 -v 3 --directed
  catbuild build -n 5 --schema hetionet.tsv
  catbuild build -n 5 -v 3 -e 5 --shard 0/16
  catbuild merge -o n5v3e5.orbcat n5v3e5.*.shard`,
		NewCommands: func() []*cli.Command { return []*cli.Command{planCommand(), buildCommand(), mergeCommand()} },
	})
}
