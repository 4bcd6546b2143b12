// Package apptest runs the commands' test scripts.
package apptest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Root returns the root of the checkout, for a test in a folder of cmd.
func Root(t testing.TB) string {
	t.Helper()
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// Scripts runs every testdata/script/*.txtar as a subtest, each with a home and
// a cache folder of its own. Beyond what testscript offers, a script has:
//
//	$ROOT                the root of the checkout
//	$SHARED              the folder of public data beside it
//	[shared]             whether that folder exists
//	[python]             whether /usr/bin/python3 has numpy, scipy and pandas
//	status N COMMAND...  like exec, for a command that must exit with status N
func Scripts(t *testing.T) {
	root := Root(t)
	shared := filepath.Join(filepath.Dir(root), "shared")
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("SHARED", shared)
			home := filepath.Join(env.WorkDir, ".home")
			env.Setenv("HOME", home)
			env.Setenv("XDG_CACHE_HOME", filepath.Join(home, "cache"))
			env.Setenv("LocalAppData", filepath.Join(home, "cache"))
			return os.Mkdir(home, 0o777)
		},
		Condition: func(name string) (bool, error) {
			switch name {
			case "shared":
				_, err := os.Stat(filepath.Join(shared, "data"))
				return err == nil, nil
			case "python":
				const probe = "from importlib.util import find_spec; assert all(map(find_spec, ['numpy', 'scipy', 'pandas']))"
				return exec.Command("/usr/bin/python3", "-c", probe).Run() == nil, nil
			}
			return false, errors.New("unknown condition " + name)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND...")
	}
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
