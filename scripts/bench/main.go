// Bench times orbitcat beside the peers that are on PATH, checks that the
// answers agree, and prints the results as Markdown. It builds no peer.
//
//	go run ./scripts/bench [flags] [PATTERN]
//
// PATTERN is a regular expression that selects cases by name. The method is in
// docs/benchmarks.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

// threads is what every program may use, unless a case says otherwise.
const threads = 2

// A benchCase measures one piece of work and adds rows to the report.
type benchCase struct {
	name string
	run  func(*bench) error
}

// A bench is the state of one run.
type bench struct {
	ctx  context.Context
	data string // the folder of public graphs
	work string // programs, prepared hosts and the peers' results; kept between runs

	released string // the folder of an earlier release's programs, or ""

	budget time.Duration // how long to go on repeating one command
	reuse  bool
	trial  bool
	deep   bool

	hosts    map[string]*host
	peerRuns map[string]*result // by command, so that cases share a slow peer's run
	builds   map[string]*built  // by type

	builtHetionet *sparse
	report        report
}

func main() {
	var err error
	if len(os.Args) > 1 && os.Args[1] == launchFlag {
		err = launch(os.Args[2:])
	} else {
		err = run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	b := &bench{ctx: ctx, hosts: map[string]*host{}, peerRuns: map[string]*result{}, builds: map[string]*built{}}
	flag.StringVar(&b.data, "data", "../shared/data", "`folder` of the public graphs")
	flag.StringVar(&b.work, "work", "bin/bench", "`folder` for programs, hosts and results")
	flag.DurationVar(&b.budget, "budget", 2*time.Second, "repeat each command until it has run this long")
	flag.BoolVar(&b.reuse, "reuse", false, "take the peers' results from an earlier run where there is one, and mark them")
	flag.BoolVar(&b.trial, "trial", false, "shrink every host and type, to test the benchmark itself")
	flag.BoolVar(&b.deep, "deep", false, "check the large catalogues with verify --deep")
	flag.Func("released", "also run the programs of an earlier release in this `folder`, and compare", func(folder string) (err error) {
		b.released, err = filepath.Abs(folder)
		return err
	})
	list := flag.Bool("list", false, "name the selected cases and stop")
	skip := flag.String("skip", "^$", "leave out the cases that match this `pattern`")
	flag.Parse()
	if flag.NArg() > 1 {
		return errors.New("give the flags first, then at most one pattern")
	}
	cases, err := selectCases(flag.Arg(0), *skip)
	if err != nil {
		return err
	}
	if *list {
		for _, c := range cases {
			fmt.Println(c.name)
		}
		return nil
	}
	if err := b.prepare(); err != nil {
		return err
	}
	return b.runCases(cases)
}

func selectCases(pattern, skip string) ([]benchCase, error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	unwanted, err := regexp.Compile(skip)
	if err != nil {
		return nil, err
	}
	cases := slices.Concat(plainCases(), labelledCases(), estimateCases(), scaleCases(), budgetCases(), catalogueCases(), sparseCases(),
		compareCases(), cohortCases(), labelsCases(), pairsCases(), pythonCases(), readingCases(), smallGraphCases(), partsCases())
	cases = slices.DeleteFunc(cases, func(c benchCase) bool {
		return !wanted.MatchString(c.name) || unwanted.MatchString(c.name)
	})
	if len(cases) == 0 {
		return nil, fmt.Errorf("no case matches %q; -list names them", pattern)
	}
	return cases, nil
}

// prepare lays out the work folder and builds our programs into it, as a release does.
func (b *bench) prepare() (err error) {
	if b.trial {
		b.work, b.budget = filepath.Join(b.work, "trial"), 0
	}
	if b.work, err = filepath.Abs(b.work); err != nil {
		return err
	}
	for _, stale := range []string{"hosts", "catalogues", "cache"} {
		if err := emptyFolder(filepath.Join(b.work, stale)); err != nil {
			return err
		}
	}
	build := exec.CommandContext(b.ctx, "go", "build", "-tags", "urfave_cli_no_docs", "-o", b.work+string(filepath.Separator),
		"./cmd/catbuild", "./cmd/catquery", "./scripts/bench/lookups", "./scripts/bench/adjacencies")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building (run this from the top of the checkout): %w\n%s", err, out)
	}
	return nil
}

// runCases goes on past a failed case, so that one fault does not cost the run.
// A missed target is reported; only an error or a disagreement is a failure.
func (b *bench) runCases(cases []benchCase) error {
	b.report.machine = describeMachine()
	b.report.trial = b.trial
	for i, c := range cases {
		fmt.Fprintf(os.Stderr, "[%d/%d] %s", i+1, len(cases), c.name)
		start := time.Now()
		b.report.begin(c.name)
		err := emptyFolder(b.scratch(""))
		if err == nil {
			err = c.run(b)
		}
		fmt.Fprintf(os.Stderr, " (%.0f s)\n", time.Since(start).Seconds())
		if err != nil {
			fmt.Fprintln(os.Stderr, "FAILED:", err)
			b.report.fail(err)
		}
		if b.ctx.Err() != nil {
			break
		}
	}
	err := errors.Join(b.report.print(os.Stdout), os.RemoveAll(b.scratch("")), b.ctx.Err())
	if n := len(b.report.failures); n > 0 {
		return errors.Join(err, fmt.Errorf("%d of %d cases failed", n, len(cases)))
	}
	return err
}

// scratch names a file that lasts as long as the current case.
func (b *bench) scratch(name string) string { return filepath.Join(b.work, "scratch", name) }

// sized chooses between a real size and the one for a trial.
func (b *bench) sized(full, trial int) int {
	if b.trial {
		return trial
	}
	return full
}

func emptyFolder(path string) error {
	if err := os.RemoveAll(path); err != nil {
		return err
	}
	return os.MkdirAll(path, 0o755)
}
