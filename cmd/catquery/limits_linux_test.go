package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// needLimits skips the test where a program cannot even start under a limit on its
// data, as with the race detector.
func needLimits(t *testing.T) {
	t.Helper()
	if command(t, t.TempDir(), "sh", "-c", "ulimit -d 220000 && catquery --version").Run() != nil {
		t.Skip("the program does not start under ulimit -d")
	}
}

// Whatever runs out of memory says so in a line, and leaves no file.
func TestResourceLimit(t *testing.T) {
	needLimits(t)
	dir := t.TempDir()
	shell(t, dir, `yes 'G~~~~{' | head -n 1000000 >many.g6; echo 0 1 >edge.txt`)
	lack := regexp.MustCompile(`\Acat(query|build): .* of memory that its resource limit \(ulimit -d 220000\) leaves.*\n1\n\z`)
	for _, line := range []string{
		"catquery inspect many.g6 -o out",
		"catquery schema many.g6 -o out",
		"catquery canon many.g6 -o out",
		"catquery count many.g6 -n 3 -o out --memory 10GB",
		"catquery find many.g6 --pattern A-B -o out",
		"catquery draw many.g6 -n 3 -o out.svg",
		"catquery compare edge.txt --against many.g6 --measure gcd11 -o out",
	} {
		if out := shell(t, dir, "ulimit -d 220000; "+line+" -q 2>&1; echo $?"); !lack.MatchString(out) {
			t.Errorf("%s: got %q", line, out)
		}
		wantFiles(t, dir, "edge.txt", "many.g6")
	}
}

// The limit that a message names is enough, and gives the bytes of a run without one.
func TestNamedLimitIsEnough(t *testing.T) {
	needLimits(t)
	dir := t.TempDir()
	shell(t, dir, `yes 'G~~~~{' | head -n 400000 >many.g6`)
	const schema = "catquery schema many.g6 -q"
	refusal := shell(t, dir, "ulimit -d 220000; "+schema+" 2>&1 >/dev/null || true")
	named := regexp.MustCompile(`needs about .* \((ulimit -d \d+)\)`).FindStringSubmatch(refusal)
	if named == nil {
		t.Fatalf("got %q", refusal)
	}
	if shell(t, dir, named[1]+"; "+schema) != shell(t, dir, schema) {
		t.Errorf("the result differs under %s", named[1])
	}
}

// Under a limit a second process does the work, which must make no difference.
func TestLimitKeepsStreamsAndStatus(t *testing.T) {
	needLimits(t)
	dir := circulant(t, 50, 2)
	const script = `cat g.txt | catquery count - -n 3 2>&1
		catquery count /dev/fd/3 -n 3 -q 3<g.txt
		catquery count g.txt -n 3 -q --format npy -o /dev/stderr 2>&1 >/dev/null | cksum
		catquery count absent.txt -n 3 2>&1; echo $?
		catquery count g.txt 2>&1; echo $?`
	if got, want := shell(t, dir, "ulimit -d 1000000\n"+script), shell(t, dir, script); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	cmd := startWaiting(t, dir, "ulimit -d 1000000; exec catquery count - -n 3 -o out", ".*.tmp")
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 128+int(syscall.SIGTERM) {
		t.Errorf("the command ended with %v", err)
	}
	wantFiles(t, dir, "g.txt")
}

// startWaiting starts a script whose input never ends, and returns once a file matches pattern.
func startWaiting(t *testing.T, dir, script, pattern string) *exec.Cmd {
	t.Helper()
	cmd := command(t, dir, "sh", "-c", script)
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if begun, _ := filepath.Glob(filepath.Join(dir, pattern)); begun != nil {
			return cmd
		}
	}
	t.Fatalf("no file matches %s", pattern)
	return nil
}

func TestNextRunClearsWhatAKillLeaves(t *testing.T) {
	dir := circulant(t, 2000, 30)
	const count = "exec catquery count g.txt -n %d -q -o out.npz --save-catalogue c.orbcat"
	cmd := startWaiting(t, dir, fmt.Sprintf(count, 8), "c.orbcat.saving")
	_, _ = cmd.Process.Kill(), cmd.Wait()
	if left, _ := filepath.Glob(filepath.Join(dir, ".*.tmp")); len(left) != 3 {
		t.Fatalf("the killed run has left %v", left)
	}
	shell(t, dir, fmt.Sprintf(count, 2))
	wantFiles(t, dir, "c.orbcat", "g.txt", "out.npz", "out.npz.columns.tsv", "out.npz.rows.tsv")
}

func TestRunLeavesTheFileOfAnotherThatGoesOn(t *testing.T) {
	dir := circulant(t, 50, 2)
	shell(t, dir, `set -e
		mkfifo slow
		catquery count slow -n 3 -q -o out & exec 3>slow
		catquery count g.txt -n 2 -q -o out
		cat g.txt >&3; exec 3>&-
		wait $!`)
	got, err := os.ReadFile(filepath.Join(dir, "out"))
	if want := shell(t, dir, "catquery count g.txt -n 3 -q"); err != nil || string(got) != want || !strings.Contains(want, "orbit") {
		t.Errorf("the slower run has written %q, %v", got, err)
	}
	wantFiles(t, dir, "g.txt", "out", "slow")
}
