package motifs

import (
	"errors"
	"fmt"
	"iter"
	"math/big"

	"orbitcat/catalogue"
	"orbitcat/query"
)

// Listed yields the rows that a numbering serves. A graphlet of the host that a
// sparse catalogue lacks is an error; one that only random hosts have stays,
// though it has no number. With opts.SkipUnlisted both are left out, and
// opts.Notice hears of it.
func Listed(rows iter.Seq2[Row, error], numbers *query.Numbers, opts query.Options) iter.Seq2[Row, error] {
	if opts.Catalogue == nil || !opts.Catalogue.Sparse() {
		return rows
	}
	return func(yield func(Row, error) bool) {
		graphlets, occurrences, about := 0, new(big.Int), ""
		for row, err := range rows {
			if err == nil {
				_, err = numbers.Number(row.Form)
			}
			switch unlisted := errors.Is(err, catalogue.ErrNotFound); {
			case unlisted && opts.SkipUnlisted:
				graphlets++
				occurrences.Add(occurrences, row.Count)
				if row.Estimate.Hits > 0 {
					about = "about "
				}
			case err != nil && (!unlisted || row.Count.Sign() > 0):
				yield(Row{}, err)
				return
			case !yield(row, nil):
				return
			}
		}
		if graphlets > 0 && opts.Notice != nil {
			opts.Notice(fmt.Sprintf("left out the graphlets that the catalogue lacks: %d, with %s%v occurrences in the host", graphlets, about, occurrences))
		}
	}
}
