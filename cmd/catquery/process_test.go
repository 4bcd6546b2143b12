//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// circulant writes a graph in which each vertex is joined to those at the first
// few square distances, and returns its folder.
func circulant(t *testing.T, vertices, steps int) string {
	t.Helper()
	var text []byte
	for v := range vertices {
		for step := 1; step <= steps; step++ {
			text = fmt.Appendln(text, v, (v+step*step)%vertices)
		}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "g.txt"), text, 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	got, _ := filepath.Glob(filepath.Join(dir, "*"))
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("the folder has %v, want %v", got, want)
	}
}

func TestClosedPipe(t *testing.T) {
	dir := circulant(t, 20000, 2)
	out := shell(t, dir, `{ catquery count g.txt -n 4 -q --provenance p.json 2>errors; echo $? >>errors; } | head -1; cat errors`)
	if out != "vertex\torbit\tcount\n0\n" {
		t.Errorf("got %q", out)
	}
	wantFiles(t, dir, "errors", "g.txt")
}

func TestSpecialOutputs(t *testing.T) {
	dir := circulant(t, 50, 2)
	shell(t, dir, `set -e
		catquery count g.txt -n 3 -o whole.npz
		catquery count g.txt -n 3 --format npz -o /dev/null
		test -c /dev/null
		mkfifo pipe.npz
		catquery count g.txt -n 3 -o pipe.npz &
		cmp pipe.npz whole.npz
		wait $!
		catquery count g.txt -n 3 --format npz -o /dev/stdout | cmp - whole.npz`)
	wantFiles(t, dir, "g.txt", "pipe.npz", "whole.npz", "whole.npz.columns.tsv", "whole.npz.rows.tsv")
}

// A limit on the size of files stands in for a full disk.
func TestFullDisk(t *testing.T) {
	dir := circulant(t, 2000, 2)
	for _, format := range []string{"tsv", "wide", "npy", "npz", "mtx"} {
		out := shell(t, dir, `echo earlier >out; ulimit -f 8; catquery count g.txt -n 4 -q -o out --format `+format+` 2>&1; echo $?; cat out`)
		if out != "catquery: cannot write out: file too large\n1\nearlier\n" {
			t.Errorf("%s: got %q", format, out)
		}
		wantFiles(t, dir, "g.txt", "out")
	}
	if _, err := os.Stat("/dev/full"); err == nil {
		out := shell(t, dir, `catquery count g.txt -n 2 --per graph -q 2>&1 >/dev/full; echo $?`)
		if out != "catquery: cannot write standard output: no space left on device\n1\n" {
			t.Errorf("got %q", out)
		}
	}
}

func TestInterrupt(t *testing.T) {
	dir := circulant(t, 2000, 30)
	// The first would count for days, and the second waits for its input.
	for _, graph := range []string{"g.txt", "-"} {
		cmd := command(t, dir, "catquery", "count", graph, "-n", "8", "--numbering", "form", "-q", "-o", "out")
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		if _, err := cmd.StdinPipe(); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for begun, deadline := []string(nil), time.Now().Add(time.Minute); begun == nil && time.Now().Before(deadline); {
			time.Sleep(20 * time.Millisecond)
			begun, _ = filepath.Glob(filepath.Join(dir, ".*.tmp"))
		}
		if err := cmd.Process.Signal(syscall.SIGINT); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || stderr.Len() > 0 {
			t.Errorf("%s: the command ended with %v and %q", graph, err, &stderr)
		}
		wantFiles(t, dir, "g.txt")
	}
}

// The counts at the centre of a large star pass 2^64, which text holds and the
// binary formats do not.
func TestHugeCount(t *testing.T) {
	dir := t.TempDir()
	shell(t, dir, `awk 'BEGIN { for (i = 1; i <= 200000; i++) print 0, i }' >star.txt`)
	const count = "66664666684999950000" // 200000 choose 4
	const star = "catquery count star.txt -n 5 -q --format "
	for _, format := range []string{"tsv", "orca"} {
		if out := shell(t, dir, star+format+" | head -2"); !strings.Contains(out, count) {
			t.Errorf("%s: got %q", format, out)
		}
	}
	for _, format := range []string{"npy", "npz", "mtx"} {
		out := shell(t, dir, star+format+" -o out 2>&1; echo $?")
		if !strings.Contains(out, count+" in row 0 is too large for "+format) || !strings.HasSuffix(out, "\n1\n") {
			t.Errorf("%s: got %q", format, out)
		}
	}
	wantFiles(t, dir, "star.txt")
}

// shell runs a script in dir, which must succeed, and returns its output.
func shell(t *testing.T, dir, script string) string {
	t.Helper()
	return output(t, command(t, dir, "sh", "-c", script))
}

// Our lists must have the graphs of nauty's generators, each once.
func TestListsAgreeWithNauty(t *testing.T) {
	if _, err := exec.LookPath("nauty-geng"); err != nil {
		t.Skip("Debian's nauty is not installed")
	}
	// vcolg -T writes "n m colours... edges...", which awk turns into a form.
	const forms = `awk '{ split("", a); n = $1
		for (i = 0; i < n; i++) a[i, i] = $(3 + i)
		for (k = 3 + n; k < NF; k += 2) { a[$k, $(k + 1)] = 1; if (!directed) a[$(k + 1), $k] = 1 }
		f = ""
		for (j = 0; j < n; j++) {
			for (i = 0; i <= j; i++) f = f "," (a[i, j] + 0)
			for (i = j - 1; directed && i >= 0; i--) f = f "," (a[j, i] + 0)
		}
		print substr(f, 2) }' directed=`
	dir := t.TempDir()
	for _, test := range []struct{ theirs, ours string }{
		{"nauty-geng -q 6 | catquery canon - --format graph6", "-n 6 --disconnected --format graph6"},
		{"nauty-geng -qc 4 | nauty-directg -q | catquery canon - --format digraph6", "-n 4 --directed --format digraph6"},
		{"nauty-geng -qc 5 | catquery canon - --numbering geomine", "-n 5 --numbering geomine | tail -n +2 | cut -f2"},
		{"nauty-geng -qc 4 | nauty-vcolg -q -m3 -T | " + forms + "0 | catquery lookup -n 4 -v 3 -", "-n 4 -v 3"},
		{"nauty-geng -qc 3 | nauty-directg -q | nauty-vcolg -q -m2 -T | " + forms + "1 | catquery lookup -n 3 -v 2 --directed -", "-n 3 -v 2 --directed"},
	} {
		theirs, ours := shell(t, dir, test.theirs+" | sort"), shell(t, dir, "catquery list "+test.ours+" | sort")
		if theirs != ours || strings.Count(ours, "\n") < 20 {
			t.Errorf("list %s: nauty has %d lines, and we have %d or others", test.ours, strings.Count(theirs, "\n"), strings.Count(ours, "\n"))
		}
	}
}
