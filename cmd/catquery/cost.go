package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

// A run is announced if it takes more than longSeconds or writes more than
// largeBytes. One that ends within announceDelay does neither, and is spared the forecast.
const (
	longSeconds   = 60
	largeBytes    = 1e9
	announceDelay = 1500 * time.Millisecond
)

// slowdown is how many times longer a lack of memory must make a run, by its forecast,
// for a notice to say so. It is below 3 so that no run which is 3 times slower is missed.
const slowdown = 2

func dryRunFlag() cli.Flag {
	return &cli.BoolFlag{Name: "dry-run", Usage: "do no work, but print as JSON its engine, its expected time, memory, rows and bytes, and the memory in which it is quickest"}
}

// costFlags returns --memory and --dry-run.
func costFlags() []cli.Flag { return []cli.Flag{app.MemoryFlag(), dryRunFlag()} }

// printCost prints the result of --dry-run. It adds what the process has taken so
// far, which is mostly for the hosts.
func printCost(cost query.Cost, before usage) error {
	round := func(x float64) json.Number { // to three digits
		scale := math.Pow(10, math.Floor(math.Log10(max(x, 1e-3)))-2)
		return json.Number(humanize.FtoaWithDigits(math.Round(x/scale)*scale, 3))
	}
	if cost.QuickestSeconds == 0 {
		cost.QuickestSeconds, cost.QuickestMemoryBytes = cost.Seconds, cost.MemoryBytes
	}
	out := json.NewEncoder(app.Stdout())
	out.SetIndent("", "  ")
	return out.Encode(struct {
		Seconds         json.Number `json:"seconds"`
		MemoryBytes     json.Number `json:"memory_bytes"`
		Rows            json.Number `json:"rows"`
		OutputBytes     json.Number `json:"output_bytes"`
		UpperBound      bool        `json:"rows_are_upper_bound"`
		Engine          string      `json:"engine,omitempty"`
		QuickestSeconds json.Number `json:"quickest_seconds"`
		QuickestMemory  json.Number `json:"quickest_memory_bytes"`
	}{round(before.seconds + cost.Seconds), round(math.Ceil(before.bytes + cost.MemoryBytes)),
		round(math.Round(cost.Rows)), round(math.Round(cost.OutputBytes)), cost.RowsAtMost, cost.Engine,
		round(before.seconds + cost.QuickestSeconds), round(app.BudgetFor(before.bytes + cost.QuickestMemoryBytes))})
}

// A usage is what the process has taken up to some point.
type usage struct{ seconds, bytes float64 }

// usageSince returns the usage now, of a command that began at start.
func usageSince(start time.Time) usage {
	const starting = 0.008
	return usage{starting + time.Since(start).Seconds(), float64(app.Resident())}
}

// announce prints the forecast of a run that will be long or large, with some quicker
// ways, and gives it to progress, which may be nil. Under a tight budget it repeats
// the forecast now and then, since an engine may run out of memory at any time. The
// caller must call stop before it closes what forecast uses.
func announce(c *cli.Context, progress *app.Progress, forecast func(context.Context) (query.Cost, error), quicker ...string) (stop func()) {
	if app.Quiet(c) {
		return func() {}
	}
	ctx, cancel := context.WithCancel(c.Context)
	done, tell := make(chan struct{}), announcer(c, progress, quicker...)
	timer := time.AfterFunc(announceDelay, func() {
		defer close(done)
		for delay := 2 * announceDelay; ; delay *= 2 {
			cost, err := forecast(ctx)
			if err != nil { // the work itself will say why
				return
			}
			tell(cost)
			if app.MemoryOf(c).Leaves(4 * cost.QuickestMemoryBytes) {
				return
			}
			select {
			case <-ctx.Done():
				return
			case <-time.After(delay):
			}
		}
	})
	return func() {
		cancel()
		if !timer.Stop() {
			<-done
		}
	}
}

// announcer is announce for work that makes its own forecasts. It prints the first,
// and a later one only if that is the first to show a lack of memory.
func announcer(c *cli.Context, progress *app.Progress, quicker ...string) func(query.Cost) {
	var told, toldOfMemory bool
	return func(cost query.Cost) {
		memory := app.MemoryOf(c)
		enough := memory.Expect(cost.QuickestMemoryBytes)
		starved := cost.QuickestSeconds > 0 && cost.Seconds > slowdown*cost.QuickestSeconds && !memory.Leaves(cost.QuickestMemoryBytes)
		if told && (toldOfMemory || !starved) {
			return
		}
		told, toldOfMemory = true, starved
		if progress != nil {
			progress.Expect(cost.Seconds)
		}
		if starved {
			app.Noticef(c, "in %s, this will take about %s; with %s it would take about %s",
				memory.Limit(), app.Duration(cost.Seconds), memory.Raise(enough), app.Duration(cost.QuickestSeconds))
		} else if cost.Seconds > longSeconds || cost.OutputBytes > largeBytes && (!cost.RowsAtMost || cost.Seconds > 5) {
			app.Noticef(c, "%s", costNotice(cost, quicker))
		}
	}
}

func costNotice(cost query.Cost, quicker []string) string {
	text, about := "this will take about "+app.Duration(cost.Seconds), "about"
	if cost.RowsAtMost {
		about = "up to"
	}
	if cost.OutputBytes > largeBytes/100 {
		text += fmt.Sprintf(" and write %s %s rows (%s)", about, roughly(cost.Rows), app.Bytes(cost.OutputBytes))
	}
	if len(quicker) > 0 {
		text += "; " + app.List(quicker, "or") + " would be quicker"
	}
	return text
}

// roughly writes a large number in two digits and a word.
func roughly(n float64) string {
	for i, word := range []string{"", "thousand", "million", "billion", "trillion"} {
		if scaled := n / math.Pow(1000, float64(i)); scaled < 9.95 && i > 0 {
			return fmt.Sprintf("%.1f %s", scaled, word)
		} else if scaled < 999.5 {
			return strings.TrimSpace(fmt.Sprintf("%.0f %s", scaled, word))
		}
	}
	return fmt.Sprintf("%.1e", n)
}
