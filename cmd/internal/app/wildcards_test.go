package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestWildcardsWithoutAShell(t *testing.T) {
	defer func(was bool) { shellExpands = was }(shellExpands)
	shellExpands = false
	t.Chdir(t.TempDir())
	if err := os.Mkdir("set[1]", 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"b.gml", "A.GML", "c.txt", "set[1]/g[2].gml"} {
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	flags := []cli.Flag{OutputFlag(), &cli.StringSliceFlag{Name: "against", TakesFile: true}, &cli.StringSliceFlag{Name: "vertex"}}
	for args, want := range map[string]string{
		"*.gml c.txt":        "-- A.GML b.gml c.txt",
		"-- ?.txt *.none":    "-- c.txt *.none",
		"set[1]/g[2]* */*":   "-- set[1]/g[2].gml set[1]/g[2].gml",
		"--against *.gml":    "--against=A.GML --against=b.gml --",
		"--vertex * -o *txt": "--vertex=* --output=*txt --",
	} {
		got, err := flagsFirst(flags, strings.Fields(args))
		if got := filepath.ToSlash(strings.Join(got, " ")); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", args, got, err, want)
		}
	}
}
