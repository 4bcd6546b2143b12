package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A sparse is a catalogue of a schema, or of what occurs, that this run has built and verified.
type sparse struct {
	Orbits         float64 `json:"connected_orbits"`
	Entries, Bytes float64

	path string
	run  *result
}

func sparseCases() []benchCase {
	return []benchCase{
		{"schema/hetionet/build", hetionetBuild},
		{"schema/hetionet/lookup", hetionetLookUp},
		{"schema/hetionet/vertex", hetionetCount("vertex", 2500)},
		{"schema/hetionet/graph", hetionetCount("graph", 5000)},
		{"schema/ring", ringBuild},
		{"occurring/umls", savedUMLS},
	}
}

// buildSparse times a command that writes a catalogue to answerFile, and verifies that.
func (b *bench) buildSparse(c command) (*sparse, error) {
	r, err := b.race(c)
	if err != nil {
		return nil, err
	}
	s := &sparse{path: r[0].file(answerFile), run: r[0]}
	if _, err := b.output(b.ours("verify", "catquery", "verify", "--deep", s.path)); err != nil {
		return nil, err
	}
	b.report.checked("verify --deep")
	info, err := b.output(b.ours("info", "catquery", "info", "--json", s.path))
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(info), s); err != nil {
		return nil, err
	}
	return s, nil
}

func (b *bench) buildSchema(path string, order int) (*sparse, error) {
	return b.buildSparse(b.ours("catbuild --schema", "catbuild", "build", "--schema", path, "-n", strconv.Itoa(order), "-o", answerFile))
}

func (b *bench) dataFile(name string) string {
	path, _ := filepath.Abs(filepath.Join(b.data, name)) // if that fails, so does the command that reads it
	return path
}

// hetionet returns the catalogue of Hetionet's schema, and builds it if no earlier case has.
func (b *bench) hetionet() (*sparse, error) {
	if b.builtHetionet != nil {
		return b.builtHetionet, nil
	}
	s, err := b.buildSchema(b.dataFile("schemas/hetionet.tsv"), b.sized(5, 3))
	if err != nil {
		return nil, err
	}
	kept := filepath.Join(b.work, "hetionet.orbcat")
	if err := os.Rename(s.path, kept); err != nil {
		return nil, err
	}
	s.path, b.builtHetionet = kept, s
	return s, nil
}

// perCPUSecond returns the millions of entries that a CPU second of the run made.
func (s *sparse) perCPUSecond() float64 { return s.Entries / s.run.median().CPU.Seconds() / 1e6 }

func hetionetBuild(b *bench) error {
	s, err := b.hetionet()
	if err != nil {
		return err
	}
	b.report.figure("million entries a CPU second", s.perCPUSecond(), atLeast(1, 0))
	b.report.figure("peak memory, MB", s.run.megabytes(), atMost(300, 0))
	b.report.figure("bytes an entry", s.Bytes/s.Entries, atMost(2, 0))
	return nil
}

// ringBuild is the builder's worst kind of schema: many labels with few edges
// each, so that nearly every form has a parent of its own.
func ringBuild(b *bench) error {
	text := []byte("source\ttarget\n")
	labels := b.sized(1000, 10)
	for i := range labels {
		text = fmt.Appendf(text, "%d\t%d\n", i, (i+1)%labels)
	}
	if err := os.WriteFile(b.scratch("ring.tsv"), text, 0o644); err != nil {
		return err
	}
	s, err := b.buildSchema(b.scratch("ring.tsv"), 6)
	if err != nil {
		return err
	}
	b.report.figure("million entries a CPU second", s.perCPUSecond(), atLeast(0, 0.5))
	return nil
}

func hetionetLookUp(b *bench) error {
	s, err := b.hetionet()
	if err != nil {
		return err
	}
	return b.timeLookUp(int(s.Orbits/2), 2, "--catalogue", s.path, "--orbits")
}

// hetionetCount counts in a random host of Hetionet's schema, with the catalogue and without.
func hetionetCount(per string, edges int) func(*bench) error {
	return func(b *bench) error {
		s, err := b.hetionet()
		if err != nil {
			return err
		}
		if err := b.writeSchemaHost(b.dataFile("schemas/hetionet.tsv"), b.sized(edges, 200)); err != nil {
			return err
		}
		return b.againstForms(s, atMost(1.3, 0), b.scratch("edges.tsv"), "--nodes", b.scratch("nodes.tsv"), "--edge-attr", "edge",
			"-n", strconv.Itoa(b.sized(5, 3)), "--per", per)
	}
}

func savedUMLS(b *bench) error {
	args := []string{b.dataFile("umls/train.txt"), "--directed", "--edge-attr", "2", "-n", strconv.Itoa(b.sized(4, 2)), "--per", "graph"}
	s, err := b.buildSparse(b.ours("catquery --save-catalogue", "catquery", append([]string{"count", "--save-catalogue", answerFile, "-o", "counts.tsv"}, args...)...))
	if err != nil {
		return err
	}
	b.report.figure("million entries saved a CPU second", s.perCPUSecond(), atLeast(0, 1))
	b.report.figure("peak memory, MB", s.run.megabytes(), atMost(0, 500))
	b.report.figure("bytes an entry", s.Bytes/s.Entries, atMost(0, 3))
	return b.againstForms(s, atMost(0, 1.3), args...)
}

// againstForms compares a count that is numbered by a catalogue with one by form.
func (b *bench) againstForms(s *sparse, t target, args ...string) error {
	count := func(name string, flags ...string) command {
		return b.ours(name, "catquery", append(append([]string{"count", "-o", answerFile}, args...), flags...)...)
	}
	r, err := b.race(count("catquery --catalogue", "--catalogue", s.path), count("catquery --numbering form", "--numbering", "form"))
	if err != nil {
		return err
	}
	b.report.figure("time with the catalogue ÷ by form", r[0].seconds()/r[1].seconds(), t)
	// Numbers ascend as forms do, so the two tables have the same counts in the same order.
	var sums [2]uint64
	for i := range sums {
		err = errors.Join(err, eachLine(r[i].file(answerFile), func(fields []string) error {
			count, _ := strconv.ParseUint(fields[len(fields)-1], 10, 64) // the header counts as 0
			sums[i] = 1_000_003*sums[i] + count
			return nil
		}))
	}
	if err == nil && (sums[0] != sums[1] || sums[0] == 0) {
		err = errors.New("the counts differ, or there are none")
	}
	return b.report.check("the counts by form", err)
}

// writeSchemaHost writes nodes.tsv and edges.tsv. Each edge is of a random kind of
// the schema. Its ends are drawn from their labels' vertices, the i-th with a
// weight of i^(-1/3); no pair is joined twice.
func (b *bench) writeSchemaHost(schema string, edges int) error {
	text, err := os.ReadFile(schema)
	if err != nil {
		return err
	}
	kinds, random := strings.Split(strings.TrimSpace(string(text)), "\n")[1:], rand.New(rand.NewPCG(1, uint64(edges)))
	nodes, rows := bytes.NewBufferString("name\tkind\n"), bytes.NewBufferString("source\ttarget\tedge\n")
	seen, joined := map[string]bool{}, map[[2]string]bool{}
	draw := func(label string) string {
		name := fmt.Sprintf("%s %d", label, int(float64(edges/15)*math.Pow(random.Float64(), 1.5)))
		if !seen[name] {
			seen[name] = true
			fmt.Fprintf(nodes, "%s\t%s\n", name, label)
		}
		return name
	}
	for len(joined) < edges {
		kind := strings.Split(kinds[random.IntN(len(kinds))], "\t")
		u, v := draw(kind[0]), draw(kind[2])
		if pair := [2]string{min(u, v), max(u, v)}; u != v && !joined[pair] {
			joined[pair] = true
			fmt.Fprintf(rows, "%s\t%s\t%s\n", u, v, kind[1])
		}
	}
	return errors.Join(os.WriteFile(b.scratch("nodes.tsv"), nodes.Bytes(), 0o644), os.WriteFile(b.scratch("edges.tsv"), rows.Bytes(), 0o644))
}
