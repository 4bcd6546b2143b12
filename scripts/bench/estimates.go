package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
)

// blantInput is an edge list, under the ending that BLANT knows it by.
const blantInput fileFormat = "el"

// estimateCases are the counts by sampling, and the cost of motifs and reports.
func estimateCases() []benchCase {
	return slices.Concat([]benchCase{
		publishedCase("estimate/error", "polblogs", view{}, estimateError),
		publishedCase("estimate/error", "yeast-ppi", view{}, estimateError),
		publishedCase("estimate/rate", "wiki-vote", view{}, estimateRate),
		{"estimate/power-law", estimateGrowth},
	}, calibrationCases(), findingCases())
}

func (b *bench) estimate(h *host, order, samples, seed int, flags ...string) command {
	return b.query(fmt.Sprintf("catquery, %s, order %d, %d samples", h.name, order, samples), "count", h, order,
		append([]string{"--estimate", "--samples", strconv.Itoa(samples), "--seed", strconv.Itoa(seed)}, flags...)...)
}

// totalsByForm are the flags for a table that readEstimates matches with BLANT's.
func totalsByForm() []string { return []string{"--per", "graph", "--numbering", "form"} }

func (b *bench) blant(h *host, order, samples, seed int) command {
	return peer("BLANT", []string{"blant", "-q", "-s", "MCMC", "-mf", "-dd", "-t", strconv.Itoa(threads),
		"-k", strconv.Itoa(order), "-n", strconv.Itoa(samples), "-r", strconv.Itoa(seed), b.input(h, blantInput)})
}

// readBLANT returns BLANT's estimates by form. It names a graphlet by the bits
// of its lower triangle, the last entry lowest.
func readBLANT(r *result, order int) (estimates, error) {
	rows := estimates{}
	return rows, eachLine(r.file(stdoutFile), func(fields []string) error {
		value, err := strconv.ParseFloat(fields[0], 64)
		bits, err2 := strconv.ParseUint(fields[len(fields)-1], 10, 32)
		form := make(graphlet.Form, graphlet.FormLen(order, false))
		for i := order - 1; i > 0; i-- {
			for j := i - 1; j >= 0; j, bits = j-1, bits>>1 {
				form[graphlet.Index(i, j, false)] = uint16(bits & 1)
			}
		}
		form, err3 := graphlet.Canonical(form, false, graphlet.Graphlet)
		rows[form.String()] = estimate{value: value}
		return errors.Join(err, err2, err3)
	})
}

// An accuracy is the median and the worst relative error over the graphlets.
type accuracy struct{ median, worst float64 }

func accuracyOf(got, truth estimates) accuracy {
	errs := []float64{}
	for key, t := range truth {
		errs = append(errs, math.Abs(got[key].value/t.value-1))
	}
	slices.Sort(errs)
	if len(errs) == 0 {
		return accuracy{}
	}
	return accuracy{errs[len(errs)/2], errs[len(errs)-1]}
}

// meanAccuracy averages over seeds, as the worst error of one run is mostly luck.
func meanAccuracy(truth estimates, seeds int, run func(seed int) (estimates, error)) (mean accuracy, err error) {
	for seed := 1; seed <= seeds; seed++ {
		got, err := run(seed)
		if err != nil {
			return mean, err
		}
		a := accuracyOf(got, truth)
		mean.median, mean.worst = mean.median+a.median/float64(seeds), mean.worst+a.worst/float64(seeds)
	}
	return mean, nil
}

// estimateError times the fewest samples, on a ladder, that match the errors of
// BLANT's five million. Without BLANT it takes five million too.
func estimateError(b *bench, h *host) error {
	const order = 6
	theirSamples := b.sized(5_000_000, 20_000)
	truth, err := b.rowsOf(b.query("", "count", h, order, totalsByForm()...))
	if err != nil {
		return err
	}
	var blant *result
	theirs, err := meanAccuracy(truth, b.sized(3, 1), func(seed int) (estimates, error) {
		r, err := b.race(b.blant(h, order, theirSamples, seed))
		if err != nil {
			return nil, err
		}
		if blant = faster(r[0], cmp.Or(blant, r[0])); blant.absent() {
			return nil, nil
		}
		return readBLANT(r[0], order)
	})
	if err != nil {
		return err
	}
	samples, ours := b.sized(theirSamples/8, 5*theirSamples), accuracy{}
	if blant.absent() {
		samples, theirs = max(samples, theirSamples), accuracy{math.Inf(1), math.Inf(1)}
	}
	for ; ; samples += samples / 4 {
		ours, err = meanAccuracy(truth, b.sized(10, 1), func(seed int) (estimates, error) {
			return b.rowsOf(b.estimate(h, order, samples, seed, totalsByForm()...))
		})
		if err != nil {
			return err
		}
		if b.trial || ours.median <= theirs.median && ours.worst <= theirs.worst {
			break
		}
		if samples > 20*theirSamples {
			return fmt.Errorf("%d samples leave the errors at %v, and BLANT's are %v", samples, ours, theirs)
		}
	}
	r, err := b.race(b.estimate(h, order, samples, 1, totalsByForm()...))
	if err != nil {
		return err
	}
	b.report.against(blant, "times as fast as %s, to its errors", blant.seconds()/r[0].seconds(), atLeast(10, 50))
	b.report.figure("our median error ÷ BLANT's", ours.median/theirs.median, atMost(1, 0))
	b.report.figure("our worst error ÷ BLANT's", ours.worst/theirs.worst, atMost(1, 0))
	b.report.figure("our median error, %", 100*ours.median, atMost(float64(b.sized(2, 50)), 0))
	b.report.figure("our worst error, %", 100*ours.worst, atMost(float64(b.sized(50, 500)), 0))
	return b.report.check("exact counts", closeTo(ours.median, b.sized(2, 50)))
}

func closeTo(relativeError float64, percent int) error {
	if !(100*relativeError <= float64(percent)) {
		return fmt.Errorf("the estimates are off by %.3g%%", 100*relativeError)
	}
	return nil
}

// estimateRate takes the hits in the table for our samples. That leaves out the
// maps that are not injective, and most of the samples that serve rare graphlets.
func estimateRate(b *bench, h *host) error {
	labelled, err := b.published("polblogs", view{directed: true, coloured: true})
	if err != nil {
		return err
	}
	samples, theirSamples := b.sized(50_000_000, 50_000), b.sized(2_000_000, 10_000)
	r, err := b.race(b.blant(h, 7, theirSamples, 1), b.estimate(h, 7, samples, 1, totalsByForm()...),
		b.estimate(h, 8, samples, 1, totalsByForm()...), b.estimate(labelled, 7, samples/5, 1, totalsByForm()...))
	if err != nil {
		return err
	}
	var rates, sets [4]float64
	rates[0] = float64(theirSamples) / r[0].seconds()
	for i := 1; i < len(r); i++ {
		err := eachEstimate(r[i].file(answerFile), func(_ []string, e estimate) {
			rates[i], sets[i] = rates[i]+e.hits/r[i].seconds(), sets[i]+e.value
		})
		if err != nil {
			return err
		}
	}
	b.report.against(r[0], "order 7: samples a second ÷ %s's", rates[1]/rates[0], atLeast(20, 60))
	for i, name := range []string{"order 8", "polblogs with directions and colours"} {
		b.report.against(r[0], name+": ÷ %s's at order 7", rates[2+i]/rates[0], atLeast(5, 30))
		b.report.figure(name+": ÷ ours at order 7", rates[2+i]/rates[1], atLeast(0.25, 0.5))
	}

	bare, err := b.published("polblogs", view{})
	if err != nil {
		return err
	}
	plain, err := b.rowsOf(b.estimate(bare, 7, samples/5, 2, totalsByForm()...))
	if err != nil {
		return err
	}
	ours, err := readEstimates(r[1].file(answerFile))
	if err != nil {
		return err
	}
	if !b.trial { // whose two views of polblogs keep different edges
		err = b.report.check("sets without labels", closeTo(math.Abs(sets[3]/plain.total()-1), 1))
	}
	return errors.Join(err, compare(b, ours, r[0], func(ours estimates, blant *result) error {
		theirs, err := readBLANT(blant, 7)
		return errors.Join(err, closeTo(accuracyOf(theirs, ours).median, b.sized(30, 100)))
	}))
}

// estimateGrowth takes order 8 on a host and on one of ten times the edges.
func estimateGrowth(b *bench) error {
	const order = 8
	var commands []command
	hosts := b.powerLawPair()
	for _, h := range hosts {
		bare := *h
		bare.colours = nil
		commands = append(commands, b.estimate(&bare, order, b.sized(10_000_000, 20_000), 1, totalsByForm()...))
	}
	r, err := b.race(commands...)
	if err != nil {
		return err
	}
	b.growth(r[0], r[1])
	b.report.figure("peak memory, MB", r[1].megabytes(), atMost(4000, 0))
	for i, h := range hosts {
		rows, err := readEstimates(r[i].file(answerFile))
		if err != nil {
			return err
		}
		if err := closeTo(math.Abs(rows.stars(order)/h.stars(order)-1), b.sized(2, 20)); err != nil {
			return err
		}
	}
	b.report.checked("stars from degrees")
	return nil
}

// stars returns the number of stars of an order, induced or not.
func (h *host) stars(order int) (sum float64) {
	for _, d := range h.degrees() {
		ways := 1.0
		for i := range order - 1 {
			ways *= float64(d-i) / float64(i+1)
		}
		sum += ways
	}
	return sum
}

// stars is that number by plain totals: a set holds one for each vertex that is linked to all others.
func (rows estimates) stars(order int) (sum float64) {
	for key, e := range rows {
		form, _ := graphlet.ParseForm(key) // a bad one holds no star
		for _, row := range form.Matrix(false) {
			if len(slices.DeleteFunc(row, func(c uint16) bool { return c == 0 })) == order-1 {
				sum += e.value
			}
		}
	}
	return sum
}
