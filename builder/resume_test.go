package builder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"orbitcat/catalogue"
)

// faults counts a disk's operations, and calls strike for the one numbered at. A
// write is struck after half its bytes.
type faults struct {
	seen, at int
	strike   func(operation string) error
}

func (f *faults) step(operation string) error {
	if f.seen++; f.seen-1 == f.at {
		return f.strike(operation)
	}
	return nil
}

type faultyFile struct {
	file
	*faults
}

func (f faultyFile) WriteAt(b []byte, offset int64) (int, error) {
	if n, err := f.file.WriteAt(b[:len(b)/2], offset); err != nil {
		return n, err
	}
	if err := f.step("write"); err != nil {
		return len(b) / 2, err
	}
	return f.file.WriteAt(b, offset)
}

func (f faultyFile) Truncate(size int64) error {
	if err := f.step("truncate"); err != nil {
		return err
	}
	return f.file.Truncate(size)
}

func (f faultyFile) Sync() error  { return errors.Join(f.step("sync"), f.file.Sync()) }
func (f faultyFile) Close() error { return errors.Join(f.step("close"), f.file.Close()) }

func (f *faults) disk() disk {
	d := osDisk()
	d.open = func(path string) (file, error) {
		opened, err := osDisk().open(path)
		return faultyFile{opened, f}, err
	}
	d.rename = func(from, to string) error {
		if err := f.step("rename"); err != nil {
			return err
		}
		return os.Rename(from, to)
	}
	return d
}

// resume finishes a build, and reports whether that went on from a checkpoint.
func resume(t *testing.T, path string, opts Options, want []byte) (resumed bool) {
	t.Helper()
	opts.Notice = func(text string) { resumed = resumed || strings.HasPrefix(text, "resuming") }
	if _, err := Build(t.Context(), path, directed(5, 2, 1), opts); err != nil {
		t.Fatal(err)
	}
	wantFile(t, path, want)
	return resumed
}

func TestEveryDiskOperationMayFail(t *testing.T) {
	// On a slow machine, checkpoints would give each build another number of operations.
	defer func(every time.Duration) { checkpointEvery = every }(checkpointEvery)
	checkpointEvery = time.Hour
	typ := directed(5, 2, 1)
	want := mustBytes(t, typ, Options{})
	var struck []string
	for at := 0; ; at++ {
		path := filepath.Join(t.TempDir(), "out")
		mustWrite(t, path, []byte("earlier"))
		f := &faults{at: at, strike: func(operation string) error {
			struck = append(struck, operation)
			return syscall.ENOSPC
		}}
		_, err := build(t.Context(), f.disk(), path, typ, Options{})
		if len(struck) == at {
			break
		}
		if !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("a failed %s gave %v", struck[at], err)
		}
		if b, _ := os.ReadFile(path); string(b) != "earlier" {
			t.Fatalf("a failed %s replaced the earlier file", struck[at])
		}
		// The first two operations start the file, before any segment.
		if !resume(t, path, Options{}, want) && at >= 2 {
			t.Errorf("a failed %s lost the checkpoint", struck[at])
		}
	}
	slices.Sort(struck)
	if got := fmt.Sprint(slices.Compact(struck)); got != "[close rename sync truncate write]" {
		t.Errorf("only these failed: %s", got)
	}
}

// TestKilledBuildResumes kills a child process at seeded points, three times in
// each build, in the middle of a write or between two operations.
func TestKilledBuildResumes(t *testing.T) {
	const variable = "ORBITCAT_TEST_KILL"
	if order := os.Getenv(variable); order != "" {
		dieBuilding(t, order)
		return
	}
	random := rand.New(rand.NewPCG(1, 2))
	kills, resumes := 0, 0
	for round := range 8 {
		path := filepath.Join(t.TempDir(), "out")
		opts := Options{Shards: round % 2 * 2}
		want := mustBytes(t, directed(5, 2, 1), opts)
		for range 3 {
			child := exec.Command(os.Args[0], "-test.run=^TestKilledBuildResumes$")
			child.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d %q", variable, random.IntN(8), opts.Shards, path))
			output, err := child.CombinedOutput()
			if err == nil {
				wantFile(t, path, want)
				break
			}
			if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || len(output) > 0 {
				t.Fatalf("a killed build left its final name, or failed by itself: %s", output)
			}
			kills++
		}
		if resume(t, path, opts, want) {
			resumes++
		}
	}
	if kills < 8 || resumes < 3 {
		t.Errorf("only %d kills and %d resumed builds", kills, resumes)
	}
}

func dieBuilding(t *testing.T, order string) {
	var (
		path string
		opts Options
	)
	f := &faults{strike: func(string) error {
		self, err := os.FindProcess(os.Getpid())
		if err == nil && self.Kill() == nil {
			select {}
		}
		return errors.New("cannot kill the process")
	}}
	if _, err := fmt.Sscanf(order, "%d %d %q", &f.at, &opts.Shards, &path); err != nil {
		t.Fatal(err)
	}
	if _, err := build(t.Context(), f.disk(), path, directed(5, 2, 1), opts); err != nil {
		t.Fatal(err)
	}
}

// A crash of the machine can leave any start of the file, and rubbish in that.
func TestResumesFromDamagedCheckpoint(t *testing.T) {
	want := mustBytes(t, directed(5, 2, 1), Options{})
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 12 {
		path := filepath.Join(t.TempDir(), "out")
		checkpoint := slices.Clone(want[:1+random.IntN(len(want))])
		checkpoint[random.IntN(len(checkpoint))] ^= 1
		if round == 0 {
			checkpoint = slices.Clone(want)
			clear(checkpoint[:100])
		}
		mustWrite(t, path+".partial", checkpoint)
		if !resume(t, path, Options{}, want) && round == 0 {
			t.Error("a torn header lost the segments after it")
		}
	}
}

func TestCancelKeepsCheckpoint(t *testing.T) {
	typ, path := directed(5, 2, 1), filepath.Join(t.TempDir(), "out")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Build(ctx, path, typ, Options{Threads: 1, Progress: func(done, _ uint64) {
		if done == 10 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if _, err := catalogue.Open(path + ".partial"); err == nil || !strings.Contains(err.Error(), "unfinished build") {
		t.Errorf("opening the checkpoint: got %v", err)
	}
	if _, err := Build(t.Context(), path, undirected(3, 1, 1), Options{}); err == nil || !strings.Contains(err.Error(), "another build, directed (5,2,1)") {
		t.Errorf("building another type over the checkpoint: got %v", err)
	}
	var first uint64
	resume(t, path, Options{Progress: func(done, _ uint64) {
		if first == 0 {
			first = done
		}
	}}, mustBytes(t, typ, Options{}))
	if first != 11 {
		t.Errorf("went on with segment %d, want 11", first)
	}
}

func TestBuildsOfOneOutputTakeTurns(t *testing.T) {
	typ, path := directed(5, 2, 1), filepath.Join(t.TempDir(), "out")
	const others = 3
	var (
		start   sync.Once
		all     sync.WaitGroup
		waiting = make(chan string, 2*others)
	)
	// The first build stops in the middle until all the others wait for it.
	_, err := Build(t.Context(), path, typ, Options{Progress: func(uint64, uint64) {
		start.Do(func() {
			for range others {
				all.Go(func() {
					if _, err := Build(t.Context(), path, typ, Options{Notice: func(text string) { waiting <- text }}); err != nil {
						t.Error(err)
					}
				})
			}
			for range others {
				if text := <-waiting; !strings.HasPrefix(text, "waiting") {
					t.Errorf("a second build said %q", text)
				}
			}
		})
	}})
	all.Wait()
	if err != nil {
		t.Fatal(err)
	}
	wantFile(t, path, mustBytes(t, typ, Options{}))
}
