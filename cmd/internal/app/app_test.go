package app

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/urfave/cli/v2"
)

func TestFlagsFirst(t *testing.T) {
	cmd := &cli.Command{Flags: append(TypeFlags(), OutputFlag(), &cli.StringSliceFlag{Name: "vertex"})}
	addCommonFlags(cmd)
	for _, test := range []struct{ args, want string }{
		{"g -n 4 h --directed", "--order=4 --directed=true -- g h"},
		{"-n4 - -o -", "--order=4 --output=- -- -"},
		{"--vertex-colors=010 --directed=false", "--vertex-colours=10 --directed=false --"},
		{"--vertex -1 --vertex --help -- -n", "--vertex=-1 --vertex=--help -- -n"},
		{"g -n", "-n needs a value"},
		{"g -n four", `-n is "four", but must be a whole number below 2^63`},
		{"g --direct", "unknown flag --direct; did you mean --directed?"},
		{"g --thraeds=2", "unknown flag --thraeds; did you mean --threads?"},
		{"g -x", "unknown flag -x"},
		{"g --unheard-of", "unknown flag --unheard-of"},
	} {
		args, err := flagsFirst(cmd.Flags, strings.Fields(test.args))
		got := strings.Join(args, " ")
		if err != nil {
			got = err.Error()
		}
		if got != test.want {
			t.Errorf("%s: got %q, want %q", test.args, got, test.want)
		}
	}
}

func TestARepeatedFlagKeepsItsCommas(t *testing.T) {
	var got []string
	cmd := &cli.Command{Name: "count", Flags: []cli.Flag{&cli.StringSliceFlag{Name: "vertex"}},
		Action: func(c *cli.Context) error {
			got = c.StringSlice("vertex")
			return nil
		}}
	err := Program{Commands: []*cli.Command{cmd}}.run(t.Context(), strings.Fields("count --vertex a,b --vertex c"))
	if want := []string{"a,b", "c"}; !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestProgressText(t *testing.T) {
	var s stage
	s.advance("building", 200, 1000) // as when a build resumes
	s.advance("building", 400, 1000)
	s.advance("building", 390, 1000) // a slower thread's report
	now := s.start.Add(30 * time.Second)
	if got, want := s.bar(now, 79), "building [############..................] 40%, 1 min 30 s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := s.bar(now, 20), "building 40%, 1 min "; got != want {
		t.Errorf("narrow: got %q, want %q", got, want)
	}
	s.advance("writing", 0, 5)
	if got := s.status(s.start.Add(5 * time.Second)); got != "0% after 5 s" {
		t.Errorf("a new stage has the status %q", got)
	}
}

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "1 s", 59.6: "1 min 0 s", 3725: "1 h 2 min", 3e5: "3 days", 1e30: "3.17e+22 years",
	} {
		if got := Duration(seconds); got != want {
			t.Errorf("%g: got %q, want %q", seconds, got, want)
		}
	}
}

func TestWriteFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	check := func(want string, files ...string) {
		t.Helper()
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("the file has %.20q (%v), want %q", got, err, want)
		}
		entries, _ := os.ReadDir(dir)
		if !slices.EqualFunc(entries, files, func(e os.DirEntry, name string) bool { return e.Name() == name }) {
			t.Errorf("the folder has %v, want %v", entries, files)
		}
	}
	write := func(path, text string, result error) {
		t.Helper()
		err := WriteFile(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, result)
		})
		if !errors.Is(err, result) {
			t.Fatalf("got the error %v, want %v", err, result)
		}
	}
	write(path, "first", nil)
	write(path, strings.Repeat("x", 1<<20), errors.New("stopped"))
	check("first", "out")

	link := filepath.Join(dir, "link")
	if err := errors.Join(os.Symlink("out", link), os.Chmod(path, 0o600)); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(path)
	write(link, "second", nil)
	check("second", "link", "out")
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode changed from %v to %v", before.Mode(), after.Mode())
	}
}

func TestTimeLeftStartsFromTheEstimate(t *testing.T) {
	s := stage{label: "counting", start: time.Now(), expected: 600}
	s.advance("counting", 0, 1000)
	if got := s.status(s.start.Add(10 * time.Second)); got != "0%, 9 min 50 s left" {
		t.Errorf("at the start: %q", got)
	}
	s.advance("counting", 500, 1000)
	if got := s.status(s.start.Add(100 * time.Second)); got != "50%, 1 min 40 s left" {
		t.Errorf("half way: %q", got)
	}
}

func TestSlurmLimit(t *testing.T) {
	for want, env := range map[uint64]map[string]string{
		0:         {"SLURM_CPUS_ON_NODE": "4"},
		500 << 20: {"SLURM_MEM_PER_NODE": "500", "SLURM_MEM_PER_CPU": "1"},
		400 << 20: {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"},
	} {
		if got := slurmLimit(func(name string) string { return env[name] }); got != want {
			t.Errorf("%v: got %d, want %d", env, got, want)
		}
	}
}
