package main

import (
	"fmt"
	"slices"
	"time"
)

// budgetCases time counts within a little more than their own peak of memory, and
// set forecasts beside runs.
func budgetCases() []benchCase {
	powerLaw := func(links, trial int, coloured bool) func(*bench) *host {
		return func(b *bench) *host {
			h := *b.powerLaw(b.sized(links, trial))
			if !coloured {
				h.name, h.colours = h.name+"-plain", nil
			}
			return &h
		}
	}
	hubs := func(hubs, leaves int) func(*bench) *host {
		return func(b *bench) *host {
			h := biclique(hubs, b.sized(leaves, 50))
			h.name, h.colours = h.name+"-coloured", make([]int32, h.n)
			h.colours[0] = 1
			return h
		}
	}
	return []benchCase{
		{"budget/star", withinPeak(hubs(1, 200_000), 5, "--per", "graph")},
		{"budget/two-hubs", withinPeak(hubs(2, 20_000), 5, "--per", "graph")},
		{"budget/order-6", withinPeak(powerLaw(30_000, 500, false), 6)},
		{"budget/order-5", withinPeak(powerLaw(1_000_000, 500, false), 5)},
		{"budget/per-edge", withinPeak(powerLaw(1_000_000, 500, false), 4, "--per", "edge")},
		{"budget/3-colours", withinPeak(powerLaw(1_000_000, 500, true), 4)},
		{"budget/non-induced", withinPeak(powerLaw(5000, 500, true), 5, "--non-induced")},
		{"budget/grid", gridChoice},
	}
}

// withinPeak sets a count within 1.25 times its peak beside one without a budget.
func withinPeak(generate func(*bench) *host, order int, flags ...string) func(*bench) error {
	return func(b *bench) error {
		const leastMegabytes = 48 // the program, and the smallest buffers of two threads
		h := generate(b)
		free := b.query("catquery", "count", h, order, flags...)
		first, err := b.once(free)
		if err != nil {
			return err
		}
		memory := fmt.Sprintf("%.0fMB", max(1.25*first.megabytes(), leastMegabytes))
		bounded := b.query("catquery --memory "+memory, "count", h, order, append(slices.Clone(flags), "--memory", memory)...)
		bounded.limit = time.Duration((10*first.seconds() + 5) * float64(time.Second))
		r, err := b.runInTurn(free, bounded)
		if err != nil {
			return err
		}
		b.report.figure("time within 1.25 times the peak ÷ time without a budget", r[1].seconds()/r[0].seconds(), atMost(1.2, 1.05))
		if err := b.report.check("the run without a budget", sameBytes(r[0].file(answerFile), r[1].file(answerFile))); err != nil {
			return err
		}
		factors, err := b.forecastErrors(free, r[0])
		if err == nil {
			b.report.figure("--dry-run's error in time, as a factor", factors[0], atMost(3, 0))
		}
		return err
	}
}

// gridChoice checks the plan for a large host of low degree at order 6, where an
// engine that lists the sets can beat one that keeps tables.
func gridChoice(b *bench) error {
	side := int32(b.sized(300, 6))
	h := &host{name: "grid"}
	for v := range side * side {
		if v%side > 0 && v%7 != 0 {
			h.edges = append(h.edges, edge{from: v - 1, to: v})
		}
		if v >= side && v%3 != 0 {
			h.edges = append(h.edges, edge{from: v - side, to: v})
		}
	}
	h.simplify(nil)
	commands := []command{b.query("catquery", "count", h, 6)}
	for _, engine := range []string{"order6", "listing"} {
		forced := b.query("catquery, "+engine, "count", h, 6)
		forced.env = []string{"ORBITCAT_ENGINE=" + engine}
		commands = append(commands, forced)
	}
	r, err := b.runInTurn(commands...)
	if err != nil {
		return err
	}
	b.report.figure("time ÷ the quicker engine's", r[0].seconds()/min(r[1].seconds(), r[2].seconds()), atMost(1.3, 1.1))
	return b.report.check("the other engine", sameBytes(r[1].file(answerFile), r[2].file(answerFile)))
}
