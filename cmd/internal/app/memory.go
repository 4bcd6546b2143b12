package app

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"
)

// programBytes is what the process holds outside Go's heap: its code and tables.
const programBytes = 8 << 20

// leastWorkBytes is about what any count needs beside its hosts, for each thread.
const leastWorkBytes = 13 << 20

// parquetBytes is what the writer of a Parquet file holds: a group of rows.
const parquetBytes = 12 << 20

// MemoryFlag returns --memory, which sets the budget of a command's Memory.
func MemoryFlag() cli.Flag {
	return &cli.StringFlag{Name: "memory",
		Usage: "hold at most `SIZE` of memory, such as 500MB or 8GB (default: most of what the system allows); it never changes a result"}
}

// A Memory holds the whole process to a budget while a command runs. The work is
// planned to fit, and the garbage collector is told of it. Should the process outgrow
// its limit all the same, it ends with a message, before the system ends it without one.
type Memory struct {
	c       *cli.Context
	limit   func() limit
	reading atomic.Pointer[[]string] // the files that are being read, or nil
	hosts   atomic.Int64             // the bytes that the process held when Left was called, with those of its writer
	enough  atomic.Int64             // a budget that the work is expected to fit in, or 0
}

type memoryKey struct{}

// MemoryOf returns the Memory of a running command.
func MemoryOf(c *cli.Context) *Memory { return c.Context.Value(memoryKey{}).(*Memory) }

// withMemory runs a command's action within --memory, or else the system's limits.
func withMemory(c *cli.Context, action cli.ActionFunc) error {
	// A budget that was given yields only to a resource limit, which no swapping gets round.
	soft := systemLimit
	if c.IsSet("memory") {
		text := c.String("memory")
		size, err := humanize.ParseBytes(text)
		if err != nil || size < 1e6 || size > 1<<62 {
			return Usagef("--memory is %q, but must be a size with its unit, such as 500MB or 8GB", text)
		}
		soft = func() limit { return givenLimit(int64(size)) }
	}
	m := &Memory{c: c, limit: sync.OnceValue(func() limit { return soft().lower(resourceLimit()) })}
	c.Context = context.WithValue(c.Context, memoryKey{}, m)
	if m.hasFlag() { // the program alone may be over a very small budget, before any host is named
		m.reading.Store(new(c.Args().Slice()))
	}
	m.tellSupervisor()
	var watcher sync.WaitGroup
	done := make(chan struct{})
	watcher.Go(func() { m.watch(done) })
	defer watcher.Wait()
	defer close(done)
	return m.explain(action(c))
}

// Reading records that the command reads hosts from these files until it calls done,
// so that a lack of memory is put down to them.
func (m *Memory) Reading(paths ...string) (done func()) {
	m.reading.Store(&paths)
	m.tellSupervisor()
	if m.hasFlag() { // until Left has found whether the hosts leave room for any work
		return func() {}
	}
	return m.working
}

func (m *Memory) working() {
	m.reading.Store(nil)
	m.tellSupervisor()
}

// hasFlag reports whether the command takes --memory. One that does calls Left.
func (m *Memory) hasFlag() bool { return m.c.Value("memory") != nil }

// tellSupervisor leaves word of what to say if the runtime ends the process for lack of memory.
func (m *Memory) tellSupervisor() {
	if supervised() {
		l := resourceLimit()
		report(note{OutOfMemory: m.outgrown(l, l.budget)})
	}
}

// outgrown returns the message for a process that holds so many bytes, which l does not allow.
func (m *Memory) outgrown(l limit, held int64) string {
	if paths := m.reading.Load(); paths != nil {
		return fmt.Sprintf("the host does not fit in %v: reading it needs about %s, or more if it has many names or graphs",
			l, l.amount(max(2*float64(held), readingBytes(*paths))+2*leastWorkBytes))
	}
	// Work that has outgrown its budget is larger than its forecast, if it has had one.
	const margin = 2
	enough := margin * max(float64(m.enough.Load()), margin*float64(held))
	remedy := "allow about " + l.amount(enough)
	if l.ulimit == "" && m.hasFlag() {
		remedy = "allow more, such as " + m.Raise(enough)
	}
	return fmt.Sprintf("the work needs more than %v; %s, or ask for less, such as a lower order or fewer labels", l, remedy)
}

// readingBytes guesses the memory that it takes to read some files, from their sizes.
func readingBytes(paths []string) float64 {
	bytes := 2.0 * programBytes
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		perByte, name := 4.0, strings.ToLower(path)
		switch ending := filepath.Ext(name); ending {
		case ".gz", ".zst", ".bz2":
			perByte, name = 4*perByte, strings.TrimSuffix(name, ending)
		}
		switch filepath.Ext(name) {
		case ".g6", ".d6", ".s6": // a few bytes are a whole graph
			perByte *= 50
		}
		bytes += perByte * float64(info.Size())
	}
	return bytes
}

// heapHeld returns the bytes that the runtime has mapped and not given back.
func heapHeld() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// Resident returns the bytes that the process holds.
func Resident() int64 {
	if bytes := processSize().resident; bytes > 0 {
		return bytes
	}
	return heapHeld() + programBytes
}

// watch tells the garbage collector of the budget, and ends the process if it
// passes the ceiling before done is closed.
func (m *Memory) watch(done <-chan struct{}) {
	l := m.limit()
	if l.budget == math.MaxInt64 {
		return
	}
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	select {
	case <-done: // a command that is this short is spared the cost of what follows
		return
	case <-ticker.C:
	}
	before := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(before, max(l.budget/10*9-programBytes, l.budget/2)))
	defer debug.SetMemoryLimit(before)
	// At the pace at which memory can be filled, a fortieth of the budget goes by between looks.
	ticker.Reset(min(max(time.Duration(l.budget/100), time.Millisecond), 100*time.Millisecond))
	for {
		// Pages of mapped catalogues are resident too, but the system can drop them.
		if heapHeld()+programBytes >= l.budget && Resident() > l.ceiling {
			debug.FreeOSMemory()
			if held := Resident(); held > l.ceiling {
				outOfMemory(m.c, m.outgrown(l, held))
			}
		}
		select {
		case <-done:
			return
		case <-ticker.C:
		}
	}
}

// outOfMemory ends the process with a message.
func outOfMemory(c *cli.Context, message string) {
	reportFatal(c.App.Name, c.Command, message)
	removeTemporaries()
	os.Exit(statusFailed)
}

// Left returns the bytes that are left for the work once the hosts are read, or 0
// if there is no limit. If the hosts alone are over the budget, it is an error.
func (m *Memory) Left() (int64, error) {
	budget := m.limit().budget
	if budget == math.MaxInt64 {
		return 0, nil
	}
	if Resident() > budget/8 { // reading leaves much garbage
		debug.FreeOSMemory()
	}
	m.hosts.Store(Resident())
	if strings.EqualFold(filepath.Ext(m.c.String("output")), ".parquet") {
		m.hosts.Add(parquetBytes)
	}
	left := budget - m.hosts.Load()
	if left <= 0 {
		return 0, m.short(m.hosts.Load()/2 + leastWorkBytes - left) // a count needs some memory for each vertex and edge
	}
	m.working()
	return left, nil
}

// Leaves reports whether the budget leaves some bytes for the work, beside the hosts.
func (m *Memory) Leaves(bytes float64) bool {
	return bytes <= float64(m.limit().budget-m.hosts.Load())
}

// Expect records that the work is expected to need some bytes beside the hosts, and
// returns the budget that allows for them.
func (m *Memory) Expect(bytes float64) (budget float64) {
	budget = BudgetFor(float64(m.hosts.Load()) + bytes)
	m.enough.Store(int64(min(budget, 1<<60)))
	return budget
}

// BudgetFor returns a budget that is enough for a process which needs some bytes.
// It allows for what varies from run to run, and for being rounded down in print.
func BudgetFor(bytes float64) float64 { return 1.1*bytes + 1e6 }

// explain returns err, or says how much memory is needed if err is for the lack of it.
func (m *Memory) explain(err error) error {
	var lack interface{ Lacking() int64 }
	if !errors.As(err, &lack) {
		return err
	}
	if known, ok := lack.(interface {
		Cause() (what, otherwise string)
	}); ok {
		what, otherwise := known.Cause()
		l := m.limit()
		return fmt.Errorf("%s does not fit in %v: it needs about %s; allow that, or %s",
			what, l, l.amount(BudgetFor(float64(l.budget+lack.Lacking()))), otherwise)
	}
	return m.short(lack.Lacking())
}

// short returns the error for work that cannot start without some more bytes.
func (m *Memory) short(bytes int64) error {
	l := m.limit()
	return fmt.Errorf("the host does not fit in %v: it needs about %s", l, l.amount(BudgetFor(float64(l.budget+bytes))))
}

// Limit names what bounds the memory, as in "the 2.0 GB of memory that --memory allows".
func (m *Memory) Limit() string { return m.limit().String() }

// Raise says how to get a budget of so many bytes: by --memory, or by a higher
// resource limit if one stands in the way.
func (m *Memory) Raise(budget float64) string {
	if l := resourceLimit(); budget > float64(l.budget) {
		return l.amount(budget)
	}
	return "--memory " + strings.ReplaceAll(Bytes(budget), " ", "")
}

// Bytes writes a size as a person would, such as "1.5 GB".
func Bytes(n float64) string {
	if n >= 1e18 {
		return fmt.Sprintf("%.1e bytes", n)
	}
	return humanize.Bytes(uint64(n))
}
