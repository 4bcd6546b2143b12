package main

import (
	"strconv"
	"time"
)

// query returns a catquery subcommand on a host, with its colours and directions.
func (b *bench) query(name, subcommand string, h *host, order int, flags ...string) command {
	args := []string{subcommand, b.input(h, edgeList), "-n", strconv.Itoa(order), "-o", answerFile}
	if h.directed {
		args = append(args, "--directed")
	}
	if h.colours != nil {
		args = append(args, "--nodes", b.input(h, nodeTable))
	}
	if h.signed {
		args = append(args, "--edge-attr", "3")
	}
	return b.ours(name, "catquery", append(args, flags...)...)
}

// countPlain counts orders 2 to order from ORCA's input into ORCA's matrix,
// which is what the plain counters read and write.
func (b *bench) countPlain(h *host, order int) command {
	return b.ours("catquery", "catquery", "count", b.input(h, orcaInput), "--input-format", "orca",
		"-n", strconv.Itoa(order), "--numbering", "orca", "--format", "orca", "-o", answerFile)
}

// onOneThread returns a copy of the command that may use one thread only.
func (c command) onOneThread() command {
	c.name, c.threads = c.name+", one thread", 1
	return c
}

func peer(name string, steps ...[]string) command {
	return command{name: name, steps: steps, threads: threads, peer: true}
}

// orcaEdges is stopped after a while, as order 5 on a host with hubs takes ORCA
// far longer than all else in the benchmark.
func (b *bench) orcaEdges(h *host, order int) command {
	c := peer("ORCA", []string{"orca", "edge", strconv.Itoa(order), b.input(h, orcaInput), answerFile})
	c.limit = 30 * time.Second
	return c
}

func (b *bench) evoke(h *host, order int) command {
	return peer("EVOKE", []string{"evoke", strconv.Itoa(order), b.input(h, orcaInput), answerFile})
}

func (b *bench) fglt(h *host) command {
	return peer("fglt", []string{"fglt", b.input(h, matrixMarket)})
}

func (b *bench) scope(h *host) command {
	return peer("SCOPE",
		[]string{"scope-preprocess", b.input(h, orcaInput), "reordered", "triangles"},
		[]string{"scope-5voc", "-d", "reordered", "-t", "triangles", "-r", "."})
}

func (b *bench) fanmod(h *host, order int) command {
	return peer("FANMOD", directedFlag(h, "fanmod", "-i", b.input(h, fanmodInput), "-s", strconv.Itoa(order), "-r", "0", "-o", answerFile))
}

func (b *bench) fase(h *host, order int) command {
	return peer("FaSE", directedFlag(h, "fase", "-s", strconv.Itoa(order), "-i", b.input(h, edgeList), "-z", "-dt", "-o", answerFile))
}

func directedFlag(h *host, args ...string) []string {
	if h.directed {
		return append(args, "-d")
	}
	return args
}

// nauty generates the digraphs of an order with 3 vertex colours. The output is
// -T to write them, or -u only to count them.
func nauty(name string, order int, output string) command {
	c := peer(name, []string{"sh", "-c",
		"nauty-geng -q " + strconv.Itoa(order) + " | nauty-directg -q | nauty-vcolg -q -m3 " + output})
	c.needs = []string{"nauty-geng", "nauty-directg", "nauty-vcolg"}
	return c
}
