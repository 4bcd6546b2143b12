package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A catalogueType is the TYPE of a catbuild command.
type catalogueType struct {
	n, v, e  int
	directed bool
}

func (k catalogueType) String() string {
	name := fmt.Sprintf("n%dv%de%d", k.n, k.v, k.e)
	if k.directed {
		name += "d"
	}
	return name
}

// built is a catalogue that this run has built and verified.
type built struct {
	Graphs, Orbits float64
	Digest         string

	path  string
	bytes float64
	run   *result
}

// entries counts the highest order only, although the file holds the lower ones too.
func (c *built) entries() float64 { return c.Graphs + c.Orbits }
func (c *built) rate() float64    { return c.entries() / c.run.seconds() }

func catalogueCases() []benchCase {
	paper, largest := catalogueType{4, 3, 2, true}, catalogueType{5, 3, 5, false}
	on := func(group string, k catalogueType, run func(*bench, catalogueType) error) benchCase {
		return benchCase{group + "/" + k.String(), func(b *bench) error {
			if b.trial {
				k.n -= 2
			}
			return run(b, k)
		}}
	}
	cases := []benchCase{
		on("build", paper, smallFile),
		on("lookup", paper, lookUp(2)),
		on("library", paper, libraryLookUps),
		on("nauty", catalogueType{5, 3, 1, true}, againstNauty),
	}
	for _, k := range []catalogueType{{5, 2, 5, false}, largest} {
		cases = append(cases, on("threads/build", k, func(b *bench, k catalogueType) error { return b.scaling(b.buildCommand(k)) }))
	}
	for _, k := range []catalogueType{{5, 1, 5, false}, {5, 2, 5, false}, {5, 3, 4, false}, {5, 1, 2, true}, {6, 1, 1, true}} {
		cases = append(cases, on("build", k, func(b *bench, k catalogueType) error {
			_, err := b.build(k)
			return err
		}))
	}
	return append(cases, on("build", largest, largestBuild), on("lookup", largest, lookUp(3)), on("shards", largest, shardBalance))
}

func (b *bench) buildCommand(k catalogueType, flags ...string) command {
	args := []string{"build", "-n", strconv.Itoa(k.n), "-v", strconv.Itoa(k.v), "-e", strconv.Itoa(k.e), "-o", answerFile}
	if k.directed {
		args = append(args, "--directed")
	}
	return b.ours("catbuild "+k.String(), "catbuild", append(args, flags...)...)
}

// build returns the catalogue of a type, and builds it if no earlier case has.
func (b *bench) build(k catalogueType) (*built, error) {
	if c := b.builds[k.String()]; c != nil {
		b.report.checked("verify")
		return c, nil
	}
	r, err := b.race(b.buildCommand(k))
	if err != nil {
		return nil, err
	}
	return b.adopt(k, r[0])
}

// adopt verifies the file of a timed build and keeps it for later cases.
func (b *bench) adopt(k catalogueType, run *result) (c *built, err error) {
	c = &built{path: filepath.Join(b.work, "catalogues", k.String()+".orbcat"), run: run}
	if err := os.Rename(run.file(answerFile), c.path); err != nil {
		return nil, err
	}
	if c.bytes, err = fileSize(c.path); err != nil {
		return nil, err
	}
	args := []string{"verify"}
	if b.deep {
		args = append(args, "--deep")
	}
	verify, err := b.once(b.ours("catquery "+strings.Join(args, " ")+" "+k.String(), "catquery", append(args, c.path)...))
	if err != nil {
		return nil, err
	}
	b.report.addRuns(verify)
	b.report.checked("verify")
	info, err := b.output(b.ours("info", "catquery", "info", "--json", c.path))
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(info), c); err != nil {
		return nil, err
	}
	b.builds[k.String()] = c
	b.report.addCatalogue(k, c)
	return c, nil
}

// output runs a command untimed and returns what it printed.
func (b *bench) output(c command) (string, error) {
	r, err := b.once(c)
	if err != nil {
		return "", err
	}
	out, err := os.ReadFile(r.file(stdoutFile))
	return string(out), err
}

func smallFile(b *bench, k catalogueType) error {
	c, err := b.build(k)
	if err != nil {
		return err
	}
	b.report.figure("file, KB", c.bytes/1e3, atMost(800, 0))
	b.report.figure("peak memory, MB", c.run.megabytes(), atMost(200, 0))
	return nil
}

func largestBuild(b *bench, k catalogueType) error {
	c, err := b.build(k)
	if err != nil {
		return err
	}
	smaller := catalogueType{k.n, 2, 4, false}
	base, err := b.build(smaller)
	if err != nil {
		return err
	}
	b.report.figure("peak memory, MB", c.run.megabytes(), atMost(500, 0))
	b.report.figure("entries a second ÷ those of "+smaller.String(), c.rate()/base.rate(), atLeast(0.5, 0))
	b.report.figure("bits an entry", 8*c.bytes/c.entries(), atMost(0.5, 0))
	return nil
}

// lookUp times a look-up each way, of an orbit in the middle of the file.
func lookUp(limit float64) func(*bench, catalogueType) error {
	return func(b *bench, k catalogueType) error {
		c, err := b.build(k)
		if err != nil {
			return err
		}
		return b.timeLookUp(int(c.Orbits/2), limit, "--catalogue", c.path, "--orbits", "--disconnected")
	}
}

// timeLookUp times the look-up of an orbit's number, and of its form.
func (b *bench) timeLookUp(number int, limit float64, flags ...string) error {
	lookup := func(flag, value string) command {
		return b.ours("catquery lookup "+flag, "catquery", append([]string{"lookup", flag, value}, flags...)...)
	}
	byNumber := lookup("--id", strconv.Itoa(number))
	table, err := b.output(byNumber)
	if err != nil {
		return err
	}
	fields := strings.Fields(table) // id form graphlet, twice
	if len(fields) != 6 {
		return fmt.Errorf("lookup printed %q", table)
	}
	r, err := b.race(byNumber, lookup("--form", fields[4]), b.ours("catquery --version", "catquery", "--version"))
	if err != nil {
		return err
	}
	b.report.figure("slower look-up ÷ --version", max(r[0].seconds(), r[1].seconds())/r[2].seconds(), atMost(limit, 0))
	return b.report.check("round trip", sameBytes(r[0].file(stdoutFile), r[1].file(stdoutFile)))
}

func libraryLookUps(b *bench, k catalogueType) error {
	c, err := b.build(k)
	if err != nil {
		return err
	}
	out, err := b.output(b.ours("lookups", "lookups", c.path, strconv.Itoa(b.sized(1_000_000, 1000))).onOneThread())
	if err != nil {
		return err
	}
	rate, err := strconv.ParseFloat(strings.TrimSpace(out), 64)
	b.report.figure("million look-ups a second on one core", rate/1e6, atLeast(1, 0))
	return b.report.check("round trip", err)
}

// againstNauty compares entries a second: our graphlets and orbits, nauty's graphs.
func againstNauty(b *bench, k catalogueType) error {
	r, err := b.race(b.buildCommand(k), nauty("nauty writing", k.n, "-T"), nauty("nauty counting", k.n, "-u"))
	if err != nil {
		return err
	}
	c, err := b.adopt(k, r[0])
	if err != nil {
		return err
	}
	b.report.against(r[1], "entries a second ÷ %s", c.rate()*r[1].seconds()/c.Graphs, atLeast(5, 0))
	b.report.against(r[2], "entries a second ÷ %s", c.rate()*r[2].seconds()/c.Graphs, atLeast(0, 2))
	return compare(b, c.Graphs, r[1], func(ours float64, nauty *result) error {
		var lines float64
		err := eachLine(nauty.file(stdoutFile), func([]string) error { lines++; return nil })
		if err == nil && lines != ours {
			return fmt.Errorf("we have %.0f graphs, they have %.0f", ours, lines)
		}
		return err
	})
}

func shardBalance(b *bench, k catalogueType) error {
	const shards = 16
	whole, err := b.build(k)
	if err != nil {
		return err
	}
	args := []string{"merge", "-o", answerFile}
	all := &result{name: "catbuild --shard, each of 16"}
	var seconds []float64
	var total float64
	for i := range shards {
		r, err := b.once(b.buildCommand(k, "--shard", fmt.Sprintf("%d/%d", i, shards)))
		if err != nil {
			return err
		}
		args = append(args, r.file(answerFile))
		all.samples = append(all.samples, r.samples...)
		seconds = append(seconds, r.seconds())
		total += r.seconds()
	}
	merge, err := b.once(b.ours("catbuild merge", "catbuild", args...))
	if err != nil {
		return err
	}
	b.report.addRuns(all, merge)
	b.report.figure("slowest of 16 shards ÷ the mean", slices.Max(seconds)*shards/total, atMost(1.5, 0))
	return b.report.check("same bytes as one build", sameBytes(whole.path, merge.file(answerFile)))
}
