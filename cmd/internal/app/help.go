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
	flags := describeFlags(cmd)
	var categories []string
	for _, f := range flags {
		if !slices.Contains(categories, f.category) {
			categories = append(categories, f.category)
		}
	}
	for _, category := range categories {
		b = fmt.Appendf(b, "\n%s:\n", category)
		for _, f := range flags {
			if f.category == category {
				b = f.appendHelp(b)
			}
		}
	}
	return string(b)
}

// A flagDescription is what help and completion say about a flag.
type flagDescription struct {
	names       []string // without dashes, the short ones first
	placeholder string   // empty if the flag takes no value
	usage       string
	category    string
}

// describeFlags describes a command's visible flags. As in the flag package,
// a word of the usage between backquotes names the value. If that is like
// `a|b`, the choices are offered by completion, and are not part of the text.
func describeFlags(cmd *cli.Command) []flagDescription {
	var all []flagDescription
	for _, f := range cmd.VisibleFlags() {
		doc, ok := f.(cli.DocGenerationFlag)
		if !ok {
			continue
		}
		d := flagDescription{usage: doc.GetUsage(), category: "Flags"}
		d.names = slices.DeleteFunc(f.Names(), func(name string) bool {
			return strings.Contains(name, "color") || name == "catalog"
		})
		slices.SortStableFunc(d.names, func(a, b string) int { return min(len(a), 2) - min(len(b), 2) })
		if c, ok := f.(cli.CategorizableFlag); ok && c.GetCategory() != "" {
			d.category = strings.TrimSuffix(c.GetCategory(), ":")
		}
		if doc.TakesValue() {
			d.placeholder = "VALUE"
			if parts := strings.SplitN(d.usage, "`", 3); len(parts) == 3 {
				d.placeholder = parts[1]
				if strings.Contains(d.placeholder, "|") && parts[0] == "" {
					parts[1] = ""
				}
				d.usage = strings.TrimLeft(strings.Join(parts, ""), ": ")
			}
			if value := strings.Trim(doc.GetDefaultText(), `"`); value != "" && value != "0" {
				d.usage += " (default: " + value + ")"
			}
		}
		all = append(all, d)
	}
	return all
}

func (d flagDescription) dashedNames() []string {
	names := make([]string, len(d.names))
	for i, name := range d.names {
		names[i] = dashed(name)
	}
	return names
}

func (d flagDescription) appendHelp(b []byte) []byte {
	line := strings.TrimRight("  "+strings.Join(d.dashedNames(), ", ")+" "+d.placeholder, " ")
	for i, word := range strings.Fields(d.usage) {
		if i == 0 && len(line) > helpIndent-2 || len(line)+1+len(word) > helpWidth {
			b, line = fmt.Appendln(b, line), ""
		}
		line = fmt.Sprintf("%-*s %s", helpIndent-1, line, word)
	}
	return fmt.Appendln(b, line)
}
