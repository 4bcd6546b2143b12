package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"
)

// sweepLimit is the time that the chosen engine has at one point of the sweep.
const sweepLimit = 6 * time.Second

// A point is one job of the sweep.
type point struct {
	*host
	order int
	per   string
}

// sweepPoint generates the same job for the same number. Its order is lowered
// until the stars and the walks, which measure the sets, are few enough for seconds.
func sweepPoint(number, largest int) point {
	random := rand.New(rand.NewPCG(2, uint64(number)))
	pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	n, shape := min(largest, pick(10, 30, 100, 300, 1000, 10_000, 100_000)), []string{"sparse", "dense", "hubs"}[number%3]
	labels := [][2]int{{1, 1}, {1, 1}, {2, 1}, {7, 1}, {40, 1}, {300, 1}, {1, 3}, {1, 20}, {1, 200}, {5, 4}, {300, 200}}[random.IntN(11)]
	h := &host{directed: random.IntN(3) == 0, signed: labels[1] > 1}
	edges, skew := 2*n, 1.0
	switch shape {
	case "dense":
		n = min(n, 1000)
		edges = min(n*n/3, 25*n)
	case "hubs":
		edges, skew = 3*n, 3
	}
	draw := func(n int, skew float64) int32 { return int32(float64(n) * math.Pow(random.Float64(), skew)) }
	labelSkew, colours := float64(pick(1, 3)), map[int32]int32{}
	for range edges {
		h.edges = append(h.edges, edge{draw(n, skew), draw(n, skew), draw(labels[1], labelSkew)})
	}
	for v := 0; v < n && labels[0] > 1; v++ {
		colours[int32(v)] = draw(labels[0], labelSkew)
	}
	h.simplify(colours)
	p := point{h, pick(3, 4, 5, 5, 6, 6), []string{"vertex", "graph", "vertex", "graph", "edge"}[random.IntN(5)]}
	for few := labels[0]*labels[1] <= 3; p.order > 3; p.order-- {
		sets := max(h.stars(p.order), float64(h.n)*math.Pow(2*float64(len(h.edges))/float64(h.n), float64(p.order-1)))
		if sets < 2e6 || few && (sets < 2e7 || sets < 1e9 && p.order < 6 && p.per != "edge") {
			break
		}
	}
	h.name = fmt.Sprintf("%d-%s-%d-v%d-e%d", number, shape, n, labels[0], labels[1])
	if h.directed {
		h.name += "-directed"
	}
	return p
}

// sweep checks the choice of engine, and --dry-run, on generated hosts of all kinds.
func sweep(b *bench) error {
	measures := []string{"time ÷ (the best engine's + 10 ms)", "--dry-run's error in time, as a factor",
		"--dry-run's error in memory", "--dry-run's error in rows", "--dry-run's error in bytes"}
	bounds, points := []float64{2, 3, 3, 3, 3}, b.sized(120, 6)
	worst, within := make([]float64, len(measures)), make([]int, len(measures))
	for number := range points {
		p := sweepPoint(number, b.sized(math.MaxInt, 10))
		best, figures, err := b.sweepAt(p)
		if err = errors.Join(err, emptyFolder(b.scratch(""))); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		row := append([]string{p.name, strconv.Itoa(p.order), p.per}, best...)
		for i, figure := range figures {
			worst[i], row = max(worst[i], figure), append(row, round(figure))
			if figure <= bounds[i] {
				within[i]++
			}
		}
		b.report.sweep = append(b.report.sweep, row)
	}
	for i, measure := range measures {
		b.report.figure(fmt.Sprintf("%s: the worst (%d of %d are within the target)", measure, within[i], points), worst[i], atMost(bounds[i], 0))
	}
	return nil
}

// sweepAt returns the chosen engine's time, the best engine and its time, and
// then the figures that sweep names. Where the count is stopped, the forecast of
// time is wrong only if it is too short, and the others are 0.
func (b *bench) sweepAt(p point) (best []string, figures []float64, err error) {
	count := b.query("catquery", "count", p.host, p.order, "--per", p.per, "--numbering", "form")
	count.limit = sweepLimit
	chosen, err := b.quickest(count)
	if err != nil {
		return nil, nil, err
	}
	name, least := "the chosen", chosen.seconds()
	for _, engine := range []string{"plain", "order6", "labelled", "packed", "listing"} {
		forced := count
		forced.env, forced.limit = []string{"ORBITCAT_ENGINE=" + engine}, time.Duration(1.2*least*float64(time.Second))
		r, err := b.quickest(forced)
		if err != nil && strings.Contains(err.Error(), "does not take this job") {
			continue
		}
		if err == nil && r.answered() && chosen.answered() {
			err = b.report.check("the other engines", sameBytes(r.file(answerFile), chosen.file(answerFile)))
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", engine, err)
		}
		if r.answered() && r.seconds() < least {
			name, least = engine, r.seconds()
		}
	}
	factors, err := b.forecastErrors(count, chosen)
	return []string{round(chosen.seconds()), name, round(least)}, append([]float64{chosen.seconds() / (least + 0.01)}, factors...), err
}

// quickest runs a command, three times if it is short, and keeps its quickest run.
func (b *bench) quickest(c command) (*result, error) {
	r, err := b.once(c)
	for i := 0; i < b.sized(2, 0) && err == nil && r.answered() && r.seconds() < 0.3; i++ {
		var s sample
		c.limit = sweepLimit
		if s, err = b.runOnce(c, r.folder); s.Wall < r.samples[0].Wall {
			r.samples[0] = s
		}
	}
	return r, err
}

// forecastErrors returns the factors by which --dry-run misses a run's time,
// memory, rows and bytes. An upper bound that holds misses nothing.
func (b *bench) forecastErrors(c command, run *result) ([]float64, error) {
	c.steps = [][]string{append(c.steps[0], "--dry-run")}
	dry, err := b.once(c)
	if err != nil {
		return nil, err
	}
	var forecast struct {
		Seconds float64
		Memory  float64 `json:"memory_bytes"`
		Rows    float64
		Bytes   float64 `json:"output_bytes"`
		AtMost  bool    `json:"rows_are_upper_bound"`
	}
	text, err := os.ReadFile(dry.file(stdoutFile))
	if err == nil {
		err = json.Unmarshal(text, &forecast)
	}
	if err != nil || !run.answered() {
		return []float64{max(1, run.seconds()/forecast.Seconds), 0, 0, 0}, err
	}
	factor := func(said, found float64, atMost bool) float64 {
		if atMost && said >= found {
			return 1
		}
		return max(said/found, found/said)
	}
	text, err = os.ReadFile(run.file(answerFile))
	return []float64{factor(forecast.Seconds, run.seconds(), false), factor(forecast.Memory, 1e6*run.megabytes(), false),
		factor(forecast.Rows+1, float64(bytes.Count(text, []byte("\n"))), forecast.AtMost), factor(forecast.Bytes, float64(len(text)), forecast.AtMost)}, err
}
