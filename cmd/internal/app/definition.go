package app

import (
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// A definition is all that is known of a flag. It is read from the cli.Flag that a
// subcommand lists, so that a flag is written down once. Help, completion, the check
// of choices, the protection of files, the spelling of options in messages and the
// keywords of the Python package all come from it.
//
// As in the flag package, a word of the usage between backquotes names the value.
// `FILE` and `GRAPH` mean that the value is a path, and `a|b` lists the choices.
type definition struct {
	Name     string   `json:"name"`
	Keyword  string   `json:"keyword"`           // its name in Python and R
	Aliases  []string `json:"aliases,omitempty"` // other names, such as that of one letter
	Type     string   `json:"type"`              // switch, integer, number, text, input or output
	Repeated bool     `json:"repeated,omitempty"`
	Choices  []string `json:"choices,omitempty"`
	Default  string   `json:"default,omitempty"`
	Opposite string   `json:"opposite,omitempty"` // the switch that says no where this one says yes
	Category string   `json:"category"`
	Usage    string   `json:"usage"`

	placeholder string // what help calls the value; empty for a switch
}

// An outputFlag names a file that the command writes.
type outputFlag struct {
	*cli.StringFlag
	working string // see WritesCatalogue
}

// Writes marks a flag as naming a file that the command writes, which must then be
// none of its inputs. The flag called "output" needs no mark.
func Writes(f *cli.StringFlag) cli.Flag { return &outputFlag{StringFlag: f} }

// WritesCatalogue is Writes for a file that package builder writes, by way of a lock
// and a working file with the given ending.
func WritesCatalogue(f *cli.StringFlag, working string) cli.Flag { return &outputFlag{f, working} }

func define(f cli.Flag) definition {
	names := f.Names()
	d := definition{Name: names[0], Keyword: keyword(names[0]), Aliases: names[1:], Type: valueType(f), Category: "Flags"}
	_, d.Repeated = f.(*cli.StringSliceFlag)
	if c, ok := f.(cli.CategorizableFlag); ok && c.GetCategory() != "" {
		d.Category = c.GetCategory()
	}
	doc, ok := f.(cli.DocGenerationFlag)
	if !ok {
		return d
	}
	d.Usage = doc.GetUsage()
	if !doc.TakesValue() {
		return d
	}
	d.placeholder = "VALUE"
	if parts := strings.SplitN(d.Usage, "`", 3); len(parts) == 3 {
		d.placeholder = parts[1]
		if strings.Contains(d.placeholder, "|") {
			d.Choices = strings.Split(d.placeholder, "|")
			if parts[0] == "" {
				parts[1] = ""
			}
		}
		d.Usage = strings.TrimLeft(strings.Join(parts, ""), ": ")
	}
	if value := strings.Trim(doc.GetDefaultText(), `"`); value != "0" {
		d.Default = value
	}
	return d
}

// valueType returns the Type of a flag's definition.
func valueType(f cli.Flag) string {
	isPath := false
	switch f := f.(type) {
	case *cli.BoolFlag:
		return "switch"
	case *cli.IntFlag, *cli.Int64Flag, *cli.UintFlag, *cli.Uint64Flag:
		return "integer"
	case *cli.Float64Flag:
		return "number"
	case *outputFlag:
		return "output"
	case *cli.StringFlag:
		if f.Name == "output" {
			return "output"
		}
		isPath = f.TakesFile
	case *cli.StringSliceFlag:
		isPath = f.TakesFile
	}
	doc, ok := f.(cli.DocGenerationFlag)
	if isPath || ok && (strings.Contains(doc.GetUsage(), "`FILE`") || strings.Contains(doc.GetUsage(), "`GRAPH`")) {
		return "input"
	}
	return "text"
}

func keyword(name string) string {
	if name == "order" {
		return "n"
	}
	return strings.ReplaceAll(name, "-", "_")
}

// definitions defines a subcommand's flags, in the order that help lists them.
func definitions(cmd *cli.Command) []definition {
	var all []definition
	for _, f := range cmd.VisibleFlags() {
		all = append(all, define(f))
	}
	for i, yes := range all {
		no := slices.IndexFunc(all, func(d definition) bool { return d.Name == "no-"+yes.Name || d.Name == "un"+yes.Name })
		if no >= 0 && yes.Type == "switch" {
			all[i].Opposite = all[no].Name
		}
	}
	return all
}

// Choices returns the values that a flag's definition lists.
func Choices(c *cli.Context, flag string) []string {
	for _, f := range c.Command.Flags {
		if f.Names()[0] == flag {
			return define(f).Choices
		}
	}
	return nil
}

// flagsCommand prints the definitions, for programs that wrap the commands.
func flagsCommand(p *Program) *cli.Command {
	return &cli.Command{
		Name:   "flags",
		Usage:  "print the flags of every command as JSON",
		Hidden: true,
		Action: func(c *cli.Context) error {
			if err := Args(c); err != nil {
				return err
			}
			all := make(map[string][]definition)
			for _, name := range p.commandNames() {
				addCommonFlags(p.command(name))
				all[name] = definitions(p.command(name))
			}
			return WriteFile("-", func(w io.Writer) error {
				out := json.NewEncoder(w)
				out.SetIndent("", "  ")
				out.SetEscapeHTML(false)
				return out.Encode(all)
			})
		},
	}
}
