package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

// pythonCases time the Python package from the call to the array, within one
// interpreter: python3, or that of ORBITCAT_PYTHON. It needs numpy, scipy and
// networkx, for molecules RDKit, and for the peers orbit-count and GEOMINE.
func pythonCases() []benchCase {
	return []benchCase{
		{"python/molecules", func(b *bench) error {
			return b.inPython(func(r []*result) {
				b.report.speedUp(r[0], r[2], atLeast(2, 0))
				b.report.against(r[2], "the drop-in, times as fast as %s", r[2].seconds()/r[1].seconds(), atLeast(2, 0))
			}, "molecules", strconv.Itoa(b.sized(10_000, 50)))
		}},
		pythonCalls(4),
		pythonCalls(5),
		{"python/hiv", func(b *bench) error {
			table, err := filepath.Abs(filepath.Join(b.data, "moleculenet", "HIV.csv.gz"))
			if err != nil {
				return err
			}
			return b.inPython(func(r []*result) {
				b.report.figure("time ÷ RDKit's to parse them", r[0].seconds()/r[1].seconds(), atMost(1, 0))
			}, "hiv", table, strconv.Itoa(b.sized(50_000, 100)))
		}},
		publishedCase("python", "wiki-vote", view{}, func(b *bench, h *host) error {
			return b.inPython(func(r []*result) { b.report.speedUp(r[0], r[1], atLeast(10, 0)) }, "network", b.input(h, edgeList))
		}),
		{"python/array", func(b *bench) error {
			return b.inPython(func(r []*result) {
				b.report.figure("time ÷ the command's on the file", r[0].seconds()/r[1].seconds(), atMost(1.3, 0))
			}, "array", b.input(b.powerLaw(b.sized(10_000_000, 1000)), edgeList))
		}},
		{"python/karate", func(b *bench) error {
			return b.inPython(func(r []*result) {
				b.report.figure("time ÷ that of catquery --version", r[0].seconds()/r[1].seconds(), atMost(2, 0))
			}, "karate")
		}},
		{"python/dolphins", func(b *bench) error {
			folder, err := filepath.Abs(filepath.Join(b.data, "dolphins"))
			if err != nil {
				return err
			}
			return b.inPython(func(r []*result) {
				b.report.speedUp(r[0], r[2], target{})
				b.report.against(r[2], "the drop-in, times as fast as %s", r[2].seconds()/r[1].seconds(), target{})
			}, "dolphins", folder, strconv.Itoa(b.sized(62, 12)))
		}},
	}
}

// pythonCalls times a call for each of many small graphs.
func pythonCalls(order int) benchCase {
	return benchCase{fmt.Sprintf("python/calls-%d", order), func(b *bench) error {
		return b.inPython(func(r []*result) {
			b.report.against(r[2], "the drop-in's time ÷ that of %s", r[0].seconds()/r[2].seconds(), atMost(2, 0))
			b.report.against(r[2], "count's time ÷ that of %s", r[1].seconds()/r[2].seconds(), atMost(2, 0))
		}, "calls", strconv.Itoa(b.sized(2000, 20)), strconv.Itoa(order))
	}}
}

// inPython runs a case of python.py on the checkout's package and the programs
// just built, and passes its results on, unless Python or a package is absent.
func (b *bench) inPython(report func([]*result), name string, args ...string) error {
	skip := func(missing string) error {
		fmt.Fprintf(os.Stderr, " skipped: no %s", missing)
		b.report.figure("skipped: no "+missing, 0, target{})
		return nil
	}
	interpreter := cmp.Or(os.Getenv("ORBITCAT_PYTHON"), "python3")
	python, lookErr := exec.LookPath(interpreter)
	if lookErr != nil {
		return skip(interpreter)
	}
	scripts, err := filepath.Abs("scripts")
	if err != nil {
		return err
	}
	step := append([]string{python, "-B", filepath.Join(scripts, "bench", "python.py"), name, fmt.Sprint(b.budget.Seconds())}, args...)
	env := []string{"env", "ORBITCAT_PROGRAMS=" + b.work, "PYTHONPATH=" + filepath.Join(scripts, "python", "src")}
	run, err := b.once(command{name: name, threads: threads, steps: [][]string{append(env, step...)}})
	if err != nil {
		return err
	}
	text, err := os.ReadFile(run.file(stdoutFile))
	if err != nil {
		return err
	}
	var printed struct {
		Missing string
		Runs    []struct {
			Name    string
			Samples []sample
		}
	}
	if err := json.Unmarshal(text, &printed); err != nil {
		return err
	}
	if printed.Missing != "" {
		return skip(printed.Missing + " for " + interpreter)
	}
	var results []*result
	for i, r := range printed.Runs {
		results = append(results, &result{name: r.Name, samples: r.Samples})
		if i > 0 && len(r.Samples) > 0 {
			b.report.checked(r.Name)
		}
	}
	b.report.addRuns(results...)
	report(results)
	return nil
}
