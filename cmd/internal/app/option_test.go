package app

import (
	"reflect"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func exampleCommand() *cli.Command {
	return &cli.Command{Flags: append(TypeFlags(), OutputFlag(), MemoryFlag(),
		&cli.BoolFlag{Name: "undirected"},
		&cli.StringFlag{Name: "per", Value: "vertex", Usage: "`vertex|edge|graph`: where to count"},
		&cli.StringFlag{Name: "input-format", Usage: "`edges|edge-index`: how to read"},
		&cli.StringSliceFlag{Name: "where", Usage: "keep what passes a `TEST`"},
		&cli.StringSliceFlag{Name: "vertex-attr", Usage: "colour by `A`"},
		&cli.GenericFlag{Name: "nodes", Usage: "read `FILE`"},
		Writes(&cli.StringFlag{Name: "row-names", Usage: "list the rows in `FILE`"}))}
}

func TestSpell(t *testing.T) {
	for _, c := range [][2]string{
		{"pass --per graph, or --per", `pass per="graph", or per`},
		{"--vertex-attr none ignores them", `vertex_attr="none" ignores them`},
		{"--input-format overrides this (--input-format edge-index)", `input_format overrides this (input_format="edge-index")`},
		{"--directed and --undirected cannot go together", "directed=True and directed=False cannot go together"},
		{"-n is 9; add -v 2 -e 3.", "n is 9; add vertex_colours=2, edge_colours=3."},
		{"-n ORDER is needed", "n=ORDER is needed"},
		{"--memory 1.5GB is enough", `memory="1.5GB" is enough`},
		{`pass --where 'score>0' or --where "a b=1"`, `pass where="score>0" or where="a b=1"`},
		{`--nodes: the vertex "a --per \" --directed" is new`, `nodes: the vertex "a --per \" --directed" is new`},
		{"run catbuild build -n 4 --directed; or give --per", "run catbuild build -n 4 --directed; or give per"},
		{"a--per.csv: write A -> B, A -e-> C, or pipe it through zstd -dc --long=31", ""},
	} {
		want := c[1]
		if want == "" {
			want = c[0]
		}
		if got := Spell(exampleCommand(), c[0], Python); got != want {
			t.Errorf("%s\nis spelled %s\nwant       %s", c[0], got, want)
		}
		var whole strings.Builder
		for _, part := range Parts(exampleCommand(), c[0]) {
			whole.WriteString(part.Text)
		}
		if whole.String() != c[0] {
			t.Errorf("the parts of %s join to %s", c[0], &whole)
		}
	}
	if got, want := Spell(exampleCommand(), "--undirected or --per edge", R), `directed = FALSE or per = "edge"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDefinitions(t *testing.T) {
	got := make(map[string]definition)
	for _, d := range definitions(exampleCommand()) {
		got[d.Name] = d
	}
	per := definition{Name: "per", Keyword: "per", Aliases: []string{}, Type: "text", Choices: []string{"vertex", "edge", "graph"},
		Default: "vertex", Category: "Flags", Usage: "where to count", placeholder: "vertex|edge|graph"}
	if !reflect.DeepEqual(got["per"], per) {
		t.Errorf("got %+v, want %+v", got["per"], per)
	}
	for name, want := range map[string]string{"order": "integer", "directed": "switch", "nodes": "input", "output": "output", "row-names": "output"} {
		if got[name].Type != want {
			t.Errorf("--%s has the type %s, want %s", name, got[name].Type, want)
		}
	}
	if !got["where"].Repeated || got["directed"].Opposite != "undirected" {
		t.Errorf("got %+v and %+v", got["where"], got["directed"])
	}
}
