package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// maxRepeats ends the repeats of a very short command before its budget does.
	maxRepeats = 101
	// answerFile is where a command writes its result, and stdoutFile where its
	// standard output goes, both in the command's own folder.
	answerFile = "answer"
	stdoutFile = "stdout"
)

// A command is one contender: steps that are timed together.
type command struct {
	name    string
	steps   [][]string
	threads int
	peer    bool
	needs   []string      // programs beyond the first word of each step
	limit   time.Duration // for each step; 0 for none
	env     []string
}

// A result is what came of running a command some number of times.
type result struct {
	name     string
	folder   string
	samples  []sample // none if the peer is not on PATH
	reused   bool
	released *result // the same command's, with -released
}

func (r *result) absent() bool { return len(r.samples) == 0 }

// answered reports whether the command ran to its end.
func (r *result) answered() bool { return !r.absent() && !r.median().Stopped }

func (r *result) file(name string) string { return filepath.Join(r.folder, name) }

// median returns the run of median wall time, the lower of two.
func (r *result) median() sample {
	if r.absent() {
		return sample{}
	}
	sorted := slices.SortedFunc(slices.Values(r.samples), func(a, b sample) int { return cmp.Compare(a.Wall, b.Wall) })
	return sorted[(len(sorted)-1)/2]
}

func (r *result) seconds() float64 { return r.median().Wall.Seconds() }

// megabytes returns the highest peak of any run.
func (r *result) megabytes() float64 {
	var peak int64
	for _, s := range r.samples {
		peak = max(peak, s.Memory)
	}
	return float64(peak) / 1e6
}

// wantsMore reports whether to run the command again. Ours run twice at least
// unless they are very slow, as a first run may build a catalogue into the cache.
func (r *result) wantsMore(c command, budget time.Duration) bool {
	var spent time.Duration
	for _, s := range r.samples {
		spent += s.Wall
	}
	if !c.peer && len(r.samples) == 1 {
		budget *= 5
	}
	return r.absent() || spent < budget && len(r.samples) < maxRepeats
}

// ours returns a command of one of our programs.
func (b *bench) ours(name, program string, args ...string) command {
	return command{name: name, threads: threads, steps: [][]string{append([]string{filepath.Join(b.work, program)}, args...)}}
}

// runInTurn runs the commands in turn, round after round, so that a drift in the
// machine's speed touches all alike, and enters their results in the report.
func (b *bench) runInTurn(commands ...command) ([]*result, error) {
	results := make([]*result, len(commands))
	var running []int
	for i, c := range commands {
		var fresh bool
		var err error
		if results[i], fresh, err = b.enter(c); err != nil {
			return nil, err
		}
		if fresh {
			running = append(running, i)
		}
	}
	for len(running) > 0 {
		i := running[0]
		running = running[1:]
		c, r := commands[i], results[i]
		s, err := b.runOnce(c, r.folder)
		if err != nil {
			return nil, err
		}
		r.samples = append(r.samples, s)
		if r.wantsMore(c, b.budget) {
			running = append(running, i)
		} else if err := b.keep(c, r); err != nil {
			return nil, err
		}
	}
	b.report.addRuns(results...)
	return results, nil
}

// once runs a command a single time, and leaves it out of the report.
func (b *bench) once(c command) (*result, error) {
	r, _, err := b.enter(c)
	if err != nil {
		return nil, err
	}
	s, err := b.runOnce(c, r.folder)
	r.samples = []sample{s}
	return r, err
}

// enter gives a command its folder. The result is not fresh if the command is a
// peer that is absent, or whose result is already known.
func (b *bench) enter(c command) (r *result, fresh bool, err error) {
	r = &result{name: c.name}
	if !c.peer {
		r.folder, err = os.MkdirTemp(b.scratch(""), "")
		return r, true, err
	}
	key, ok := peerKey(c)
	if !ok {
		return r, false, nil
	}
	r.folder = filepath.Join(b.work, "peers", key)
	if known := b.peerRuns[r.folder]; known != nil {
		return known, false, nil
	}
	if saved, err := os.ReadFile(r.file("samples.json")); err == nil && b.reuse {
		r.reused = true
		return r, false, json.Unmarshal(saved, &r.samples)
	}
	return r, true, emptyFolder(r.folder)
}

// keep saves a peer's result for later cases and for -reuse.
func (b *bench) keep(c command, r *result) error {
	if !c.peer {
		return nil
	}
	b.peerRuns[r.folder] = r
	saved, err := json.Marshal(r.samples)
	if err != nil {
		return err
	}
	return os.WriteFile(r.file("samples.json"), saved, 0o644)
}

// peerKey identifies a peer's run by its command lines and by the content of
// its programs and inputs. It is not ok if a program is not on PATH.
func peerKey(c command) (key string, ok bool) {
	hash := sha256.New()
	fmt.Fprintln(hash, c.steps, c.threads, c.limit)
	programs := slices.Clone(c.needs)
	var files []string
	for _, step := range c.steps {
		programs = append(programs, step[0])
		files = append(files, slices.DeleteFunc(slices.Clone(step), func(arg string) bool { return !filepath.IsAbs(arg) })...)
	}
	for _, program := range programs {
		path, err := exec.LookPath(program)
		if err != nil {
			return "", false
		}
		files = append(files, path)
	}
	for _, file := range files {
		// A file that can't be read fails the run itself, with the better message.
		sum, _ := checksum(file)
		fmt.Fprintln(hash, sum)
	}
	return fmt.Sprintf("%s-%.8x", filepath.Base(c.steps[0][0]), hash.Sum(nil)), true
}

// runOnce runs the steps in the folder, and adds up their times.
func (b *bench) runOnce(c command, folder string) (total sample, err error) {
	self, err := os.Executable()
	if err != nil {
		return total, err
	}
	// No run may profit from an earlier one's files, or pay for removing them.
	if err := emptyFolder(folder); err != nil {
		return total, err
	}
	n, cache := strconv.Itoa(c.threads), filepath.Join(b.work, "cache")
	for _, step := range c.steps {
		cmd := exec.CommandContext(b.ctx, self, append([]string{launchFlag, c.limit.String(), stdoutFile}, step...)...)
		cmd.Dir = folder
		cmd.Env = append(os.Environ(), "GOMAXPROCS="+n, "OMP_NUM_THREADS="+n, "CILK_NWORKERS="+n,
			"ORBITCAT_PATH=", "XDG_CACHE_HOME="+cache, "HOME="+cache, "LocalAppData="+cache)
		cmd.Env = append(cmd.Env, c.env...)
		var remarks bytes.Buffer
		cmd.Stderr = &remarks
		out, err := cmd.Output()
		if err != nil {
			return total, fmt.Errorf("%s: %s", strings.Join(step, " "), cmp.Or(lastLines(remarks.String(), 4), err.Error()))
		}
		var s sample
		if err := json.Unmarshal(out, &s); err != nil {
			return total, err
		}
		total = sample{total.Wall + s.Wall, total.CPU + s.CPU, max(total.Memory, s.Memory), s.Stopped}
		if s.Stopped {
			break
		}
	}
	return total, nil
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "; ")
}
