package app

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
)

var (
	errHelp    = errors.New("help was asked for")
	errVersion = errors.New("the version was asked for")
)

// splitCommand returns the subcommand's name and the other arguments. The flags
// that all subcommands share may come before the name.
func (p Program) splitCommand(args []string) (name string, rest []string) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--threads":
			i++
		case arg != "--quiet" && arg != "-q" && !strings.HasPrefix(arg, "--threads="):
			return arg, slices.Concat(args[:i], args[i+1:])
		}
	}
	return "", nil
}

// flagsFirst rewrites a subcommand's arguments as the flags, each as
// --name=value under its first name, then "--" and the rest. The flag package
// would stop at the first argument that is not a flag.
func flagsFirst(flags []cli.Flag, args []string) ([]string, error) {
	byName := make(map[string]cli.Flag, 2*len(flags))
	var known []string
	// These are found once, as a flag may be repeated a hundred thousand times.
	prefix, hasWildcards := make(map[cli.Flag]string), make(map[cli.Flag]bool)
	for _, f := range flags {
		names := f.Names()
		_, several := f.(*cli.StringSliceFlag)
		prefix[f], hasWildcards[f] = "--"+names[0]+"=", several && takesFile(f)
		for _, name := range names {
			byName[name] = f
			known = append(known, dashed(name))
		}
	}
	var front, rest []string
	given := make(map[cli.Flag]bool)
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			for _, arg := range args[i+1:] {
				rest = append(rest, expand(arg)...)
			}
			break
		}
		if len(arg) < 2 || arg[0] != '-' {
			rest = append(rest, expand(arg)...)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
		if byName[name] == nil && takesValue(byName[arg[1:2]]) && isDigits(arg[2:]) { // -n4
			name, value, hasValue = arg[1:2], arg[2:], true
		}
		f := byName[name]
		switch {
		case f == nil && (name == "help" || name == "h"):
			return nil, errHelp
		case f == nil && name == "version":
			return nil, errVersion
		case f == nil:
			typed, _, _ := strings.Cut(arg, "=")
			return nil, Usagef("unknown flag %s%s", typed, Suggest(name, append(known, "--help")))
		case hasValue:
		case !takesValue(f):
			value = "true"
		case i+1 == len(args):
			return nil, Usagef("%s needs a value", dashed(name))
		default:
			i++
			value = args[i]
		}
		value, err := decimal(f, name, value)
		if err != nil {
			return nil, err
		}
		given[f] = true
		values := []string{value}
		if hasWildcards[f] {
			values = expand(value)
		}
		for !hasValue && takesSeveral(f) && i+1 < len(args) && !strings.HasPrefix(args[i+1], "-") {
			i++
			values = append(values, expand(args[i])...)
		}
		for _, value := range values {
			front = append(front, prefix[f]+value)
		}
	}
	for _, f := range flags {
		if r, ok := f.(cli.RequiredFlag); ok && r.IsRequired() && !given[f] {
			return nil, Usagef("%s is needed", dashed(f.Names()[0]))
		}
	}
	return slices.Concat(front, []string{"--"}, rest), nil
}

func takesValue(f cli.Flag) bool {
	d, ok := f.(cli.DocGenerationFlag)
	return ok && d.TakesValue()
}

// takesSeveral reports whether a flag takes all the files that follow it, as a shell gives
// them for a pattern. Its usage says so with `GRAPH...`.
func takesSeveral(f cli.Flag) bool {
	d, ok := f.(cli.DocGenerationFlag)
	return ok && strings.Contains(d.GetUsage(), "`GRAPH...`")
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// decimal checks the value of an integer flag and drops its leading zeros,
// which the flag package would take to mean octal.
func decimal(f cli.Flag, name, value string) (string, error) {
	switch f.(type) {
	case *cli.IntFlag, *cli.Int64Flag, *cli.IntSliceFlag, *cli.Int64SliceFlag:
		x, err := strconv.ParseInt(value, 10, 64)
		if err != nil {
			return "", Usagef("%s is %q, but must be a whole number below 2^63", dashed(name), value)
		}
		return strconv.FormatInt(x, 10), nil
	case *cli.UintFlag, *cli.Uint64Flag, *cli.UintSliceFlag, *cli.Uint64SliceFlag:
		x, err := strconv.ParseUint(value, 10, 64)
		if err != nil {
			return "", Usagef("%s is %q, but must be a whole number from 0 to 2^64 - 1", dashed(name), value)
		}
		return strconv.FormatUint(x, 10), nil
	}
	return value, nil
}
