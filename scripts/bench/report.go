package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A target is what a figure must reach, and the goal beyond it. Either may be 0 for none.
type target struct {
	must, goal float64
	upper      bool // they bound the figure from above
}

func atLeast(must, goal float64) target { return target{must, goal, false} }
func atMost(must, goal float64) target  { return target{must, goal, true} }

func (t target) reached(value, bound float64) bool {
	if t.upper {
		return value <= bound
	}
	return value >= bound
}

func (t target) verdict(value float64) string {
	switch {
	case t.must == 0 && t.goal == 0:
		return ""
	case t.goal != 0 && t.reached(value, t.goal):
		return "goal met"
	case t.must == 0:
		return "short of goal"
	case t.reached(value, t.must):
		return "met"
	}
	return "**missed**"
}

func (t target) show(bound float64) string {
	switch {
	case bound == 0:
		return ""
	case t.upper:
		return fmt.Sprint("≤ ", bound)
	}
	return fmt.Sprint("≥ ", bound)
}

// A report gathers the rows of the tables, case by case.
type report struct {
	machine string
	trial   bool
	reused  bool

	current                   string // the case
	first                     int    // its first row in figures
	figures, runs, catalogues [][]string
	sweep                     [][]string
	checks                    map[string][]string // by case
	failures                  []string
}

func (r *report) begin(name string) { r.current, r.first = name, len(r.figures) }

// fail withdraws the current case's verdicts: a wrong answer meets no target.
func (r *report) fail(err error) {
	r.failures = append(r.failures, r.current+": "+strings.ReplaceAll(err.Error(), "\n", "; "))
	for _, row := range r.figures[r.first:] {
		row[len(row)-1] = "**failed**"
	}
}

// checked records what the current case's answer was found to agree with.
func (r *report) checked(with string) {
	if r.checks == nil {
		r.checks = map[string][]string{}
	}
	if !slices.Contains(r.checks[r.current], with) {
		r.checks[r.current] = append(r.checks[r.current], with)
	}
}

// check records a check if it passed, and returns its error.
func (r *report) check(with string, err error) error {
	if err == nil {
		r.checked(with)
	}
	return err
}

func (r *report) figure(measure string, value float64, t target) {
	shown, verdict := round(value), t.verdict(value)
	if value == 0 || math.IsNaN(value) || math.IsInf(value, 0) {
		shown, verdict = "", "not measured"
	}
	r.figures = append(r.figures, []string{r.current, measure, shown, t.show(t.must), t.show(t.goal), verdict})
}

// against adds a figure that rests on a peer, whose name takes the place of %s.
func (r *report) against(peer *result, measure string, value float64, t target) {
	r.figure(fmt.Sprintf(measure, peer.name+reuseMark(peer)), value, t)
	row := r.figures[len(r.figures)-1]
	switch {
	case peer.absent():
		row[2], row[5] = "", "not on PATH"
	case !peer.answered():
		row[2] = "over " + row[2]
		if !t.reached(value, t.must) {
			row[5] = "not known"
		}
	}
}

func (r *report) speedUp(ours, peer *result, t target) {
	r.against(peer, "times as fast as %s", peer.seconds()/ours.seconds(), t)
}

func reuseMark(r *result) string {
	if r.reused {
		return "†"
	}
	return ""
}

func (r *report) addRuns(results ...*result) {
	for _, run := range results {
		r.reused = r.reused || run.reused
		row := []string{r.current, run.name + reuseMark(run), "not on PATH", "", "", ""}
		if s := run.median(); !run.absent() {
			row = append(row[:2], round(s.Wall.Seconds()), round(s.CPU.Seconds()), round(run.megabytes()), strconv.Itoa(len(run.samples)))
			if s.Stopped {
				row[2] = "stopped at " + row[2]
			}
		}
		r.runs = append(r.runs, row)
	}
}

func (r *report) addCatalogue(k catalogueType, c *built) {
	r.catalogues = append(r.catalogues, []string{
		k.String(), fmt.Sprintf("%.0f", c.Graphs), fmt.Sprintf("%.0f", c.Orbits), fmt.Sprintf("%.0f", c.bytes),
		round(c.run.seconds()), round(c.rate() / 1e6), "`" + c.Digest + "`",
	})
}

// round prints three significant digits, and all the digits before the point.
func round(x float64) string {
	if x <= 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func (r *report) print(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintln(w, r.machine)
	if r.trial {
		fmt.Fprintln(w, "\n**A trial on shrunken hosts and types: the figures mean nothing.**")
	}
	if r.reused {
		fmt.Fprintln(w, "\n† From an earlier run, not side by side.")
	}
	var figures [][]string
	for _, row := range r.figures {
		checks := strings.Join(r.checks[row[0]], ", ")
		if checks == "" {
			checks = "not compared"
		}
		figures = append(figures, append(row, checks))
	}
	printTable(w, "Targets", "case | measure | figure | target | goal | verdict | answer checked by", figures)
	printTable(w, "Runs", "case | program | wall, s | CPU, s | peak memory, MB | runs", r.runs)
	printTable(w, "Catalogues", "type | graphlets | orbits | bytes | build, s | million entries a second | digest", r.catalogues)
	printTable(w, "Sweep", "host | order | per | time, s | best engine | its time, s | ratio | error in time | memory | rows | bytes", r.sweep)
	if len(r.failures) > 0 {
		fmt.Fprintf(w, "\n### Failures\n\n- %s\n", strings.Join(r.failures, "\n- "))
	}
	return w.Flush()
}

func printTable(w io.Writer, title, header string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "\n### %s\n\n| %s |\n|%s\n", title, header, strings.Repeat(" --- |", len(rows[0])))
	for _, row := range rows {
		fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | "))
	}
}

// describeMachine says what it can find out of the hardware, the load and the code.
func describeMachine() string {
	var facts []string
	if model := procValue("/proc/cpuinfo", "model name"); model != "" {
		facts = append(facts, model)
	}
	facts = append(facts, fmt.Sprintf("%d cores (%d used)", runtime.NumCPU(), min(threads, runtime.NumCPU())))
	if kib, err := strconv.ParseFloat(strings.TrimSuffix(procValue("/proc/meminfo", "MemTotal"), " kB"), 64); err == nil {
		facts = append(facts, fmt.Sprintf("%.0f GiB", kib/(1<<20)))
	}
	facts = append(facts, runtime.GOOS+"/"+runtime.GOARCH, runtime.Version())
	if load, err := os.ReadFile("/proc/loadavg"); err == nil {
		lastMinute, _, _ := strings.Cut(string(load), " ")
		facts = append(facts, "load "+lastMinute+" at the start")
	}
	if commit, err := exec.Command("git", "describe", "--always", "--dirty").Output(); err == nil {
		facts = append(facts, "commit "+strings.TrimSpace(string(commit)))
	}
	return strings.Join(append(facts, time.Now().UTC().Format(time.DateOnly)), ", ") + "."
}

// procValue returns the first value of a key in a file of "key: value" lines, or "".
func procValue(path, key string) string {
	text, _ := os.ReadFile(path) // absent outside Linux
	for line := range strings.Lines(string(text)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
