package report

import (
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"iter"
	"math/big"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/motifs"
)

const (
	maxFrequent   = 24
	maxSurprising = 12   // on each side of chance
	leastSurprise = 2    // in deviations
	discoveryRate = 0.05 // the q up to which a card is marked as significant
)

// A card shows one graphlet.
type card struct {
	Picture      template.HTML
	Number, Form string // Number is "" if forms have none
	Count, Share string
	Margin       string // of an estimate
	Bar          int    // in percent of the largest count

	Mean, SD, Z, P, Q string // "" without random hosts
	Significant       bool
}

// chance is the comparison with random hosts.
type chance struct {
	Random, Tested, Significant, Unchanged string
	Seed                                   uint64
	Rewired                                bool
	Warnings                               []string
	Over, Under                            []card
}

// describeGraphlets fills in the most frequent and the most surprising graphlets.
// compared gives how the rows were compared, once they are read, or nil.
func (p *page) describeGraphlets(t graphlet.Type, rows iter.Seq2[motifs.Row, error], numbers *query.Numbers, compared func() *chance) (err error) {
	frequent := shortlist[motifs.Row]{size: maxFrequent, compare: func(a, b motifs.Row) int { return b.Count.Cmp(a.Count) }}
	over, under := surprising(1), surprising(-1)
	total, tested, significant := new(big.Int), 0, 0
	for row, err := range rows {
		if err != nil {
			return err
		}
		tested++
		if row.Q <= discoveryRate {
			significant++
		}
		total.Add(total, row.Count)
		if row.Count.Sign() > 0 {
			frequent.offer(row)
		}
		if row.Z >= leastSurprise {
			over.offer(row)
		} else if row.Z <= -leastSurprise {
			under.offer(row)
		}
	}
	occur := " graphlets occur"
	if p.Estimated != nil {
		occur = " graphlets were drawn"
	}
	p.Facts = append(p.Facts, fact{p.amount(total), fmt.Sprintf("connected sets of %d vertices", p.Order)},
		fact{grouped(frequent.offered), "of the " + grouped(t.Size(graphlet.Graphlet, graphlet.Connected)) + occur})
	if more := frequent.offered - maxFrequent; more > 0 {
		rest := new(big.Int).Set(total)
		for _, row := range frequent.best() {
			rest.Sub(rest, row.Count)
		}
		p.LeftOut = append(p.LeftOut, fmt.Sprintf("Graphlets after the %d most frequent: %s more, which make up %s of the connected sets.",
			maxFrequent, grouped(more), percent(ratio(rest, total))))
	}
	p.Chance = compared()
	d := dealer{page: p, numbers: numbers, total: total}
	if p.Frequent, err = d.cards(frequent.best()); err != nil || p.Chance == nil {
		return err
	}
	p.Chance.Tested, p.Chance.Significant = grouped(tested), grouped(significant)
	if p.Chance.Over, err = d.surprises(over, "more"); err != nil {
		return err
	}
	p.Chance.Under, err = d.surprises(under, "less")
	return err
}

// surprising returns a list of the rows whose z goes furthest in a direction, 1 or -1.
func surprising(direction float64) *shortlist[motifs.Row] {
	return &shortlist[motifs.Row]{size: maxSurprising, compare: func(a, b motifs.Row) int {
		if a.Z == b.Z {
			return b.Count.Cmp(a.Count)
		}
		return cmp.Compare(direction*b.Z, direction*a.Z)
	}}
}

// margin returns half the width of an estimate's interval, in percent of it.
func margin(e query.Estimate) float64 { return 50 * (e.High - e.Low) / e.Value }

// A dealer turns rows into cards.
type dealer struct {
	page    *page
	numbers *query.Numbers
	total   *big.Int
}

func (d dealer) surprises(far *shortlist[motifs.Row], word string) ([]card, error) {
	if more := far.offered - maxSurprising; more > 0 {
		d.page.LeftOut = append(d.page.LeftOut, fmt.Sprintf("Graphlets that are %s frequent than by chance, by at least %d deviations, after the first %d: %s more.",
			word, leastSurprise, maxSurprising, grouped(more)))
	}
	return d.cards(far.best())
}

func (d dealer) cards(rows []motifs.Row) ([]card, error) {
	var cards []card
	for _, row := range rows {
		printed, err := d.numbers.Printed(row.Form)
		if err != nil {
			return nil, err
		}
		c := card{Picture: d.page.drawn(row.Form), Form: printed.String(), Count: d.page.amount(row.Count),
			Share: percent(ratio(row.Count, d.total)), Bar: int(100 * ratio(row.Count, rows[0].Count))}
		if row.Estimate.Hits > 0 {
			c.Margin = rounded(margin(row.Estimate))
		}
		if !d.numbers.ByForm() {
			if number, err := d.numbers.Number(row.Form); err == nil {
				c.Number = fmt.Sprint(number)
			} else if !errors.Is(err, catalogue.ErrNotFound) { // as one that only random hosts have may be
				return nil, err
			}
		}
		if d.page.Chance != nil {
			c.Mean, c.SD, c.Z, c.P, c.Q = rounded(row.Mean), rounded(row.SD), rounded(row.Z), rounded(row.P), rounded(row.Q)
			c.Significant = row.Q <= discoveryRate
		}
		cards = append(cards, c)
	}
	return cards, nil
}

func ratio(part, whole *big.Int) float64 {
	if whole.Sign() == 0 {
		return 0
	}
	f, _ := new(big.Rat).SetFrac(part, whole).Float64()
	return f
}
