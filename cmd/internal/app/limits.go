package app

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// A limit is a bound on the memory of the process.
type limit struct {
	budget  int64  // the bytes that the work is planned to fit in
	ceiling int64  // the resident bytes at which the process gives up
	source  string // completes "the 2 GB of memory that ..."

	// For a resource limit: the option of ulimit that sets it, and the bytes that
	// counted against it before any work.
	ulimit string
	taken  int64
}

// The shares of a limit that the work is planned to take. A resource limit also
// counts the gaps between the parts of the heap that are in use.
const residentShare, resourceShare = 0.8, 0.65

func noLimit() limit { return limit{budget: math.MaxInt64, ceiling: math.MaxInt64} }

// givenLimit returns the limit that --memory sets.
func givenLimit(bytes int64) limit {
	return limit{budget: bytes, ceiling: bytes + bytes/20, source: "--memory allows"}
}

// residentLimit returns a limit at which the system would kill the process, or none for 0.
func residentLimit(bytes uint64, source string) limit {
	if bytes == 0 || bytes >= 1<<62 {
		return noLimit()
	}
	return limit{budget: int64(residentShare * float64(bytes)), ceiling: int64(bytes - bytes/20), source: source}
}

// ulimit returns a resource limit of so many bytes, of which some are taken already.
// It has no ceiling: the system refuses what is too much, and see supervise.
func ulimit(option string, bytes, taken int64) limit {
	const first = 40 << 20 // the runtime has set this much aside for the heap among what is taken
	return limit{budget: int64(resourceShare * float64(max(bytes-taken, first))), ceiling: math.MaxInt64, ulimit: option, taken: taken,
		source: fmt.Sprintf("its resource limit (ulimit %s %d) leaves", option, bytes>>10)}
}

// lower returns the limit with the lower budget, but with the lower of the ceilings.
func (l limit) lower(other limit) limit {
	ceiling := min(l.ceiling, other.ceiling)
	if other.budget < l.budget {
		l = other
	}
	l.ceiling = ceiling
	return l
}

// resourceLimit returns the tightest of the process's resource limits on memory.
// It must first be called before the heap grows.
var resourceLimit = sync.OnceValue(findResourceLimit)

// systemLimit returns the tightest limit of the machine, the control group and the Slurm job.
var systemLimit = sync.OnceValue(func() limit {
	machine, _ := memlimit.FromSystem() // 0 where it is unknown
	group, _ := memlimit.FromCgroup()
	return residentLimit(machine, "this machine has for it").
		lower(residentLimit(group, "its control group leaves")).
		lower(residentLimit(slurmLimit(os.Getenv), "its Slurm job leaves"))
})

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

// String names the limit, as in "the 2.0 GB of memory that --memory allows".
func (l limit) String() string {
	return fmt.Sprintf("the %s of memory that %s", Bytes(float64(l.budget)), l.source)
}

// amount writes a budget, and under a resource limit the setting that would leave it.
func (l limit) amount(budget float64) string {
	if l.ulimit == "" {
		return Bytes(budget)
	}
	const arena = 64 << 20 // the step in which the runtime takes addresses
	kilobytes := (float64(l.taken+arena) + budget/resourceShare) / 1024
	return fmt.Sprintf("%s (ulimit %s %.0f)", Bytes(budget), l.ulimit, math.Ceil(kilobytes/1e4)*1e4)
}
