package app

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand(p *Program) *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and flags in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: strings.ReplaceAll(`Examples:
  source <(NAME completion bash)     # in ~/.bashrc
  source <(NAME completion zsh)      # in ~/.zshrc, after compinit
  NAME completion fish > ~/.config/fish/completions/NAME.fish`, "NAME", p.Name),
		Action: func(c *cli.Context) error {
			if err := Args(c, "a shell: bash, zsh or fish"); err != nil {
				return err
			}
			for _, cmd := range p.Commands {
				addCommonFlags(cmd)
			}
			switch shell := c.Args().First(); shell {
			case "bash":
				return printText(p.bashCompletion())
			case "zsh":
				return printText(p.zshCompletion())
			case "fish":
				return printText(p.fishCompletion())
			default:
				return Usagef("the shell is %q, but must be bash, zsh or fish", shell)
			}
		},
	}
}

func (p Program) bashCompletion() string {
	b := fmt.Appendf(nil, `_%s() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  if ((COMP_CWORD == 1)); then
    words='%s help --help --version'
  else
    case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $word" in
`, p.Name, strings.Join(p.commandNames(), " "))
	for _, name := range p.commandNames() {
		var flags []string
		for _, f := range definitions(p.command(name)) {
			for _, flag := range f.dashedNames() {
				flags = append(flags, flag)
				if f.Choices != nil {
					b = fmt.Appendf(b, "      '%s %s '*) words='%s' ;;\n", name, flag, strings.Join(f.Choices, " "))
				}
			}
		}
		b = fmt.Appendf(b, "      '%s '*' -'*) words='%s --help' ;;\n", name, strings.Join(flags, " "))
	}
	return string(fmt.Appendf(b, `    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _%s %[1]s
`, p.Name))
}

func (p Program) zshCompletion() string {
	escape := strings.NewReplacer(`'`, `'\''`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	b := fmt.Appendf(nil, "#compdef %s\n_%[1]s() {\n  if ((CURRENT == 2)); then\n    local -a subcommands=(\n", p.Name)
	for _, name := range p.commandNames() {
		b = fmt.Appendf(b, "      '%s:%s'\n", name, escape(p.command(name).Usage))
	}
	b = append(b, "    )\n    _describe command subcommands\n    return\n  fi\n  shift words\n  ((CURRENT--))\n  case $words[1] in\n"...)
	for _, name := range p.commandNames() {
		b = fmt.Appendf(b, "    %s) _arguments \\\n", name)
		for _, f := range definitions(p.command(name)) {
			value := ""
			if f.Choices != nil {
				value = ":value:(" + strings.Join(f.Choices, " ") + ")"
			} else if f.placeholder != "" {
				value = ":" + escape(f.placeholder) + ":_files"
			}
			for _, flag := range f.dashedNames() {
				b = fmt.Appendf(b, "      '*%s[%s]%s' \\\n", flag, escape(f.summary()), value)
			}
		}
		b = append(b, "      '*:file:_files' ;;\n"...)
	}
	// The script serves both on $fpath, where it is the function's body, and sourced.
	return string(fmt.Appendf(b, "  esac\n}\nif [[ $funcstack[1] == _%s ]]; then _%[1]s \"$@\"; else compdef _%[1]s %[1]s; fi\n", p.Name))
}

func (p Program) fishCompletion() string {
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	var b []byte
	for _, name := range p.commandNames() {
		cmd := p.command(name)
		b = fmt.Appendf(b, "complete -c %s -f -n __fish_use_subcommand -a %s -d '%s'\n", p.Name, name, escape(cmd.Usage))
		for _, f := range definitions(cmd) {
			b = fmt.Appendf(b, "complete -c %s -n '__fish_seen_subcommand_from %s'", p.Name, name)
			for _, flag := range f.shownNames() {
				if len(flag) == 1 {
					b = append(b, " -s "+flag...)
				} else {
					b = append(b, " -l "+flag...)
				}
			}
			if f.Choices != nil {
				b = fmt.Appendf(b, " -x -a '%s'", strings.Join(f.Choices, " "))
			} else if f.placeholder != "" {
				b = append(b, " -r"...)
			}
			b = fmt.Appendf(b, " -d '%s'\n", escape(f.summary()))
		}
	}
	return string(b)
}
