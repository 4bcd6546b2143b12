package app

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

const (
	helpWidth  = 100
	helpIndent = 28 // where the text about a flag starts
)

func (p Program) help() string {
	b := fmt.Appendf(nil, "%s: %s\n\nUsage:\n  %[1]s COMMAND [flags]\n\nCommands:\n", p.Name, p.Usage)
	for _, name := range p.commandNames() {
		b = fmt.Appendf(b, "  %-12s%s\n", name, p.command(name).Usage)
	}
	if p.Description != "" {
		b = fmt.Appendf(b, "\n%s\n", strings.TrimSpace(p.Description))
	}
	return string(fmt.Appendf(b, "\nRun '%s COMMAND --help' for a command's flags and examples, and '%[1]s --version' for versions.\n", p.Name))
}

func (p Program) commandHelp(cmd *cli.Command) string {
	b := fmt.Appendf(nil, "%s %s: %s\n\nUsage:\n", p.Name, cmd.Name, cmd.Usage)
	synopsis := cmd.UsageText
	if synopsis == "" {
		synopsis = strings.Join(strings.Fields(p.Name+" "+cmd.Name+" "+cmd.ArgsUsage+" [flags]"), " ")
	}
	for line := range strings.SplitSeq(strings.TrimSpace(synopsis), "\n") {
		b = fmt.Appendf(b, "  %s\n", line)
	}
	if cmd.Description != "" {
		b = fmt.Appendf(b, "\n%s\n", strings.TrimSpace(cmd.Description))
	}
	flags := definitions(cmd)
	var categories []string
	for _, f := range flags {
		if !slices.Contains(categories, f.Category) {
			categories = append(categories, f.Category)
		}
	}
	for _, category := range categories {
		b = fmt.Appendf(b, "\n%s:\n", category)
		for _, f := range flags {
			if f.Category == category {
				b = f.appendHelp(b)
			}
		}
	}
	return string(b)
}

// shownNames returns the names that help and completion give, without dashes and the
// short ones first. They leave out the American spellings.
func (d definition) shownNames() []string {
	names := slices.DeleteFunc(append([]string{d.Name}, d.Aliases...), func(name string) bool {
		return name != d.Name && name == americanSpelling(d.Name)
	})
	slices.SortStableFunc(names, func(a, b string) int { return min(len(a), 2) - min(len(b), 2) })
	return names
}

func (d definition) dashedNames() []string {
	names := d.shownNames()
	for i, name := range names {
		names[i] = dashed(name)
	}
	return names
}

// summary returns what help and completion say about a flag.
func (d definition) summary() string {
	if d.Default == "" {
		return d.Usage
	}
	return d.Usage + " (default: " + d.Default + ")"
}

func (d definition) appendHelp(b []byte) []byte {
	line := strings.TrimRight("  "+strings.Join(d.dashedNames(), ", ")+" "+d.placeholder, " ")
	for i, word := range strings.Fields(d.summary()) {
		if i == 0 && len(line) > helpIndent-2 || len(line)+1+len(word) > helpWidth {
			b, line = fmt.Appendln(b, line), ""
		}
		line = fmt.Sprintf("%-*s %s", helpIndent-1, line, word)
	}
	return fmt.Appendln(b, line)
}
