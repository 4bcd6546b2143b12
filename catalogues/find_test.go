package catalogues

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

// notShipped is quick to build.
var notShipped = graphlet.Type{Order: 4, VertexColours: 5, EdgeColours: 1}

// setHome makes home the place of the cache on every system, and returns the cache.
func setHome(t *testing.T, home string) string {
	t.Helper()
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Setenv("ORBITCAT_PATH", "")
	dir, _ := cacheDir()
	return dir
}

// find returns a sound catalogue for the type, and the notices on the way.
func find(t *testing.T, typ graphlet.Type, opts Options) (*catalogue.Catalogue, string) {
	t.Helper()
	var notices strings.Builder
	opts.Notice = func(text string) { notices.WriteString(text + "\n") }
	c, err := Find(t.Context(), typ, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	if err := errors.Join(c.Covers(typ, opts.kind()), c.VerifyChecksums()); err != nil {
		t.Fatal(err)
	}
	return c, notices.String()
}

func write(t *testing.T, path string, b []byte) {
	t.Helper()
	if err := os.WriteFile(path, b, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestEmbeddedEqualFreshBuilds(t *testing.T) {
	files, err := filepath.Glob(filepath.Join("data", "*"))
	if err != nil || len(files) == 0 {
		t.Fatal("no files", err)
	}
	total := 0
	for _, file := range files {
		b := embedded(filepath.Base(file))
		total += len(b)
		if testing.Short() && len(b) > 50_000 {
			continue
		}
		c, err := catalogue.FromBytes(b)
		if err == nil {
			err = c.Verify(t.Context(), catalogue.VerifyOptions{})
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		if b, err = builder.Bytes(t.Context(), c.Type(), builder.Options{}); err != nil {
			t.Fatal(err)
		}
		if fresh, err := catalogue.FromBytes(b); err != nil || fresh.Digest() != c.Digest() || c.Type().FileName() != filepath.Base(file) {
			t.Errorf("%s is not what is built now (%v)", file, err)
		}
	}
	if paper := len(embedded("n4v3e2d.orbcat")); total > 3e6 || paper == 0 || paper > 800e3 {
		t.Errorf("%d bytes in all, and %d for directed (4,3,2)", total, paper)
	}
}

func TestBuildsOnceIntoTheCache(t *testing.T) {
	path := filepath.Join(setHome(t, t.TempDir()), notShipped.FileName())
	lower := notShipped
	lower.Order--
	for i, step := range []struct {
		typ          graphlet.Type
		edges, built bool
	}{
		{graphlet.Type{Order: 3, VertexColours: 2, EdgeColours: 1}, false, false},
		{notShipped, false, true},
		{notShipped, false, false},
		{lower, false, false},
		{notShipped, true, true},
		{notShipped, true, false},
		{notShipped, false, false},
	} {
		c, notices := find(t, step.typ, Options{EdgeOrbits: step.edges})
		if strings.Contains(notices, "into "+path) != step.built || !step.built && notices != "" {
			t.Errorf("step %d: %q", i, notices)
		}
		if err := c.Close(); err != nil {
			t.Fatal(err)
		}
	}
	sound, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	flipped := bytes.Clone(sound)
	flipped[len(flipped)/2] ^= 1
	for _, bad := range [][]byte{flipped, sound[:1000], embedded("n5v1e1.orbcat")} {
		write(t, path, bad)
		if _, notices := find(t, notShipped, Options{}); !strings.Contains(notices, "ignoring "+path) || !strings.Contains(notices, "into "+path) {
			t.Errorf("a bad file in the cache: %q", notices)
		}
	}
}

func TestWorksWithoutACache(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	write(t, file, nil)
	for _, home := range []string{"", file} {
		setHome(t, home)
		if _, notices := find(t, notShipped, Options{}); !strings.Contains(notices, "cannot keep it") || strings.Contains(notices, "ignoring") {
			t.Errorf("home %q: %q", home, notices)
		}
	}
}

func TestSearchesThePath(t *testing.T) {
	setHome(t, t.TempDir())
	dir := t.TempDir()
	path := filepath.Join(dir, notShipped.FileName())
	t.Setenv("ORBITCAT_PATH", strings.Join([]string{filepath.Join(dir, "absent"), "", dir}, string(os.PathListSeparator)))
	// The user put these there, so they are reported and not passed over.
	for want, content := range map[error][]byte{catalogue.ErrWrongType: embedded("n5v1e1.orbcat"), catalogue.ErrTruncated: nil} {
		write(t, path, content)
		if _, err := Find(t.Context(), notShipped, Options{}); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	if _, err := builder.Build(t.Context(), path, notShipped, builder.Options{}); err != nil {
		t.Fatal(err)
	}
	if _, notices := find(t, notShipped, Options{}); notices != "" {
		t.Error(notices)
	}
}

func TestTooLargeNamesTheCommand(t *testing.T) {
	setHome(t, t.TempDir())
	for order, want := range map[int]string{5: "catbuild build -n 5 -v 3 -e 2 --directed --edge-orbits", 8: "catbuild plan -n 8"} {
		typ := graphlet.Type{Order: order, VertexColours: 3, EdgeColours: 2, Directed: true}
		if _, err := Find(t.Context(), typ, Options{EdgeOrbits: true}); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v", err)
		}
	}
}

func TestProcessesRaceToBuild(t *testing.T) {
	const variable = "ORBITCAT_TEST_CHILD"
	typ := graphlet.Type{Order: 5, VertexColours: 7, EdgeColours: 1}
	if os.Getenv(variable) != "" {
		find(t, typ, Options{})
		return
	}
	cache := setHome(t, t.TempDir())
	t.Setenv(variable, "1")
	children := make([]*exec.Cmd, 3)
	for i := range children {
		children[i] = exec.Command(os.Args[0], "-test.run=^TestProcessesRaceToBuild$")
		if err := children[i].Start(); err != nil {
			t.Fatal(err)
		}
	}
	for _, child := range children {
		if err := child.Wait(); err != nil {
			t.Error(err)
		}
	}
	files, _ := os.ReadDir(cache)
	if _, notices := find(t, typ, Options{}); notices != "" || len(files) != 1 {
		t.Errorf("the cache holds %v: %s", files, notices)
	}
}
