package app

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"
)

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usagef returns an error in the command line, which gives exit status 2.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// Args checks that the command has exactly the named arguments.
func Args(c *cli.Context, names ...string) error {
	switch {
	case c.NArg() < len(names):
		return Usagef("%s needs %s", c.Command.Name, List(names[c.NArg():], "and"))
	case c.NArg() > len(names):
		return Usagef("unexpected argument %q", c.Args().Get(len(names)))
	}
	return nil
}

// Choice returns the value of a flag, which must be one of its Choices. A command
// that takes other values than its help lists gives all that are allowed.
func Choice(c *cli.Context, flag string, allowed ...string) (string, error) {
	if len(allowed) == 0 {
		allowed = Choices(c, flag)
	}
	value := c.String(flag)
	if !slices.Contains(allowed, value) {
		return "", Usagef("%s is %q, but must be %s%s", dashed(flag), value, List(allowed, "or"), Suggest(value, allowed))
	}
	return value, nil
}

// Suggest returns "; did you mean x?" for the choice that is nearest to a
// mistyped word, or "" if none is near.
func Suggest(word string, choices []string) string {
	bare := func(s string) string { return strings.ToLower(strings.TrimLeft(s, "-")) }
	word = bare(word)
	best, least := "", min(3, (len(word)+1)/2, len(word)-1)+1
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(word, bare(choice))
		if len(word) >= 3 && strings.HasPrefix(bare(choice), word) {
			distance = min(distance, 1)
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// List joins words as in "a, b or c".
func List(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
