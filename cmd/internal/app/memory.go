package app

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"
)

const (
	// programBytes is what the process holds outside Go's heap: its code and tables.
	programBytes = 8 << 20
	// The shares of a limit that the process takes by default. A resource limit
	// also counts addresses that are not in use.
	residentShare, addressShare = 0.8, 0.6
)

// MemoryFlag returns the flag that LimitMemory reads.
func MemoryFlag() cli.Flag {
	return &cli.StringFlag{Name: "memory",
		Usage: "hold at most `SIZE` of memory, such as 500MB or 8GB (default: most of what the system allows); it never changes a result"}
}

// A Memory holds the whole process to a budget. The work is planned to fit, and
// the garbage collector is told of it. Should the process outgrow it all the same,
// it ends with a message, before the system or the runtime ends it without one.
type Memory struct {
	known  chan struct{} // closed when the next three are set
	budget int64
	source string
	hard   int64 // the bytes that the runtime may map, or 0

	// needed returns the message for a process that has outgrown its budget.
	needed atomic.Pointer[func(resident int64) string]
}

// LimitMemory starts to hold the process to --memory, or to the default. Until
// the first call of Left, it takes the process to be reading the files named.
func LimitMemory(c *cli.Context, files []string) (*Memory, error) {
	m := &Memory{known: make(chan struct{}), budget: math.MaxInt64}
	if c.IsSet("memory") {
		text := c.String("memory")
		size, err := humanize.ParseBytes(text)
		if err != nil || size < 1e6 || size > 1<<62 {
			return nil, Usagef("--memory is %q, but must be a size with its unit, such as 500MB or 8GB", text)
		}
		m.budget, m.source = int64(size), "--memory allows"
	}
	reading := func(resident int64) string {
		return fmt.Sprintf("the host does not fit in the %s of memory that %s: reading it needs about %s",
			Bytes(float64(m.budget)), m.source, Bytes(max(1.5*float64(resident), readingBytes(files))))
	}
	m.needed.Store(&reading)
	go func() {
		m.findLimits(c.IsSet("memory"))
		if m.budget < math.MaxInt64 {
			debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(m.budget/10*9-programBytes, m.budget/2)))
		}
		close(m.known)
		m.watch(c.App.Name)
	}()
	return m, nil
}

// readingBytes guesses the memory that it takes to read some files of edges.
func readingBytes(files []string) (bytes float64) {
	const perByte, compression = 4, 4
	for _, path := range files {
		if info, err := os.Stat(path); err == nil {
			size := perByte * float64(info.Size())
			if ending := path[strings.LastIndexByte(path, '.')+1:]; ending == "gz" || ending == "zst" || ending == "bz2" {
				size *= compression
			}
			bytes += size
		}
	}
	return bytes + 2*programBytes
}

// findLimits lowers the budget to what the system allows. A budget that was given
// yields only to a resource limit, which no swapping gets round.
func (m *Memory) findLimits(given bool) {
	lower := func(limit uint64, share float64, source string) {
		if budget := share * float64(limit); limit > 0 && budget < float64(m.budget) {
			m.budget, m.source = int64(budget), source
		}
	}
	m.hard = resourceLimit()
	lower(uint64(m.hard), addressShare, "its resource limit (ulimit) leaves")
	if given {
		return
	}
	machine, _ := memlimit.FromSystem() // 0 where it is unknown
	lower(machine, residentShare, "this machine has for it")
	group, _ := memlimit.FromCgroup()
	lower(group, residentShare, "its control group leaves")
	lower(slurmLimit(os.Getenv), residentShare, "its Slurm job leaves")
}

// slurmLimit returns the bytes that Slurm has given the job on this node, or 0.
func slurmLimit(getenv func(string) string) uint64 {
	number := func(name string) uint64 {
		n, _ := strconv.ParseUint(getenv(name), 10, 32) // 0 if it is not set
		return n
	}
	if perNode := number("SLURM_MEM_PER_NODE"); perNode > 0 {
		return perNode << 20
	}
	return number("SLURM_MEM_PER_CPU") * max(1, number("SLURM_CPUS_ON_NODE")) << 20
}

// mapped returns the bytes that the runtime has mapped, and those of them that it
// has not given back.
func mapped() (all, held int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	all = int64(samples[0].Value.Uint64())
	return all, all - int64(samples[1].Value.Uint64())
}

// Resident returns the bytes that the process holds.
func Resident() int64 {
	if _, bytes := processSize(); bytes > 0 {
		return bytes
	}
	_, held := mapped()
	return held + programBytes
}

func (m *Memory) watch(program string) {
	// At the pace at which memory can be filled, a fortieth of the budget goes by between looks.
	interval := min(max(time.Duration(m.budget/100), time.Millisecond), 100*time.Millisecond)
	if m.hard > 0 {
		interval = time.Millisecond
	}
	for range time.Tick(interval) {
		all, held := mapped()
		over := func() bool { return Resident() > m.budget+m.budget/20 }
		if m.hard == 0 || all < m.hard/10*9 || held < m.budget {
			if held+programBytes < m.budget || !over() {
				continue
			}
			if debug.FreeOSMemory(); !over() {
				continue
			}
		}
		printLine(program + ": " + (*m.needed.Load())(max(Resident(), held)))
		removeTemporaries()
		os.Exit(statusFailed)
	}
}

// Left returns the bytes that are left for the work once the hosts are read, or 0
// if there is no limit. It is an error if there are too few for any.
func (m *Memory) Left() (int64, error) {
	const least = 13 << 20
	if <-m.known; m.budget == math.MaxInt64 {
		return 0, nil
	}
	working := func(int64) string {
		return fmt.Sprintf("the work needs more than the %s of memory that %s; allow more with --memory, or count less: a lower order, or fewer labels",
			Bytes(float64(m.budget)), m.source)
	}
	if Resident() > m.budget/8 { // reading leaves much garbage
		debug.FreeOSMemory()
	}
	m.needed.Store(&working)
	left := m.budget - Resident()
	if left < least {
		return 0, m.short(least - left)
	}
	return left, nil
}

// Explain returns err, or says how much memory is needed if err is for the lack of it.
func (m *Memory) Explain(err error) error {
	var lack interface{ Lacking() int64 }
	if errors.As(err, &lack) {
		return m.short(lack.Lacking())
	}
	return err
}

// short returns the error for work that cannot start without some more bytes.
func (m *Memory) short(bytes int64) error {
	return fmt.Errorf("the host does not fit in the %s of memory that %s: it needs about %s",
		Bytes(float64(m.budget)), m.source, Bytes(1.1*float64(m.budget+bytes)+1e6))
}

// Bytes writes a size as a person would, such as "1.5 GB".
func Bytes(n float64) string {
	if n >= 1e18 {
		return fmt.Sprintf("%.1e bytes", n)
	}
	return humanize.Bytes(uint64(n))
}
