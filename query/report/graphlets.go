package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"html/template"
	"math/big"
	"slices"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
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
	Bar          int // in percent of the largest count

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
func (p *page) describeGraphlets(ctx context.Context, g *host.Graph, counting query.Options, random *motifs.Options) error {
	counting.Per = query.PerGraph
	numbers, err := query.OpenNumbers(ctx, g.Type(counting.Order), counting)
	if err != nil {
		return err
	}
	defer func() { _ = numbers.Close() }() // it has only been read from
	p.Digest = numbers.Digest()
	var rows []motifs.Row
	if random == nil {
		rows, err = totals(ctx, g, counting)
	} else {
		rows, err = p.compare(ctx, g, counting, *random)
	}
	if err == nil {
		rows, err = motifs.Listed(rows, numbers, counting)
	}
	if err != nil {
		return err
	}

	slices.SortStableFunc(rows, func(a, b motifs.Row) int { return b.Count.Cmp(a.Count) })
	total, occurring := new(big.Int), 0
	for _, row := range rows {
		total.Add(total, row.Count)
		occurring += row.Count.Sign()
	}
	possible := g.Type(p.Order).Size(graphlet.Graphlet, graphlet.Connected)
	p.Facts = append(p.Facts, fact{grouped(total), fmt.Sprintf("connected sets of %d vertices", p.Order)},
		fact{grouped(occurring), "of the " + grouped(possible) + " graphlets occur"})

	d := dealer{page: p, numbers: numbers, total: total}
	frequent := rows[:min(occurring, maxFrequent)]
	if p.Frequent, err = d.cards(frequent); err != nil {
		return err
	}
	if occurring > maxFrequent {
		rest := new(big.Int).Set(total)
		for _, row := range frequent {
			rest.Sub(rest, row.Count)
		}
		p.LeftOut = append(p.LeftOut, fmt.Sprintf("Graphlets after the %d most frequent: %s more, which make up %s of the connected sets.",
			maxFrequent, grouped(occurring-maxFrequent), percent(ratio(rest, total))))
	}
	if random == nil {
		return nil
	}
	if p.Chance.Over, err = d.cards(p.surprising(rows, 1, "more")); err != nil {
		return err
	}
	p.Chance.Under, err = d.cards(p.surprising(rows, -1, "less"))
	return err
}

// totals returns the count of each graphlet that occurs.
func totals(ctx context.Context, g *host.Graph, counting query.Options) ([]motifs.Row, error) {
	counting.Numbering, counting.Catalogue = query.ByForm, nil
	var rows []motifs.Row
	for row, err := range query.Count(ctx, g, counting) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, motifs.Row{Form: row.Form, Count: row.Count.Big()})
	}
	return rows, nil
}

// compare returns the rows of a two-sided comparison, and fills in how it was made.
func (p *page) compare(ctx context.Context, g *host.Graph, counting query.Options, random motifs.Options) ([]motifs.Row, error) {
	random.Order, random.Threads, random.Tail = counting.Order, counting.Threads, motifs.Both
	random.Notice, random.Progress = counting.Notice, nil
	if counting.Progress != nil {
		random.Progress = func(done, total int64) { counting.Progress("counting random hosts", done, total) }
	}
	result, err := motifs.Compare(ctx, g, random)
	if err != nil {
		return nil, err
	}
	significant := 0
	for _, row := range result.Rows {
		if row.Q <= discoveryRate {
			significant++
		}
	}
	for _, warning := range result.Warnings {
		p.notice("warning: " + warning)
	}
	p.Chance = &chance{
		Random: grouped(result.Random), Tested: grouped(len(result.Rows)), Significant: grouped(significant),
		Unchanged: percent(result.Unchanged), Seed: random.Seed, Rewired: random.Null == motifs.Rewire, Warnings: result.Warnings,
	}
	return result.Rows, nil
}

// surprising returns the rows whose z goes furthest in a direction, 1 or -1.
func (p *page) surprising(rows []motifs.Row, direction float64, word string) []motifs.Row {
	var far []motifs.Row
	for _, row := range rows {
		if direction*row.Z >= leastSurprise {
			far = append(far, row)
		}
	}
	slices.SortStableFunc(far, func(a, b motifs.Row) int { return cmp.Compare(direction*b.Z, direction*a.Z) })
	if len(far) > maxSurprising {
		p.LeftOut = append(p.LeftOut, fmt.Sprintf("Graphlets that are %s frequent than by chance, by at least %d deviations, after the first %d: %s more.",
			word, leastSurprise, maxSurprising, grouped(len(far)-maxSurprising)))
	}
	return far[:min(len(far), maxSurprising)]
}

// A dealer turns rows into cards.
type dealer struct {
	page    *page
	numbers *query.Numbers
	total   *big.Int
}

func (d dealer) cards(rows []motifs.Row) ([]card, error) {
	var cards []card
	for _, row := range rows {
		printed, err := d.numbers.Printed(row.Form)
		if err != nil {
			return nil, err
		}
		c := card{Picture: d.page.drawn(row.Form), Form: printed.String(), Count: grouped(row.Count),
			Share: percent(ratio(row.Count, d.total)), Bar: int(100 * ratio(row.Count, rows[0].Count))}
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
