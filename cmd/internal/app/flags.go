package app

import (
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
)

// maxThreads bounds --threads, as every thread has memory of its own.
const maxThreads = 4096

// addCommonFlags gives a subcommand the flags and aliases that all have.
func addCommonFlags(cmd *cli.Command) {
	has := make(map[string]bool)
	for _, f := range cmd.Flags {
		names := f.Names()
		has[names[0]] = true
		var aliases *[]string
		switch f := f.(type) {
		case *cli.BoolFlag:
			aliases = &f.Aliases
		case *cli.IntFlag:
			aliases = &f.Aliases
		case *cli.StringFlag:
			aliases = &f.Aliases
		case *cli.StringSliceFlag:
			aliases = &f.Aliases
		case *cli.GenericFlag:
			aliases = &f.Aliases
		case *outputFlag:
			aliases = &f.Aliases
		default:
			continue
		}
		for _, name := range names {
			alias := americanSpelling(name)
			if !slices.Contains(names, alias) {
				*aliases = append(*aliases, alias)
			}
		}
	}
	if !has["threads"] {
		cmd.Flags = append(cmd.Flags, &cli.IntFlag{Name: "threads", Usage: "work on `N` threads (default: all cores)"})
	}
	if !has["quiet"] {
		cmd.Flags = append(cmd.Flags, &cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print no progress, notices or summary"})
	}
}

func americanSpelling(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(name, "colour", "color"), "catalogue", "catalog")
}

// useThreads checks --threads and holds the whole process to it.
func useThreads(c *cli.Context) error {
	if !c.IsSet("threads") {
		return nil
	}
	n := c.Int("threads")
	if n < 1 || n > maxThreads {
		return Usagef("--threads is %d, but must be from 1 to %d", n, maxThreads)
	}
	if n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
	return nil
}

// Threads returns the value of --threads, or else the number of cores.
func Threads(c *cli.Context) int {
	if n := c.Int("threads"); n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// OrderFlag returns -n, whose name is "order".
func OrderFlag() cli.Flag {
	return &cli.IntFlag{Name: "order", Aliases: []string{"n"}, Usage: "graphlets have `ORDER` vertices"}
}

// Order returns the value of -n, which must be given and at least least.
func Order(c *cli.Context, least int) (int, error) {
	if !c.IsSet("order") {
		return 0, Usagef("-n ORDER is needed: the number of vertices in a graphlet, from %d to %d", least, graphlet.MaxOrder)
	}
	n := c.Int("order")
	if n < least || n > graphlet.MaxOrder {
		return 0, Usagef("-n is %d, but the order must be from %d to %d", n, least, graphlet.MaxOrder)
	}
	return n, nil
}

// TypeFlags returns the flags that make a TYPE, whose names are "order",
// "vertex-colours", "edge-colours" and "directed".
func TypeFlags() []cli.Flag {
	return []cli.Flag{
		OrderFlag(),
		&cli.IntFlag{Name: "vertex-colours", Aliases: []string{"v"}, Value: 1, Usage: "vertices have `N` colours"},
		&cli.IntFlag{Name: "edge-colours", Aliases: []string{"e"}, Value: 1, Usage: "edges have `N` colours"},
		&cli.BoolFlag{Name: "directed", Usage: "edges have a direction"},
	}
}

// HasType reports whether any of TypeFlags was given.
func HasType(c *cli.Context) bool {
	return slices.ContainsFunc([]string{"order", "vertex-colours", "edge-colours", "directed"}, c.IsSet)
}

// Type returns the type that TypeFlags give.
func Type(c *cli.Context) (graphlet.Type, error) {
	order, err := Order(c, 1)
	if err != nil {
		return graphlet.Type{}, err
	}
	for _, name := range []string{"vertex-colours", "edge-colours"} {
		if n := c.Int(name); n < 1 || n > graphlet.MaxColours {
			return graphlet.Type{}, Usagef("-%s is %d, but must be from 1 to %d", name[:1], n, graphlet.MaxColours)
		}
	}
	return graphlet.Type{Order: order, VertexColours: c.Int("vertex-colours"),
		EdgeColours: c.Int("edge-colours"), Directed: c.Bool("directed")}, nil
}

// Scope returns the scope that --disconnected gives.
func Scope(c *cli.Context) graphlet.Scope {
	if c.Bool("disconnected") {
		return graphlet.All
	}
	return graphlet.Connected
}

// OutputFlag returns -o, whose name is "output".
func OutputFlag() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `FILE` (default: standard output)"}
}

// Shard returns the value of --shard I/N, which is 0/1 if it was not given.
func Shard(c *cli.Context) (index, count int, err error) { return Share(c, "shard") }

// Share reads a flag of the form I/N. If it is not set, it is 0/1.
func Share(c *cli.Context, flag string) (index, count int, err error) {
	if !c.IsSet(flag) {
		return 0, 1, nil
	}
	value := c.String(flag)
	i, n, _ := strings.Cut(value, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || index < 0 || index >= count {
		return 0, 0, Usagef("--%s is %q, but must be I/N with I from 0 to N-1, such as 0/16", flag, value)
	}
	return index, count, nil
}

// A namedFlag knows its names. While it parses, package cli asks every flag for
// them once for each other flag, and a flag finds them by a regular expression.
type namedFlag struct {
	cli.Flag
	names []string
}

func (f *namedFlag) Names() []string { return f.names }

// namedOnce returns flags that only parse: flagsFirst checks those that are required.
func namedOnce(flags []cli.Flag) []cli.Flag {
	named := make([]cli.Flag, len(flags))
	for i, f := range flags {
		named[i] = f
		if _, several := f.(*cli.StringSliceFlag); !several { // which, if wrapped, would split its values at commas
			named[i] = &namedFlag{f, f.Names()}
		}
	}
	return named
}
