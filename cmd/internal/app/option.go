package app

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"
)

// An Option is a flag that a message names, perhaps with a value for it.
//
// Errors and notices name options in one notation, that of the command line: "--per"
// or "--per graph". Parts turns these into values, which a Spelling writes as the user
// of another front end would type them.
type Option struct {
	Name    string `json:"name"`            // the flag's first name, without dashes
	Keyword string `json:"keyword"`         // its name in Python and R
	Value   string `json:"value,omitempty"` // for a switch, "true" or "false"
	Type    string `json:"type"`            // as in the flag's definition
}

// A Part is a stretch of a message. If it names an option, Text is that as a flag.
type Part struct {
	Text   string  `json:"text"`
	Option *Option `json:"option,omitempty"`
}

// A Spelling writes an option as the users of one front end give it.
type Spelling func(Option) string

// Python spells an option as a keyword argument, such as per="graph".
func Python(o Option) string { return o.argument("=", "True", "False") }

// R spells an option as a named argument, such as per = "graph".
func R(o Option) string { return o.argument(" = ", "TRUE", "FALSE") }

func (o Option) argument(equals, yes, no string) string {
	switch {
	case o.Value == "":
		return o.Keyword
	case o.Type == "switch" && o.Value == "true":
		return o.Keyword + equals + yes
	case o.Type == "switch":
		return o.Keyword + equals + no
	case isDigits(o.Value) || isPlaceholder(o.Value):
		return o.Keyword + equals + o.Value
	}
	return o.Keyword + equals + strconv.Quote(o.Value)
}

// Spell returns an error's text or a notice of a subcommand, with its options respelled.
func Spell(cmd *cli.Command, message string, spelling Spelling) string {
	var b strings.Builder
	parts := Parts(cmd, message)
	for i, part := range parts {
		switch {
		case part.Option != nil:
			b.WriteString(spelling(*part.Option))
		case part.Text == " " && i > 0 && i+1 < len(parts): // between two options
			b.WriteString(", ")
		default:
			b.WriteString(part.Text)
		}
	}
	return b.String()
}

// respell spells a message for Python in a worker, or else for the front end that ORBITCAT_SPELLING names.
// The R package, which shows the program's messages as its own, sets that.
func respell(cmd *cli.Command, message string) string {
	switch {
	case serving.Load() != nil, os.Getenv("ORBITCAT_SPELLING") == "python":
		return Spell(cmd, message, Python)
	case os.Getenv("ORBITCAT_SPELLING") == "r":
		return Spell(cmd, message, R)
	}
	return message
}

// mentions matches what Parts must look at in a message. Its groups are a flag and
// the word after it. The other matches are passed over: the user's own text, which
// messages quote, and a command line for the user to run.
var mentions = sync.OnceValue(func() *regexp.Regexp {
	const quoted, word = `"(?:[^"\\]|\\.)*"`, `[\w/.,+:<>=]*\w`
	return regexp.MustCompile(quoted + `|\bcat(?:build|query) [^;)\n]*|` +
		`(?:^|[\s(])(--[a-z][a-z-]*|-[a-z])\b( (?:` + quoted + `|'[^']*'|` + word + `(?:-\w+)*))?`)
})

// Parts splits an error's text or a notice into plain text and options. Only a flag
// that the subcommand defines is an option.
func Parts(cmd *cli.Command, message string) []Part {
	if cmd == nil || !strings.Contains(message, "-") {
		return []Part{{Text: message}}
	}
	defined := definitions(cmd)
	var parts []Part
	done := 0
	for _, match := range mentions().FindAllStringSubmatchIndex(message, -1) {
		start, end := match[2], match[3]
		if start < 0 || strings.HasPrefix(message[end:], "-") { // as in the pattern A -e-> B
			continue
		}
		next := ""
		if match[4] >= 0 {
			next = message[match[4]+1 : match[5]]
		}
		option, usesNext := findOption(defined, strings.TrimLeft(message[start:end], "-"), next)
		if option == nil {
			continue
		}
		if usesNext {
			end = match[5]
		}
		if start > done {
			parts = append(parts, Part{Text: message[done:start]})
		}
		parts = append(parts, Part{message[start:end], option})
		done = end
	}
	if done < len(message) {
		parts = append(parts, Part{Text: message[done:]})
	}
	return parts
}

// findOption returns the option that a flag's name means, or nil. The next word of the
// message is its value if it could be one, and not if it goes on with the sentence.
func findOption(defined []definition, name, next string) (option *Option, usesNext bool) {
	if i := slices.IndexFunc(defined, func(d definition) bool { return d.Opposite == name }); i >= 0 {
		return &Option{defined[i].Name, defined[i].Keyword, "false", "switch"}, false
	}
	i := slices.IndexFunc(defined, func(d definition) bool { return d.Name == name || slices.Contains(d.Aliases, name) })
	if i < 0 {
		return nil, false
	}
	d := defined[i]
	option = &Option{Name: d.Name, Keyword: d.Keyword, Type: d.Type}
	switch {
	case d.Type == "switch":
		option.Value = "true"
		return option, false
	case next == "":
	case next[0] == '"':
		option.Value, _ = strconv.Unquote(next) // if it fails, the text stays as it is
	case next[0] == '\'':
		option.Value = strings.Trim(next, "'")
	case next == "none", slices.Contains(d.Choices, next), isPlaceholder(next), strings.ContainsAny(next, "0123456789,:<>="):
		option.Value = next
	}
	return option, option.Value != ""
}

// isPlaceholder reports whether a word stands for a value, as FILE and I/N do.
func isPlaceholder(word string) bool {
	return strings.Trim(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/") == ""
}
