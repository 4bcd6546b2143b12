// Catquery counts graphlets and orbits in coloured, directed graphs, and looks
// them up in catalogues.
package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
)

func main() {
	app.Main(app.Program{
		Name:  "catquery",
		Usage: "count graphlets and orbits in coloured, directed graphs",
		Description: `Examples:
  catquery count graph.txt -n 4
  catquery count edges.csv --nodes nodes.csv --directed -n 4 -o counts.npz
  catquery list -n 3 -v 2 --orbits`,
		NewCommands: commands,
	})
}

// commands returns the subcommands in the order that help lists them.
func commands() []*cli.Command {
	var all []*cli.Command
	// Counting.
	all = append(all, countCommand(), orcaCommand(), canonCommand(), inspectCommand())

	// Catalogues.
	all = append(all, schemaCommand(), listCommand(), lookupCommand(), infoCommand(), verifyCommand())

	// Instances.
	all = append(all, findCommand(), adjacencyCommand())

	// Findings.
	all = append(all, drawCommand(), motifsCommand(), contrastCommand(), reportCommand())

	// Comparing.
	all = append(all, compareCommand(), similarCommand())

	return all
}
